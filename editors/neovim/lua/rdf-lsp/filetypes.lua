local M = {}

--- The tree-sitter parser of each file type.
M.parsers = {
  turtle = 'rdf_turtle',
  trig = 'rdf_turtle',
  n3 = 'rdf_turtle',
  ntriples = 'rdf_turtle',
  nquads = 'rdf_turtle',
  rdfxml = 'rdf_xml',
  owx = 'rdf_xml',
  ofn = 'owl_functional',
}

--- `.owl` and `.rdf` files hold any syntax.
---@param buffer integer?
---@return string
local function by_content(_, buffer)
  local lines = buffer and buffer > 0 and vim.api.nvim_buf_get_lines(buffer, 0, 200, false) or {}
  local code = vim.tbl_filter(function(line)
    return not line:find('^%s*#')
  end, lines)
  local text = vim.trim(table.concat(code, '\n'):sub(1, 16384))
  if text:find('^Prefix%s*%(') or text:find('^Ontology%s*%(') then
    return 'ofn'
  end
  -- `<urn:x> a <urn:y>` is Turtle: a root element has attributes.
  if text == '' or text:find('^<[?!]') or text:find('^<[%w:._-]+%s+[%w:._-]+%s*=') then
    return text:gsub('<!%-%-.-%-%->', ''):match('<([%w:._-]+)') == 'Ontology' and 'owx' or 'rdfxml'
  end
  return 'turtle'
end

function M.register()
  vim.filetype.add({
    extension = {
      ttl = 'turtle',
      trig = 'trig',
      n3 = 'n3',
      nt = 'ntriples',
      nq = 'nquads',
      ofn = 'ofn',
      owx = 'owx',
      owl = by_content,
      rdf = by_content,
      rdfs = by_content,
    },
  })
  for filetype, parser in pairs(M.parsers) do
    vim.treesitter.language.register(parser, filetype)
  end
end

return M
