/**
 * Which file is a session's journal. It is NAME.JOU, as on VMS. But A.C and A.H would share that, so while it belongs
 * to a file of another type, the journal is NAME_TYPE.JOU.
 */
import type { FileEntry } from '../files/entry.ts';
import { unlessFailing } from '../files/host-errors.ts';
import type { FileName } from '../files/names/file-name.ts';
import type { FileSpec } from '../files/names/spec.ts';
import type { Process } from '../process/process.ts';
import { upcase } from '../system/bytes.ts';
import { type JournalHeader, peekHeader } from '../text/journal.ts';
import { attempt } from '../utility/whole-files.ts';

/** What a header says of the edited file's type. Older headers have no details, and for a new file no name either. */
function typeIn({ file, details }: JournalHeader): string | undefined {
  return details?.type === undefined ? /\.([^.;\]]*);\d+$/.exec(upcase(file))?.[1] : `${details.type}`;
}

function headerOf(entry: FileEntry): JournalHeader | undefined {
  return entry.status.isFile() ? unlessFailing(() => peekHeader(entry.path)) : undefined;
}

export class JournalNames {
  constructor(
    private readonly process: Process,
    private readonly usual: FileName,
    private readonly edited: FileSpec,
    private readonly header: JournalHeader,
  ) {}

  forNewSession(): FileName {
    const entry = attempt(() => this.usual.first());
    const other = entry && headerOf(entry);
    const isTaken = other !== undefined && typeIn(other) !== typeIn(this.header);
    return (isTaken && attempt(() => this.named(this.longName))) || this.usual;
  }

  /** The latest journal of this file, and of its present text if there is one. Failing that, the usual name. */
  forRecovery(): FileName {
    const entries = [this.usual.spec.name, this.longName].flatMap(
      (name) => attempt(() => [...this.named(name, '*').search()]) ?? [],
    );
    const own = entries
      .toSorted((a, b) => b.status.mtimeMs - a.status.mtimeMs)
      .map((entry) => ({ entry, header: headerOf(entry) }))
      .filter(({ header }) => header && (typeIn(header) ?? typeIn(this.header)) === typeIn(this.header));
    const best = own.find(({ header }) => header?.fingerprint === this.header.fingerprint) ?? own[0];
    if (!best || best.entry.path === this.usual.first()?.path) return this.usual;
    return this.named(best.entry.nameAndType.name, `${best.entry.version}`);
  }

  private get longName(): string {
    return `${this.edited.name ?? ''}_${this.edited.type ?? ''}`;
  }

  private named(name: string | undefined, version?: string): FileName {
    return this.process.files.parse({ name, version, keepsCase: this.edited.keepsCase }, { default: `${this.usual}` });
  }
}
