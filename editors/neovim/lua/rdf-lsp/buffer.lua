local parsers = require('rdf-lsp.filetypes').parsers

local M = {}

--- Neovim parses whole files; beyond this size that would slow typing.
local MOST_HIGHLIGHTED_BYTES = 8 * 1024 * 1024

--- Starts highlighting, if the buffer's parser is built.
---@param buffer integer
---@return boolean
function M.highlight(buffer)
  local size = vim.api.nvim_buf_get_offset(buffer, vim.api.nvim_buf_line_count(buffer))
  return size <= MOST_HIGHLIGHTED_BYTES and pcall(vim.treesitter.start, buffer)
end

---@param buffer integer
function M.set_up(buffer)
  local options = vim.bo[buffer]
  local is_xml = parsers[options.filetype] == 'rdf_xml'
  if is_xml then
    vim.api.nvim_buf_call(buffer, function()
      vim.cmd('runtime! ftplugin/xml.vim indent/xml.vim')
    end)
  else
    options.commentstring = '# %s'
    options.comments = ':#'
    options.indentexpr = "v:lua.require'rdf-lsp.indent'.of_line(v:lnum)"
    options.indentkeys = '0],0),0},!^F,o,O'
  end
  if not M.highlight(buffer) and is_xml then
    -- Neovim sets 'syntax' to the file type after this.
    vim.schedule(function()
      if vim.api.nvim_buf_is_valid(buffer) then
        options.syntax = 'xml'
      end
    end)
  end
end

return M
