/** A file is written under a hidden name in its folder until it is whole. The name says whose it is. */
import { existsSync, unlinkSync } from 'node:fs';
import { host, native } from '../../system/host.ts';
import { unlessFailing } from '../host-errors.ts';
import { joinPath } from '../names/names.ts';
import { isBeingWritten } from '../writers.ts';

const PREFIX = '.dcl-draft-';
const DRAFT_NAME = /^\.dcl-draft-\d+-[\da-z]+-\d+$/;
/** Two containers may have the same PID at the same moment. */
const WRITER = Math.floor(Math.random() * 2 ** 53).toString(36);
let drafts = 0;

/** A new hidden name beside `path`. */
export function draftPath(path: string): string {
  return `${path.slice(0, path.lastIndexOf('/'))}/${PREFIX}${host.pid}-${WRITER}-${drafts++}`;
}

export function isDraftName(name: string): boolean {
  return DRAFT_NAME.test(name);
}

/** Removes a draft whose writer was killed. A writer on another host or in another container is known by its lock. */
export function sweepDraft(folder: string, name: string): void {
  const writer = Number.parseInt(name.slice(PREFIX.length), 10);
  const path = joinPath(folder, name);
  if (!existsSync(`/proc/${writer}`) && !isBeingWritten(path)) unlessFailing(() => unlinkSync(native(path)));
}
