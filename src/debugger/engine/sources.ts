/** Source files: where they are now, and their lines. */
import type { FileEntry } from '../../files/entry.ts';
import { fileCondition, unlessFailing } from '../../files/host-errors.ts';
import { DEBUG } from '../../generated/messages/debug.ts';
import type { Process } from '../../process/process.ts';
import { openRecords } from '../../rms/open.ts';
import type { Condition } from '../../system/condition.ts';
import { quoted } from '../../system/quoting.ts';
import type { Module } from './program/symbols.ts';

export interface SourceFile {
  readonly entry: FileEntry;
  readonly lines: readonly string[];
}

/** A line of source, as TYPE and the source displays know it. */
export interface SourcePosition {
  readonly module: Module;
  readonly file: string;
  readonly number: number;
}

export function expandTabs(text: string): string {
  let added = 0;
  return text.replace(/\t/g, (_, at: number) => {
    const width = 8 - ((at + added) % 8);
    added += width - 1;
    return ' '.repeat(width);
  });
}

export function numberedLine(number: number, text: string): string {
  return `${`${number}`.padStart(6)}: ${text}`;
}

export class Sources {
  /** The search lists of SET SOURCE, by module. That under the empty name is for all the others. */
  readonly directories = new Map<string, readonly string[]>();
  /** The line that was shown last. */
  last: SourcePosition | undefined;
  /** What `currentLine` last gave, if the program was there. */
  lastCurrent: SourcePosition | undefined;
  /** When the image was linked. */
  imageTime = Infinity;
  private readonly files = new Map<string, SourceFile>();

  constructor(
    private readonly process: Process,
    private readonly signal: (condition: Condition) => void,
  ) {}

  /** Makes the files be sought and read again. */
  forget(): void {
    this.files.clear();
  }

  open({ module, file }: Pick<SourcePosition, 'module' | 'file'>): SourceFile {
    const known = this.files.get(file);
    if (known) return known;
    const { files } = this.process;
    const original = files.parse(quoted(file));
    const nameAndType = files.fields(original.spec);
    const directories = this.directories.get(module.name) ?? this.directories.get('');
    const names = directories?.map((each) => files.parse(each, { default: nameAndType.name + nameAndType.type })) ?? [
      original,
    ];
    try {
      const entry =
        names.map((name) => unlessFailing(() => name.first())).find(Boolean) ?? (names[0] ?? original).find();
      const source = { entry, lines: readLines(entry) };
      this.files.set(file, source);
      if (entry.status.mtimeMs > this.imageTime) this.signal(DEBUG.SOURCENEW.with(`${entry}`));
      return source;
    } catch (thrown) {
      throw DEBUG.UNAOPNSRC.with(`${names[0]}`).because(fileCondition(thrown));
    }
  }
}

function readLines(entry: FileEntry): string[] {
  const reader = openRecords(entry);
  try {
    const lines: string[] = [];
    for (let line = reader.read(); line !== null; line = reader.read()) lines.push(line);
    return lines;
  } finally {
    reader.close();
  }
}
