import { fileCondition } from '../files/host-errors.ts';
import type { Attributes } from '../files/versions/attributes.ts';
import type { Header, Opening } from './stream.ts';

/** For attributes that the records can be read without. The folder may be read-only, or the file have been renamed. */
export function storeIfPossible(header: Header, changes: Attributes): void {
  try {
    header.store(changes);
  } catch (thrown) {
    fileCondition(thrown);
  }
}

/** RMS counts a revision each time a file that was open for writing is closed. A draft is still its first. */
export function countRevision({ header, writes, isNew }: Opening): void {
  if (writes && !isNew) storeIfPossible(header, { RVN: (header.reread().RVN ?? 1) + 1 });
}
