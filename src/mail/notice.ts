/** Telling a user who is logged in that mail is waiting, or has just come. */

import { unwatchFile, watchFile } from 'node:fs';
import { unlessFailing } from '../files/host-errors.ts';
import { nodeName } from '../process/identity.ts';
import type { Process } from '../process/process.ts';
import { native } from '../system/host.ts';
import { formatClock, now } from '../system/time.ts';
import { broadcast } from '../terminal/terminal.ts';
import { maildirOf, NEWMAIL } from './maildir.ts';

/** The folder may not exist yet, and may be on NFS, so it is polled. */
const POLLING = { interval: 1000, persistent: false };

export function newMailLine(count: number, noun = 'message'): string {
  return `You have ${count} new ${noun}${count === 1 ? '' : 's'}.`;
}

export function watchMail(process: Process): void {
  const { terminal } = process;
  const maildir = unlessFailing(() => maildirOf(process));
  if (!maildir) return;
  const waiting = () => unlessFailing(() => maildir.messages(NEWMAIL)) ?? [];
  const known = new Set(waiting().map(({ id }) => id));
  if (known.size > 0) process.print(`\n        ${newMailLine(known.size, 'Mail message')}\n`);
  const announce = async (): Promise<void> => {
    const { readHeading } = await import('./heading.ts');
    for (const message of waiting().filter(({ id }) => !known.has(id))) {
      known.add(message.id);
      const heading = unlessFailing(() => readHeading(message));
      if (!heading) continue;
      const sender = heading.personalName ? `${heading.from} "${heading.personalName}"` : heading.from;
      broadcast(terminal, `\x07New mail on node ${nodeName()} from ${sender}   (${formatClock(now()).slice(0, 8)})`);
    }
  };
  const folder = native(`${maildir.path}/new`);
  watchFile(folder, POLLING, announce);
  process.onExit(() => unwatchFile(folder, announce));
}
