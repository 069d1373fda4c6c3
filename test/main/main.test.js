import { readFileSync } from 'node:fs';
import t from 'tap';
import { timerDelay } from '../../src/system/delay.ts';
import { Workspace } from '../support/workspace.js';

t.jobs = 2;

t.test('each argument is one parameter, as typed, and a #! line is skipped', async (t) => {
  const work = new Workspace(t, {
    'my dir/Show.It': '#!/usr/bin/env dcl\n$ WRITE SYS$OUTPUT P1, "|", P2, "|", P3, "|", P4\n',
  });
  t.same(await work.dcl(['my dir/Show.It', 'Two words', '', '"é\'', '--help']), {
    output: 'Two words||"é\'|--help\n',
    errors: '',
    code: 0,
  });
});

t.test('FILE may be a VMS specification', async (t) => {
  const work = new Workspace(t, { 'sub/go.com': '$ WRITE SYS$OUTPUT "gone"\n' });
  t.equal((await work.dcl(['[.SUB]GO'])).output, 'gone\n');
  t.match(await work.dcl(['absent']), { output: /ABSENT.COM; as input\n-RMS-E-FNF/, code: 2 });
});

t.test('the exit code follows the severity', async (t) => {
  const work = new Workspace(t);
  for (const [status, code] of [
    [1, 0],
    [3, 0],
    [0, 1],
    [2, 2],
    [4, 4],
  ]) {
    t.same(await work.dcl(['-c', `EXIT %X1000000${status}`]), { output: '', errors: '', code });
  }
});

t.test('a warning goes to standard error, once', async (t) => {
  const work = new Workspace(t, { 'a.com': '$ WRITE SYS$OUTPUT "out"\n$ SHOW SYMBOL absent\n' });
  const errors = '%DCL-W-UNDSYM, undefined symbol - check validity and spelling\n';
  t.same(await work.dcl(['a.com'], { joined: false }), { output: 'out\n', errors, code: 1 });
});

t.test('piped commands run after LOGIN.COM, without prompts, and take turns with their readers', async (t) => {
  const work = new Workspace(t, { '../home/login.com': '$ say == "WRITE SYS$OUTPUT"\n' });
  const input =
    '$ INQUIRE/NOPUNCTUATION x ""\nreply\nIF x .EQS. "NO"\nTHEN\nIF 1\nTHEN say 1\nELSE say 2\nENDIF\nELSE\nsay -\nx\nENDIF\nsay 3';
  t.equal((await work.dcl([], { input })).output, 'REPLY\n3\n');
  t.match((await work.dcl(['--no-login'], { input: 'say 1\n' })).output, /IVVERB/);
});

t.test('options', async (t) => {
  const work = new Workspace(t);
  t.match(await work.dcl(['--help']), { output: /^Usage: dcl/, code: 0 });
  t.match(await work.dcl(['--version']), { output: /^dcl \d+\.\d+\.\d+\n$/, code: 0 });
  t.match(await work.dcl(['--loudly']), { output: /^%DCL-E-USAGE, unknown option --loudly/, code: 2 });
});

t.test('a procedure means the same however it was saved', async (t) => {
  const text = '$ WRITE SYS$OUTPUT "é", -\n  1\n$ GOTO end\n$ end: WRITE SYS$OUTPUT 2\n';
  const record = (line) => {
    const bytes = Buffer.from(line);
    return Buffer.concat([Buffer.from([bytes.length, 0]), bytes, Buffer.alloc(bytes.length % 2)]);
  };
  const forms = {
    crlf: text.replaceAll('\n', '\r\n'),
    mark: `\ufeff${text}`,
    utf16: Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    unended: text.trimEnd(),
    controlZ: `${text}\x1a`,
    variable: Buffer.concat(text.trimEnd().split('\n').map(record)),
  };
  const work = new Workspace(t, forms);
  for (const name of Object.keys(forms)) t.equal((await work.dcl([name])).output, 'é1\n2\n', name);
});

t.test('a binary file is refused as a procedure', async (t) => {
  const work = new Workspace(t, { 'program.com': readFileSync('/bin/sh') });
  t.match(await work.dcl(['program.com']), { output: /^%DCL-E-OPENIN, .*\n-CLI-E-BINARY, .*\n$/, code: 2 });
});

t.test('the very first command may load a part without waiting', async (t) => {
  const command = 'WRITE SYS$OUTPUT F$GETQUI("DISPLAY_QUEUE", "QUEUE_NAME", "*", "BATCH")';
  t.equal((await new Workspace(t).dcl(['-c', command])).output, 'SYS$BATCH\n');
});

t.test('a delay that is past, or weeks long, becomes one that Node takes without a warning', async (t) => {
  t.same([-5, 0, 250, 1e12].map(timerDelay), [0, 0, 250, 2 ** 31 - 1]);
});
