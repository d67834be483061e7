[(triples) (blank_node) (collection) (formula) (graph) (annotation)] @indent
["]" ")" "}" "|}"] @outdent
