/** The hidden `.dcl/` folder: its layout, and nothing about what versions mean. docs/files.md describes it. */

import { existsSync, mkdirSync, readFileSync, rmdirSync, rmSync, type Stats, statSync } from 'node:fs';
import * as v from 'valibot';
import { CLI } from '../../generated/messages/cli.ts';
import { native } from '../../system/host.ts';
import { lazy } from '../../system/lazy.ts';
import { replaceFile } from '../../system/replace-file.ts';
import { parseStored, wholeNumber } from '../../system/stored-json.ts';
import { copyHostAcl } from '../acl/posix.ts';
import { unlessFailing } from '../host-errors.ts';
import { joinPath, MAXIMUM_VERSION } from '../names/names.ts';
import type { Watch } from '../names/watch.ts';
import { linkStatus, makeLike, namesIn } from '../status.ts';
import { type Attributes, parseAttributes } from './attributes.ts';
import { LONG_HISTORY, recallHistory, rememberHistory } from './long-histories.ts';
import type { Version } from './versions.ts';

export const STORE = '.dcl';
const FORMAT = '1\n';
/** A larger index or setting counts as damaged. */
const MAXIMUM_TEXT = 1 << 26;

const VERSION_NUMBER = wholeNumber(1, MAXIMUM_VERSION);

interface HistoryIndex {
  /** The plain file's number, where that is more than one above the highest older version. */
  newest?: number | undefined;
  limit?: number | undefined;
  /** The text of the symbolic link through which the older versions were superseded. */
  link?: string | undefined;
  attributes?: Record<number, Attributes> | undefined;
}

/** No part of the store is followed if it is a symbolic link: PURGE would delete at its far end. */
function isRealFolder(path: string): boolean {
  return linkStatus(path)?.isDirectory() ?? false;
}

function hasNames(folder: string): boolean {
  const store = joinPath(folder, STORE);
  return isRealFolder(store) && isRealFolder(`${store}/names`);
}

/** The names in a folder that have a history. */
export function storedNames(folder: string): string[] {
  return hasNames(folder) ? namesIn(joinPath(folder, `${STORE}/names`)) : [];
}

/** Has a watch notice when `storedNames` would change. Tells whether the folder, which it watches already, has a store. */
export function watchStoredNames(folder: string, watch: Watch): boolean {
  const store = joinPath(folder, STORE);
  if (!linkStatus(store)) return false;
  watch.add(`${store}/names`);
  return true;
}

function readText(path: string): string | undefined {
  const status = linkStatus(path);
  const isText = status?.isFile() && status.size <= MAXIMUM_TEXT;
  return isText ? unlessFailing(() => readFileSync(native(path), 'latin1')) : undefined;
}

/** Whoever may write in the folder may write its history. */
function makeFolderLike(model: string, path: string): void {
  if (isRealFolder(path)) return;
  if (linkStatus(path)) throw CLI.FORMAT.with(path);
  mkdirSync(native(path));
  const status = statSync(native(model));
  makeLike(path, status, status.mode & 0o7777);
  copyHostAcl(model, path, status.mode);
}

function checkFormat(store: string): void {
  if ((readText(`${store}/format`) ?? FORMAT) !== FORMAT) throw CLI.FORMAT.with(store);
}

function makeStore(folder: string): string {
  const store = joinPath(folder, STORE);
  makeFolderLike(folder, store);
  checkFormat(store);
  if (!existsSync(native(`${store}/format`))) {
    replaceFile(`${store}/.gitignore`, '*\n');
    replaceFile(`${store}/format`, FORMAT);
  }
  return store;
}

function dropEmptyStore(folder: string): void {
  const store = joinPath(folder, STORE);
  // On most file systems a folder has a link from each folder in it, which saves trying.
  if ((linkStatus(`${store}/names`)?.nlink ?? 0) > 2 || !isRealFolder(store)) return;
  unlessFailing(() => rmdirSync(native(`${store}/names`)));
  const isBare = namesIn(store).every((name) => name === 'format' || name === '.gitignore');
  if (isBare) rmSync(native(store), { recursive: true });
}

/** Removes a store that holds no version, ahead of its folder. Indexes of files that host tools removed go with it. */
export function dropUnusedStore(folder: string): void {
  const store = joinPath(folder, STORE);
  if (storedNames(folder).some((name) => new History(folder, name).readVersions().length > 0)) return;
  if (isRealFolder(store)) checkFormat(store);
  rmSync(native(store), { recursive: true });
}

/** What is kept of the folder itself, each in a file of that name. */
type FolderSetting = 'limit' | 'acl';

