/**
 * Messages in objects and images. Each MESSAGE module adds a line of JSON to one section, and the host's linker joins
 * those lines as it would any data.
 */
import * as v from 'valibot';
import type { FileEntry } from '../files/entry.ts';
import { CLI } from '../generated/messages/cli.ts';
import { Condition, type MessageFile, type Status, severityOf } from '../system/condition.ts';
import { parseStored } from '../system/stored-json.ts';
import { readBytes } from '../utility/whole-files.ts';
import { SectionFlag, SectionType } from './elf/format.ts';
import { isNativeElf } from './elf/identify.ts';
import { Elf } from './elf/reader.ts';
import type { NewSection } from './elf/writer.ts';

const SECTION = '.dcl.messages';
const FORMAT = 1;

export type StoredMessage = readonly [
  status: Status,
  facility: string,
  ident: string,
  text: string,
  faoCount: number,
  userValue: number,
];

export interface MessageModule {
  readonly messages: readonly StoredMessage[];
  /** /FILE_NAME: the message file that has the texts. */
  readonly file?: string | undefined;
}

export function messageSection(module: MessageModule): NewSection {
  const contents = Buffer.from(`${JSON.stringify({ format: FORMAT, ...module })}\n`, 'latin1');
  return { name: SECTION, type: SectionType.PROGBITS, flags: SectionFlag.ALLOC, alignment: 1, contents };
}

const MODULE = v.object({
  format: v.literal(FORMAT),
  messages: v.array(v.strictTuple([v.number(), v.string(), v.string(), v.string(), v.number(), v.number()])),
  file: v.optional(v.string()),
});

/** Empty for a file that has none. */
export function readMessageModules(entry: FileEntry): MessageModule[] {
  const bytes = readBytes(entry);
  const elf = isNativeElf(bytes) ? new Elf(bytes) : undefined;
  const section = elf?.section(SECTION);
  const lines = elf && section ? elf.contents(section).toString('latin1').split('\n').slice(0, -1) : [];
  return lines.map((line) => {
    const module = parseStored(MODULE, line);
    if (!module) throw CLI.FORMAT.with(`${entry}`);
    return module;
  });
}

export class MessageSet {
  private readonly messages = new Map<number, StoredMessage>();

  constructor(modules: readonly MessageModule[]) {
    for (const message of modules.flatMap(({ messages }) => messages).reverse())
      this.messages.set(keyOf(message[0]), message);
  }

  stored(status: Status): StoredMessage | undefined {
    return this.messages.get(keyOf(status));
  }

  readonly find: MessageFile = (status) => {
    const [own, facility = '', ident = '', text = ''] = this.stored(status) ?? [];
    return own === undefined ? undefined : new Condition(own, facility, ident, text).as(severityOf(status));
  };
}

function keyOf(status: Status): number {
  return status & 0x0ffffff8;
}
