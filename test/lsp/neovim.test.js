// The lines of docs/editors.md, in a real Neovim.
import { spawnSync } from 'node:child_process';
import { dirname } from 'node:path';
import t from 'tap';
import { textOf } from '../support/docs.js';
import { dclPath, Workspace } from '../support/workspace.js';

const SESSION = `
local function ask(method, line, column, more)
  vim.api.nvim_win_set_cursor(0, { line, column })
  local parameters = vim.tbl_extend('force', vim.lsp.util.make_position_params(0, 'utf-16'), more or {})
  return vim.lsp.buf_request_sync(0, 'textDocument/' .. method, parameters, 60000)[DclClient].result
end
local function faults(count)
  vim.wait(60000, function() return #vim.diagnostic.get(0) == count end, 10)
  return vim.tbl_map(function(each) return each.code .. ' ' .. each.lnum .. ':' .. each.col end, vim.diagnostic.get(0))
end

vim.cmd('edit LOGIN.COM')
local seen = { opened = faults(1) }
seen.hover = ask('hover', 3, 3).contents.value
seen.completion = ask('completion', 3, 9).items[1].label
seen.definition = ask('definition', 3, 14)[1].range.start.line
vim.lsp.util.apply_workspace_edit(ask('rename', 1, 3, { newName = 'source' }), 'utf-16')
vim.api.nvim_buf_set_lines(0, 3, 4, true, { '$ GOTO again', '$ x = "é" + F$LENGHT(P1)', '$ ENDIF' })
seen.edited = faults(2)
vim.cmd('write')
io.stdout:write(vim.fn.json_encode(seen))
`;

t.test('diagnostics, hover, completion, definition and rename', async (t) => {
  const work = new Workspace(t, {
    'init.lua': /```lua\n([^`]*)/.exec(textOf('docs/editors.md'))[1],
    'session.lua': SESSION,
    'LOGIN.COM': "$ file = P1\n$ again:\n$ COPY/LOG  'file' b\n$ GOTO agian\n",
  });
  const command = 'unset NODE_OPTIONS; exec nvim --headless -n -i NONE -u init.lua -c "luafile session.lua" -c qa!';
  const env = { ...work.env, PATH: `${dirname(dclPath)}:${process.env.PATH}` };
  const { stdout, stderr } = spawnSync('sh', ['-c', command], { cwd: work.folder, env, encoding: 'utf8' });
  t.notMatch(stderr, /error|not found/i);
  const seen = JSON.parse(stdout);
  t.same(seen.opened, ['USGOTO 3:7']);
  t.match(seen, { hover: /Makes new files/, definition: 0 });
  t.equal(seen.completion, 'LOG');
  t.same(seen.edited, ['IVFNAM 4:13', 'INVIFNEST 5:2']);
  t.match(work.read('LOGIN.COM'), "$ source = P1\n$ again:\n$ COPY/LOG  'source' b\n");
});
