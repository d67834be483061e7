[(triples) (blank_node) (collection) (formula) (graph) (annotation)] @indent.begin
["]" ")" "}" "|}"] @indent.branch @indent.end
(string) @indent.auto
