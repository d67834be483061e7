; Axioms stand at the margin, as the OWL API writes them.
(call (call) @indent)
(list) @indent
")" @outdent
