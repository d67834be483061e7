---@type vim.lsp.Config
return {
  cmd = { 'rdf-lsp', '--stdio' },
  filetypes = { 'turtle', 'trig', 'n3', 'ntriples', 'nquads', 'rdfxml', 'ofn', 'owx' },
  root_markers = { 'rdf-lsp.toml', '.git', 'catalog-v001.xml' },
}
