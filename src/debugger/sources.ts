/** Source files: where they are now, and their lines. */

import type { FileEntry } from '../files/entry.ts';
import { fileCondition, unlessFailing } from '../files/host-errors.ts';
import { DEBUG } from '../generated/messages/debug.ts';
import { openRecords } from '../rms/open.ts';
import { quoted } from '../system/quoting.ts';
import { searchList } from './language/names.ts';
import type { Module } from './program/symbols.ts';
import type { Session } from './session.ts';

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
  /** What `current` last gave, if the program was there. */
  lastCurrent: SourcePosition | undefined;
  private readonly files = new Map<string, SourceFile>();

  constructor(private readonly session: Session) {}

  /** The line that the current scope has reached; before the program has begun, its first. */
  async current(): Promise<SourcePosition | undefined> {
    const program = this.session.needProgram();
    const [{ scope, level } = { scope: undefined, level: 0 }] = await searchList(this.session);
    const frame = (await program.frames())[level];
    const isActive = frame && scope?.routine && program.scopeOf(frame)?.routine === scope.routine;
    const start = scope?.routine?.body ?? scope?.module.lines[0]?.address ?? 0;
    // A caller's PC is just past its call.
    const line = program.lineAt(isActive ? frame.pc - Math.sign(level) : start);
    this.lastCurrent = isActive ? line : undefined;
    return program.state === 'stopped' ? line : undefined;
  }

  /** Makes the files be sought and read again. */
  forget(): void {
    this.files.clear();
  }

  open({ module, file }: Pick<SourcePosition, 'module' | 'file'>): SourceFile {
    const known = this.files.get(file);
    if (known) return known;
    const { files } = this.session.process;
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
      const image = this.session.program?.activation.image.entry;
      if (image && entry.status.mtimeMs > image.status.mtimeMs)
        this.session.console.signal(DEBUG.SOURCENEW.with(`${entry}`));
      return source;
    } catch (thrown) {
      throw DEBUG.UNAOPNSRC.with(`${names[0]}`).because(fileCondition(thrown));
    }
  }

  /** Prints a line, within the margins. */
  print(position: SourcePosition): void {
    const { left, right } = this.session.settings.margins;
    const text = this.open(position).lines[position.number - 1];
    if (text === undefined) throw DEBUG.NOLINXXX.with(position.number, position.module.name);
    this.last = position;
    this.session.console.print(numberedLine(position.number, expandTabs(text).slice(left - 1, right)));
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
