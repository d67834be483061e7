; A type is a child of the root, a function any element, an argument an attribute.
(document (element (element) @class.around))
(element ">" (_)+ @function.inside (end_tag))
(element) @function.around
((attribute_name) @parameter.around . (attribute_value) @parameter.inside @parameter.around)
(comment) @comment.inside @comment.around
