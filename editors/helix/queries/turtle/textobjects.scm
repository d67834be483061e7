; A type is a statement, a function a part in brackets, and an argument an object.
(triples) @class.inside
((triples) @class.around . "." @class.around)
[(blank_node) (collection) (formula) (graph) (annotation) (reified_triple) (triple_term)] @function.around
(_ object: (_) @parameter.inside @parameter.around)
(comment) @comment.inside
(comment)+ @comment.around
