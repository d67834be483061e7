--- Compiles the tree-sitter parsers from the repository that this plugin lies in.
local M = {}

--- Each parser's folder under `grammars`.
M.folders = { rdf_turtle = 'turtle', rdf_xml = 'xml', owl_functional = 'ofn' }

---@param parser string
---@return string
function M.source_of(parser)
  -- The plugin may be a link into the repository.
  local this_file = assert(vim.uv.fs_realpath(debug.getinfo(1, 'S').source:sub(2)))
  return vim.fs.normalize(vim.fs.joinpath(this_file, '../../../../../grammars', M.folders[parser], 'src'))
end

---@param parser string
---@return string
function M.library_of(parser)
  return vim.fs.joinpath(vim.fn.stdpath('data'), 'site', 'parser', parser .. '.so')
end

---@return string?
local function find_compiler()
  return vim.iter({ vim.env.CC or 'cc', 'gcc', 'clang' }):find(function(name)
    return vim.fn.executable(name) == 1
  end)
end

---@param compiler string
---@param parser string
---@return string? problem
local function compile(compiler, parser)
  local source, library = M.source_of(parser), M.library_of(parser)
  local files = vim.fs.find({ 'parser.c', 'scanner.c' }, { path = source, limit = 2 })
  if #files == 0 then
    return source .. ' has no parser.c: keep the plugin inside its repository'
  end
  vim.fn.mkdir(vim.fs.dirname(library), 'p')
  -- Writing over a library that is loaded would crash Neovim.
  local fresh = library .. '.new'
  local command = vim.list_extend({ compiler, '-shared', '-fPIC', '-O2', '-I', source, '-o', fresh }, files)
  local result = vim.system(command, { text = true }):wait()
  if result.code ~= 0 then
    return result.stderr
  end
  local _, problem = vim.uv.fs_rename(fresh, library)
  return problem or select(2, vim.treesitter.language.add(parser, { path = library }))
end

function M.build()
  local compiler = find_compiler()
  for parser in vim.spairs(M.folders) do
    local problem = not compiler and 'there is no C compiler; install one, or set $CC' or compile(compiler, parser)
    if problem then
      vim.notify(('rdf-lsp: cannot build %s: %s'):format(parser, problem), vim.log.levels.ERROR)
      return
    end
  end
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if require('rdf-lsp.filetypes').parsers[vim.bo[buffer].filetype] then
      require('rdf-lsp.buffer').highlight(buffer)
    end
  end
  vim.notify('rdf-lsp: the parsers are built')
end

return M
