/**
 * The versions of one name. The newest is the plain host file; older ones are in the history, or beside it as
 * `NAME.TYP;3`. The plain file's number is one above the highest older one, unless the index says more.
 *
 * Changes are made under the folder's lock, in steps of which each leaves every version whole. To add ;3, the plain
 * file is linked into the history as 2, and the new file is then renamed over it.
 */

import { copyFileSync, linkSync, realpathSync, renameSync, rmSync, statSync, unlinkSync, utimesSync } from 'node:fs';
import { RMS } from '../../generated/messages/rms.ts';
import { SS } from '../../generated/messages/ss.ts';
import { errorCode, native } from '../../system/host.ts';
import { withFolderLock } from '../../system/lock.ts';
import { copyHostAcl } from '../acl/posix.ts';
import { fileCondition, unlessFailing } from '../host-errors.ts';
import { joinPath, MAXIMUM_VERSION, splitVersionSuffix } from '../names/names.ts';
import { changingFolder, oddSpellings } from '../names/spellings.ts';
import { fileStatus, isSameFile, linkStatus } from '../status.ts';
import { draftPath } from './draft-name.ts';
import { type Attributes, folderVersionLimit, History } from './history.ts';

export interface Version {
  readonly number: number;
  readonly path: string;
}

/** Which number a new version gets. With none of these it is the next. */
export interface Numbering {
  readonly number?: number | undefined;
  /** Without `number`: the next, or this if it is higher. */
  readonly atLeast?: number | undefined;
  /** With `number`: it takes the place of a version that has that number. */
  readonly supersedes?: boolean | undefined;
}

/** What a reading of the whole folder has already shown about a name. What is left out is looked up. */
export interface Sighting {
  hasPlain?: boolean;
  hasHistory?: boolean;
  suffixed: string[];
}

export class Versions {
  readonly plainPath: string;
  private readonly history: History;
  private readonly hasPlain: boolean;
  private known: Version[] | undefined;
  /** The plain file's second name in the history, left by a writer that stopped between its two steps. */
  private twin: string | undefined;

  constructor(
    readonly folder: string,
    readonly hostName: string,
    private readonly sighting?: Sighting,
  ) {
    this.plainPath = joinPath(folder, hostName);
    this.history = new History(folder, hostName, sighting?.hasHistory);
    this.hasPlain = sighting?.hasPlain ?? isFile(this.plainPath);
  }

  /** Runs a change on the versions as they are once the folder is locked. */
  static change<Result>(folder: string, hostName: string, action: (versions: Versions) => Result): Result {
    return withFolderLock(folder, () =>
      changingFolder(folder, hostName, () => {
        const versions = new Versions(folder, hostName);
        versions.dropTwin();
        return action(versions);
      }),
    );
  }

  /** Newest first. A long history is slow to read, so that waits until it is wanted. */
  get list(): Version[] {
    this.known ??= this.withPlain(this.olderVersions());
    return this.known;
  }

  get exist(): boolean {
    return this.hasPlain || this.list.length > 0;
  }

  get newestAttributes(): Attributes {
    return this.history.index.attributes ? this.attributes(this.list[0]?.number ?? 0) : {};
  }

  get plain(): Version | undefined {
    return this.list[0]?.path === this.plainPath ? this.list[0] : undefined;
  }

  /** 0 if there is none. */
  get limit(): number {
    return this.history.index.limit ?? 0;
  }

  /** Where the plain file really is: a new version goes through a symbolic link. */
  get target(): string {
    const isLink = linkStatus(this.plainPath)?.isSymbolicLink();
    return (isLink && unlessFailing(() => realpathSync.native(native(this.plainPath), 'latin1'))) || this.plainPath;
  }

  numbered(number: number): Version | undefined {
    return this.list.find((version) => version.number === number);
  }

  /** The versions that a version field asks for: `*`, a number, `0` or nothing, `-1` and so on, or `-0`. */
  select(field: string): Version[] {
    if (field === '*') return this.list;
    const number = Number(field);
    const version = Object.is(number, -0) ? this.list.at(-1) : number > 0 ? this.numbered(number) : this.list[-number];
    return version ? [version] : [];
  }

