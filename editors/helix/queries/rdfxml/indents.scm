[(element) (doctype)] @indent
[(end_tag) "]"] @outdent
