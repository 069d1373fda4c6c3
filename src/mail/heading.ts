/** What MAIL shows above a message, and in its directory. A directory reads thousands, so this does without a MIME parser. */
import { closeSync, openSync } from 'node:fs';
import { decodeWords } from 'postal-mime';
import { fromUnicode, isAscii, lowercase, toUnicode } from '../system/bytes.ts';
import { readAt } from '../system/descriptors.ts';
import { fromHostTime, type Time } from '../system/time.ts';
import { addressOf, shownAddress } from './addresses.ts';
import type { StoredMessage } from './maildir.ts';

export interface Heading {
  /** As VMS shows them: `SMITH`, or `SMTP%"smith@example.org"`. */
  readonly from: string;
  readonly replyTo: string;
  readonly personalName: string;
  readonly to: string;
  readonly cc: string;
  readonly subject: string;
  readonly time: Time;
  readonly messageId: string;
}

const FIRST_READ = 2048;
const LONGEST_HEADER = 1 << 18;
const FIELD = /^(from|reply-to|subject|date|message-id|(?:x-vms-)?(?:from|to|cc)):[ \t]*(.*(?:\r?\n[ \t].*)*)/gim;
export const END_OF_HEADER = /\r?\n\r?\n/;

export function readHeading(message: StoredMessage): Heading {
  const fields = new Map<string, string>();
  for (const [, name = '', value = ''] of readHeader(message).matchAll(FIELD)) {
    fields.set(lowercase(name), value.replace(/\r?\n/g, ''));
  }
  const field = (name: string): string => decoded(fields.get(name) ?? '');
  const sender = field('from');
  const from = shownAddress(addressOf(sender));
  const date = Date.parse(field('date')) || Number.parseInt(message.id, 10) * 1000 || 0;
  return {
    from: field('x-vms-from') || from,
    replyTo: fields.has('reply-to') ? shownAddress(addressOf(field('reply-to'))) : from,
    personalName: /^"?(.*?)"? ?<[^<>]*>$/.exec(sender)?.[1] ?? '',
    to: field('x-vms-to') || field('to'),
    cc: field('x-vms-cc') || field('cc'),
    subject: field('subject'),
    time: fromHostTime(date),
    messageId: field('message-id'),
  };
}

export function headingLines({ from, personalName, to, cc, subject }: Heading): string[] {
  const sender = personalName ? `${from} "${personalName}"` : from;
  return [`From:\t${sender}`, `To:\t${to}`, `CC:\t${cc}`, `Subj:\t${subject}`];
}

/** A stranger's control characters could drive the terminal. */
export function harmless(text: string): string {
  return text.replace(/[\0-\x08\x0a-\x1f\x7f]|\xc2[\x80-\x9f]/g, '$$');
}

function decoded(value: string): string {
  const isEncoded = value.includes('=?');
  return harmless(isEncoded ? fromUnicode(decodeWords(isAscii(value) ? value : toUnicode(value))) : value);
}

function readHeader(message: StoredMessage): string {
  const descriptor = message.use((path) => openSync(path, 'r'));
  try {
    for (let size = FIRST_READ; ; size *= 8) {
      const text = readAt(descriptor, 0, size).toString('latin1');
      const end = text.search(END_OF_HEADER);
      if (end >= 0) return text.slice(0, end);
      if (text.length < size || size >= LONGEST_HEADER) return text;
    }
  } finally {
    closeSync(descriptor);
  }
}
