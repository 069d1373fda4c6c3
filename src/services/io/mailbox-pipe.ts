/** A mailbox for the C library's fopen and open. The program gets a FIFO, whose lines the shell carries to or from it. */
import { closeSync, constants, mkdtempSync, openSync, rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { SS } from '../../generated/messages/ss.ts';
import { Mailbox } from '../../process/mailboxes/mailbox.ts';
import { fromUnicode } from '../../system/bytes.ts';
import { libc } from '../../system/libc.ts';
import type { OpenDevice } from '../../system/streams.ts';
import type { ImageContext } from '../image.ts';

const mkfifo = libc<[string, number]>('int mkfifo(const char *path, unsigned mode)');

async function carryOut(path: string, { output }: OpenDevice): Promise<void> {
  for await (const bytes of (await open(path, 'r')).createReadStream()) {
    output.write(bytes.toString('latin1'));
  }
}

async function carryIn(path: string, { input }: OpenDevice, pid: number, signal: AbortSignal): Promise<void> {
  const pipe = await open(path, 'w');
  try {
    const mailbox = Mailbox.find(input.mailbox ?? '');
    for (let message = await mailbox?.read(pid, signal); typeof message?.text === 'string'; ) {
      await pipe.write(message.text.endsWith('\n') ? message.text : `${message.text}\n`, null, 'latin1');
      message = await mailbox?.read(pid, signal);
    }
  } finally {
    await pipe.close();
  }
}

/** Gives the FIFO's path. */
export function pipeFor(image: ImageContext, device: OpenDevice, writes: boolean): string {
  const folder = mkdtempSync(`${tmpdir()}/dcl-mailbox-`);
  const path = `${folder}/pipe`;
  const ending = new AbortController();
  if (mkfifo(path, 0o600) < 0) throw SS.EXQUOTA;
  const carrying = writes ? carryOut(path, device) : carryIn(path, device, image.process.pid, ending.signal);
  // The program hears of a failure by finding its pipe broken.
  const carried = carrying.catch(() => {}).then(() => device.close());
  image.onRunDown(async () => {
    ending.abort();
    // Our end still waits to be opened if the program never opened its own.
    const nudging = setInterval(() => closeSync(openSync(path, constants.O_RDWR)), 10);
    await carried.finally(() => clearInterval(nudging));
    rmSync(folder, { recursive: true, force: true });
  });
  return fromUnicode(path);
}