  attributes(number: number): Attributes {
    return this.history.index.attributes?.[number] ?? {};
  }

  setAttributes(number: number, attributes: Attributes): void {
    this.history.update({ attributes: { ...this.history.index.attributes, [number]: attributes } });
    this.history.tidy();
  }

  setLimit(limit: number): void {
    this.history.update({ limit: limit || undefined });
    this.history.tidy();
  }

  /** Moves a host file in as a new version. As on VMS, a version limit takes away one old version for each new one. */
  add(source: string, { number: wanted, atLeast = 1, supersedes }: Numbering, attributes: Attributes = {}): Version {
    const highest = this.list[0]?.number ?? 0;
    const number = wanted ?? Math.max(highest + 1, atLeast);
    const existing = this.numbered(number);
    if (number > MAXIMUM_VERSION) throw RMS.CRE.because(SS.BADFILEVER);
    if (existing && !supersedes) throw RMS.FEX;
    if (highest === 0) this.history.reset({ limit: folderVersionLimit(this.folder) || undefined });
    this.setAttributes(number, attributes);
    if (existing) return this.supersede(source, existing);
    const version = number > highest ? this.addNewest(source, number) : this.addOlder(source, number);
    const oldest = this.list.at(-1) as Version;
    if (this.limit > 0 && this.list.length > this.limit && oldest !== version) this.remove([oldest.number]);
    else this.history.remember(this.list);
    return version;
  }

  /** Deletes versions. If the newest goes, the highest that is left becomes the plain file. */
  remove(numbers: readonly number[]): void {
    const doomed = new Set(numbers);
    const { list, plain } = this;
    const going = list.filter(({ number }) => doomed.has(number));
    if (going.length < doomed.size) throw RMS.FNF;
    this.known = list.filter(({ number }) => !doomed.has(number));
    const unlinkAll = (versions: Version[]): void => {
      for (const { path } of versions) unlinkSync(native(path));
    };
    if (plain && !doomed.has(plain.number)) {
      this.numberingPlain(plain.number, () => unlinkAll(going));
    } else if (!(plain && going.length === 1 && this.uncover())) {
      // The plain file goes first, since its number follows from the others.
      unlinkAll(going);
      if (going[0] === list[0]) this.uncover();
    }
    const kept = Object.entries(this.history.index.attributes ?? {}).filter(([key]) => !doomed.has(Number(key)));
    if (this.list.length === 0) this.history.reset({});
    else this.history.update({ attributes: Object.fromEntries(kept) });
    this.history.tidy();
    this.history.remember(this.list);
  }

  /** Gives the plain file another number, and tells whether it could: it must stay the newest. */
  renumber(number: number): boolean {
    const { plain } = this;
    if (!plain || number <= (this.list[1]?.number ?? 0) || number > MAXIMUM_VERSION) return false;
    const moved = { ...this.history.index.attributes, [plain.number]: {}, [number]: this.attributes(plain.number) };
    this.list[0] = { ...plain, number };
    this.history.update({ newest: this.unlessImplied(number), attributes: moved });
    this.history.tidy();
    return true;
  }

  /** Puts the highest version in the history in the plain file's place, if it is the newest of the list. */
  uncover(): boolean {
    const [newest] = this.list;
    if (!newest || newest.path !== this.history.versionPath(newest.number)) return false;
    this.numberingPlain(newest.number, () => renameSync(native(newest.path), native(this.plainPath)));
    this.list[0] = { number: newest.number, path: this.plainPath };
    return true;
  }

  /** The newest version's number for the index: undefined if it follows from the one before. */
  private unlessImplied(number: number): number | undefined {
    return number > (this.list[1]?.number ?? 0) + 1 ? number : undefined;
  }

  /** Records the plain file's number ahead of a step that deletes; on a full disk, once that step has made room. */
  private numberingPlain(number: number, step: () => void): void {
    const record = (): void => this.history.update({ newest: this.unlessImplied(number) });
    try {
      record();
    } catch (thrown) {
      if (!fileCondition(thrown).is(RMS.FUL)) throw thrown;
    }
    step();
    record();
  }

