/**
 * The user's mail, as a Maildir with Maildir++ folders. The inbox is two of MAIL's folders: NEWMAIL has the messages that
 * have not been seen, and MAIL the others. Every change is one rename or link, so a kill loses nothing and needs no lock.
 */
import { randomBytes } from 'node:crypto';
import { linkSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { fileStatus } from '../files/status.ts';
import { MAIL } from '../generated/messages/mail.ts';
import type { Process } from '../process/process.ts';
import { explainFailure } from '../process/streams/streams.ts';
import { upcase } from '../system/bytes.ts';
import { errorCode, homeFolder, host, makeFolders, native } from '../system/host.ts';
import { replaceFile, syncFolder } from '../system/replace-file.ts';

export const NEWMAIL = 'NEWMAIL';
export const READ_MAIL = 'MAIL';
export const WASTEBASKET = 'WASTEBASKET';

/** The letters that end a message's file name. */
export const FLAG = { seen: 'S', marked: 'F', replied: 'R' } as const;

const FOLDER_NAME = /^[\w$-][\w$.-]{0,38}$/;
const INFO = ':2,';

export class StoredMessage {
  /** `box` is the folder that holds cur, new and tmp; `file` is the path below that. */
  constructor(
    public box: string,
    public file: string,
  ) {}

  get path(): string {
    return `${this.box}/${this.file}`;
  }

  /** The part of its name that never changes. It begins with the time of delivery. */
  get id(): string {
    return this.file.slice('new/'.length).split(INFO)[0] as string;
  }

  get flags(): string {
    return this.file.split(INFO)[1] ?? '';
  }

  has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  setFlag(flag: string, isOn: boolean): void {
    if (this.has(flag) !== isOn) this.moveTo(this.box, withFlag(this.flags, flag, isOn));
  }

  moveTo(box: string, flags: string): void {
    const file = `cur/${this.id}${INFO}${flags}`;
    // A server that delivers may have made only the folder that it needs.
    makeFolders(`${box}/cur`, 0o700);
    this.use((path) => renameSync(path, native(`${box}/${file}`)));
    this.box = box;
    this.file = file;
  }

  remove(): void {
    rmSync(native(this.path), { force: true });
  }

  /** Runs a step on its file. Another reader may have changed its flags, and so its name. */
  use<Result>(step: (path: string | Buffer) => Result): Result {
    try {
      return step(native(this.path));
    } catch (thrown) {
      if (errorCode(thrown) !== 'ENOENT') throw thrown;
      const renamed = messagesIn(this.box).find(({ id }) => id === this.id);
      if (!renamed) throw MAIL.DELMSG;
      this.file = renamed.file;
      return step(native(this.path));
    }
  }
}

export class Maildir {
  constructor(readonly path: string) {}

  /** In the order of arrival. */
  messages(folder: string): StoredMessage[] {
    const all = messagesIn(this.boxOf(folder));
    const chosen = isInbox(folder) ? all.filter((each) => each.has(FLAG.seen) === (folder === READ_MAIL)) : all;
    const keyed = chosen.map((message) => ({ message, id: message.id }));
    return keyed.sort((a, b) => (a.id < b.id ? -1 : 1)).map(({ message }) => message);
  }

  /** As on VMS, a folder exists while it has a message. */
  folders(): string[] {
    const named = namesIn(this.path).flatMap((name) => (name.startsWith('.') ? upcase(name.slice(1)) : []));
    const all = new Set([READ_MAIL, NEWMAIL, ...named.filter((name) => FOLDER_NAME.test(name))]);
    return [...all].filter((folder) => this.messages(folder).length > 0).sort();
  }

  deliver(text: string, folder = NEWMAIL): StoredMessage {
    return explainFailure(MAIL.WRITEERR, this.path, () => {
      const box = this.makeBox(folder);
      const id = newId();
      const file = folder === NEWMAIL ? `new/${id}` : `cur/${id}${INFO}${FLAG.seen}`;
      replaceFile(`${box}/${file}`, text, { draft: `${box}/tmp/${id}`, mode: 0o600, flush: true });
      syncFolder(`${box}/${file.slice(0, 'new'.length)}`);
      return new StoredMessage(box, file);
    });
  }

  move(message: StoredMessage, folder: string): void {
    message.moveTo(this.makeBox(folder), flagsIn(folder, message));
  }

  copy(message: StoredMessage, folder: string): void {
    const copy = `${this.makeBox(folder)}/cur/${newId()}${INFO}${flagsIn(folder, message)}`;
    message.use((path) => linkSync(path, native(copy)));
  }

  /** Gives the number of messages that it had. */
  emptyWastebasket(): number {
    const messages = this.messages(WASTEBASKET);
    for (const message of messages) message.remove();
    return messages.length;
  }

  /** Another mail reader may have made the folder, in any case. */
  private boxOf(folder: string): string {
    if (isInbox(folder)) return this.path;
    if (!FOLDER_NAME.test(folder)) throw MAIL.ILLFOLNAM.with(folder);
    return `${this.path}/${namesIn(this.path).find((name) => upcase(name) === `.${folder}`) ?? `.${folder}`}`;
  }

  private makeBox(folder: string): string {
    const box = this.boxOf(folder);
    for (const each of new Set([this.path, box])) {
      for (const part of ['tmp', 'new', 'cur']) makeFolders(`${each}/${part}`, 0o700);
    }
    return box;
  }
}

/** MAIL$MAILDIR, or else Maildir in the home folder. */
export function maildirOf({ logicals, streams }: Process): Maildir {
  if (logicals.value('MAIL$MAILDIR') === undefined) return new Maildir(`${homeFolder()}/Maildir`);
  const name = streams.parse('MAIL$MAILDIR:', {}, MAIL.OPENIN);
  return new Maildir(explainFailure(MAIL.OPENIN, name, () => name.folder().path));
}

function isInbox(folder: string): boolean {
  return folder === NEWMAIL || folder === READ_MAIL;
}

function flagsIn(folder: string, { flags }: StoredMessage): string {
  return withFlag(flags, FLAG.seen, folder !== NEWMAIL);
}

function withFlag(flags: string, flag: string, isOn: boolean): string {
  return [...flags.replace(flag, ''), ...(isOn ? [flag] : [])].sort().join('');
}

function namesIn(folder: string): string[] {
  return fileStatus(folder) ? readdirSync(native(folder), 'latin1') : [];
}

function messagesIn(box: string): StoredMessage[] {
  return ['new', 'cur'].flatMap((part) =>
    namesIn(`${box}/${part}`).flatMap((name) =>
      name.startsWith('.') ? [] : new StoredMessage(box, `${part}/${name}`),
    ),
  );
}

let lastDelivery = 0;

/** The microseconds keep our own deliveries in order. */
function newId(): string {
  lastDelivery = Math.max(lastDelivery + 1, Date.now() * 1000);
  const microseconds = `${lastDelivery % 1e6}`.padStart(6, '0');
  return `${Math.floor(lastDelivery / 1e6)}.M${microseconds}P${host.pid}R${randomBytes(8).toString('hex')}.dcl`;
}
