"Prefix" @keyword.directive
(keyword) @function.builtin
((keyword) @keyword (#any-of? @keyword "Ontology" "Import" "Declaration"))

(prefixed_name) @variable
(prefix_declaration name: (prefixed_name) @module)
(literal (prefixed_name) @type)
(full_iri) @string.special.url
(blank_node) @label

(string) @string @spell
(number) @number
(language_tag) @attribute
(comment) @comment @spell

["^^" "="] @operator
["(" ")"] @punctuation.bracket
