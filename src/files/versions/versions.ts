/**
 * The versions of one name. The newest is the plain host file; older ones are in the history, or beside it as
 * `NAME.TYP;3`. The plain file's number is one above the highest older one, unless the index says more.
 *
 * Changes are made under the folder's lock, in steps of which each leaves every version whole. To add ;3, the plain
 * file is linked into the history as 2, and the new file is then renamed over it.
 */

import { readlinkSync, realpathSync, renameSync, unlinkSync } from 'node:fs';
import { RMS } from '../../generated/messages/rms.ts';
import { SS } from '../../generated/messages/ss.ts';
import { native } from '../../system/host.ts';
import { fileCondition, unlessFailing } from '../host-errors.ts';
import { joinPath, MAXIMUM_VERSION, splitVersionSuffix } from '../names/names.ts';
import { oddSpellings } from '../names/spellings.ts';
import { fileStatus, isSameFile, linkStatus } from '../status.ts';
import { WriterBar, withoutWriters } from '../writers.ts';
import type { Attributes } from './attributes.ts';
import { folderVersionLimit, History } from './history.ts';
import { changingHistory } from './locking.ts';
import { moveFile, replaceKeeping } from './moving.ts';

/** Each version is held open while it is deleted, so a long history goes in parts. */
const DELETED_AT_ONCE = 500;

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
  /** RMS$_FEX if the name has any version, even one that another process has only just made. */
  readonly mustBeFirst?: boolean | undefined;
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
  /** Holds the versions that are being deleted. Their room on the disk comes free only once it is released. */
  private bar: WriterBar | undefined;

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
    return changingHistory(folder, hostName, () => {
      const versions = new Versions(folder, hostName);
      versions.dropTwin();
      return action(versions);
    });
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

  /** The host file that is lost when a version is superseded. */
  dataPath({ path }: Version): string {
    return path === this.plainPath ? this.target : path;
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

  /** The number that a new version would get. */
  numberFor({ number: wanted, atLeast = 1, mustBeFirst }: Numbering): number {
    const highest = this.list[0]?.number ?? 0;
    const number = wanted ?? Math.max(highest + 1, atLeast);
    if (number > MAXIMUM_VERSION) throw RMS.CRE.because(SS.BADFILEVER);
    if (mustBeFirst && highest > 0) throw RMS.FEX;
    return number;
  }

  /** Moves a host file in as a new version. If that fails, the file is still where it was. */
  add(source: string, numbering: Numbering, attributes: Attributes = {}): Version {
    const highest = this.list[0]?.number ?? 0;
    const number = this.numberFor(numbering);
    const existing = this.numbered(number);
    if (existing && !numbering.supersedes) throw RMS.FEX;
    if (existing) return this.supersede(source, existing, attributes);
    if (highest === 0) this.history.reset({ limit: folderVersionLimit(this.folder) || undefined });
    this.setAttributes(number, attributes);
    const version = number > highest ? this.addNewest(source, number) : this.addOlder(source, number);
    this.applyLimit(version);
    this.history.remember(this.list);
    return version;
  }

  /** Deletes versions, and gives the numbers of those that it left because they are open for writing. */
  removeClosed(numbers: readonly number[]): number[] {
    const doomed = new Set(numbers);
    const going = this.list.filter(({ number }) => doomed.has(number));
    if (going.length < doomed.size) throw RMS.FNF;
    const open: number[] = [];
    while (going.length > 0) {
      const part = going.splice(-DELETED_AT_ONCE);
      const bar = new WriterBar();
      this.bar = bar;
      try {
        const closed: number[] = [];
        // The plain file comes last: whether a link's target is touched depends on what else stays.
        for (const { number, path } of part.reverse()) {
          const isRestored = path === this.plainPath && this.list.length > closed.length + 1 && this.isThroughLink;
          (bar.add(isRestored ? this.target : path) ? closed : open).push(number);
        }
        if (closed.length > 0) this.remove(closed);
      } finally {
        bar.release();
      }
    }
    return open;
  }

  /** Deletes versions, open or not. If the newest goes, the highest that is left becomes the plain file. */
  remove(numbers: readonly number[]): void {
    const doomed = new Set(numbers);
    const { list, plain } = this;
    const going = list.filter(({ number }) => doomed.has(number));
    if (going.length < doomed.size) throw RMS.FNF;
    if (going[0] === plain && going.length > 1 && going.length < list.length && this.isThroughLink) {
      // The link must stay, for the version that is uncovered to go through it.
      for (const part of [going.slice(1), going.slice(0, 1)]) this.remove(part.map(({ number }) => number));
      return;
    }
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
    this.bar?.release();
    this.history.reset(this.indexWithout(doomed));
    this.history.tidy();
    this.history.remember(this.list);
  }

  /** Lets go of a version, whose host file `move` takes away. A full disk stops this before the move, or not at all. */
  giveUp<Result>(version: Version, move: () => Result): Result {
    const { list, plain } = this;
    this.known = list.filter((other) => other !== version);
    const newest = this.list[0] && this.unlessImplied(this.list[0].number);
    let result: Result | undefined;
    try {
      if (plain && plain !== version && newest) this.history.update({ newest });
      this.history.reset({ ...this.indexWithout(new Set([version.number])), newest }, () => {
        result = move();
      });
      if (version === list[0]) this.uncover();
    } finally {
      this.history.tidy();
    }
    return result as Result;
  }

  /** Gives a version another number, and tells whether it could: a symbolic link cannot go into the history. */
  renumber(version: Version, number: number): boolean {
    const { plain, history } = this;
    if (number === version.number) return true;
    if (this.numbered(number)) throw RMS.FEX;
    const attributes = { ...history.index.attributes, [number]: this.attributes(version.number) };
    const finalAttributes = { ...attributes, [version.number]: {} };
    if (version === plain && number > (this.list[1]?.number ?? 0)) {
      this.list[0] = { ...plain, number };
      history.update({ newest: this.unlessImplied(number), attributes: finalAttributes });
      history.tidy();
      return true;
    }
    if (this.linkText !== undefined) return false;
    history.make();
    history.update({ newest: plain?.number, attributes });
    // While all versions are in the history, each has its number for a name, and one rename changes it.
    const isCovered = plain && (version === plain || number > plain.number);
    const stored = (each: number): Version => ({ number: each, path: history.versionPath(each) });
    const others = this.list.filter((other) => other !== version);
    this.known = [stored(number), ...others.map((each) => (isCovered && each === plain ? stored(each.number) : each))];
    const [top] = this.known.sort(newestFirst) as [Version];
    history.update({ newest: this.unlessImplied(top.number), attributes: finalAttributes }, () => {
      if (isCovered && version !== plain) renameSync(native(plain.path), native(history.versionPath(plain.number)));
      renameSync(native(version.path), native(history.versionPath(number)));
    });
    this.uncover();
    history.tidy();
    return true;
  }

  /** Puts the highest version in the history in the plain file's place, if it is the newest of the list. */
  uncover(): boolean {
    const [newest] = this.list;
    if (!newest || newest.path !== this.history.versionPath(newest.number)) return false;
    const place = this.isThroughLink ? this.target : this.plainPath;
    this.numberingPlain(newest.number, () => moveFile(newest.path, place));
    this.list[0] = { number: newest.number, path: this.plainPath };
    return true;
  }

  private get linkText(): string | undefined {
    return unlessFailing(() => readlinkSync(native(this.plainPath), 'latin1'));
  }

  /** A link that a host tool has put in the plain file's place leads to a file that is no version of ours. */
  private get isThroughLink(): boolean {
    const { link } = this.history.index;
    return link !== undefined && link === this.linkText;
  }

  /** What the index should hold, now that these numbers have left the list. */
  private indexWithout(gone: ReadonlySet<number>): History['index'] {
    const { index } = this.history;
    if (this.list.length === 0) return {};
    const kept = Object.entries(index.attributes ?? {}).filter(([key]) => !gone.has(Number(key)));
    return { ...index, link: this.list.length > 1 ? index.link : undefined, attributes: Object.fromEntries(kept) };
  }

  /** As on VMS, a version limit takes away one old version for each new one. One that is open is passed over. */
  private applyLimit(added: Version): void {
    const { limit, list } = this;
    if (limit === 0) return;
    for (let place = list.length - 1; place >= limit; place--) {
      const old = list[place] as Version;
      if (old === added || this.removeClosed([old.number]).length === 0) return;
    }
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
    this.bar?.release();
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
    const { plain, target, history } = this;
    const before = plain && fileStatus(target) && { number: plain.number, path: history.versionPath(plain.number) };
    this.known = [{ number, path: this.plainPath }, ...(before ? [before] : []), ...this.list.slice(plain ? 1 : 0)];
    // A number in the index that the history has overtaken does no harm, and leaving it cannot fail on a full disk.
    const newest = this.unlessImplied(number);
    const link = before && target !== this.plainPath ? this.linkText : undefined;
    const moveIn = (): void => (before ? replaceKeeping(target, before.path, source) : moveFile(source, target));
    try {
      if (before) history.make();
      const isRecorded = !newest && (history.index.newest ?? 0) <= number && link === history.index.link;
      if (isRecorded) moveIn();
      else history.update({ newest, link }, moveIn);
    } catch (thrown) {
      history.tidy();
      throw thrown;
    }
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

  private supersede(source: string, version: Version, attributes: Attributes): Version {
    const path = this.dataPath(version);
    const changes = { attributes: { ...this.history.index.attributes, [version.number]: attributes } };
    withoutWriters(path, () => this.history.update(changes, () => moveFile(source, path)));
    this.history.tidy();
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
