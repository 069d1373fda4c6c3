import { readFileSync } from 'node:fs';
import t from 'tap';
import { buildPrograms } from '../debugger/support.js';
import { Editor } from './support.js';

const work = await buildPrograms(t, 'shop.c', 'spin.c');

t.test('breakpoints, steps, variables, watches and DBG> commands', async (t) => {
  const editor = new Editor(t, work);
  await editor.open('shop.exe', { stopOnEntry: true });
  t.match(await editor.breakAt('shop.c', { line: 23, condition: 'i == 2' }, 99), [23, /NOLINE/]);
  t.equal(await editor.move('configurationDone'), 'entry shop.c:19');
  t.equal(await editor.move('continue'), 'breakpoint shop.c:23');
  const locals = await editor.scope('Locals');
  t.match(await editor.members(locals), { i: { value: '2' }, total: { value: '1' } });
  t.equal(await editor.set(locals, 'total', 'i * 20'), '40');
  const { first } = await editor.members(await editor.scope('Module'));
  t.match(await editor.members((await editor.members(first)).next), { key: { value: '2' } });
  t.equal(await editor.set(first, 'debt', '-7'), '-7');
  t.equal(await editor.watch('first.debt + total'), '33');
  await t.rejects(editor.watch('nothing'), /NOSYMBOL/);
  t.match(await editor.type('EXAMINE total'), /^SHOP\\main\\total: +40$/);
  t.match(await editor.type('SPAWN'), /run by an editor/);
  t.match(await editor.type('SET MODE SCREEN'), /^%DEBUG-/);

  await editor.breakAt('shop.c', 25);
  await editor.move('continue');
  t.equal(await editor.move('stepIn'), 'step shop.c:13');
  t.match(editor.frames, [{ name: 'SHOP\\factorial' }, { name: 'SHOP\\main', line: 25 }]);
  t.equal(await editor.watch('total', 1), '42');
  t.equal(await editor.move('next'), 'step shop.c:15');
  t.equal(await editor.move('stepOut'), 'step shop.c:25');
  await editor.type('SET BREAK %LINE 29');
  t.equal(await editor.move('evaluate', { expression: 'GO', context: 'repl' }), 'breakpoint shop.c:29');
  t.equal(await editor.finish(), 4);
  t.match(editor.output, /read break at .*LINE 29\nfarewell\n.*EXITSTATUS/);
});

t.test('a breakpoint on the first line is met, and a fault stops the program', async (t) => {
  const editor = new Editor(t, work);
  await editor.open('shop', { args: ['Two Words'] });
  await editor.breakAt('shop.c', 17);
  t.equal(await editor.move('configurationDone'), 'breakpoint shop.c:19');
  t.match(await editor.type('EXAMINE/ASCIZ *argv[1]'), /Two Words/);
  t.equal(await editor.move('continue'), 'exception shop.c:29');
  t.match(editor.output, /ACCVIO/);
  t.equal(await editor.finish(), 4);
});

async function spin(t) {
  const editor = new Editor(t, work);
  await editor.open('spin.exe');
  await editor.configurationDoneRequest();
  await editor.printed('spinning');
  return { editor, pid: Number(work.read('spin.pid')) };
}

t.test('a running program takes breakpoints and a pause, and ends with the session', async (t) => {
  const { editor, pid } = await spin(t);
  const breakpoints = { source: { path: work.path('spin.c') }, breakpoints: [{ line: 15 }] };
  t.equal(await editor.move('setBreakpoints', breakpoints), 'breakpoint spin.c:15');
  await editor.breakAt('spin.c');
  const { threads } = (await editor.threadsRequest()).body;
  t.match(threads, [{ id: 1 }, { id: 2 }]);
  const { stackFrames } = (await editor.stackTraceRequest({ threadId: 2 })).body;
  t.ok(stackFrames.some(({ name }) => name === 'SPIN\\idle'));
  await editor.continueRequest({ threadId: 1 });
  t.match(await editor.move('pause'), /^pause spin.c/);
  await editor.continueRequest({ threadId: 1 });
  await editor.disconnectRequest();
  await editor.exited;
  t.throws(() => process.kill(pid, 0), { code: 'ESRCH' });
});

const tracerOf = (pid) => Number(/TracerPid:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]);

t.test('the death of gdb ends the debugging with a message', async (t) => {
  const { editor, pid } = await spin(t);
  process.kill(tracerOf(pid), 'SIGKILL');
  await editor.waitForEvent('terminated');
  t.match(editor.output, /ENGINELOST/);
});

t.test('so it does while the program is stopped', async (t) => {
  const { editor, pid } = await spin(t);
  await editor.move('pause');
  process.kill(tracerOf(pid), 'SIGKILL');
  await editor.finish('next');
  t.match(editor.output, /ENGINELOST/);
});

t.test('and so does the death of the program', async (t) => {
  const { editor, pid } = await spin(t);
  process.kill(pid, 'SIGKILL');
  await editor.waitForEvent('terminated');
  t.match(editor.output, /%(DEBUG|SYSTEM)-.*(ABORT|SIGKILL)/);
});
