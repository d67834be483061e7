[(element) (doctype)] @indent.begin
[(end_tag) "]"] @indent.branch @indent.end
[(comment) (cdata)] @indent.auto
