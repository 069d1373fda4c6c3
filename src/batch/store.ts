/**
 * The queue file: a log with a line of JSON for each transaction, which every shell reads and appends to by itself.
 * A line counts once its line feed is there, so a kill at any moment leaves a transaction either whole or absent.
 * docs/batch.md has the format.
 */
import { closeSync, fdatasyncSync, fstatSync, fsyncSync, ftruncateSync, openSync, renameSync } from 'node:fs';
import { CLI } from '../generated/messages/cli.ts';
import { JBC } from '../generated/messages/jbc.ts';
import { readAt, writeAll } from '../system/descriptors.ts';
import { errorCode, makeFolders, native } from '../system/host.ts';
import { lock, PRIVATE } from './locks.ts';
import { type Entry, newQueue, type Outcome, type Prospect, prospectOf, type Queue } from './model.ts';
import { type Check, count, fields, isEntry, isOutcome, isQueue, optional, parseLine, text } from './shapes.ts';

const HEADER = /^dcl queues, format 1\n\d+\n/;
const LONGEST_HEADER = 64;
const HEADER_LINES = 2;

/** The log is written anew when it has this many lines more than twice what is needed. */
const SLACK = 500;
const OUTCOMES_KEPT = 500;

const NO_ENTRIES = new Map<number, Entry>();

interface Totals {
  lastNumber: number;
  /** Why Slurm could not be asked, the last time that it was tried. */
  slurmFault?: string | undefined;
}

type Change =
  | ['queue', Queue]
  | ['entry', Entry]
  | ['outcome', Outcome]
  | ['totals', Totals]
  | ['no queue', string]
  | ['no entry', number];

const SHAPES = new Map<unknown, Check>([
  ['queue', isQueue],
  ['entry', isEntry],
  ['outcome', isOutcome],
  ['totals', fields<Totals>({ lastNumber: count, slurmFault: optional(text) })],
  ['no queue', text],
  ['no entry', count],
]);

function isChange(item: unknown): item is Change {
  return Array.isArray(item) && (SHAPES.get(item[0])?.(item[1]) ?? false);
}

export class Store {
  readonly queues = new Map<string, Queue>();
  readonly entries = new Map<number, Entry>();
  /** How the latest jobs ended, for those who wait for them. */
  readonly outcomes = new Map<number, Outcome>();
  totals: Totals = { lastNumber: 0 };

  /** The entries again, by prospect and queue, so that a command need not look through all of them. */
  private readonly shelves = new Map<string, Map<number, Entry>>();
  private readonly path: string;
  /** Its second line tells one writing of the file from the next. Empty while there is no file. */
  private header = '';
  private offset = 0;
  private lines = 0;
  private isLocked = false;
  private changes: Change[] = [];
  private sequels: (() => void)[] = [];

  constructor(readonly folder: string) {
    this.path = `${folder}/queues.log`;
    this.forget();
  }

  /** Makes the folders, which only the user may enter. */
  create(): void {
    makeFolders(`${this.folder}/runs`, 0o700);
  }

  entriesOf({ name }: Pick<Queue, 'name'>): Entry[] {
    return [...this.entries.values()].filter(({ queue }) => queue === name);
  }

  /** Those of a queue's entries that have one prospect. */
  shelf(queue: string, prospect: Prospect): ReadonlyMap<number, Entry> {
    return this.shelves.get(`${prospect} ${queue}`) ?? NO_ENTRIES;
  }

  /** A queue is never deleted while it has entries. */
  queueOf(entry: Entry): Queue {
    return this.queues.get(entry.queue) as Queue;
  }

  /** Takes in what others have written. The queues and entries that they changed become new objects. */
  refresh(): void {
    let descriptor: number;
    try {
      descriptor = openSync(native(this.path), 'r');
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') throw error;
      if (this.header !== '') this.forget();
      return;
    }
    try {
      this.read(descriptor);
    } finally {
      closeSync(descriptor);
    }
  }

  /** Runs `action` on the latest state, while nobody else can change it. Calls may nest. */
  locked<Result>(action: () => Result): Result {
    if (this.isLocked) return action();
    const descriptor = openSync(native(`${this.folder}/queues.lock`), 'a', PRIVATE);
    try {
      this.isLocked = lock(descriptor, true);
      this.refresh();
      return action();
    } finally {
      this.isLocked = false;
      closeSync(descriptor);
    }
  }

  /** A transaction. All that `action` records is on the disk when this returns, and none of it if this throws. */
  change<Result>(action: () => Result): Result {
    return this.locked(() => {
      try {
        const result = action();
        if (this.changes.length > 0) this.commit();
        for (const sequel of this.sequels) sequel();
        return result;
      } catch (thrown) {
        // The action may have altered objects in place.
        this.forget();
        this.refresh();
        throw thrown;
      } finally {
        this.changes = [];
        this.sequels = [];
      }
    });
  }

  /** Within a transaction. */
  record(...change: Change): void {
    this.apply(change);
    this.changes.push(change);
  }

  /** Within a transaction: something to do once it is safe. */
  afterCommit(sequel: () => void): void {
    this.sequels.push(sequel);
  }

