/** `dcl --import SOURCE FOLDER`. */
import { closeSync, constants, fstatSync, openSync } from 'node:fs';
import { resolve } from 'node:path';
import { BACKUP } from '../generated/messages/backup.ts';
import { IMPORT } from '../generated/messages/import.ts';
import type { Process } from '../process/process.ts';
import { explainFailure } from '../process/streams/streams.ts';
import { upcase } from '../system/bytes.ts';
import { type Status, shown } from '../system/condition.ts';
import { native, startFolder } from '../system/host.ts';
import { findVolume } from './disk/volume.ts';
import { Importer } from './importer.ts';
import { hostFolder } from './landing.ts';
import { findSaveSets, SaveSet } from './save-set/reader.ts';
import { type Container, formatSavedName, type SavedFile } from './saved-file.ts';
import { findArchive } from './zip/archive.ts';

const PROGRESS_INTERVAL = 200;
const MOST_NAMED = 5;
const CLEAR_LINE = '\r\x1b[K';

/** What is of no use here as it stands, by its file type. */
const ADVICE: readonly [test: (file: SavedFile) => boolean, what: string][] = [
  [hasType('EXE', 'OBJ', 'OLB', 'STB'), 'to build again from source (images, objects and their libraries)'],
  [hasType('TPU$SECTION'), 'to compile again from TPU source'],
  [
    ({ records }) => (records?.organization ?? 'SEQ') !== 'SEQ',
    'to CONVERT before writing (relative and indexed files)',
  ],
  [isPackage, 'to import in turn (save sets and archives)'],
];

function hasType(...types: string[]): (file: SavedFile) => boolean {
  return ({ type }) => types.includes(upcase(type));
}

/** The save sets of a VMSINSTAL kit have the types A, B and so on, and long records. */
function isPackage(file: SavedFile): boolean {
  const isKitPart = file.type.length === 1 && file.records?.format === 'FIX' && file.records.recordSize >= 2048;
  return isKitPart || hasType('BCK', 'SAV', 'ZIP')(file);
}

export async function importFiles(process: Process, source: string, folder: string): Promise<Status> {
  const descriptor = explainFailure(IMPORT.OPENIN, source, () => openSync(native(source), constants.O_NONBLOCK));
  try {
    const containers = explainFailure(IMPORT.OPENIN, source, () => containersIn(descriptor, source));
    if (containers.length === 0) throw IMPORT.UNKNOWN.with(source);
    const top = explainFailure(IMPORT.OPENOUT, folder, () => hostFolder(process, resolve(startFolder(), folder)));
    const importer = new Importer(process, top, 'text');
    const advised = ADVICE.map(() => ({ count: 0, names: [] as string[] }));
    const progress = new Progress(process);
    importer.onMessage = () => progress.clear();
    importer.onFile = (file) => {
      const kind = advised[ADVICE.findIndex(([test]) => test(file))];
      if (kind && kind.count++ < MOST_NAMED) kind.names.push(formatSavedName(file));
      progress.show(importer.imported + importer.present, file);
    };
    for (const container of containers) {
      await importer.take(container).finally(() => progress.clear());
      if (container instanceof SaveSet && container.isUnfinished) importer.report(BACKUP.TRUNCATED.with(source));
    }
    process.signal(IMPORT.IMPORTED.with(importer.imported, folder));
    if (importer.present > 0) process.signal(IMPORT.PRESENT.with(importer.present));
    for (const [index, { count, names }] of advised.entries()) {
      if (count === 0) continue;
      process.signal(IMPORT.REBUILD.with(count, ADVICE[index]?.[1] ?? ''));
      for (const name of names) process.print(`    ${name}`);
      if (count > names.length) process.print(`    and ${count - names.length} more`);
    }
    return importer.errors > 0
      ? process.signal(IMPORT.INCOMPLETE.with(importer.errors))
      : shown(IMPORT.IMPORTED.status);
  } finally {
    closeSync(descriptor);
  }
}

/** A disk or a save set may hold an archive, so an archive is what is left. */
function containersIn(descriptor: number, name: string): Container[] {
  if (!fstatSync(descriptor).isFile()) return [];
  const saveSets = findSaveSets(descriptor, name);
  const other = saveSets.length > 0 ? undefined : (findVolume(descriptor) ?? findArchive(descriptor, name));
  return other ? [other] : saveSets;
}

/** One line on a terminal, rewritten as the files go by. */
class Progress {
  private shownAt = 0;

  constructor(private readonly process: Process) {}

  show(count: number, file: SavedFile): void {
    const { terminal } = this.process;
    if (!terminal.interactive || Date.now() - this.shownAt < PROGRESS_INTERVAL) return;
    this.shownAt = Date.now();
    terminal.write(CLEAR_LINE + `${count}: ${formatSavedName(file)}`.slice(0, terminal.columns - 1));
    terminal.flush();
  }

  clear(): void {
    if (this.shownAt > 0) this.process.terminal.write(CLEAR_LINE);
    this.shownAt = 0;
  }
}
