/** Reading and writing whole files, with the names, defaults and versions of the process. */

import type { FileEntry } from '../../files/entry.ts';
import { fileCondition } from '../../files/host-errors.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { TPU } from '../../generated/messages/tpu.ts';
import type { TextFormat } from '../../rms/encoding.ts';
import { asCondition, type Condition } from '../../system/condition.ts';
import { TextBuffer } from '../../text/buffer.ts';
import { decodeText, encodeText } from '../../text/characters.ts';
import { readDevice, readFile, type SizeLimit, writeDevice, writeVersion } from '../../text/files.ts';
import { MULTINATIONAL } from '../../text/lines.ts';
import type { EditBuffer } from '../buffer/edit-buffer.ts';
import { linesOf, type Stretch } from '../buffer/markers.ts';
import type { Session } from '../session.ts';

/** Lines are numbered, and blocks joined, within the limits of JavaScript's strings and arrays. */
const LARGEST: SizeLimit = { bytes: 2 ** 31 - 1, refusal: TPU.TOOMANYRECS };

export function nameOf(file: FileName | FileEntry): string {
  return decodeText(String(file));
}

/** Runs a step on a file; a failure becomes `message` for that file, with the cause after it. */
export function explained<Result>(message: Condition, name: string, step: () => Result): Result {
  try {
    return step();
  } catch (thrown) {
    throw message.with(name).because(fileCondition(thrown));
  }
}

export function parseName(tpu: Session, spec: string, defaults = '', related = '', message = TPU.PARSEFAIL): FileName {
  const given = { default: encodeText(defaults) || undefined, related: encodeText(related) || undefined };
  return explained(message, spec, () => tpu.process.files.parse(encodeText(spec), given));
}

export function withoutVersion(spec: string): string {
  return spec.replace(/;-?\d*("?)$/, '$1');
}

export function readEntry(entry: FileEntry): Buffer {
  return readFile(entry, LARGEST);
}

export interface FileText {
  text: EditBuffer['text'];
  name: string;
}

/** Also reads devices and process-permanent files, such as SYS$INPUT. */
export async function readText(tpu: Session, spec: string, defaults = ''): Promise<FileText> {
  const file = parseName(tpu, spec, defaults, '', TPU.OPENIN);
  const input = tpu.process.streams.device(file)?.input;
  if (input) return { text: textOfBytes(tpu, await readDevice(input)), name: spec };
  const entry = explained(TPU.OPENIN, nameOf(file), () => file.find());
  const name = nameOf(entry);
  const bytes = explained(TPU.OPENIN, name, () => readEntry(entry));
  return { text: textOfBytes(tpu, bytes), name };
}

function textOfBytes(tpu: Session, bytes: Buffer): FileText['text'] {
  const text: FileText['text'] = new TextBuffer(bytes, tpu.commandLine.characterSet);
  // A filter that builds its result in a new buffer must not turn 8-bit text into UTF-8.
  if (!tpu.commandLine.display && text.format.form & MULTINATIONAL) tpu.characterSet ??= 'DEC_MCS';
  return text;
}

/** Makes a new version, which appears whole or not at all, and returns its name. */
export function writePieces(tpu: Session, spec: string, pieces: Buffer[], defaults = ''): string {
  const file = parseName(tpu, spec, defaults, '', TPU.OPENOUT);
  const output = tpu.process.streams.device(file)?.output;
  if (output) {
    writeDevice(output, pieces);
    return spec;
  }
  // Programs often write to the very name that they read, version and all.
  const isTaken = Number(file.spec.version) > 0 && file.first() !== undefined;
  const next = isTaken ? parseName(tpu, withoutVersion(spec), defaults) : file;
  const draft = explained(TPU.OPENOUT, nameOf(file), () => next.create());
  const durable = tpu.commandLine.display;
  return nameOf(explained(TPU.WRITEERR, nameOf(file), () => writeVersion(draft, pieces, { durable })));
}

/** Remembers a failure, for the session's status, until the same thing is written after all. */
export function notingFailure(tpu: Session, what: EditBuffer | 'section', write: () => string): string {
  tpu.failedWrites.delete(what);
  try {
    return write();
  } catch (thrown) {
    tpu.failedWrites.set(what, asCondition(thrown));
    throw thrown;
  }
}

const LINE_ENDS: Record<string, TextFormat['lineEnd']> = { STREAM: '\r\n', STREAM_CR: '\r', STREAM_LF: '\n' };

/** With `pads`, a line's left margin is written as blanks. */
function piecesOf(source: Stretch, pads: boolean): { pieces: Buffer[]; count: number } {
  const { buffer, from } = source;
  const { text } = buffer;
  const indent = (line: number): string => ' '.repeat(pads ? buffer.record(line).leftMargin - 1 : 0);
  const lineEnd = LINE_ENDS[buffer.settings.recordMode?.name ?? ''];
  const indented = (line: string, index: number): string => (line === '' ? '' : indent(from.line + index) + line);
  if (source !== buffer || lineEnd) {
    const lines = linesOf(source).map((line, index) => (index > 0 || from.offset === 0 ? indented(line, index) : line));
    if (lines.at(-1) === '') lines.pop();
    return { pieces: text.saveLines(lines, lineEnd), count: lines.length };
  }
  if (!buffer.hasRecords) return { pieces: text.saveInPieces(), count: text.lineCount };
  // The blanks go in for a moment, so that each line keeps its own form, and nobody is told.
  const { onChange } = text;
  const lines = Array.from({ length: text.lineCount }, (_, line) => line).filter((line) => indent(line) !== '');
  const texts = lines.map((line) => text.line(line));
  text.onChange = undefined;
  for (const line of lines) text.setLine(line, indented(text.line(line), line));
  const pieces = text.saveInPieces();
  for (const [index, line] of lines.entries()) text.setLine(line, texts[index] as string);
  text.onChange = onChange;
  return { pieces, count: text.lineCount };
}

/** The file that a buffer goes to unless another is named; empty if it has none. */
export function outputOf(buffer: EditBuffer): string {
  return buffer.outputFile || withoutVersion(buffer.fileName);
}

export function writeText(tpu: Session, source: Stretch, spec: string, pads: boolean): string {
  const { buffer } = source;
  const { pieces, count } = piecesOf(source, pads);
  const name = notingFailure(tpu, buffer, () => writePieces(tpu, spec, pieces));
  if (source === buffer) {
    buffer.modified = false;
    buffer.history?.noteSaved();
    // What went to a device cannot be read back, so the journal goes on from the file that it has.
    if (parseName(tpu, spec).isOnDisk) buffer.journal?.restart(name, pieces);
  }
  tpu.messages.signal(TPU.FILEOUT.with(count, name));
  return name;
}
