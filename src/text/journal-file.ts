/** A journal as a file with versions, so that a new session never overwrites the journal of one that was cut short. */
import type { FileEntry } from '../files/entry.ts';
import { fileCondition } from '../files/host-errors.ts';
import type { FileName } from '../files/names/file-name.ts';
import type { Condition } from '../system/condition.ts';
import { Journal, type JournalContents, type JournalHeader } from './journal.ts';

/** Once it is open, nothing here throws: on a full disk editing goes on, and so do the attempts to write the records. */
export class JournalFile<Entry> {
  /** Told of the first failure. */
  onFailure: ((cause: Condition) => void) | undefined;

  private constructor(
    private readonly journal: Journal<Entry>,
    readonly entry: FileEntry,
  ) {}

  static create<Entry>(name: FileName, header: JournalHeader): JournalFile<Entry> {
    const draft = name.create();
    try {
      draft.mode = 0o600;
      return new JournalFile(Journal.create<Entry>(draft.path, header), draft.commit());
    } finally {
      draft.discard();
    }
  }

  static resume<Entry>(entry: FileEntry, contents: JournalContents<Entry>): JournalFile<Entry> {
    return new JournalFile(Journal.resume(entry.path, contents), entry);
  }

  add(record: Entry): void {
    this.attempt(() => this.journal.add(record));
  }

  flush(): void {
    this.attempt(() => this.journal.flush());
  }

  /** Leaves the file for a recovery. */
  close(): void {
    this.attempt(() => this.journal.close());
  }

  discard(): void {
    this.close();
    this.attempt(() => this.entry.delete());
  }

  private attempt(step: () => void): void {
    try {
      step();
    } catch (thrown) {
      const cause = fileCondition(thrown);
      this.onFailure?.(cause);
      this.onFailure = undefined;
    }
  }
}
