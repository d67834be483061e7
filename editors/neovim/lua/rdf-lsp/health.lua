local parsers = require('rdf-lsp.parsers')

local M = {}

local function check_server()
  vim.health.start('Server')
  local command = vim.lsp.config.rdf_lsp.cmd
  local program = type(command) == 'table' and command[1] or 'rdf-lsp'
  if vim.fn.executable(program) == 0 then
    vim.health.error(('`%s` is not on $PATH'):format(program), {
      'Run `cargo install --locked --path server` in the repository,',
      'or name the program: :help rdf-lsp-settings',
    })
    return
  end
  local result = vim.system({ program, '--version' }, { text = true }):wait(10000)
  if result.code == 0 then
    vim.health.ok(('%s at %s'):format(vim.trim(result.stdout), vim.fn.exepath(program)))
  else
    vim.health.error(('`%s --version` failed: %s'):format(program, result.stderr))
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = 'rdf_lsp' })) do
    vim.health.info('Running for ' .. (client.root_dir or 'single files'))
  end
end

---@param parser string
local function check_parser(parser)
  local advice = 'Run :RdfLspBuild and restart Neovim.'
  if not vim.treesitter.language.add(parser) then
    vim.health.warn(parser .. ' is not built, so there is no tree-sitter highlighting', advice)
    return
  end
  for _, query in ipairs({ 'highlights', 'folds', 'indents' }) do
    local fits, problem = pcall(vim.treesitter.query.get, parser, query)
    if not fits then
      vim.health.error(('The %s query does not fit %s: %s'):format(query, parser, problem), advice)
      return
    end
  end
  local built = vim.fn.getftime(parsers.library_of(parser))
  if built >= 0 and built < vim.fn.getftime(parsers.source_of(parser) .. '/parser.c') then
    vim.health.warn(parser .. ' is older than its grammar', advice)
  else
    vim.health.ok(parser)
  end
end

function M.check()
  check_server()
  vim.health.start('Parsers')
  for parser in vim.spairs(parsers.folders) do
    check_parser(parser)
  end
end

return M