  private olderVersions(): Version[] {
    const { folder, hostName, history } = this;
    const older = history.readVersions();
    const taken = new Set<number>();
    for (const name of this.sighting?.suffixed ?? oddSpellings(folder, hostName)) {
      const [stem, number = 0] = splitVersionSuffix(name) ?? [];
      const path = joinPath(folder, name);
      if (stem !== hostName || taken.has(number) || !isFile(path) || linkStatus(history.versionPath(number))) continue;
      taken.add(number);
      older.push({ number, path });
    }
    return taken.size > 0 ? older.sort(newestFirst) : older;
  }

  private withPlain(older: Version[]): Version[] {
    const [stored] = older;
    if (!this.hasPlain) return older;
    const plain = stored && stored.path === this.history.versionPath(stored.number) && fileStatus(this.plainPath);
    if (plain && plain.nlink > 1 && isSameFile(plain, linkStatus(stored.path))) this.twin = older.shift()?.path;
    const lowest = (stored?.number ?? 0) + (this.twin ? 0 : 1);
    older.unshift({ number: Math.max(lowest, this.history.index.newest ?? 0), path: this.plainPath });
    return older;
  }

  private dropTwin(): void {
    // Reading the list is what finds a twin.
    const [plain] = this.list;
    const { twin } = this;
    if (twin && plain) this.numberingPlain(plain.number, () => unlinkSync(native(twin)));
  }

  private addNewest(source: string, number: number): Version {
    const { plain, target } = this;
    if (plain && fileStatus(target)) {
      this.history.make();
      this.list[0] = { number: plain.number, path: this.history.versionPath(plain.number) };
      linkOrCopy(target, this.list[0].path);
    } else if (plain) {
      this.list.shift();
    }
    this.list.unshift({ number, path: this.plainPath });
    // A number in the index that the history has overtaken does no harm, and leaving it cannot fail on a full disk.
    const newest = this.unlessImplied(number);
    const moveIn = (): void => renameSync(native(source), native(target));
    if (newest || (this.history.index.newest ?? 0) > number) this.history.update({ newest }, moveIn);
    else moveIn();
    return this.list[0] as Version;
  }

  private addOlder(source: string, number: number): Version {
    const version = { number, path: this.history.versionPath(number) };
    this.history.make();
    this.history.update({ newest: this.plain?.number });
    moveFile(source, version.path);
    this.list.push(version);
    this.list.sort(newestFirst);
    return version;
  }

  private supersede(source: string, version: Version): Version {
    moveFile(source, version === this.plain ? this.target : version.path);
    return version;
  }
}

function newestFirst(a: Version, b: Version): number {
  return b.number - a.number;
}

/** A link that leads nowhere counts, so that it can be listed and deleted. */
function isFile(path: string): boolean {
  const status = linkStatus(path);
  return status !== undefined && !(status.isSymbolicLink() ? fileStatus(path) : status)?.isDirectory();
}

function moveFile(from: string, to: string): void {
  try {
    renameSync(native(from), native(to));
  } catch (error) {
    if (errorCode(error) !== 'EXDEV') throw error;
    copyWhole(from, to);
    unlinkSync(native(from));
  }
}

/** Gives a file a second name, or where the host cannot, copies it. */
export function linkOrCopy(from: string, to: string): void {
  try {
    linkSync(native(from), native(to));
  } catch (error) {
    if (!['EXDEV', 'EPERM', 'ENOTSUP', 'EMLINK'].includes(errorCode(error) ?? '')) throw error;
    copyWhole(from, to);
  }
}

/** A copy with the same dates, which appears whole or not at all. */
export function copyWhole(from: string, to: string): void {
  const { atime, mtime, mode } = statSync(native(from));
  const path = draftPath(to);
  const draft = native(path);
  try {
    copyFileSync(native(from), draft);
    copyHostAcl(from, path, mode);
    utimesSync(draft, atime, mtime);
    renameSync(draft, native(to));
  } finally {
    rmSync(draft, { force: true });
  }
}
