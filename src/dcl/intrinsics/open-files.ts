/** The files that OPEN has opened. Each is reached through a logical name, and lasts until CLOSE. */

import { closeSync, openSync, writeSync } from 'node:fs';
import type { FileEntry } from '../../files/entry.ts';
import { fileCondition } from '../../files/host-errors.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { claimFile, type Share } from '../../files/sharing.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { type Process, perProcess } from '../../process/process.ts';
import { borrowedInput, borrowedOutput } from '../../process/streams/devices.ts';
import { explainFailure, permanentName } from '../../process/streams/streams.ts';
import { formatOfAttributes } from '../../rms/encoding.ts';
import { checkSize } from '../../rms/keyed/record-file.ts';
import { RecordStream } from '../../rms/keyed/stream.ts';
import { RecordReader } from '../../rms/reader.ts';
import { hasRawRecords } from '../../rms/record-source.ts';
import { flushAllWriters, RecordWriter } from '../../rms/writer.ts';
import { native } from '../../system/host.ts';
import { MAXIMUM_DEPTH } from '../../system/logicals/names.ts';
import { type LogicalName, SUPERVISOR } from '../../system/logicals/table.ts';
import { NULL_DEVICE, type PermanentFile, type RecordInput, type RecordOutput } from '../../system/streams.ts';

export type Access = 'READ' | 'WRITE' | 'APPEND' | 'UPDATE';

export interface OpenFile extends PermanentFile {
  /** WRITE/UPDATE. */
  update?(record: string): void;
  /** For a relative or indexed file. */
  readonly keyed?: RecordStream;
  /** A device has none. */
  readonly entry?: FileEntry;
  close(): void;
}

const openFiles = perProcess((process) => {
  const open = new Map<string, OpenFile>();
  process.onExit(() => {
    flushAllWriters();
    for (const file of open.values()) file.close();
  });
  return open;
});

/** The open file that a name leads to, through any other logical names. */
export function findOpenFile({ logicals }: Process, name: string): Partial<OpenFile> | undefined {
  let next: string | undefined = name;
  for (let depth = 0; next !== undefined && depth <= MAXIMUM_DEPTH; depth++) {
    const logical: LogicalName | undefined = logicals.translate(next, { mode: SUPERVISOR })?.logical;
    if (logical?.file) return logical.file;
    next = logical?.equivalences[0]?.text.replace(/:$/, '');
  }
  return undefined;
}

export function isOpen(process: Process, name: string): boolean {
  return process.logicals.translate(name)?.logical.file !== undefined;
}

export function openFile(process: Process, name: string, spec: string, access: Access, share?: Share): void {
  const message = access === 'WRITE' ? CLI.OPENOUT : CLI.OPENIN;
  const fileName = process.streams.parse(spec, { default: '.DAT' }, message);
  const device = process.streams.device(fileName);
  flushAllWriters();
  const file = device ? onDevice(device) : explainFailure(message, fileName, () => onFile(fileName, access, share));
  openFiles(process).get(name)?.close();
  openFiles(process).set(name, file);
  process.logicals.define(permanentName(name, SUPERVISOR, file));
}

/** Returns whether the name was open. */
export function closeFile(process: Process, name: string, deletes = false): boolean {
  const file = openFiles(process).get(name);
  if (!file) return isOpen(process, name);
  openFiles(process).delete(name);
  // DEASSIGN may have taken the name away already. The file is closed all the same, or it would stay locked.
  const wasNamed = process.logicals.deassign(name, SUPERVISOR).length > 0;
  file.close();
  try {
    if (deletes) file.entry?.delete();
  } catch (thrown) {
    throw fileCondition(thrown);
  }
  return wasNamed;
}

function onDevice({ input, output }: PermanentFile): OpenFile {
  return { input: input && borrowedInput(input), output: output && borrowedOutput(output), close() {} };
}

function onFile(name: FileName, access: Access, share: Share = access === 'READ' ? 'READ' : 'NONE'): OpenFile {
  const claimed = <Stream extends RecordReader | RecordWriter>(stream: Stream): Stream => {
    try {
      claimFile(stream.descriptor, access !== 'READ', share);
      return stream;
    } catch (thrown) {
      stream.close();
      throw thrown;
    }
  };
  const shared = (writer: RecordWriter): RecordOutput => (share === 'NONE' ? writer : writtenThrough(writer));
  if (access === 'WRITE') {
    const draft = name.create();
    const writer = claimed(new RecordWriter(draft.descriptor));
    return { entry: draft.commit(), input: NULL_DEVICE, output: shared(writer), close: () => writer.close() };
  }
  const entry = name.find();
  const writes = access !== 'READ';
  const path = writes ? entry.pathForUpdate() : entry.path;
  const keyed = entry.status.isFile() ? RecordStream.openPath(path, writes, share) : undefined;
  if (access === 'APPEND') keyed?.goToEnd();
  if (keyed) return { entry, input: keyed, output: writes ? keyed : undefined, keyed, close: () => keyed.close() };
  if (writes && hasRawRecords(entry)) throw RMS.IOP;
  if (access === 'READ') {
    const input = claimed(RecordReader.open(path, entry.attributes));
    return { entry, input, close: () => input.close() };
  }
  const writer = claimed(RecordWriter.append(path, formatOfAttributes(entry.attributes)));
  const output = entry.attributes.MRS ? sizeChecked(shared(writer), entry) : shared(writer);
  if (access === 'UPDATE') return { entry, ...updatable(path, output) };
  return { entry, input: NULL_DEVICE, output, close: () => writer.close() };
}

/** The same output, with `write` in the place of its own. */
function writingBy(writer: RecordOutput, write: (text: string) => void): RecordOutput {
  return { ...borrowedOutput(writer), write, put: (record) => write(`${record}\n`), close: () => writer.close() };
}

/** For a file that was created with a record size. */
function sizeChecked(writer: RecordOutput, { attributes }: FileEntry): RecordOutput {
  return writingBy(writer, (text) => {
    for (const record of text.split('\n').slice(0, -1)) checkSize(attributes, record);
    writer.write(text);
  });
}

/** Others who share the file see each record at once, and whole. */
function writtenThrough(writer: RecordOutput): RecordOutput {
  return writingBy(writer, (text) => {
    writer.write(text);
    writer.flush();
  });
}

/** OPEN/READ/WRITE: the record just read can be rewritten at the same length, and new ones added at the end. */
function updatable(path: string, writer: RecordOutput): OpenFile {
  const reader = new RecordReader(openSync(native(path), 'r+'));
  let current: string | null = null;
  let hasAppended = false;
  const input: RecordInput = {
    read() {
      current = hasAppended ? null : reader.read();
      return current;
    },
    close() {},
  };
  const write = (text: string): void => {
    if (!hasAppended && !reader.atEnd()) throw RMS.NEF;
    hasAppended = true;
    current = null;
    writer.write(text);
  };
  return {
    input,
    output: writingBy(writer, write),
    update(record) {
      if (current === null) throw RMS.CUR;
      if (reader.format?.encoding !== 'bytes') throw RMS.IOP;
      if (record.length !== current.length) throw RMS.RSZ;
      writeSync(reader.descriptor, record, reader.recordOffset, 'latin1');
      current = null;
    },
    close() {
      closeSync(reader.descriptor);
      writer.close();
    },
  };
}
