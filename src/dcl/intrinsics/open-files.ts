/** The files that OPEN has opened. Each is reached through a logical name, and lasts until CLOSE. */

import type { FileEntry } from '../../files/entry.ts';
import { fileCondition } from '../../files/host-errors.ts';
import type { FileName } from '../../files/names/file-name.ts';
import type { Share } from '../../files/sharing.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { type Process, perProcess } from '../../process/process.ts';
import { borrowedInput, borrowedOutput } from '../../process/streams/devices.ts';
import { explainFailure, permanentName } from '../../process/streams/streams.ts';
import { createRecords, openRecords } from '../../rms/open.ts';
import type { RecordStream } from '../../rms/stream.ts';
import { flushAllWriters } from '../../rms/writer.ts';
import { MAXIMUM_DEPTH } from '../../system/logicals/names.ts';
import { type LogicalName, SUPERVISOR } from '../../system/logicals/table.ts';
import type { PermanentFile } from '../../system/streams.ts';

export type Access = 'READ' | 'WRITE' | 'APPEND' | 'UPDATE';

export interface OpenFile extends PermanentFile {
  /** A device has neither of these. */
  readonly records?: RecordStream;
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
  const file = device
    ? (device.open?.(access === 'WRITE' || access === 'APPEND') ?? onDevice(device))
    : explainFailure(message, fileName, () => onFile(process, fileName, access, share));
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

function onFile(
  { streams }: Process,
  name: FileName,
  access: Access,
  share: Share = access === 'READ' ? 'READ' : 'NONE',
): OpenFile {
  if (access === 'WRITE') {
    const { records, commit } = createRecords(name.create(), { share });
    return { entry: commit(), records, input: records, output: records, close: () => records.close() };
  }
  const entry = name.find();
  const writes = access !== 'READ';
  if (!writes && entry.status.isFIFO()) {
    const input = streams.openEntry(entry);
    return { entry, input, close: () => input.close() };
  }
  const records = openRecords(entry, { writes, share });
  if (access === 'APPEND') records.goToEnd();
  return { entry, records, input: records, output: writes ? records : undefined, close: () => records.close() };
}
