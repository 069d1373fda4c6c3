/**
 * Buffer-change journaling. A record is a replacement, `[line, offset, toLine, toOffset, ...text]`, or a left margin,
 * `[line, column]`. The file is made at the first change, so that looking at a file leaves nothing behind.
 */
import type { FileEntry } from '../../files/entry.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { TPU } from '../../generated/messages/tpu.ts';
import { asCondition } from '../../system/condition.ts';
import { formatTime, now } from '../../system/time.ts';
import { type Change, TextBuffer } from '../../text/buffer.ts';
import type { CharacterSet } from '../../text/format.ts';
import { fingerprint, type JournalContents } from '../../text/journal.ts';
import type { JournalFile } from '../../text/journal-file.ts';
import type { EditBuffer } from '../buffer/edit-buffer.ts';
import type { Session } from '../session.ts';
import { TpuArray } from '../values.ts';
import { explained, nameOf, outputOf, parseName, withoutVersion } from './files.ts';
import { checkedStartingBytes, createJournal, journalContents, resumeJournal, startingBytes } from './journals.ts';

type Entry = [line: number, offset: number, ...rest: (number | string)[]];

const EDITOR = 'TPU';
/** Characters that would be read back as a line's end or the file's. */
const LOST_IN_A_FILE = /[\r\n\x1a]/;
/** A larger file's fingerprint is taken at once, or the first key would be slow. */
const QUICK_BYTES = 1 << 20;

export function journalName(bufferName: string): string {
  return `${bufferName
    .toUpperCase()
    .replace(/[^A-Z0-9$_-]/g, '_')
    .slice(0, 200)}.TPU$JOURNAL`;
}

function journalSpec(tpu: Session, given: string, bufferName: string): FileName {
  const place = tpu.process.logicals.value('TPU$JOURNAL') === undefined ? 'SYS$SCRATCH:' : 'TPU$JOURNAL:';
  return parseName(tpu, given, (given === '' ? place : '') + journalName(bufferName));
}

export class ChangeJournal {
  private file: JournalFile<Entry> | undefined;
  private source = '';
  /** Of the source: its fingerprint, or its bytes until that is needed. */
  private sum: string | Buffer[] = '';
  /** Set once the buffer holds what a file cannot give back line for line; a new journal then starts with all the text. */
  private needsCopy = false;

  constructor(
    private readonly tpu: Session,
    private readonly buffer: EditBuffer,
    private readonly spec: string,
  ) {}

  get name(): string {
    return nameOf(this.file?.entry ?? journalSpec(this.tpu, this.spec, this.buffer.name));
  }

  /** The buffer is now the same as this file. */
  restart(source: string, pieces: Buffer[]): void {
    this.discard();
    const isNewest =
      source !== '' &&
      nameOf(parseName(this.tpu, withoutVersion(source)).first() ?? parseName(this.tpu, source)) === source;
    // Named without its version, the file counts as changed if a later version is written.
    this.source = isNewest ? withoutVersion(source) : source;
    this.sum = pieces.length > 1 || (pieces[0]?.length ?? 0) > QUICK_BYTES ? fingerprint(pieces) : pieces;
  }

  startWithCopy(): void {
    this.needsCopy = true;
  }

  resume(entry: FileEntry, contents: JournalContents<Entry>): void {
    this.file = resumeJournal(this.tpu, entry, contents);
    this.needsCopy = contents.records.some((record) => record.some((part) => LOST_IN_A_FILE.test(String(part))));
  }

  record({ from, to, lines }: Change): void {
    this.opened()?.add([from.line, from.offset, to.line, to.offset, ...lines]);
    this.needsCopy ||= lines.some((line) => LOST_IN_A_FILE.test(line));
  }

  recordMargin(line: number, column: number): void {
    this.opened()?.add([line, column]);
  }

  flush(): void {
    this.file?.flush();
  }

  /** Leaves the file for a recovery. */
  close(): void {
    this.file?.close();
    this.file = undefined;
  }

  discard(): void {
    this.file?.discard();
    this.file = undefined;
  }

  private opened(): JournalFile<Entry> | undefined {
    try {
      this.file ??= this.create();
    } catch (thrown) {
      this.buffer.journal = undefined;
      this.tpu.messages.signal(asCondition(thrown));
    }
    return this.file;
  }

  private create(): JournalFile<Entry> {
    const { tpu, buffer } = this;
    const output = outputOf(buffer);
    const isQuoted = output.includes('"');
    const target = output && withoutVersion(nameOf(parseName(tpu, output)));
    const details = {
      buffer: buffer.name,
      input: buffer.fileName,
      output: isQuoted ? output : target,
      started: formatTime(now()),
      characterSet: tpu.commandLine.characterSet ?? '',
    };
    // A new file must still be absent at a recovery, unless it is only where another's text is to go.
    const file = this.source || (target && !parseName(tpu, target).first() ? target : '');
    const journal = createJournal<Entry>(tpu, journalSpec(tpu, this.spec, buffer.name), {
      editor: EDITOR,
      file,
      fingerprint: typeof this.sum === 'string' ? this.sum : fingerprint(this.sum),
      details,
    });
    if (this.needsCopy || buffer.hasRecords) {
      journal.add([0, 0, -1, 0, ...buffer.text.lines(), '']);
      for (let line = 0; line < buffer.text.lineCount; line++) {
        if (buffer.record(line).leftMargin > 1) journal.add([line, buffer.record(line).leftMargin]);
      }
    }
    return journal;
  }
}

