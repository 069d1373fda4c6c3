/** A message's records as Internet mail, and back. */
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import MimeNode from 'nodemailer/lib/mime-node';
import PostalMime from 'postal-mime';
import { fromUnicode, toUnicode } from '../system/bytes.ts';
import { ownAddress, type Recipient } from './addresses.ts';
import { END_OF_HEADER } from './heading.ts';
import type { StoredMessage } from './maildir.ts';

export interface Letter {
  readonly to: readonly Recipient[];
  readonly cc: readonly Recipient[];
  /** As they were typed, with the names of distribution lists. */
  readonly toLine: string;
  readonly ccLine: string;
  /** What a program wants shown in place of the user's name. */
  readonly fromLine?: string | undefined;
  readonly subject: string;
  readonly personalName: string;
  readonly records: readonly string[];
  readonly inReplyTo?: string | undefined;
}

/** Bytes that are no UTF-8 text travel in this form, from which they come back as they were. */
const BYTES = 'text/plain; charset=iso-8859-1';

function headerText(bytes: string): string {
  const line = bytes.replace(/[\0-\x1f\x7f]/g, ' ');
  return isUtf8(Buffer.from(line, 'latin1')) ? toUnicode(line) : line;
}

export async function encodeLetter(letter: Letter): Promise<string> {
  const body = Buffer.from(letter.records.map((record) => `${record}\n`).join(''), 'latin1');
  const isText = isUtf8(body) && !body.includes('\r') && !body.includes(0);
  const node = new MimeNode(isText ? 'text/plain; charset=utf-8' : BYTES);
  const headers = {
    From: { name: headerText(letter.personalName), address: ownAddress() },
    To: letter.to.map(({ address }) => address).join(', '),
    Cc: letter.cc.map(({ address }) => address).join(', '),
    Subject: headerText(letter.subject),
    'In-Reply-To': letter.inReplyTo,
    'X-VMS-From': headerText(letter.fromLine ?? ''),
    'X-VMS-To': headerText(letter.toLine),
    'X-VMS-Cc': headerText(letter.ccLine),
    'Content-Transfer-Encoding': isText ? undefined : 'base64',
  };
  for (const [name, value] of Object.entries(headers)) if (value) node.setHeader(name, value as string);
  node.setContent(isText ? body.toString() : body);
  return (await node.build()).toString('latin1').replaceAll('\r\n', '\n');
}

/** The text of any message. Each attachment is named after it. */
export async function readRecords(message: StoredMessage): Promise<string[]> {
  const raw = message.use((path) => readFileSync(path));
  const whole = raw.toString('latin1');
  const end = whole.search(END_OF_HEADER);
  const header = whole.slice(0, Math.max(end, 0));
  if (header.includes(`\nContent-Type: ${BYTES}`) && header.includes('\nContent-Transfer-Encoding: base64')) {
    return recordsOf(Buffer.from(whole.slice(end), 'base64').toString('latin1'));
  }
  if (/^\s?\s?$/.test(whole.slice(end, end + 3)) && end >= 0) return [];
  const { text, html, attachments } = await PostalMime.parse(raw);
  const notes = attachments.map(({ filename, mimeType }) => `[Attachment: ${filename ?? 'no name'}, ${mimeType}]`);
  return [...recordsOf(fromUnicode(text ?? html ?? '').replaceAll('\r\n', '\n')), ...notes.map(fromUnicode)];
}

function recordsOf(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n');
}
