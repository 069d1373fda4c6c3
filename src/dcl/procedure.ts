import { CLI } from '../generated/messages/cli.ts';
import { openRecords, type StoredFile } from '../rms/open.ts';
import type { Status } from '../system/condition.ts';
import { type RecordInput, readBlock, type Waitable } from '../system/streams.ts';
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

/** A compiled line takes some kilobytes. Past the first limit only lines that are reached again are kept. */
const LINES_KEPT_AT_ONCE = 500;
const MAXIMUM_LINES_KEPT = 50_000;

/** A command procedure's text, and each of its lines once that has been reached and compiled. */
export class Procedure {
  /** By the index of the command's first record. The last stands for the end of the file. */
  readonly lines: (Line | undefined)[];
  private knownOutline: Outline | undefined;
  private kept = 0;
  private readonly wasReached: Uint8Array;

  constructor(
    readonly records: readonly string[],
    /** The host file that it was read from. */
    readonly path?: string,
  ) {
    this.lines = new Array(records.length + 1).fill(undefined);
    this.wasReached = new Uint8Array(records.length + 1);
  }

  /** Keeps a line that has just been compiled, if that is worth its memory. */
  offer(index: number, line: Line): void {
    const limit = this.wasReached[index] ? MAXIMUM_LINES_KEPT : LINES_KEPT_AT_ONCE;
    this.wasReached[index] = 1;
    if (this.kept >= limit) return;
    this.lines[index] = line;
    this.kept++;
  }

  get outline(): Outline {
    this.knownOutline ??= new Outline([...commandEntries(this.records)]);
    return this.knownOutline;
  }

  static read(file: StoredFile): Procedure {
    const reader = openRecords(file);
    const text = new ProcedureText();
    try {
      for (let block = reader.readBlock(); block !== null; block = reader.readBlock()) text.add(block);
    } finally {
      reader.close();
    }
    return text.finish(file.path);
  }

  /** From an input that has to be waited for, which it closes. */
  static async receive(input: RecordInput): Promise<Procedure> {
    const text = new ProcedureText();
    try {
      for (let block = await readBlock(input); block !== null; block = await readBlock(input)) text.add(block);
    } finally {
      input.close();
    }
    return text.finish();
  }
}

/** Gathers a procedure's records, within the limits. */
class ProcedureText {
  private readonly records: string[] = [];
  private size = 0;

  add(block: string): void {
    if (this.size === 0 && isBinary(block)) throw CLI.BINARY;
    this.size += block.length;
    if (this.size > MAXIMUM_SIZE || this.records.length > MAXIMUM_RECORDS) throw CLI.TOOBIG;
    for (const record of block.slice(0, -1).split('\n')) this.records.push(record);
  }

  finish(path?: string): Procedure {
    if (this.records[0]?.startsWith('#!')) this.records[0] = '';
    return new Procedure(this.records, path);
  }
}

/** Procedures do hold escapes, bells and the odd null, but not so many that text would not have. */
function isBinary(start: string): boolean {
  const head = start.slice(0, 4096);
  const controls = head.match(/[\0-\x06\x10-\x19\x1c-\x1f\x7f]/g)?.length ?? 0;
  return controls > (head.startsWith('$') ? Math.max(8, head.length / 16) : head.length / 50);
}
