/** A file is written under a hidden name in its folder until it is whole. The name says whose it is. */
import { existsSync, unlinkSync } from 'node:fs';
import { host, native } from '../../system/host.ts';
import { unlessFailing } from '../host-errors.ts';
import { joinPath } from '../names/names.ts';

const PREFIX = '.dcl-draft-';
let drafts = 0;

/** A new hidden name beside `path`. */
export function draftPath(path: string): string {
  return `${path.slice(0, path.lastIndexOf('/'))}/${PREFIX}${host.pid}-${Date.now().toString(36)}-${drafts++}`;
}

export function isDraftName(name: string): boolean {
  return name.startsWith(PREFIX);
}

/** Removes a draft whose writer was killed. A writer that lost a live one would report it, and lose no version. */
export function sweepDraft(folder: string, name: string): void {
  const writer = Number.parseInt(name.slice(PREFIX.length), 10);
  if (!existsSync(`/proc/${writer}`)) unlessFailing(() => unlinkSync(native(joinPath(folder, name))));
}
