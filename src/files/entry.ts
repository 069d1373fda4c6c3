import { accessSync, constants, renameSync, rmdirSync, type Stats, unlinkSync } from 'node:fs';
import { RMS } from '../generated/messages/rms.ts';
import { SS } from '../generated/messages/ss.ts';
import { upcase } from '../system/bytes.ts';
import { errorCode, native } from '../system/host.ts';
import { LOCK_FILE, withFolderLock } from '../system/lock.ts';
import { fromHostTime, parseTime, type Time } from '../system/time.ts';
import { setTrueMode, trueMode } from './acl/posix.ts';
import type { Folder } from './names/folder.ts';
import { escapeName, joinPath, splitHostName } from './names/names.ts';
import type { FileSpec } from './names/spec.ts';
import { changingFolder } from './names/spellings.ts';
import {
  directoryMode,
  fileProtection,
  modeOfProtection,
  type Protection,
  protectionAttribute,
  protectionOfMode,
} from './protection.ts';
import { fileStatus, isSameFile, linkStatus, namesIn } from './status.ts';
import type { Attributes } from './versions/attributes.ts';
import type { Destination } from './versions/draft.ts';
import { isDraftName, sweepDraft } from './versions/draft-name.ts';
import { dropUnusedStore, STORE } from './versions/history.ts';
import { addDuplicate, renameVersion } from './versions/renaming.ts';
import { type Version, Versions } from './versions/versions.ts';
import { refuseIfWriteLocked } from './write-lock.ts';

/** How names are shown to one process. */
export interface NameStyle {
  /** SET PROCESS/PARSE_STYLE=EXTENDED: names appear as on the host. */
  readonly extended: boolean;
  /** `DEVICE:[DIRECTORY]` */
  formatFolder(folder: Folder): string;
}

export const BLOCK_SIZE = 512;

/** One version of a file, or a directory file, that a search has found. */
export class FileEntry {
  readonly version: number;
  /** The host file that holds this version. */
  readonly path: string;
  /** Set where another name in the folder differs only in case, so that upper case would not lead back to this one. */
  showsCase = false;
  private cachedStatus: Stats | undefined;

  /** A directory has no `versions`. */
  constructor(
    private readonly style: NameStyle,
    readonly folder: Folder,
    readonly hostName: string,
    readonly versions?: Versions,
    version?: Version,
  ) {
    this.version = version?.number ?? 1;
    this.path = version?.path ?? joinPath(folder.path, hostName);
  }

  get isDirectory(): boolean {
    return this.versions === undefined;
  }

  /** Name and type, escaped and as on the host. As a related specification it passes their case on. */
  get nameAndType(): FileSpec & { name: string; type: string } {
    const [name, type] = this.isDirectory ? [this.hostName, 'DIR'] : splitHostName(this.hostName);
    return { name: escapeName(name), type: escapeName(type), keepsCase: true };
  }

  /** `NAME.TYPE;1` */
  get fileName(): string {
    const { name, type } = this.nameAndType;
    const text = `${name}.${type};${this.version}`;
    return this.style.extended || this.showsCase ? text : upcase(text);
  }

  /** `DEVICE:[DIRECTORY]` */
  get folderName(): string {
    return this.style.formatFolder(this.folder);
  }

  toString(): string {
    return this.folderName + this.fileName;
  }

  /** The host's facts, read once. For a symbolic link that leads nowhere they are the link's own. */
  get status(): Stats {
    this.cachedStatus ??= fileStatus(this.path) ?? linkStatus(this.path);
    this.cachedStatus ??= this.versions && fileStatus(this.currentPath);
    if (!this.cachedStatus) throw RMS.FNF;
    return this.cachedStatus;
  }

  /** Where it is by now: a version moves when one is added or deleted above it. */
  get currentPath(): string {
    return this.versions ? this.pathAmong(new Versions(this.folder.path, this.hostName)) : this.path;
  }

  /** The next lower version. */
  get predecessor(): FileEntry | undefined {
    const lower = this.versions?.list.find(({ number }) => number < this.version);
    return lower && new FileEntry(this.style, this.folder, this.hostName, this.versions, lower);
  }

  get isSymbolicLink(): boolean {
    return linkStatus(this.path)?.isSymbolicLink() ?? false;
  }

  get usedBlocks(): number {
    return Math.ceil(this.status.size / BLOCK_SIZE);
  }

  get allocatedBlocks(): number {
    return Math.max(this.status.blocks, this.usedBlocks);
  }

  /** An unpacked or copied file may have been modified before the host made it; then that is its creation. */
  get created(): Time {
    const { birthtimeMs, mtimeMs } = this.status;
    return this.storedTime('CDT') ?? fromHostTime(Math.min(birthtimeMs || mtimeMs, mtimeMs));
  }

  get revised(): Time {
    return fromHostTime(this.status.mtimeMs);
  }

  get attributes(): Attributes {
    return this.versions?.attributes(this.version) ?? {};
  }

  /** Unlike the status's, it has the group's own access while there is an ACL. */
  get mode(): number {
    return trueMode(this.path, this.status);
  }

