/**
 * The journal holds all that reached a session from outside, in order: commands, typed text, the lines of start-up and
 * included files, the date, a Ctrl/C. Everything of that sort is fetched through `SessionJournal.input`, so /RECOVER only
 * has to run the session again with the answers coming from the file. Nothing outside is touched meanwhile: no file is
 * written, and no XLATE command is run. Keypad mode is journaled as the nokeypad commands that its keys stand for.
 */
import * as v from 'valibot';
import type { FileName } from '../files/names/file-name.ts';
import { EDT } from '../generated/messages/edt.ts';
import { explainFailure } from '../process/streams/streams.ts';
import { tagged } from '../system/stored-json.ts';
import type { Waitable } from '../system/streams.ts';
import { type JournalHeader, readJournal } from '../text/journal.ts';
import { JournalFile } from '../text/journal-file.ts';

const LINES = v.nullable(v.array(v.string()));
const INTEGER = v.pipe(v.number(), v.integer());

/** docs/edt.md says what each means. */
const VALUES = {
  line: v.string(),
  change: v.string(),
  text: v.string(),
  reply: v.nullable(v.string()),
  file: LINES,
  outcome: v.string(),
  date: v.string(),
  width: INTEGER,
  key: LINES,
  xlate: v.string(),
  abort: INTEGER,
};

const ENTRY = tagged(VALUES);

type Kind = keyof typeof VALUES;
type Values = { [K in Kind]: v.InferOutput<(typeof VALUES)[K]> };
type Entry = v.InferOutput<typeof ENTRY>;

export class SessionJournal {
  private next = 0;

  /** With no file, this is /NOJOURNAL. */
  constructor(
    readonly file?: JournalFile<Entry>,
    private readonly past: readonly Entry[] = [],
  ) {}

  static create(name: FileName, header: JournalHeader): SessionJournal {
    return new SessionJournal(explainFailure(EDT.OPENOUT, name, () => JournalFile.create<Entry>(name, header)));
  }

  /** Opens a journal to be replayed and then added to. */
  static recover(name: FileName, { editor, fingerprint }: JournalHeader): SessionJournal {
    return explainFailure(EDT.OPENIN, name, () => {
      const entry = name.find();
      const contents = readJournal(entry.path, (value) => v.is(ENTRY, value));
      if (contents === 'another version') throw EDT.TEXT.with('the journal was written by another version of dcl');
      if (contents === 'not a journal' || contents.header.editor !== editor) {
        throw EDT.TEXT.with('the file is not an EDT journal');
      }
      if (contents.header.fingerprint !== fingerprint) {
        throw EDT.TEXT.with(`the journal was made from other text: ${contents.header.file || 'a new file'}`);
      }
      return new SessionJournal(JournalFile.resume(entry, contents), contents.records);
    });
  }

  /** What the next record to be replayed is, if there is one. */
  get upcoming(): Entry | undefined {
    return this.past[this.next];
  }

  skip(): void {
    this.next++;
  }

  /** Something from outside: the journal's next record while there is one, else what `fetch` gives, which is recorded. */
  async input<K extends Kind>(kind: K, fetch: () => Waitable<Values[K]>): Promise<Values[K]> {
    const { upcoming } = this;
    if (upcoming?.[0] === kind) {
      this.skip();
      return upcoming[1] as Values[K];
    }
    const value = await fetch();
    this.record(kind, value);
    return value;
  }

  record<K extends Kind>(kind: K, value: Values[K]): void {
    try {
      this.file?.add([kind, value] as Entry);
    } catch (thrown) {
      // An included file too large for one record is left out, and a recovery reads it again.
      if (!(thrown instanceof RangeError)) throw thrown;
    }
  }

  /** Due before waiting, and before a command that may take long. */
  flush(): void {
    this.file?.flush();
  }

  close(keep: boolean): void {
    if (keep) this.file?.close();
    else this.file?.discard();
  }
}
