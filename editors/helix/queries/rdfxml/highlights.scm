[(tag_name) (end_tag) ">" "/>"] @tag
(attribute_name) @attribute
[(attribute_value) (unclosed_value) (string) (cdata)] @string
(comment) @comment.block

[(instruction) (markup_declaration) "<!DOCTYPE" "<!ENTITY"] @keyword.directive
["SYSTEM" "PUBLIC" "NDATA"] @keyword
[(name) (parameter_reference)] @constant
["[" "]"] @punctuation.bracket
