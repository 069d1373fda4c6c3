import { CLI } from '../generated/messages/cli.ts';
import { openRecords, type StoredFile } from '../rms/open.ts';
import type { Status } from '../system/condition.ts';
import type { Waitable } from '../system/streams.ts';
import { commandEntries, Outline } from './outline.ts';

/** A compiled command. It gives the new $STATUS, or UNCHANGED. */
export type Operation = () => Waitable<Status>;

export interface Line {
  readonly run: Operation;
  /** The same under SET VERIFY. */
  readonly echoed: Operation;
  /** The record after the command. */
  readonly next: number;
}

const MAXIMUM_SIZE = 1 << 26;
const MAXIMUM_RECORDS = 1_000_000;

/** A command procedure's text, and each of its lines once that has been reached and compiled. */
export class Procedure {
  /** By the index of the command's first record. The last stands for the end of the file. */
  readonly lines: (Line | undefined)[];
  private knownOutline: Outline | undefined;

  constructor(readonly records: readonly string[]) {
    this.lines = new Array(records.length + 1).fill(undefined);
  }

  get outline(): Outline {
    this.knownOutline ??= new Outline([...commandEntries(this.records)]);
    return this.knownOutline;
  }

  static read(file: StoredFile): Procedure {
    const reader = openRecords(file);
    const records: string[] = [];
    try {
      for (let size = 0, block = reader.readBlock(); block !== null; block = reader.readBlock()) {
        if (size === 0 && isBinary(block)) throw CLI.BINARY;
        size += block.length;
        if (size > MAXIMUM_SIZE || records.length > MAXIMUM_RECORDS) throw CLI.TOOBIG;
        for (const record of block.slice(0, -1).split('\n')) records.push(record);
      }
    } finally {
      reader.close();
    }
    if (records[0]?.startsWith('#!')) records[0] = '';
    return new Procedure(records);
  }
}

/** Procedures do hold escapes, bells and the odd null, but not so many that text would not have. */
function isBinary(start: string): boolean {
  const head = start.slice(0, 4096);
  const controls = head.match(/[\0-\x06\x10-\x19\x1c-\x1f\x7f]/g)?.length ?? 0;
  return controls > (head.startsWith('$') ? Math.max(8, head.length / 16) : head.length / 50);
}
