/** The list that INSTALL keeps, for all the shells of a DCL_HOME. */
import { readFileSync } from 'node:fs';
import * as v from 'valibot';
import type { FileEntry } from '../files/entry.ts';
import { fileStatus } from '../files/status.ts';
import { CLI } from '../generated/messages/cli.ts';
import { makeFolders, native, stateFolder } from '../system/host.ts';
import { withFolderLock } from '../system/lock.ts';
import { replaceFile } from '../system/replace-file.ts';
import { parseStored } from '../system/stored-json.ts';

const KNOWN_IMAGE = v.object({
  /** The host path of its newest version. */
  path: v.string(),
  directory: v.string(),
  name: v.string(),
  version: v.number(),
  /** The qualifiers that it was installed with. */
  attributes: v.array(v.string()),
  privileges: v.array(v.string()),
});
const LIST = v.object({ format: v.literal(1), images: v.array(KNOWN_IMAGE) });

export type KnownImage = v.InferOutput<typeof KNOWN_IMAGE>;

function listPath(): string {
  return `${stateFolder()}/known-images.json`;
}

export function knownImages(): KnownImage[] {
  if (!fileStatus(listPath())) return [];
  const list = parseStored(LIST, readFileSync(native(listPath()), 'latin1'));
  if (!list) throw CLI.FORMAT.with(listPath());
  return list.images;
}

export function changeKnownImages(change: (images: KnownImage[]) => KnownImage[]): void {
  makeFolders(stateFolder(), 0o700);
  withFolderLock(stateFolder(), () => {
    replaceFile(listPath(), `${JSON.stringify({ format: 1, images: change(knownImages()) })}\n`);
  });
}

export function knownPath({ folder, hostName }: FileEntry): string {
  return `${folder.path}/${hostName}`;
}

/** As on VMS, the name stays known when a new version is made. */
export function isKnown(entry: FileEntry): boolean {
  return knownImages().some(({ path }) => path === knownPath(entry));
}
