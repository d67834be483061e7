if vim.g.loaded_rdf_lsp then
  return
end
vim.g.loaded_rdf_lsp = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('rdf-lsp needs Neovim 0.11 or later', vim.log.levels.ERROR)
  return
end

local filetypes = require('rdf-lsp.filetypes')
filetypes.register()

local group = vim.api.nvim_create_augroup('rdf-lsp', {})
vim.api.nvim_create_autocmd('FileType', {
  group = group,
  pattern = vim.tbl_keys(filetypes.parsers),
  callback = function(event)
    require('rdf-lsp.buffer').set_up(event.buf)
  end,
})

-- Without this, Neovim's own completion would not add the declaration of a prefix. It opens no menu by itself.
vim.api.nvim_create_autocmd('LspAttach', {
  group = group,
  callback = function(event)
    if vim.lsp.get_client_by_id(event.data.client_id).name == 'rdf_lsp' then
      vim.lsp.completion.enable(true, event.data.client_id, event.buf)
    end
  end,
})

vim.api.nvim_create_user_command('RdfLspBuild', function()
  require('rdf-lsp.parsers').build()
end, { desc = 'Compile the tree-sitter parsers for RDF and OWL' })

vim.lsp.enable('rdf_lsp')
