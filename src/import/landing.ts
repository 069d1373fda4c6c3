/** Puts saved files on the host. Their names come from strangers, and must not lead out of the folder they are meant for. */
import { chmodSync, futimesSync } from 'node:fs';
import { type Folder, findSubfolder, makeSubfolder } from '../files/names/folder.ts';
import {
  escapeDirectoryName,
  joinHostName,
  joinPath,
  MAXIMUM_VERSION,
  splitVersionSuffix,
} from '../files/names/names.ts';
import { DISK, hostDirectory } from '../files/names/spec.ts';
import { directoryMode } from '../files/protection.ts';
import { linkStatus } from '../files/status.ts';
import type { Attributes } from '../files/versions/attributes.ts';
import type { Draft } from '../files/versions/draft.ts';
import { isDraftName } from '../files/versions/draft-name.ts';
import { STORE, setFolderVersionLimit } from '../files/versions/history.ts';
import { IMPORT } from '../generated/messages/import.ts';
import type { Process } from '../process/process.ts';
import { lowercase, upcase } from '../system/bytes.ts';
import { readAt, writeAll } from '../system/descriptors.ts';
import { makeFolders, native } from '../system/host.ts';
import { formatTime, type Time, toHostTime } from '../system/time.ts';
import { Characteristic, decodeProtection, type Member, type SavedFile } from './saved-file.ts';
import { type Preference, Unpacking } from './unpacking.ts';

/** A name in upper case becomes lower case, as a new one does. Any other keeps its case. */
function hostSpelling(name: string, keepsCase = false): string {
  const isUnsafe = /^\.{0,2}$|[/\0]/.test(name) || lowercase(name) === STORE || isDraftName(lowercase(name));
  if (isUnsafe) throw IMPORT.BADNAME;
  return name === upcase(name) && !keepsCase ? lowercase(name) : name;
}

export function hostNameOf({ name, type, version = 1, keepsCase }: SavedFile): string {
  const hostName = hostSpelling(joinHostName(name, type), keepsCase);
  if (splitVersionSuffix(hostName) || version > MAXIMUM_VERSION) throw IMPORT.BADNAME;
  return hostName;
}

/** A new version would go through a symbolic link, to wherever that leads. */
export function refuseLink(folder: Folder, hostName: string): void {
  if (linkStatus(joinPath(folder.path, hostName))?.isSymbolicLink()) throw IMPORT.SYMLINK.with(hostName);
}

/** Finds or makes the folder that an absolute host path names. */
export function hostFolder({ files }: Process, path: string): Folder {
  makeFolders(path);
  return files.parse({ device: DISK, directory: hostDirectory(path) }).folder();
}

/** Finds or makes the folders of a saved directory, below `top`. */
export function folderBelow(top: Folder, names: readonly string[], onMade?: (folder: Folder) => void): Folder {
  let folder = top;
  for (const spelling of names.map((name) => hostSpelling(name))) {
    // VMS can have both TEST. and TEST.DIR, which would get one name here. The second to come keeps its type.
    const isTaken = linkStatus(joinPath(folder.path, spelling))?.isFile();
    const hostName = isTaken ? `${spelling}.dir` : (findSubfolder(folder.path, spelling) ?? spelling);
    refuseLink(folder, hostName);
    const isNew = makeSubfolder(folder.path, hostName);
    const directory = [...folder.directory, escapeDirectoryName(hostName)];
    folder = { ...folder, directory, path: joinPath(folder.path, hostName) };
    if (isNew) onMade?.(folder);
  }
  return folder;
}

/** For a folder that has just been made. Its owner keeps all access, since its files are still to come. */
export function settleFolder({ path }: Folder, { protection, versionLimit = 0 }: SavedFile): void {
  if (protection !== undefined) chmodSync(native(path), directoryMode(decodeProtection(protection)) | 0o700);
  if (versionLimit > 0 && versionLimit < MAXIMUM_VERSION) setFolderVersionLimit(path, versionLimit);
}

/** If the contents fail part of the way, the draft is left fit to commit with what came before. */
export async function fillDraft(process: Process, draft: Draft, member: Member, preference: Preference): Promise<void> {
  const { file } = member;
  const unpacking = new Unpacking(file.records, preference);
  try {
    for await (const piece of unpacking.pieces(member.contents())) {
      writeAll(draft.descriptor, piece);
      await process.interrupts.checkpoint();
    }
  } finally {
    draft.attributes = { ...unpacking.attributes, ...headerAttributes(file) };
    if (file.protection !== undefined) draft.protect(decodeProtection(file.protection), isHostProgram(draft));
    const revised = file.revised ?? file.created;
    if (revised !== undefined) futimesSync(draft.descriptor, new Date(), new Date(toHostTime(revised)));
  }
}

/** Nearly every file on VMS may be executed, so that says nothing about the host's x. */
function isHostProgram({ descriptor }: Draft): boolean {
  const start = readAt(descriptor, 0, 8).toString('latin1');
  return start.startsWith('#!') || (start.startsWith('\x7fELF') && start[7] !== '\x0d');
}

function headerAttributes({
  created,
  revised,
  expires,
  backedUp,
  revisions = 1,
  characteristics,
}: SavedFile): Attributes {
  const text = (time: Time | undefined): string | undefined => (time === undefined ? undefined : formatTime(time));
  return {
    CDT: created === revised ? undefined : text(created),
    EDT: text(expires),
    BDT: text(backedUp),
    RVN: revisions === 1 ? undefined : revisions,
    NOBACKUP: characteristics & Characteristic.NOBACKUP ? 'TRUE' : undefined,
    ERASE: characteristics & Characteristic.ERASE ? 'TRUE' : undefined,
  };
}
