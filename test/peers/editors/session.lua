-- This script drives one editing session in Neovim, for editors.test.ts.
local seen = {}

local function wait(done) assert(vim.wait(30000, done, 20), 'waited in vain') end

local function ask(method, request)
  local _, reply = next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, request, 30000))
  return reply.result
end

local function here() return vim.lsp.util.make_position_params(0, 'utf-16') end

local function go(file, pattern)
  -- Neovim delays sending edits to the server. Make a request, which forces it to send them first.
  if vim.bo.modified then ask('hover', here()) end
  vim.cmd('drop ' .. file)
  vim.cmd('normal! gg0')
  assert(vim.fn.search(pattern, 'ce') > 0, pattern)
end

local function act(kind)
  local request = vim.lsp.util.make_range_params(0, 'utf-16')
  request.context = { diagnostics = {}, only = { kind } }
  vim.lsp.util.apply_workspace_edit(ask('codeAction', request)[1].edit, 'utf-16')
end

-- Type some text and accept the first completion. The completion menu needs a screen, so compute its entries
-- as the omnifunc would.
local function complete(typed)
  vim.api.nvim_set_current_line(vim.api.nvim_get_current_line() .. typed)
  vim.cmd('set virtualedit=onemore | normal! $l')
  local line, reply = vim.api.nvim_get_current_line(), ask('completion', here())
  local start = vim.str_byteindex(line, reply.items[1].textEdit.range.start.character, true)
  local menu = vim.lsp.util.text_document_completion_list_to_complete_items(reply, line:sub(start + 1))
  vim.api.nvim_set_current_line(line:sub(1, start) .. menu[1].word)
end

local function session()
  go('init.el', '.')
  go('config.org', ':region th')
  wait(function() return #vim.diagnostic.get(0) > 0 end)
  seen.underlined = vim.tbl_map(function(each)
    return vim.fn.getline(each.lnum + 1):sub(each.col + 1, each.end_col)
  end, vim.diagnostic.get(0))
  act('quickfix')
  wait(function() return #vim.diagnostic.get(0) == 0 end)

  seen.hover = ask('hover', here()).contents.value
  vim.lsp.buf.definition()
  wait(function() return vim.fn.expand('%:t') == 'init.el' end)
  seen.definition = vim.api.nvim_get_current_line()
  vim.lsp.buf.references()
  wait(function() return #vim.fn.getqflist() > 0 end)
  seen.references = vim.tbl_map(function(each) return each.text end, vim.fn.getqflist())
  vim.cmd('cclose')

  go('config.org', '* Keys')
  vim.cmd('normal! o')
  complete('#+transclude: [[./in')
  complete('::;ke')

  go('init.el', ';theme_b')
  vim.lsp.buf.rename('colours')
  wait(function() return vim.api.nvim_get_current_line() == ';colours_begin' end)
  go('init.el', ':defer')
  act('refactor.extract')
  vim.cmd('wall')
end

local isDone, fault = xpcall(session, debug.traceback)
io.stdout:write(isDone and vim.json.encode(seen) or fault)
vim.cmd(isDone and 'qall!' or 'cquit')
