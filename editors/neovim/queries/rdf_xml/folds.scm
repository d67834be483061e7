[(element) (doctype) (comment)] @fold
