-- Neovim against the syntax file and, with its own client, against the server that `PSQ` names.
-- Run from the repository's root.

local function check_colours()
  local letters = {
    Keyword = 'k', Declaration = 'k', Section = 'k', Control = 'k', WordOperator = 'k',
    QueryWord = 'k', Temporal = 'k', Key = 'a',
    RuleName = 'f', ProgramName = 'f', Call = 'f', GraphName = 'g',
    Node = 'n', Symbol = 'l', Variable = 'v', Number = 'd', Count = 'd', Constant = 'c',
    Builtin = 'b', Mark = 'm', String = 's', Escape = 's', Comment = '/',
  }
  local script, expected = {}, {}
  for line in io.lines('editors/colours.txt') do
    if not line:match('^#') then table.insert(#script == #expected and script or expected, line) end
  end
  vim.cmd('edit ' .. vim.fn.tempname() .. '.psq')
  vim.api.nvim_buf_set_lines(0, 0, -1, true, script)
  for row, line in ipairs(script) do
    local found = expected[row]:gsub('()%S', function(column)
      local group = vim.fn.synIDattr(vim.fn.synID(row, vim.fn.byteidx(line, column - 1) + 1, 1), 'name')
      return letters[group:sub(4)] or '?'
    end)
    assert(found == expected[row], 'wrong colours:\n' .. line .. '\n' .. found)
  end
end

local function ask(method, more)
  local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(0, 'utf-16'), more or {})
  local _, reply = next(assert(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 60000)))
  return assert(reply.result, method .. ': ' .. vim.inspect(reply))
end

local function wait_for_diagnostics(count)
  local has_count = function() return #vim.diagnostic.get(0) == count end
  assert(vim.wait(60000, has_count), 'wanted ' .. count .. ', got ' .. vim.inspect(vim.diagnostic.get(0)))
  return vim.diagnostic.get(0)
end

local function expect_text(text)
  local found = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), '\n')
  assert(found == text, 'the buffer holds:\n' .. found)
end

local function check_server()
  vim.cmd('edit! ' .. vim.fn.tempname() .. '.psq')
  local line = 'rule paint{lhs{Γ:"😀"->b}keep{Γ±;b±}rhs{Γ;b:red}}'
  vim.api.nvim_buf_set_lines(0, 0, -1, true, { line })
  local exit_code
  local on_exit = function(code) exit_code = code end
  local config = { cmd = { os.getenv('PSQ'), 'lsp' }, on_exit = on_exit }
  local client = (vim.lsp.start or vim.lsp.start_client)(config)
  vim.lsp.buf_attach_client(0, client)

  local problem = wait_for_diagnostics(1)[1]
  assert(problem.code == 'wildcard-relabelled', vim.inspect(problem))
  assert(line:sub(problem.col + 1, problem.end_col) == 'red', vim.inspect(problem))

  vim.api.nvim_win_set_cursor(0, { 1, problem.col })
  vim.ui.select = function(actions, _, choose) choose(actions[1], 1) end
  vim.lsp.buf.code_action()
  wait_for_diagnostics(0)
  expect_text('rule paint{lhs{Γ:"😀"->b: ?x}keep{Γ±;b±: _}rhs{Γ;b:red}}')

  vim.fn.search('b:red')
  vim.lsp.util.apply_workspace_edit(ask('rename', { newName = 'é' }), 'utf-16')
  vim.lsp.util.apply_text_edits(ask('formatting'), vim.api.nvim_get_current_buf(), 'utf-16')
  expect_text('rule paint { lhs { Γ: "😀" -> é: ?x }  keep { Γ±;  é±: _ }  rhs { Γ;  é: red } }')

  vim.fn.search('paint')
  local hover = ask('hover').contents.value
  assert(hover:find('sets the label of é to red', 1, true), hover)

  local running = vim.lsp.get_client_by_id(client)
  if vim.lsp.config then running:stop() else running.stop() end
  assert(vim.wait(60000, function() return exit_code ~= nil end) and exit_code == 0, 'no clean exit')
end

-- The manual's set-up for this version starts the server, and uses nothing that is deprecated.
local function check_manual()
  local blocks = {}
  for block in assert(io.open('docs/editors.md')):read('*a'):gmatch('```lua\n(.-)```') do table.insert(blocks, block) end
  local setup = assert(blocks[vim.lsp.config and 1 or 2]):gsub("{ 'psq', 'lsp' }", "{ os.getenv('PSQ'), 'lsp' }")
  vim.deprecate = function(name) error(name .. ' is deprecated') end
  assert(load(setup))()
  local file = vim.fn.tempname() .. '.psq'
  vim.fn.writefile({ 'graph g { a -- b }' }, file)
  vim.cmd('edit! ' .. file)
  wait_for_diagnostics(1)
end

local passed, failure = pcall(function()
  check_colours()
  check_server()
  check_manual()
end)
io.stderr:write(passed and 'Neovim: ok\n' or tostring(failure) .. '\n')
vim.cmd(passed and 'qall!' or 'cquit!')
