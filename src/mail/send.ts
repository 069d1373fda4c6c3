/** Sends a letter, for MAIL and for the MAIL$SEND routines. */
import { MAIL } from '../generated/messages/mail.ts';
import type { Process } from '../process/process.ts';
import { asCondition, type Condition } from '../system/condition.ts';
import { type RecordInput, readBlock } from '../system/streams.ts';
import { findRecipients, type Recipient, self, shownAddress } from './addresses.ts';
import { maildirOf } from './maildir.ts';
import { encodeLetter, type Letter } from './mime.ts';
import { readProfile } from './profile.ts';

/** Where a message stays that did not reach everyone. */
export const UNSENT = 'UNSENT';
const LARGEST_MEGABYTES = 32;

export function checkSize(bytes: number): void {
  if (bytes > LARGEST_MEGABYTES * 2 ** 20) throw MAIL.TOOBIG.with(LARGEST_MEGABYTES);
}

export async function readText(input: RecordInput): Promise<string[]> {
  let text = '';
  for (let block = await readBlock(input); block !== null; block = await readBlock(input)) {
    text += block;
    checkSize(text.length);
  }
  return text.split('\n').slice(0, -1);
}

export async function readTextFile({ streams }: Process, spec: string, defaults = '.TXT'): Promise<string[]> {
  const input = streams.openInput(streams.parse(spec, { default: defaults }, MAIL.OPENIN), MAIL.OPENIN);
  try {
    return await readText(input);
  } finally {
    input.close();
  }
}

export interface Failure {
  readonly address: string;
  readonly condition: Condition;
}

/** If any delivery fails, the letter is kept in the folder UNSENT. */
export async function sendLetter(process: Process, letter: Letter, copiesSelf: boolean): Promise<Failure[]> {
  const recipients = await forwarded(process, [...letter.to, ...letter.cc, ...(copiesSelf ? [self()] : [])]);
  if (recipients.length === 0) throw MAIL.NOADDRESS;
  const text = await encodeLetter(letter);
  const maildir = maildirOf(process);
  if (recipients.some(({ isSelf }) => isSelf)) maildir.deliver(text);
  const others = [...new Set(recipients.flatMap(({ address, isSelf }) => (isSelf ? [] : address)))];
  if (others.length === 0) return [];
  // It is kept first, so that neither a kill nor Ctrl/Y during a slow delivery loses it.
  const kept = maildir.deliver(text, UNSENT);
  const { transmit } = await import('./transport.ts');
  const reasons = await transmit(process, text, others).catch(
    (thrown) => new Map(others.map((address) => [address, asCondition(thrown)])),
  );
  if (reasons.size === 0) kept.remove();
  return [...reasons].map(([address, reason]) => ({
    address,
    condition: MAIL.SENDERR.with(shownAddress(address)).because(reason),
  }));
}

/** SET FORWARD sends one's own mail elsewhere. */
async function forwarded(process: Process, recipients: Recipient[]): Promise<Recipient[]> {
  const { forward } = readProfile();
  if (forward === '' || !recipients.some(({ isSelf }) => isSelf)) return recipients;
  return [...recipients.filter(({ isSelf }) => !isSelf), ...(await findRecipients(process, forward))];
}
