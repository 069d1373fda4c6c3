import t from 'tap';
import { Workspace } from '../support/workspace.js';
import { Editor } from './support.js';

const MAIN = `$ ! Adds up.
$ total == 0
$ define place "here"
$ i = 0
$loop:
$ i = i + 1
$ call add -
    'i'
$ if i .lt. 3 then goto loop
$ gosub tell
$ @inner "Word"
$ type sys$input
data
$ if total .eq. 0
$ then write sys$output "none"
$ else write sys$output "total ''total'"
$ endif
$ exit 44
$tell:
$ write sys$output "told"
$ return
$add: subroutine
$ i = "own"
$ total == total + p1
$ endsubroutine
`;
const FILES = {
  'main.com': MAIN,
  'inner.com': '$ write sys$output p1\r\n$ exit\r\n',
  'spin.com': '$ write sys$output "spinning"\n$ again: goto again\n',
};

const start = (t, files = FILES) => new Editor(t, new Workspace(t, files));

t.test('steps go into, over and out of CALL, GOSUB and @', async (t) => {
  const editor = start(t);
  await editor.open('main', { stopOnEntry: true });
  t.match(await editor.breakAt('main.com', 8, 13, 99), [7, 14, /NOCMDLINE/]);
  t.equal(await editor.move('configurationDone'), 'entry main.com:2');
  t.equal(await editor.move('continue'), 'breakpoint main.com:7');
  t.equal(await editor.move('stepIn'), 'step main.com:23');
  t.match(editor.frames, [{ name: 'ADD' }, { name: '@main.com', line: 7 }]);
  t.equal(await editor.move('stepOut'), 'step main.com:9');
  await editor.breakAt('main.com', { line: 7, condition: 'i .eq. 3' }, 15);
  t.equal(await editor.move('continue'), 'breakpoint main.com:7');
  t.equal(await editor.watch('i'), '3');
  t.equal(await editor.move('next'), 'step main.com:9');
  t.equal(await editor.move('next'), 'step main.com:10');
  t.equal(await editor.move('stepIn'), 'step main.com:20');
  t.match(editor.frames, [{ name: 'GOSUB TELL' }, { line: 10 }]);
  t.equal(await editor.move('stepOut'), 'step main.com:11');
  t.equal(editor.output, 'told\n', 'output comes before the stop');
  t.equal(await editor.move('stepIn'), 'step inner.com:1');
  t.equal(await editor.move('stepOut'), 'step main.com:12');
  await editor.type('TYPE NL:');
  t.equal(await editor.finish(), 4);
  t.equal(editor.output, 'told\nWord\ndata\ntotal 6\n%SYSTEM-F-ABORT, abort\n');
});

t.test('symbols and logical names are variables, in each frame', async (t) => {
  const editor = start(t);
  await editor.open('main.com', { args: ['café'] });
  await editor.breakAt('main.com', 24);
  await editor.move('configurationDone');
  t.match(await editor.members(await editor.scope('Local symbols')), { I: { value: '"own"' }, P1: { value: '"1"' } });
  const outer = await editor.scope('Local symbols', 1);
  t.match(await editor.members(outer), { I: { value: '1' }, P1: { value: '"café"' } });
  t.equal(await editor.set(outer, 'I', 'i + 9'), '10');
  t.same([await editor.watch('i'), await editor.watch('i', 1)], ['"own"', '10']);
  t.equal(await editor.set(await editor.scope('Global symbols'), 'TOTAL', '100'), '100');
  const names = await editor.scope('Logical names');
  t.match(await editor.members(names), { PLACE: { value: '"here"' } });
  await editor.set(names, 'PLACE', '"there"');
  t.equal(await editor.watch('f$trnlnm("PLACE")'), '"there"');
  await t.rejects(editor.watch('nothing'), /UNDSYM/);
  await editor.type('NONSENSE');
  await editor.printed('IVVERB');
  t.equal(await editor.watch('$severity'), '"1"', 'the console leaves the status alone');
  await editor.breakAt('main.com', 10);
  await editor.move('continue');
  t.equal(await editor.move('evaluate', { expression: 'GOTO tell', context: 'repl' }), 'step main.com:20');
  t.equal(await editor.watch('total'), '101');
  await editor.finish('evaluate', { expression: 'STOP', context: 'repl' });
});

t.test('breakpoints may come before the launch', async (t) => {
  const editor = start(t);
  await editor.initializeRequest();
  t.same(await editor.breakAt('inner.com', 2), [2]);
  await editor.configurationDoneRequest();
  t.equal(await editor.move('launch', { program: editor.work.path('main.com') }), 'breakpoint inner.com:2');
  await editor.disconnectRequest();
  t.equal(await editor.exited, 0);
});

t.test('a loop can be paused, and a process that dies is reported', async (t) => {
  const editor = start(t);
  await editor.open('spin.com');
  await editor.configurationDoneRequest();
  await editor.printed('spinning');
  await t.rejects(editor.stackTraceRequest({ threadId: 1 }), /NOTSTOPPED/);
  t.equal(await editor.move('pause'), 'pause spin.com:2');
  const pid = Number.parseInt(JSON.parse(await editor.watch('f$getjpi("","PID")')), 16);
  process.kill(pid, 'SIGKILL');
  await editor.waitForEvent('terminated');
  t.match(editor.output, /ended by SIGKILL/);
});

t.test('a procedure can neither read nor write the protocol', async (t) => {
  const editor = start(t, {
    'talk.com': '$ read/end=done sys$command line\n$done: run talk\n',
    talk: '#!/bin/sh\ncat\nprintf "Content-Length: 9\\r\\n\\r\\n" >&2\n',
  });
  await editor.open('talk.com');
  t.equal(await editor.finish('configurationDone'), 0);
  t.equal(editor.output, 'Data:\tContent-Length: 9\r\n\r\n');
});

t.test('a faulty request is refused with its cause', async (t) => {
  const editor = start(t);
  await editor.initializeRequest();
  await t.rejects(editor.launchRequest({}), /takes a program/);
  await t.rejects(editor.launchRequest({ program: 'absent.com' }), /absent.com.*\n.*FNF/);
  await t.rejects(editor.launchRequest({ program: 'main.com', cwd: 'nowhere' }), /DNF/);
  await t.rejects(editor.launchRequest({ program: 'main.com', args: 'a b' }), /list of strings/);
  await t.rejects(editor.attachRequest({}), /attach is refused/);
  await t.rejects(editor.nextRequest({ threadId: 1 }), /NOTSTOPPED/);
});
