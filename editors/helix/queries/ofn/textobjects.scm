; A type is an axiom, a function any constructor with its arguments.
(document (call (call) @class.around))
(call "(" (_)+ @function.inside ")")
(call) @function.around
(call "(" (_) @parameter.inside @parameter.around)
(comment) @comment.inside
(comment)+ @comment.around
