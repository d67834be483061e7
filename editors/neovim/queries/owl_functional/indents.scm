; Axioms stand at the margin, as the OWL API writes them.
(call (call) @indent.begin)
(list) @indent.begin
")" @indent.branch @indent.end
(string) @indent.auto