  private read(descriptor: number): void {
    const [header] = HEADER.exec(readAt(descriptor, 0, LONGEST_HEADER).toString('latin1')) ?? [];
    if (header === undefined) throw CLI.FORMAT.with(this.path);
    const { size } = fstatSync(descriptor);
    if (header !== this.header || size < this.offset) {
      this.forget();
      this.queues.clear();
      this.header = header;
      this.offset = header.length;
    }
    const lines = readAt(descriptor, this.offset, size - this.offset)
      .toString('latin1')
      .split('\n')
      .slice(0, -1);
    for (const [index, line] of lines.entries()) {
      const changes = parseLine(line);
      // A power cut can leave rubbish in a last line that was never reported as written.
      if (!changes && index === lines.length - 1) return;
      if (!changes || !this.replay(changes)) {
        // To go on without it could lose a job, or run one twice.
        const damage = JBC.DAMAGED.with(HEADER_LINES + this.lines + 1, this.path);
        this.forget();
        throw damage;
      }
      this.offset += line.length + 1;
      this.lines++;
    }
  }

  /** Returns whether the transaction is one that could have been written. */
  private replay(changes: unknown[]): boolean {
    if (!changes.every(isChange)) return false;
    for (const change of changes) this.apply(change);
    return changes.every(([kind, value]) => {
      if (kind === 'no queue') return this.entriesOf({ name: value }).length === 0;
      const entry = kind === 'entry' && this.entries.get(value.number);
      return !entry || (this.queues.has(entry.queue) && entry.number <= this.totals.lastNumber);
    });
  }

  private apply(change: Change): void {
    const [kind, value] = change;
    if (kind === 'queue') this.queues.set(value.name, value);
    else if (kind === 'entry') this.file(value.number, value);
    else if (kind === 'outcome') this.outcomes.set(value.number, value);
    else if (kind === 'totals') this.totals = value;
    else if (kind === 'no queue') this.queues.delete(value);
    else if (kind === 'no entry') this.file(value, undefined);
  }

  private file(number: number, entry: Entry | undefined): void {
    const labelOf = (each: Entry): string => `${prospectOf(each)} ${each.queue}`;
    const before = this.entries.get(number);
    if (before) this.shelves.get(labelOf(before))?.delete(number);
    if (entry) {
      this.entries.set(number, entry);
      this.shelves.set(labelOf(entry), (this.shelves.get(labelOf(entry)) ?? new Map()).set(number, entry));
    } else {
      this.entries.delete(number);
    }
  }

  private commit(): void {
    const needed = this.queues.size + this.entries.size;
    if (this.header === '' || this.lines > 2 * needed + SLACK) this.rewrite();
    else this.append(`${JSON.stringify(this.changes)}\n`);
  }

  private append(line: string): void {
    const descriptor = openSync(native(this.path), 'a');
    try {
      // A writer that was killed may have left part of a line.
      if (fstatSync(descriptor).size > this.offset) ftruncateSync(descriptor, this.offset);
      writeAll(descriptor, Buffer.from(line, 'latin1'));
      fdatasyncSync(descriptor);
    } catch (error) {
      ftruncateSync(descriptor, this.offset);
      throw error;
    } finally {
      closeSync(descriptor);
    }
    this.offset += line.length;
    this.lines++;
  }

  private rewrite(): void {
    for (const number of [...this.outcomes.keys()].slice(0, -OUTCOMES_KEPT)) this.outcomes.delete(number);
    const lines: Change[][] = [
      [['totals', this.totals]],
      ...[...this.queues.values()].map((queue): Change[] => [['queue', queue]]),
      ...[...this.entries.values()].map((entry): Change[] => [['entry', entry]]),
      [...this.outcomes.values()].map((outcome) => ['outcome', outcome]),
    ];
    const header = `dcl queues, format 1\n${Math.floor(Math.random() * 1e15)}\n`;
    const contents = header + lines.map((line) => `${JSON.stringify(line)}\n`).join('');
    const draft = native(`${this.folder}/queues.new`);
    const descriptor = openSync(draft, 'w', PRIVATE);
    try {
      writeAll(descriptor, Buffer.from(contents, 'latin1'));
      fdatasyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, native(this.path));
    syncFolder(this.folder);
    this.header = header;
    this.offset = contents.length;
    this.lines = lines.length;
  }

  /** Goes back to what there is before the first change: SYS$BATCH and SYS$PRINT. */
  private forget(): void {
    for (const map of [this.queues, this.entries, this.shelves, this.outcomes]) map.clear();
    for (const queue of [newQueue('SYS$BATCH', 'batch'), newQueue('SYS$PRINT', 'printer')]) {
      this.queues.set(queue.name, { ...queue, state: 'started', hasNode: true });
    }
    this.totals = { lastNumber: 0 };
    this.header = '';
    this.offset = 0;
    this.lines = 0;
  }
}

/** Makes a folder's new names last. */
export function syncFolder(folder: string): void {
  const descriptor = openSync(native(folder), 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
