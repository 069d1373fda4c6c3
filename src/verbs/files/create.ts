/** CREATE and CREATE/DIRECTORY. */
import { chmodSync, chownSync, statSync, symlinkSync } from 'node:fs';
import type { Command } from '../../cld/command.ts';
import { fileCondition } from '../../files/host-errors.ts';
import type { Place } from '../../files/names/expand.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { findFolder, makeFolder } from '../../files/names/folder.ts';
import { escapeDirectoryName, joinPath } from '../../files/names/names.ts';
import type { FileSpec } from '../../files/names/spec.ts';
import { changingFolder } from '../../files/names/spellings.ts';
import { changedProtection, directoryMode, parseProtection, protectionOfMode } from '../../files/protection.ts';
import { setFolderVersionLimit } from '../../files/versions/history.ts';
import { CREATE } from '../../generated/messages/create.ts';
import { LIB } from '../../generated/messages/lib.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { SS } from '../../generated/messages/ss.ts';
import { type Owner, parseOwner } from '../../process/identity.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import type { Utility } from '../../process/utility.ts';
import { RecordWriter } from '../../rms/writer.ts';
import { upcase } from '../../system/bytes.ts';
import { type Condition, type Status, succeeded, worse } from '../../system/condition.ts';
import { native } from '../../system/host.ts';
import { type RecordOutput, readBlock } from '../../system/streams.ts';
import { ownerFor, versionLimitOf } from './attributes.ts';

export const create: Utility = async (command, process) => {
  let related: FileSpec | undefined;
  let status = SS.NORMAL.status;
  for (const spec of command.values('FILE')) {
    const name = process.streams.parse(spec, { related }, CREATE.OPENOUT);
    const linkText = command.value('SYMLINK');
    if (linkText !== undefined) explainFailure(CREATE.SYMLINKERR, name, () => createLink(name, linkText));
    else if (process.streams.device(name))
      await copyInput(process, process.streams.openOutput(name, CREATE.OPENOUT), name);
    else status = await createFile(command, process, name);
    related = name.isOnDisk ? { ...related, ...withoutGaps(name.spec.given) } : related;
  }
  return status;
};

function withoutGaps(spec: FileSpec): FileSpec {
  return Object.fromEntries(Object.entries(spec).filter(([, value]) => value !== undefined));
}

function createLink(name: FileName, text: string): void {
  const { folder, hostName } = name.destination();
  if (name.first()) throw RMS.FEX;
  changingFolder(folder.path, hostName, () => symlinkSync(native(text), native(joinPath(folder.path, hostName))));
}

async function createFile(command: Command, process: Process, name: FileName): Promise<Status> {
  const opening = <Result>(step: () => Result): Result => explainFailure(CREATE.OPENOUT, name, step);
  const protection = parseProtection(command.values('PROTECTION'));
  const owner = command.has('OWNER_UIC') ? parseOwner(command.required('OWNER_UIC')) : undefined;
  const draft = opening(() => name.create());
  const writer = new RecordWriter(draft.descriptor);
  try {
    if (command.has('PROTECTION')) draft.protect(protection);
    if (owner) opening(() => chownSync(native(draft.path), owner.uid, owner.gid));
    // What a person has typed so far is kept after Ctrl/Y, so that file is there from the start.
    const isTyped = process.streams.input.isTerminal && process.terminal.interactive;
    const early = isTyped ? opening(() => draft.commit()) : undefined;
    await copyInput(process, writer, name);
    const entry = early ?? opening(() => draft.commit());
    return command.has('LOG') ? process.signal(CREATE.CREATED.with(`${entry}`)) : SS.NORMAL.status;
  } finally {
    writer.flushQuietly();
    draft.discard();
  }
}

async function copyInput({ streams, interrupts }: Process, output: RecordOutput, name: FileName): Promise<void> {
  const { input } = streams;
  for (let block = await readBlock(input); block !== null; block = await readBlock(input)) {
    explainFailure(CREATE.WRITEERR, name, () => output.write(block));
    await interrupts.checkpoint();
  }
  explainFailure(CREATE.WRITEERR, name, () => output.flush());
}

export const createDirectory: Utility = (command, process) => {
  let status: Status = SS.NORMAL.status;
  const note = (condition: Condition): void => {
    const result = process.signal(condition);
    status = succeeded(status) ? result : worse(status, result);
  };
  const adjust = adjustment(command);
  for (const text of command.values('DIRECTORY_SPEC')) {
    const typed = text.includes('"') ? text : upcase(text);
    try {
      const { place, keepsCase } = placeOf(process, text);
      if (findFolder(place)) {
        if (command.flag('LOG') !== false) note(CREATE.EXISTS.with(typed));
        continue;
      }
      const made: string[] = [];
      const folder = makeFolder(place, keepsCase, (path) => made.push(path));
      for (const path of made.reverse()) adjust(path);
      if (command.has('LOG')) note(CREATE.CREATED.with(process.files.formatFolder(folder)));
    } catch (thrown) {
      note(CREATE.DIRNOTCRE.with(typed).because(fileCondition(thrown)));
    }
  }
  return status;
};

/** A host path that does not exist yet reads as a file's, and its last part is then the new directory. */
function placeOf({ files }: Process, text: string): { place: Place; keepsCase: boolean } {
  const { spec } = files.parse(text);
  const { name, type, version, directory, device, keepsCase = false } = spec.given;
  const hasFile = (name ?? type ?? version) !== undefined;
  if (hasFile ? !text.includes('/') : !(directory ?? device)) throw hasFile ? LIB.INVFILSPE : RMS.DIR;
  const last = hasFile ? [escapeDirectoryName(spec.newHostName)] : [];
  return { place: { ...spec, directory: [...spec.directory, ...last] }, keepsCase };
}

/** What the qualifiers do to each directory that is made. */
function adjustment(command: Command): (path: string) => void {
  const protection = command.has('PROTECTION') ? parseProtection(command.values('PROTECTION')) : undefined;
  const owner: ((path: string) => Owner) | undefined = ownerFor(command, 'OWNER_UIC');
  const limit = versionLimitOf(command);
  return (path) => {
    if (limit !== undefined) setFolderVersionLimit(path, limit);
    if (owner) chownSync(native(path), owner(path).uid, owner(path).gid);
    if (!protection) return;
    const { mode } = statSync(native(path));
    const changed = changedProtection(protectionOfMode(mode, true), protection);
    chmodSync(native(path), (mode & 0o7000) | directoryMode(changed));
  };
}
