; No node is captured twice: versions of Helix differ in which capture would win.
["@prefix" "@base" "@version" "PREFIX" "BASE" "VERSION" "@forAll" "@forSome" "@keywords"] @keyword.directive
["GRAPH" "a" "@a" "has" "@has" "is" "@is" "of" "@of" "id"] @keyword

(prefix name: (prefixed_name) @namespace)
(triples subject: (prefixed_name) @constructor)
(_ predicate: (prefixed_name) @function)
(literal datatype: (prefixed_name) @type)
(iri) @string.special.url
(blank_node_label) @label
(variable) @variable.parameter

(string) @string
(number) @constant.numeric
(boolean) @constant.builtin.boolean
(language_tag) @attribute
(comment) @comment.line

["=" "=>" "<=" "<-" "^^" "!" "^" "~"] @operator
["." ";" ","] @punctuation.delimiter
["(" ")" "[" "]" "{" "}" "<<" ">>" "<<(" ")>>" "{|" "|}"] @punctuation.bracket
