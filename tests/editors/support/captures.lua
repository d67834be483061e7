-- nvim -l captures.lua JOB: compiles a grammar's queries, and prints the highlights of some texts.
-- JOB is a JSON file of { parser, queries (paths, the highlights first), texts }.
local job = vim.json.decode(table.concat(vim.fn.readfile(arg[1]), '\n'))
local queries = vim.tbl_map(function(path)
  local fits, query = pcall(vim.treesitter.query.parse, job.parser, table.concat(vim.fn.readfile(path), '\n'))
  return fits and query or error(path .. ': ' .. query)
end, job.queries)

local function highlights(text)
  local root = vim.treesitter.get_string_parser(text, job.parser):parse()[1]:root()
  local spans = {}
  for id, node in queries[1]:iter_captures(root, text) do
    local name = queries[1].captures[id]
    if name ~= 'spell' then
      table.insert(spans, { start = select(3, node:start()), ['end'] = select(3, node:end_()), name = name })
    end
  end
  return spans
end

io.stdout:write(vim.json.encode(vim.tbl_map(highlights, job.texts)))
