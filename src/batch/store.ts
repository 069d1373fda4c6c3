/**
 * The queue file: a log with a line for each transaction, which every shell reads and appends to by itself.
 * docs/batch.md has the format.
 */
import { closeSync, openSync } from 'node:fs';
import * as v from 'valibot';
import { JBC } from '../generated/messages/jbc.ts';
import { ChangeLog, type LogFormat } from '../system/change-log.ts';
import { makeFolders, native } from '../system/host.ts';
import { parseJson, tagged, wholeNumber } from '../system/stored-json.ts';
import { lock, PRIVATE } from './locks.ts';
import {
  ENTRY,
  type Entry,
  newQueue,
  OUTCOME,
  type Outcome,
  type Prospect,
  prospectOf,
  QUEUE,
  type Queue,
} from './model.ts';

const FORMAT: LogFormat = {
  mark: 'dcl queues, format 1\n',
  isStamped: true,
  isDurable: true,
  slack: 500,
  mode: PRIVATE,
};
const OUTCOMES_KEPT = 500;

const NO_ENTRIES = new Map<number, Entry>();

const TOTALS = v.object({
  lastNumber: wholeNumber(),
  /** Why Slurm could not be asked, the last time that it was tried. */
  slurmFault: v.optional(v.string()),
});

const CHANGE = tagged({
  queue: QUEUE,
  entry: ENTRY,
  outcome: OUTCOME,
  totals: TOTALS,
  'no queue': v.string(),
  'no entry': wholeNumber(),
});

const TRANSACTION = v.array(CHANGE);

type Totals = v.InferOutput<typeof TOTALS>;
type Change = v.InferOutput<typeof CHANGE>;

export class Store {
  readonly queues = new Map<string, Queue>();
  readonly entries = new Map<number, Entry>();
  /** How the latest jobs ended, for those who wait for them. */
  readonly outcomes = new Map<number, Outcome>();
  totals: Totals = { lastNumber: 0 };

  /** The entries again, by prospect and queue, so that a command need not look through all of them. */
  private readonly shelves = new Map<string, Map<number, Entry>>();
  private readonly log: ChangeLog;
  private isLocked = false;
  private changes: Change[] = [];
  private sequels: (() => void)[] = [];

  constructor(readonly folder: string) {
    this.log = new ChangeLog(`${folder}/queues.log`, FORMAT, {
      restart: () => this.clear(),
      take: (line, number, isLast) => this.take(line, number, isLast),
    });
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
    if (!this.log.read() && this.log.isKnown) this.forget();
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

  private take(line: string, number: number, isLast: boolean): boolean {
    const changes = parseJson(line);
    // A power cut can leave rubbish in a last line that was never reported as written.
    if (isLast && !Array.isArray(changes)) return false;
    if (v.is(TRANSACTION, changes) && this.replay(changes)) return true;
    // To go on without it could lose a job, or run one twice.
    this.forget();
    throw JBC.DAMAGED.with(number, this.log.path);
  }

  /** Returns whether the transaction is one that could have been written. */
  private replay(changes: Change[]): boolean {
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
    this.log.write(this.changes, this.queues.size + this.entries.size, () => this.snapshot());
  }

  /** The transactions that make the present state from nothing. The oldest outcomes are dropped. */
  private snapshot(): Change[][] {
    for (const number of [...this.outcomes.keys()].slice(0, -OUTCOMES_KEPT)) this.outcomes.delete(number);
    return [
      [['totals', this.totals]],
      ...[...this.queues.values()].map((queue): Change[] => [['queue', queue]]),
      ...[...this.entries.values()].map((entry): Change[] => [['entry', entry]]),
      [...this.outcomes.values()].map((outcome) => ['outcome', outcome]),
    ];
  }

  private clear(): void {
    for (const map of [this.queues, this.entries, this.shelves, this.outcomes]) map.clear();
    this.totals = { lastNumber: 0 };
  }

  /** Goes back to what there is before the first change: SYS$BATCH and SYS$PRINT. */
  private forget(): void {
    this.clear();
    for (const queue of [newQueue('SYS$BATCH', 'batch'), newQueue('SYS$PRINT', 'printer')]) {
      this.queues.set(queue.name, { ...queue, state: 'started', hasNode: true });
    }
    this.log.forget();
  }
}
