/** The accounting message that a process leaves in its termination mailbox, laid out as $ACCDEF says. */
import { BASE_TIME, fromHostTime } from '../../system/time.ts';
import { currentOwner, groupName, userName } from '../identity.ts';
import type { Process } from '../process.ts';
import { Mailbox, post } from './mailbox.ts';

const DELPROC = 3;
const AT = { status: 4, pid: 8, ended: 16, account: 24, user: 32, login: 72, owner: 80, end: 84 };

/** As on VMS, the message is lost if the mailbox is gone, full or too small. */
export function reportTermination(process: Process, mailbox: string): void {
  const ticks = (stamp: number): bigint => BigInt(fromHostTime(stamp) - BASE_TIME) * 10_000n;
  const message = Buffer.alloc(AT.end);
  message.writeUInt16LE(DELPROC);
  message.writeUInt32LE(process.status >>> 0, AT.status);
  message.writeUInt32LE(process.pid, AT.pid);
  message.writeBigInt64LE(ticks(Date.now()), AT.ended);
  message.write(groupName(currentOwner().gid).padEnd(8), AT.account, 8, 'latin1');
  message.write(userName().padEnd(12), AT.user, 12, 'latin1');
  message.writeBigInt64LE(ticks(process.loginTime), AT.login);
  message.writeUInt32LE(process.parent?.pid ?? 0, AT.owner);
  const text = message.toString('latin1');
  Mailbox.find(mailbox)?.change((state) => state.largest >= AT.end && post(state, { text, pid: process.pid }, false));
}
