/**
 * Applies the edits of several update files in one pass over the original.
 *
 * They are taken in the order of their first locators. Among equals, a later file comes before an earlier one, and so
 * wins: a deletion whose first line has been passed by then is dropped, and an insertion goes where the pass stands.
 */
import { SUM } from '../../generated/messages/sum.ts';
import type { Edit, Remark } from './script.ts';

export interface ResultLine {
  readonly text: string;
  /** Its number in the original, or `.1`, `.2` and so on in a run of inserted lines. */
  readonly label: string;
  /** An inserted line's audit trail, or `-2` on the line after two that were deleted. */
  readonly margin: string;
}

export function reachOf(edit: Edit): number {
  return edit.last ?? edit.first;
}

/** `edits` are in the order in which they were read. */
export function* applyEdits(original: readonly string[], edits: readonly Edit[]): Generator<ResultLine | Remark> {
  const ordered = edits.toReversed().sort((a, b) => a.first - b.first);
  const clashes = findClashes(ordered);
  let passed = 0;
  let deleted = 0;
  let inserted = 0;
  function* copyUpTo(number: number): Generator<ResultLine> {
    for (; passed < number; passed++) {
      yield { text: original[passed] ?? '', label: `${passed + 1}`, margin: deleted > 0 ? `-${deleted}` : '' };
      deleted = 0;
      inserted = 0;
    }
  }
  for (const edit of ordered) {
    yield* copyUpTo(edit.first - 1);
    const clash = clashes.get(edit);
    if (clash) yield { condition: SUM.EDITSCLSH, origins: clash };
    const last = edit.first > 0 ? edit.last : undefined;
    if (last === undefined) yield* copyUpTo(edit.first);
    if (edit.isOutOfSequence) yield { condition: SUM.EDOUTSEQ, origins: [edit] };
    const isDropped = last !== undefined && edit.first <= passed;
    if (last !== undefined && !isDropped) {
      deleted += last - passed;
      passed = last;
    }
    for (const insertion of edit.insertions) {
      if (!isDropped) inserted++;
      if ('condition' in insertion) yield insertion;
      else if (!isDropped) yield { text: insertion.text, label: `.${inserted}`, margin: insertion.auditTrail };
    }
    if (edit.endsFile) yield { condition: SUM.PRMEOF, origins: [{ ...edit, command: '' }] };
  }
  yield* copyUpTo(original.length);
}

/** Each group of edits whose ranges meet, under the first of them. */
function findClashes(ordered: readonly Edit[]): Map<Edit, Edit[]> {
  const clashes = new Map<Edit, Edit[]>();
  let group: Edit[] = [];
  let reach = -1;
  for (const edit of ordered) {
    if (edit.first > reach) group = [];
    group.push(edit);
    reach = Math.max(reach, reachOf(edit));
    if (group.length === 2) clashes.set(group[0] as Edit, group);
  }
  return clashes;
}
