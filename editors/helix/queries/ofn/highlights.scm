; No node is captured twice: versions of Helix differ in which capture would win.
"Prefix" @keyword.directive
((keyword) @keyword (#match? @keyword "^(Ontology|Import|Declaration)$"))
((keyword) @constructor (#not-match? @constructor "^(Ontology|Import|Declaration)$"))

(prefix_declaration name: (prefixed_name) @namespace)
(literal (prefixed_name) @type)
(full_iri) @string.special.url
(blank_node) @label

(string) @string
(number) @constant.numeric.integer
(language_tag) @attribute
(comment) @comment.line

["^^" "="] @operator
["(" ")"] @punctuation.bracket
