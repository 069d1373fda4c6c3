/**
 * Gives a version another name or number. The host file moves by one rename, and whatever needs room on the disk is
 * written before that, so the version has its old name or its new one at every moment.
 */
import { rmSync } from 'node:fs';
import { native } from '../../system/host.ts';
import { fileStatus, isSameFile } from '../status.ts';
import { withoutWriters } from '../writers.ts';
import { draftPath } from './draft-name.ts';
import { copyWhole, linkFile } from './moving.ts';
import type { Numbering, Version, Versions } from './versions.ts';

/** Both folders must be locked. Within one name, `from` and `to` are one object. Returns the new number. */
export function renameVersion(from: Versions, version: Version, to: Versions, numbering: Numbering): number {
  if (from === to) {
    const number = to.numberFor(numbering);
    if (from.renumber(version, number)) return number;
  } else if (!isSameFile(fileStatus(to.plainPath), fileStatus(version.path))) {
    const attributes = from.attributes(version.number);
    return from.giveUp(version, () => to.add(version.path, numbering, attributes)).number;
  }
  return withoutWriters(version.path, () => {
    const number = addDuplicate(from, version, to, numbering);
    try {
      if (from.numbered(version.number)) from.remove([version.number]);
    } catch (thrown) {
      if (from.numbered(version.number)) to.remove([number]);
      throw thrown;
    }
    return number;
  });
}

/** SET FILE/ENTER: a second name for the same host file, or where that cannot be, a copy. */
export function addDuplicate(from: Versions, version: Version, to: Versions, numbering: Numbering): number {
  const draft = draftPath(to.target);
  try {
    // Two versions of one name must not be one host file: that is how an unfinished change is recognized.
    const isKin = from === to || isSameFile(fileStatus(to.plainPath), fileStatus(version.path));
    if (isKin || !linkFile(version.path, draft)) copyWhole(version.path, draft);
    return to.add(draft, numbering, from.attributes(version.number)).number;
  } finally {
    rmSync(native(draft), { force: true });
  }
}
