/** An update file: SLP's edit commands, each with the lines that it inserts. */

import { SUM } from '../../generated/messages/sum.ts';
import type { Condition } from '../../system/condition.ts';

export interface Insertion {
  readonly text: string;
  readonly auditTrail: string;
}

/** A line of an update file, as the messages show it. */
export interface Origin {
  readonly command: string;
  readonly file: string;
  readonly line: number;
}

/** Locators always count the lines of the original. */
export interface Edit extends Origin {
  readonly first: number;
  /** Lines `first` to `last` are deleted. Without this, the insertions go after line `first`. */
  readonly last: number | undefined;
  /** A faulty command is among them, since it is reported where it stands and counts as a line. */
  readonly insertions: (Insertion | Remark)[];
  readonly isOutOfSequence: boolean;
  /** Set if the file ends after this edit, without its terminator. */
  endsFile?: boolean;
}

export interface Remark {
  readonly condition: Condition;
  readonly origins: readonly Origin[];
}

/** `-first,last,/audit trail/;comment`, of which every part may be left out. */
const COMMAND =
  /^-[ \t]*(?:(\d+|\.)[ \t]*)?(?:,[ \t]*(?:(\d+|\.)[ \t]*)?(?:,[ \t]*(?:\/([^/]*)\/[ \t]*)?)?)?(?:;.*)?$/s;

/** `records` ends with the terminator, if there is one. */
export function parseScript(records: readonly string[], file: string): Edit[] {
  const edits: Edit[] = [];
  let auditTrail = '';
  let isAudited = true;
  const start = (origin: Origin, first: number, last?: number): Edit => {
    const isOutOfSequence = first <= (edits.at(-1)?.first ?? -1);
    const edit = { ...origin, first, last, insertions: [], isOutOfSequence };
    edits.push(edit);
    return edit;
  };
  for (const [at, record] of records.entries()) {
    const origin = { command: record, file, line: at + 1 };
    const previous = edits.at(-1);
    const insert = (what: Insertion | Remark): void => {
      (previous ?? start({ ...origin, command: '-' }, 0)).insertions.push(what);
    };
    if (record.startsWith('/')) return edits;
    if (/^[\\%]/.test(record)) {
      isAudited = record.startsWith('%');
    } else if (record.startsWith('-')) {
      const [isSound, from, to, trail] = COMMAND.exec(record) ?? [];
      const current = previous?.last ?? previous?.first ?? 0;
      const [first = current, last] = [from, to].map((text) =>
        text === '.' ? current : text ? Number(text) : undefined,
      );
      if (!isSound || first > (last ?? first)) insert({ condition: SUM.SLPSYNERR, origins: [origin] });
      else if (from !== undefined || to !== undefined) start(origin, first, last);
      auditTrail = trail ?? auditTrail;
    } else {
      insert({ text: record.replace(/^</, ''), auditTrail: isAudited ? auditTrail : '' });
    }
  }
  const lastEdit = edits.at(-1);
  if (lastEdit) lastEdit.endsFile = true;
  return edits;
}
