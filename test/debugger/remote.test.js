/** The system-code debugger, against a gdbserver and a qemu of our own on loopback. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import t from 'tap';
import { buildPrograms, debug, transcript } from './support.js';

const work = await buildPrograms(t, 'kernel.c');

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Gives the DCL that names the target. gdb tries again for a while if it is not listening yet. */
async function startTarget(t, program, argumentsFor) {
  const address = `127.0.0.1:${await freePort()}`;
  const child = spawn(program, argumentsFor(address), { stdio: 'ignore' });
  t.teardown(() => child.kill('SIGKILL'));
  return { child, start: `DEFINE SCDTST "${address}"\n$ DEBUG/KEEP` };
}

const COMMANDS = `
  CONNECT %NODE_NAME SCDTST /IMAGE_PATH="SYS$DISK:[]"
  SET STEP NOSOURCE
  SET BREAK tick
  GO; GO; STEP
  EXAMINE boots
  REBOOT
  EXAMINE boots, n`;

const EXPECTED = transcript`
    break at routine KERNEL\tick
    break at routine KERNEL\tick
    stepped to KERNEL\tick\%LINE 5
    KERNEL\boots:   11
    break at routine KERNEL\tick
    KERNEL\boots:   0
    KERNEL\tick\n:  5
`;

t.test('gdbserver', async (t) => {
  const { start } = await startTarget(t, 'gdbserver', (address) => [address, work.path('kernel.exe')]);
  t.match(await debug(work, start, COMMANDS), EXPECTED);
});

t.test('an image from LINK/SYSTEM boots in qemu, is stepped, and boots again', async (t) => {
  t.equal(
    await work.run('$ DEFINE DCL$TARGET VMS\n$ CC/DEBUG KERNEL\n$ LINK/SYSTEM=%X100000/EXE=SCDTST/DSF=SCDTST KERNEL'),
    '',
  );
  const machine = (address) => [
    '-kernel',
    work.path('scdtst.exe'),
    '-display',
    'none',
    '-nic',
    'none',
    '-S',
    '-gdb',
    `tcp:${address}`,
  ];
  t.match(await debug(work, (await startTarget(t, 'qemu-system-i386', machine)).start, COMMANDS), EXPECTED);
  t.match(await work.run('$ RUN SCDTST'), /ACTIMAGE/);

  const { child, start } = await startTarget(t, 'qemu-system-i386', machine);
  const commands = `CONNECT %NODE_NAME SCDTST\nSPAWN/NOWAIT @CRASH\nGO`;
  work.write('crash.com', `$ WAIT 0:0:0.3\n$ STOP/ID=${child.pid.toString(16)}\n`);
  t.match(await debug(work, start, commands, '$ WRITE SYS$OUTPUT "sound"'), /NOLOCALS.*TARGETLOST.*sound/s);
});

t.test('only a host and port are taken for a node, and no password', async (t) => {
  const commands = 'CONNECT %NODE_NAME SCDTST\nCONNECT %NODE_NAME SCDTST /PASSWORD="x"';
  t.match(
    await debug(work, 'DEFINE SCDTST "| touch made"\n$ DEBUG/KEEP', commands),
    /NONODE.*\n.*PASSWORD is not available/,
  );
});
