--- Indentation for the Turtle family and the functional syntax. It reads lines, not the syntax tree, because a new
--- line is nearly always opened in an unfinished statement.
local M = {}

local MOST_LINES_BACK = 500

--- A line with each string and IRI reduced to a letter, and without its comment.
---@param number integer
---@return string
local function code_of(number)
  local line = vim.fn.getline(number):gsub('\\.', 'x'):gsub('<[^%s<>"]*>', 'x'):gsub('"[^"]*"', 'x')
  return vim.trim((line:gsub("'[^']*'", 'x'):gsub('#.*', '')))
end

--- The lines of code above `number`, nearest first.
---@param number integer
---@return fun(): integer?, string?
local function lines_above(number)
  local last = math.max(1, number - MOST_LINES_BACK)
  return function()
    while number > last do
      number = number - 1
      local code = code_of(number)
      if code ~= '' then
        return number, code
      end
    end
  end
end

--- The line with the innermost bracket that is still open at line `number`.
---@param number integer
---@return integer? line, string? bracket
local function opening_line(number)
  local depth = 0
  for above, code in lines_above(number) do
    for bracket in code:reverse():gmatch('[%[%](){}]') do
      depth = depth + (bracket:find('[%])}]') and 1 or -1)
      if depth < 0 then
        return above, bracket
      end
    end
  end
end

---@param number integer
---@return integer
function M.of_line(number)
  local _, previous = lines_above(number)()
  local opening, bracket = opening_line(number)
  if opening and code_of(number):find('^[%])}]') then
    return vim.fn.indent(opening)
  end
  local is_inside = opening and not code_of(opening):find('^Ontology%s*%(')
  local indent = is_inside and vim.fn.indent(opening) + vim.fn.shiftwidth() or 0
  local holds_statements = vim.bo.filetype ~= 'ofn' and (not bracket or bracket == '{')
  if not holds_statements or not previous or previous:find('[.{}]$') then
    return indent
  end
  local first_word = previous:match('^(%a+)%s')
  if first_word and vim.list_contains({ 'PREFIX', 'BASE', 'VERSION' }, first_word:upper()) then
    return indent
  end
  return indent + vim.fn.shiftwidth() * (previous:find(',$') and 2 or 1)
end

return M