export function folderSetting(folder: string, name: FolderSetting): string | undefined {
  const store = joinPath(folder, STORE);
  return isRealFolder(store) ? readText(`${store}/${name}`) : undefined;
}

export function setFolderSetting(folder: string, name: FolderSetting, text: string | undefined): void {
  if (text !== undefined) {
    replaceFile(`${makeStore(folder)}/${name}`, `${text}\n`);
  } else if (isRealFolder(joinPath(folder, STORE))) {
    rmSync(native(joinPath(folder, `${STORE}/${name}`)), { force: true });
    dropEmptyStore(folder);
  }
}

/** The version limit that new names in a folder get; 0 if there is none. */
export function folderVersionLimit(folder: string): number {
  return versionNumber(Number(folderSetting(folder, 'limit'))) ?? 0;
}

export function setFolderVersionLimit(folder: string, limit: number): void {
  setFolderSetting(folder, 'limit', limit > 0 ? `${limit}` : undefined);
}

/** What the store holds for one name. */
export class History {
  index: HistoryIndex = {};
  private readonly path: string;
  /** Its folder's, from before anything in it was read. Undefined while it has no folder. */
  private status: Stats | undefined;

  constructor(
    private readonly folder: string,
    hostName: string,
    mayExist = true,
  ) {
    this.path = joinPath(folder, `${STORE}/names/${hostName}`);
    const status = mayExist ? linkStatus(this.path) : undefined;
    if (!status?.isDirectory() || !hasNames(folder)) return;
    this.status = status;
    checkFormat(joinPath(folder, STORE));
    const index = readText(`${this.path}/index`);
    if (index !== undefined) this.index = parseStored(indexSchema(), index) ?? {};
  }

  /** The older versions, highest first. */
  readVersions(): Version[] {
    if (!this.status) return [];
    return recallHistory(this.path, this.status, () =>
      namesIn(this.path)
        .filter((name) => /^[1-9]\d*$/.test(name) && versionNumber(Number(name)))
        .map(Number)
        .sort((a, b) => b - a)
        .map((number) => ({ number, path: this.versionPath(number) })),
    );
  }

  /** Told all the name's versions after a change, which saves reading them for the next. */
  remember(versions: readonly Version[]): void {
    if (versions.length <= LONG_HISTORY) return;
    // The others lie beside the store, and so have shorter paths.
    rememberHistory(
      this.path,
      versions.filter(({ path }) => path.length > this.path.length),
    );
  }

  versionPath(number: number): string {
    return `${this.path}/${number}`;
  }

  make(): void {
    if (this.status) return;
    makeFolderLike(this.folder, `${makeStore(this.folder)}/names`);
    makeFolderLike(this.folder, this.path);
    this.status = linkStatus(this.path);
  }

  /** The changes take effect after `step`, which a full disk therefore prevents. */
  update(changes: HistoryIndex, step?: () => void): void {
    this.reset({ ...this.index, ...changes }, step);
  }

  reset({ newest, limit, link, attributes = {} }: HistoryIndex, step?: () => void): void {
    const used = Object.entries(attributes).filter(([, each]) => JSON.stringify(each) !== '{}');
    const index = { newest, limit, link, attributes: used.length > 0 ? Object.fromEntries(used) : undefined };
    const text = JSON.stringify(index);
    if (text === JSON.stringify(this.index)) {
      step?.();
    } else if (text === '{}') {
      step?.();
      rmSync(native(`${this.path}/index`), { force: true });
    } else {
      this.make();
      replaceFile(`${this.path}/index`, `${text}\n`, { step });
    }
    this.index = index;
  }

  /** Removes the name's folder if it is empty. */
  tidy(): void {
    if (this.index.newest) return;
    if (!this.status || !unlessFailing(() => rmdirSync(native(this.path)) ?? true)) return;
    this.status = undefined;
    dropEmptyStore(this.folder);
  }
}

function versionNumber(value: unknown): number | undefined {
  return v.is(VERSION_NUMBER, value) ? value : undefined;
}

/** An index only adds to what the files say, so what is damaged in it is passed over. */
const indexSchema = lazy(() => {
  const unlessDamaged = <Schema extends v.GenericSchema>(schema: Schema) => v.fallback(v.optional(schema), undefined);
  return v.object({
    newest: unlessDamaged(VERSION_NUMBER),
    limit: unlessDamaged(VERSION_NUMBER),
    link: unlessDamaged(v.string()),
    attributes: unlessDamaged(v.record(v.string(), v.pipe(v.unknown(), v.transform(parseAttributes)))),
  });
});
