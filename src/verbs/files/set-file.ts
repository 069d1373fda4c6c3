/** SET FILE, SET DIRECTORY and UNLOCK. */

import { chownSync, utimesSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Command } from '../../cld/command.ts';
import { FileEntry } from '../../files/entry.ts';
import { DIRECTORY_NOT_FOUND } from '../../files/host-errors.ts';
import { type Folder, matchFolders } from '../../files/names/folder.ts';
import { parseProtection } from '../../files/protection.ts';
import { setFolderVersionLimit } from '../../files/versions/history.ts';
import { refuseIfWriteLocked } from '../../files/write-lock.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { SET } from '../../generated/messages/set.ts';
import type { Process } from '../../process/process.ts';
import type { Utility } from '../../process/utility.ts';
import { upcase } from '../../system/bytes.ts';
import { native } from '../../system/host.ts';
import { toHostTime } from '../../system/time.ts';
import { criteria } from '../../utility/criteria.ts';
import { Selection } from '../../utility/selection.ts';
import { aclChange } from '../acl/change.ts';
import { attributesOf, ownerFor, versionLimitOf } from './attributes.ts';
import { QUIET_SUCCESS } from './messages.ts';
import { OutputName } from './output-name.ts';
import { changeProtection, filesToSet } from './protection.ts';

export const setFile: Utility = async (command, process) => {
  const selection = filesToSet(command, process, SET.READERR);
  const alias = command.has('ENTER') ? new OutputName(process, command.required('ENTER'), SET.OPENOUT) : undefined;
  const modify = modification(command);
  const changeAcl = aclChange(command, process);
  for await (const input of selection) {
    const { file } = input;
    const name = `${file}`;
    await selection.attempt(SET.WRITEERR, name, () => {
      let outcome = SET.MODIFIED.with(name);
      if (alias) {
        outcome = SET.ENTERED.with(name, `${file.moveTo(alias.for(input).destination(), true)}`);
      } else if (command.has('REMOVE')) {
        file.delete();
        outcome = SET.REMOVED.with(name);
      } else {
        modify(file);
        changeAcl?.(file, selection);
      }
      if (command.has('LOG')) process.signal(outcome);
    });
  }
  return selection.status ?? QUIET_SUCCESS;
};

/** The qualifiers are checked before any file is changed. */
function modification(command: Command): (entry: FileEntry) => void {
  const protection = command.has('PROTECTION') ? parseProtection(command.values('PROTECTION')) : undefined;
  const attributes = attributesOf(command);
  const setOwnerAndLimit = ownerAndLimit(command);
  const [revised, accessed] = [
    command.time('ATTRIBUTES.REVDATE') ?? command.time('ATTRIBUTES.MODDATE'),
    command.time('ATTRIBUTES.ACCDATE'),
  ].map((time) => (time === undefined ? undefined : new Date(toHostTime(time))));
  return (entry) => {
    refuseIfWriteLocked(entry.path);
    if (Object.keys(attributes).length > 0) entry.setAttributes(attributes);
    if (revised ?? accessed)
      utimesSync(native(entry.path), accessed ?? entry.status.atime, revised ?? entry.status.mtime);
    setOwnerAndLimit(entry);
    if (protection) changeProtection(entry, protection);
  };
}

function ownerAndLimit(command: Command): (entry: FileEntry) => void {
  const owner = ownerFor(command, 'OWNER_UIC');
  const limit = versionLimitOf(command);
  return (entry) => {
    refuseIfWriteLocked(entry.path);
    if (limit !== undefined && entry.isDirectory) setFolderVersionLimit(entry.path, limit);
    else if (limit !== undefined) entry.change((versions) => versions.setLimit(limit));
    const wanted = owner?.(entry.versions?.plainPath ?? entry.path);
    if (wanted) chownSync(native(entry.path), wanted.uid, wanted.gid);
  };
}

export const setDirectory: Utility = async (command, process) => {
  const selection = new Selection(command, process, { notFound: SET.SEARCHFAIL });
  const isWanted = criteria(command, process);
  const setOwnerAndLimit = ownerAndLimit(command);
  const changeAcl = aclChange(command, process);
  const modify = (entry: FileEntry): void => {
    setOwnerAndLimit(entry);
    changeAcl?.(entry, selection);
  };
  for (const text of command.values('INPUT')) {
    await selection.attempt(SET.SEARCHFAIL, upcase(text), async () => {
      for (const folder of foldersOf(process, text)) {
        await process.interrupts.checkpoint();
        const entry = directoryFile(process, folder);
        const name = process.files.formatFolder(folder);
        if (!isWanted(entry) || !(await selection.confirm(`Modify ${name} ?`))) continue;
        const isDone = await selection.attempt(SET.WRITEERR, name, () => modify(entry));
        if (isDone && command.has('LOG')) process.signal(SET.MODIFIED.with(name));
      }
    });
  }
  return selection.status ?? QUIET_SUCCESS;
};

function* foldersOf({ files }: Process, text: string): Generator<Folder> {
  let isFound = false;
  for (const element of files.parse(text).elements) {
    if (element.name + element.type + element.version !== '') throw RMS.DIR;
    for (const folder of matchFolders(element)) {
      isFound = true;
      yield folder;
    }
  }
  if (!isFound) throw DIRECTORY_NOT_FOUND;
}

function directoryFile({ files }: Process, folder: Folder): FileEntry {
  const parent = { ...folder, directory: folder.directory.slice(0, -1), path: dirname(folder.path) };
  return new FileEntry(files, parent, basename(folder.path));
}

/** The host never leaves a file locked after its writer has gone, so there is only that to say. */
export const unlock: Utility = async (command, process) => {
  const selection = filesToSet(command, process, SET.SEARCHFAIL);
  for await (const input of selection) if (command.has('LOG')) process.signal(SET.NOTLOCKED.with(`${input}`));
  return selection.status ?? QUIET_SUCCESS;
};
