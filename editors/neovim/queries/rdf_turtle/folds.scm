[(triples) (blank_node) (collection) (formula) (graph) (annotation)] @fold
