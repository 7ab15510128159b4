local start = vim.lsp.start or vim.lsp.start_client -- the second is for Neovim 0.7
local client
vim.api.nvim_create_autocmd('FileType', {
  pattern = { 'org', 'markdown', 'lisp', 'lua', 'sh' }, -- your documents and their sources
  callback = function(event)
    client = client or start({ name = 'orgweave', cmd = { 'orgweave', 'lsp' } })
    vim.lsp.buf_attach_client(event.buf, client)
    if event.match == 'org' or event.match == 'markdown' then vim.bo[event.buf].omnifunc = 'v:lua.vim.lsp.omnifunc' end
  end,
})