  get protection(): Protection {
    const { mode } = this;
    return this.isDirectory ? protectionOfMode(mode, true) : fileProtection(mode, this.attributes.PRO);
  }

  /** A date among its attributes: CDT, EDT or BDT. */
  storedTime(item: 'CDT' | 'EDT' | 'BDT'): Time | undefined {
    const text = this.attributes[item];
    return text === undefined ? undefined : parseTime(text);
  }

  /** Runs a change on this name's versions, under the folder's lock. */
  change<Result>(action: (versions: Versions) => Result): Result {
    if (this.isDirectory) throw RMS.IOP;
    return Versions.change(this.folder.path, this.hostName, action);
  }

  /** Where this version is now, ready to be changed in place. A newest version that a host tool uncovered comes back. */
  pathForUpdate(): string {
    refuseIfWriteLocked(this.path);
    if (this.versions?.plain?.number === this.version && this.status.nlink === 1) return this.path;
    return this.change((versions) => {
      versions.uncover();
      return this.pathAmong(versions);
    });
  }

  /** Adds to its attributes; an undefined value takes one away. */
  setAttributes(changes: Attributes): void {
    this.change((versions) =>
      versions.setAttributes(this.version, { ...versions.attributes(this.version), ...changes }),
    );
  }

  /** `isProgram` says whether E stands for the host's x. A directory keeps only what the host has a place for. */
  protect(protection: Protection, isProgram: boolean): void {
    refuseIfWriteLocked(this.path);
    const mode = this.isDirectory ? directoryMode(protection) : modeOfProtection(protection, isProgram);
    setTrueMode(this.path, (this.status.mode & 0o7000) | mode);
    if (!this.isDirectory) this.setAttributes({ PRO: protectionAttribute(protection, mode) });
  }

  /** Throws RMS$_FLK if it is open for writing. A symbolic link goes, and what it leads to stays. */
  delete({ evenIfOpen = false } = {}): void {
    if (!this.isDirectory) {
      this.change((versions) => {
        if (evenIfOpen) versions.remove([this.version]);
        else if (versions.removeClosed([this.version]).length > 0) throw RMS.FLK;
      });
      return;
    }
    changingFolder(this.folder.path, '', () =>
      this.isSymbolicLink ? unlinkSync(native(this.path)) : removeFolder(this.path),
    );
  }

  /** Renames this version, with its attributes; or with `keepsName`, gives it a second name. */
  moveTo(destination: Destination, keepsName = false): FileEntry {
    const { folder, hostName } = destination;
    if (this.isDirectory) {
      const path = joinPath(folder.path, hostName);
      if (keepsName) throw RMS.IOP;
      if (linkStatus(path)) throw RMS.FEX;
      changingFolder(folder.path, hostName, () => renameSync(native(this.path), native(path)));
      return new FileEntry(this.style, folder, hostName);
    }
    if (!keepsName) checkRemovable(this.folder.path);
    // Locks are taken in a fixed order, or two renames in opposite directions could wait for each other.
    const [first = '', second = ''] = [this.folder.path, folder.path].sort();
    const isOneFolder = isSameFile(fileStatus(first), fileStatus(second));
    const place = isOneFolder ? { ...destination, folder: { ...folder, path: this.folder.path } } : destination;
    const relink = (): number => this.relink(place, keepsName);
    const number = isOneFolder
      ? withFolderLock(this.folder.path, relink)
      : withFolderLock(first, () => withFolderLock(second, relink));
    const versions = new Versions(folder.path, hostName);
    return new FileEntry(this.style, folder, hostName, versions, versions.numbered(number));
  }

  /** Returns its new number. */
  private relink(destination: Destination, keepsName: boolean): number {
    const { folder, hostName } = destination;
    const isSameName = folder.path === this.folder.path && hostName === this.hostName;
    if (isSameName && keepsName) throw RMS.FEX;
    return this.change((from) => {
      const version = from.numbered(this.version);
      if (!version) throw RMS.FNF;
      const move = (to: Versions): number => (keepsName ? addDuplicate : renameVersion)(from, version, to, destination);
      return isSameName ? move(from) : Versions.change(folder.path, hostName, move);
    });
  }

  private pathAmong(versions: Versions): string {
    const version = versions.numbered(this.version);
    if (!version) throw RMS.FNF;
    return version.path;
  }
}

/** Asked first, so that the fault is laid on the old name. */
function checkRemovable(folder: string): void {
  try {
    accessSync(native(folder), constants.W_OK);
  } catch (thrown) {
    throw errorCode(thrown) === 'EROFS' ? RMS.WLK : RMS.RMV.because(SS.NOPRIV);
  }
}

/** What DIRECTORY does not list must not keep a directory from being deleted. */
function removeFolder(path: string): void {
  const names = namesIn(path);
  for (const name of names.filter(isDraftName)) sweepDraft(path, name);
  const rest = names.filter((name) => !isDraftName(name));
  if (rest.length > 0 && rest.every((name) => name === STORE || name === LOCK_FILE)) {
    // A lock file that a killed shell left goes when its lock is next given up.
    withFolderLock(path, () => rest.includes(STORE) && dropUnusedStore(path));
  }
  rmdirSync(native(path));
}
