// Folders on NFS, FUSE and exFAT, through the stand-in samples/other-hosts.c, and folders that containers share.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import koffi from 'koffi';
import t from 'tap';
import { readHostAcl, writeHostAcl } from '../../src/files/acl/posix.ts';
import { NEEDS_MOUNT } from '../support/faults.js';
import { dclPath, Workspace } from '../support/workspace.js';
import { identsIn, lines } from './support.js';

const library = new Workspace(t).path('other-hosts.so');
execFileSync('gcc', ['-shared', '-fPIC', '-o', library, join(import.meta.dirname, 'samples/other-hosts.c'), '-ldl']);
const on = (kind) => ({ env: { LD_PRELOAD: library, STAND_IN: kind } });

const MEET = ["COPY NL: 'P1'.READY", 'wait: IF F$SEARCH("\'\'P2\'.READY") .EQS. "" THEN GOTO wait'];
const rounds = (count, ...body) => [
  ...MEET,
  'n = 0',
  'next:',
  ...body,
  'n = n + 1',
  `IF n .LT. ${count} THEN GOTO next`,
];

async function race(work, options) {
  const runs = [work.dcl(['race.com', 'A', 'B'], options), work.dcl(['race.com', 'B', 'A'], options)];
  return (await Promise.all(runs)).map(({ output }) => output).join('');
}

function contain(work) {
  work.write('../contained', `#!/bin/sh\nexec unshare -Urpf --mount-proc '${dclPath}' "$@"\n`);
  work.launcher = work.path('../contained');
}

async function versionsRace(t, prepare, options) {
  const round = ['OPEN/WRITE out V.TXT', 'WRITE out P1, n', 'CLOSE out', 'x = F$SEARCH("*.NONE")'];
  const work = new Workspace(t, { 'race.com': lines(...rounds(150, ...round)) });
  prepare(work);
  t.equal(await race(work, options), '');
  const history = work.path('.dcl/names/v.txt');
  const older = readdirSync(history).map((name) => readFileSync(join(history, name), 'utf8'));
  t.equal(new Set([...older, work.read('v.txt')]).size, 300);
  t.same(work.list(), ['.dcl', 'a.ready', 'b.ready', 'race.com', 'v.txt']);
}

t.test('two NFS clients lose no version', (t) => versionsRace(t, () => {}, on('nfs')));
t.test('nor do two containers', NEEDS_MOUNT, (t) => versionsRace(t, contain));

t.test('two NFS clients share an indexed file, and one who denies that keeps the other out', async (t) => {
  const work = new Workspace(t, {
    'k.fdl': 'FILE\n ORGANIZATION indexed\nKEY 0\n SEG0_LENGTH 4\n SEG0_POSITION 0\n',
    'race.com': lines('OPEN/READ/WRITE/SHARE=WRITE k K.IDX', ...rounds(200, 'WRITE k P1, F$FAO("!3ZL", n)')),
  });
  await work.run('$ CREATE/FDL=K.FDL K.IDX', on('nfs'));
  t.equal(await race(work, on('nfs')), '');
  t.equal((await work.run('$ TYPE K.IDX', on('nfs'))).match(/^[AB]\d{3}$/gm).length, 400);
  const twice = lines('OPEN/READ/WRITE one K.IDX', 'WRITE one "C000"', 'OPEN/READ/WRITE two K.IDX');
  t.match(identsIn(await work.run(twice, on('nfs'))), /-RMS-E-FLK$/);
});

t.test('a lock leaves nothing behind, and one from a killed client is in no way', async (t) => {
  const work = new Workspace(t, { 'sub/.dcl-lock': '' });
  const procedure = lines('COPY NL: A.TXT', 'WRITE SYS$OUTPUT "<", F$SEARCH("[.SUB]*.*"), ">"', 'DELETE SUB.DIR;');
  t.equal(await work.run(procedure, on('nfs')), '<>\n');
  t.same(work.list(), ['a.txt', 'test.com']);
});

t.test('a lock that fails is reported, and reading goes on', async (t) => {
  const work = new Workspace(t, { 'a.txt': 'old\n' });
  const procedure = lines('SET NOON', 'COPY NL: A.TXT', 'OPEN/APPEND a A.TXT', 'DELETE A.TXT;', 'TYPE A.TXT');
  const output = await work.run(procedure, on('nolockd'));
  t.equal(output.match(/-RMS-.-ENQ/g)?.length, 3, output);
  t.match(output, /\nold\n$/);
});

for (const kind of ['fuse', 'exfat']) {
  t.test(`on ${kind} a new version keeps the old one, and the name's case`, async (t) => {
    const work = new Workspace(t, { Makefile: 'old\n', 'new.txt': 'new\n' });
    const procedure = lines('COPY NEW.TXT MAKEFILE.', 'TYPE MAKEFILE.;1', 'WRITE SYS$OUTPUT F$SEARCH("makefile.")');
    t.equal(await work.run(procedure, on(kind)), 'old\nDKA0:[WORK]MAKEFILE.;2\n');
    t.same(work.list(), ['.dcl', 'Makefile', 'new.txt', 'test.com']);
  });
}

t.test(
  'an ACL that names an unmapped user stops no new version, and that user gains nothing',
  NEEDS_MOUNT,
  async (t) => {
    const work = new Workspace(t, { 'a.txt': 'old\n' });
    try {
      writeHostAcl(work.path('a.txt'), { mode: 0o664, users: new Map([[4321, 4]]), groups: new Map() });
    } catch {
      return t.pass('ACLs', { skip: 'this file system has none' });
    }
    contain(work);
    t.equal(await work.run('$ COPY NL: A.TXT'), '');
    t.equal(statSync(work.path('a.txt')).mode & 0o777, 0o644);
    t.equal(readHostAcl(work.path('.dcl/names/a.txt/1')).users.get(4321), 4);
  },
);

t.test('extended attributes go on to a new version', async (t) => {
  const libc = koffi.load(null);
  const setxattr = libc.func('int setxattr(const char *, const char *, const char *, size_t, int)');
  const getxattr = libc.func('long getxattr(const char *, const char *, _Out_ void *, size_t)');
  const work = new Workspace(t, { 'a.txt': 'old\n' });
  if (setxattr(work.path('a.txt'), 'user.tag', 'red', 3, 0) < 0) return t.pass('attributes', { skip: 'none here' });
  await work.run('$ COPY NL: A.TXT');
  const value = Buffer.alloc(3);
  getxattr(work.path('a.txt'), 'user.tag', value, 3);
  t.same([work.read('a.txt'), `${value}`], ['', 'red']);
});
