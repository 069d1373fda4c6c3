/** Moving and copying host files, so that each appears whole or not at all. */
import { copyFileSync, linkSync, renameSync, rmSync, statSync, unlinkSync, utimesSync } from 'node:fs';
import { errorCode, native } from '../../system/host.ts';
import { copyHostAcl } from '../acl/posix.ts';
import { linkStatus } from '../status.ts';
import { isBeingWritten, withoutWriters } from '../writers.ts';
import { draftPath } from './draft-name.ts';
import { copyExtendedAttributes } from './extended-attributes.ts';

/** A writer follows its file within a file system. To another it would not, so such a file stays. */
export function moveFile(from: string, to: string): void {
  try {
    renameSync(native(from), native(to));
  } catch (error) {
    if (errorCode(error) !== 'EXDEV') throw error;
    withoutWriters(from, () => moveByCopying(from, to));
  }
}

function moveByCopying(from: string, to: string): void {
  copyWhole(from, to);
  try {
    unlinkSync(native(from));
  } catch (error) {
    unlinkSync(native(to));
    throw error;
  }
}

/** Puts `source` at `path`, and what was there at `keptAs`. After a failure all is as it was. */
export function replaceKeeping(path: string, keptAs: string, source: string): void {
  // A link or a copy leaves no moment without a plain file, but a writer would not follow a copy.
  if (!linkFile(path, keptAs)) (isBeingWritten(path) ? moveFile : copyWhole)(path, keptAs);
  try {
    moveFile(source, path);
  } catch (thrown) {
    if (linkStatus(path)) unlinkSync(native(keptAs));
    else moveFile(keptAs, path);
    throw thrown;
  }
}

/** Gives a file a second name, and tells whether the host could. */
export function linkFile(from: string, to: string): boolean {
  try {
    linkSync(native(from), native(to));
    return true;
  } catch (error) {
    if (['EXDEV', 'EPERM', 'ENOTSUP', 'ENOSYS', 'EMLINK'].includes(errorCode(error) ?? '')) return false;
    throw error;
  }
}

/** A copy with the same dates. */
export function copyWhole(from: string, to: string): void {
  const { atime, mtime, mode } = statSync(native(from));
  const path = draftPath(to);
  const draft = native(path);
  try {
    copyFileSync(native(from), draft);
    copyHostAcl(from, path, mode);
    copyExtendedAttributes(from, path);
    utimesSync(draft, atime, mtime);
    renameSync(draft, native(to));
  } finally {
    rmSync(draft, { force: true });
  }
}
