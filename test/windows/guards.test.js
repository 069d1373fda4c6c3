import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { request } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import t from 'tap';
import { WebSocket } from 'ws';
import { Workspace } from '../support/workspace.js';
import { DisplayShell } from './support.js';

const shell = await DisplayShell.start(t);
const { origin, port, pathname } = new URL(shell.address);

async function get(path, headers = {}, method = 'GET') {
  const [response] = await once(request({ host: '127.0.0.1', port, path, headers, method }).end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: `${Buffer.concat(await response.toArray())}` };
}

/** The socket, once it has been told of the display. */
async function connect(path = `${pathname}socket`, options = { origin }) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, options);
  const [greeting] = await once(socket, 'message');
  return Object.assign(socket, { greeting: JSON.parse(greeting) });
}

await t.test('it listens on loopback alone', async (t) => {
  const listening = (table) =>
    readFileSync(`/proc/net/${table}`, 'utf8').match(
      new RegExp(`\\w+(?=:${Number(port).toString(16).padStart(4, '0')} \\S+ 0A)`, 'gi'),
    );
  t.same(listening('tcp'), ['0100007F']);
});

await t.test('every request needs the token, the right Host, and no other Origin', async (t) => {
  t.match(pathname, /^\/[0-9a-f]{48}\/$/);
  for (const name of ['', 'page.js', 'page.css']) t.equal((await get(pathname + name)).status, 200);
  t.equal((await get(pathname, { host: `localhost:${port}` })).status, 200);
  for (const path of ['/', '/page.js', `/${'0'.repeat(48)}/`, pathname.slice(0, -2)])
    t.equal((await get(path)).status, 403);
  for (const headers of [
    { host: `other.invalid:${port}` },
    { host: '127.0.0.1' },
    { origin: 'http://other.invalid' },
    { origin: 'null' },
  ])
    t.equal((await get(pathname, headers)).status, 403);
  for (const name of ['../core.js', '..%2fcore.js', '.edition']) t.equal((await get(pathname + name)).status, 404);
  t.equal((await get(pathname, {}, 'POST')).status, 405);
});

await t.test('the policy allows no script but the bundle', async (t) => {
  const { headers } = await get(pathname);
  t.match(headers['content-security-policy'], /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'$/);
  t.notMatch(headers['content-security-policy'], /unsafe|\*/);
  t.equal(headers['referrer-policy'], 'no-referrer');
});

await t.test('so does a socket, which must name its Origin', async (t) => {
  await t.rejects(connect('/socket'), /403/);
  await t.rejects(connect(undefined, {}), /403/);
  await t.rejects(connect(undefined, { origin: 'http://other.invalid' }), /403/);
  await t.rejects(connect(undefined, { origin, headers: { host: `other.invalid:${port}` } }), /403/);
});

await t.test('a message that is too long or malformed closes its socket, and no more', async (t) => {
  for (const [text, code] of [
    ['x'.repeat(2 ** 20 + 1), 1009],
    ['{', 1008],
    ['['.repeat(200_000), 1008],
    ['{"id":1}', 1008],
  ]) {
    const socket = await connect();
    socket.send(text);
    t.equal((await once(socket, 'close'))[0], code);
  }
});

await t.test('a window takes only its own requests, with the right arguments', async (t) => {
  const socket = await connect();
  const heard = [];
  socket.on('message', (text) => heard.push(JSON.parse(text)));
  const hear = async (isWanted) => {
    while (!heard.some(isWanted)) await once(socket, 'message');
    return heard.find(isWanted);
  };
  shell.type('DEBUG/KEEP');
  const { window } = await hear(({ type }) => type === 'open');
  const wrong = [
    ['constructor', []],
    ['command', [7]],
    ['command', []],
    ['command', ['x'.repeat(5000)]],
  ];
  for (const [serial, [name, args]] of wrong.entries()) {
    socket.send(JSON.stringify({ id: window.id, serial, name, args }));
    t.match((await hear((message) => message.serial === serial)).failure, '%DECW-E-BADREQUEST');
  }
  socket.send(JSON.stringify({ id: window.id, serial: 9, name: 'command', args: ['EXIT'] }));
  await hear(({ type }) => type === 'close');
  shell.type(`SET DISPLAY/CREATE/PORT=${port} OTHER`, 'SET DISPLAY/DELETE', 'SHOW DISPLAY');
  t.equal((await once(socket, 'close'))[0], 4000);
  t.ok(
    await shell.waitFor(
      /NOLISTEN.*it is in use\n%DECW-W-OPENIN, error opening DECW\$DISPLAY as input\n-SYSTEM-W-NOSUCHDEV/,
    ),
  );
});

await t.test('the browser is given a private file, and not the token', async (t) => {
  const workspace = new Workspace(t, {
    'bin/xdg-open': '#!/bin/sh\necho "$1" >"$HOME/../work/draft"; mv "$HOME/../work/draft" "$HOME/../work/opened"\n',
  });
  const child = workspace.start([], { env: { DISPLAY: ':99', PATH: `${workspace.path('bin')}:${process.env.PATH}` } });
  child.stdin.write('SET DISPLAY/CREATE\n');
  while (!workspace.read('opened')) await setTimeout(20);
  const path = workspace.read('opened').trim();
  t.equal(statSync(path).mode & 0o777, 0o600);
  t.match(readFileSync(path, 'utf8'), /url=http:\/\/127\.0\.0\.1:\d+\/\w{48}\//);
  child.stdin.end();
  await once(child, 'close');
  t.notOk(statSync(path, { throwIfNoEntry: false }));
});
