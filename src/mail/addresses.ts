/** Whom a message is for: users, Internet addresses, logical names for either, and distribution lists. */
import { hostname } from 'node:os';
import { MAIL } from '../generated/messages/mail.ts';
import { SS } from '../generated/messages/ss.ts';
import { currentOwner, nodeName, userName } from '../process/identity.ts';
import type { Process } from '../process/process.ts';
import { users } from '../system/accounts.ts';
import { lowercase, trim, upcase } from '../system/bytes.ts';
import { lazy } from '../system/lazy.ts';
import { readAllRecords } from '../system/streams.ts';

export interface Recipient {
  /** An Internet address. */
  readonly address: string;
  /** Mail to oneself needs no server. */
  readonly isSelf: boolean;
}

const DEEPEST = 10;
const MOST_RECIPIENTS = 10_000;
/** Narrower than the standard, so that no address can be an option, a command or a file to sendmail. */
const INTERNET_ADDRESS = /^\w[\w.+=$'-]*@[a-z0-9][a-z0-9.-]*$/i;
/** SMTP%, IN%, MX% and the like all mean the same here. */
const WITH_TRANSPORT = /^\w+%"*([^"]*)"*$/;

const localDomain = lazy(() => `@${lowercase(hostname()).replace(/[^a-z0-9.-]/g, '-')}`);

export function ownAddress(): string {
  return (users.find(currentOwner().uid)?.name ?? lowercase(userName())) + localDomain();
}

export function self(): Recipient {
  return { address: ownAddress(), isSelf: true };
}

/** Of a header such as `Ann Smith <ann@example.org>`. */
export function addressOf(header: string): string {
  return /<([^<>]*)>$/.exec(header)?.[1] ?? header;
}

export function shownAddress(address: string): string {
  if (address.endsWith(localDomain())) return upcase(address.slice(0, -localDomain().length));
  return address.includes('@') ? `SMTP%"${address}"` : address;
}

/** The items of a line, up to its comment. */
export function splitAddresses(line: string): string[] {
  const [code = ''] = /^(?:"[^"]*"?|[^"!])*/.exec(line) ?? [];
  return (code.match(/(?:"[^"]*"?|[^",])+/g) ?? []).map(trim).filter(Boolean);
}

/** Throws at the first that is amiss, so that nothing is sent to some and not to others. */
export async function findRecipients(process: Process, line: string): Promise<Recipient[]> {
  const found = new Map<string, Recipient>();
  let count = 0;
  const add = async (item: string, depth: number): Promise<void> => {
    if (depth > DEEPEST || ++count > MOST_RECIPIENTS) throw MAIL.LISTLOOP.with(item);
    const meaning = item.startsWith('@') ? await readList(process, item.slice(1)) : translation(process, item);
    for (const each of meaning?.flatMap(splitAddresses) ?? []) await add(each, depth + 1);
    const recipient = meaning ? undefined : recipientOf(item);
    if (recipient) found.set(lowercase(recipient.address), recipient);
  };
  for (const item of splitAddresses(line)) await add(item, 0);
  return [...found.values()];
}

async function readList({ streams }: Process, spec: string): Promise<string[]> {
  const input = streams.openInput(streams.parse(spec, { default: '.DIS' }, MAIL.OPENIN), MAIL.OPENIN);
  try {
    return await readAllRecords(input);
  } finally {
    input.close();
  }
}

/** A name that stands for itself, as many sites' user names do for a directory, is left alone. */
function translation({ logicals }: Process, item: string): string[] | undefined {
  const texts = logicals.translate(upcase(item))?.logical.equivalences.map(({ text }) => text);
  const isAddress = (text: string): boolean => upcase(text) !== upcase(item) && !/^[^@"]*[:\]>]$/.test(text);
  return texts?.length && texts.every(isAddress) ? texts : undefined;
}

function recipientOf(item: string): Recipient {
  const [, node, rest = item] = /^(\w+)::(.*)$/s.exec(item) ?? [];
  if (node !== undefined && ![nodeName(), '0'].includes(upcase(node))) {
    throw MAIL.LOGLINK.with(upcase(node)).because(SS.NOSUCHNODE);
  }
  const text = WITH_TRANSPORT.exec(rest)?.[1] ?? rest.replace(/^"(.*)"$/s, '$1');
  if (INTERNET_ADDRESS.test(text)) return { address: text, isSelf: lowercase(text) === lowercase(ownAddress()) };
  if (!/^\w[\w$.-]*$/.test(text)) throw MAIL.USERSPEC.with(item);
  const name = upcase(text).replace(/^_/, '');
  if (name === userName()) return self();
  const account = users.find(name);
  if (account) return { address: account.name + localDomain(), isSelf: account.id === currentOwner().uid };
  // Each user manages the system of their own DCL_HOME.
  if (name === 'SYSTEM') return self();
  throw MAIL.NOSUCHUSR.with(name);
}