export function isSafeForJournaling(buffer: EditBuffer): boolean {
  return !buffer.modified || buffer.text.lineCount === 0;
}

export function setJournaling(tpu: Session, buffer: EditBuffer, on: boolean, spec = ''): void {
  if (!on) {
    buffer.journal?.close();
    buffer.journal = undefined;
    return;
  }
  if (buffer.journal) throw TPU.JRNLOPEN.with(buffer.name);
  if (!isSafeForJournaling(buffer)) throw TPU.JRNLNOTSAFE.with(buffer.name);
  const journal = new ChangeJournal(tpu, buffer, spec);
  const isAsRead = buffer.text.changes === 0 && (buffer.fileName === '' || /;\d+$/.test(buffer.fileName));
  journal.restart(isAsRead ? buffer.fileName : '', isAsRead ? buffer.text.saveInPieces() : []);
  if (!isAsRead) journal.startWithCopy();
  buffer.journal = journal;
  buffer.watchChanges();
  tpu.messages.signal(TPU.JRNLBUFBEG.with(buffer.name));
}

function isEntry(value: unknown): value is Entry {
  if (!Array.isArray(value) || (value.length !== 2 && value.length < 5)) return false;
  return value.every((part, index) => (index < 4 ? Number.isInteger(part) : typeof part === 'string'));
}

/** Throws if the record does not fit the text. A `toLine` of -1 is the end of the buffer. */
function replay(buffer: EditBuffer, [line, offset, lastLine, toOffset, ...lines]: Entry): void {
  const { text } = buffer;
  const fits = (at: number, column: number): boolean =>
    at >= 0 && at <= text.lineCount && column >= 0 && column <= text.line(at).length;
  if (lastLine === undefined) {
    if (!fits(line, 0) || offset < 1 || offset > 32_767) throw TPU.RECOVERABORT;
    buffer.setRecord(line, { leftMargin: offset });
    return;
  }
  const to = lastLine === -1 ? text.end : { line: lastLine as number, offset: toOffset as number };
  if (!fits(line, offset) || !fits(to.line, to.offset) || (to.line - line || to.offset - offset) < 0)
    throw TPU.RECOVERABORT;
  const end = text.replace({ line, offset }, to, lines as string[]);
  buffer.moveTo(end.line, end.offset);
}

export function recoverBuffer(tpu: Session, name: string, spec = '', template?: EditBuffer): EditBuffer {
  const file = journalSpec(tpu, spec, name);
  const entry = explained(TPU.JRNLOPENERR, nameOf(file), () => file.find());
  const contents = journalContents(entry, EDITOR, isEntry);
  const { buffer: savedName = name, input = '', output = '', characterSet } = contents.header.details ?? {};
  const bytes = checkedStartingBytes(tpu, contents.header, entry);
  const text: EditBuffer['text'] = new TextBuffer(bytes, (characterSet || undefined) as CharacterSet | undefined);
  const buffer = tpu.createBuffer(String(savedName), text, template);
  buffer.fileName = String(input);
  buffer.outputFile = String(output);
  tpu.messages.signal(TPU.RECOVERBUFBEG.with(buffer.name));
  try {
    for (const record of contents.records) replay(buffer, record);
    buffer.journal = new ChangeJournal(tpu, buffer, spec && withoutVersion(nameOf(entry)));
    buffer.journal.resume(entry, contents);
    buffer.watchChanges();
    tpu.messages.signal(TPU.RECOVERBUFEND.with(buffer.name));
  } catch (thrown) {
    // What was recovered so far is still worth having.
    buffer.journal = undefined;
    tpu.messages.signal(asCondition(thrown));
  }
  buffer.modified = true;
  return buffer;
}

/** What GET_INFO (string, "journal") gives; 0 if the file is no such journal. */
export function describeJournal(tpu: Session, spec: string): TpuArray | 0 {
  try {
    const entry = journalSpec(tpu, spec, '').find();
    const { file, fingerprint: sum, details = {} } = journalContents(entry, EDITOR, (_): _ is never => false).header;
    const { buffer = '', started = '', output = '', input = '' } = details;
    const array = new TpuArray(1, 7);
    for (const [index, value] of [buffer, formatTime(entry.created), started, file, output, input, 'V1'].entries())
      array.set(index + 1, value);
    array.set(8, Number(fingerprint(startingBytes(tpu, file)) === sum));
    return array;
  } catch (thrown) {
    asCondition(thrown);
    return 0;
  }
}
