-- Does what a user would with the open grammar, and prints what they would see.

---@param line string
local function say(line)
  io.stdout:write(line, "\n")
end

---@param count integer
local function wait_for_diagnostics(count)
  assert(vim.wait(30000, function() return #vim.diagnostic.get(0) == count end), "the diagnostics did not change")
end

local function mend()
  wait_for_diagnostics(1)
  local found = vim.diagnostic.get(0)[1]
  local marked = vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col)
  say(("%s at `%s`: %s"):format(found.code, marked, found.message:match("[^\n]*")))

  ---@param actions table[]
  ---@param options { format_item: fun(action: table): string }
  ---@param choose fun(action: table)
  vim.ui.select = function(actions, options, choose)
    say("chosen: " .. options.format_item(actions[1]))
    choose(actions[1])
  end
  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, 0 })
  vim.lsp.buf.code_action()
  wait_for_diagnostics(0)
  say("diagnostics left: " .. #vim.diagnostic.get(0))
  vim.cmd("silent write")
end

local is_well, cause = pcall(mend)
if not is_well then
  say(tostring(cause))
end
vim.cmd("qall!")
