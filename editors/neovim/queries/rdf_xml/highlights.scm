[(tag_name) (end_tag) ">" "/>"] @tag
(attribute_name) @tag.attribute
[(attribute_value) (unclosed_value) (string) (cdata)] @string
(text) @spell
(comment) @comment @spell

[(instruction) (markup_declaration) "<!DOCTYPE" "<!ENTITY"] @keyword.directive
["SYSTEM" "PUBLIC" "NDATA"] @keyword
[(name) (parameter_reference)] @constant
["[" "]"] @punctuation.bracket
