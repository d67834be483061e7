["@prefix" "@base" "@version" "PREFIX" "BASE" "VERSION" "@forAll" "@forSome" "@keywords"] @keyword.directive
["GRAPH" "a" "@a" "has" "@has" "is" "@is" "of" "@of" "id"] @keyword

(prefixed_name) @variable
(prefix name: (prefixed_name) @module)
(triples subject: (prefixed_name) @type.definition)
(_ predicate: (prefixed_name) @property)
(literal datatype: (prefixed_name) @type)
(iri) @string.special.url
(blank_node_label) @label
(variable) @variable.parameter

(string) @string @spell
(number) @number
(boolean) @boolean
(language_tag) @attribute
(comment) @comment @spell

["=" "=>" "<=" "<-" "^^" "!" "^" "~"] @operator
["." ";" ","] @punctuation.delimiter
["(" ")" "[" "]" "{" "}" "<<" ">>" "<<(" ")>>" "{|" "|}"] @punctuation.bracket
