/**
 * A list of input files, in which each takes its device and directory from the one before.
 *
 * A link may name thousands, and parsing and finding each in full would take longer than linking them. So files that
 * differ only in their plain names share a run, and a long run finds its files in one reading of the directory.
 */
import type { FileEntry } from '../files/entry.ts';
import type { FileName } from '../files/names/file-name.ts';
import { isWildDirectory } from '../files/names/folder.ts';
import type { FileSpec } from '../files/names/spec.ts';
import type { Process } from '../process/process.ts';
import { upcase } from '../system/bytes.ts';
import type { Condition } from '../system/condition.ts';
import { attempt } from '../utility/whole-files.ts';

const PLAIN = /^([^"/]*[:\]>])?([\w$-]+)(\.\w+)?$/;
const LONG_RUN = 32;

class Run {
  length = 0;
  private entries: Map<string, FileEntry> | undefined;

  constructor(private readonly all: () => FileName) {}

  /** Undefined where the ordinary search must decide. */
  find(name: string): FileEntry | undefined {
    if (this.length < LONG_RUN) return undefined;
    this.entries ??= this.read();
    return this.entries.get(upcase(name));
  }

  private read(): Map<string, FileEntry> {
    const all = attempt(this.all);
    const isOnePlace = all?.elements.length === 1 && !isWildDirectory(all.spec.directory);
    const entries = (isOnePlace && attempt(() => [...all.search()])) || [];
    return new Map(entries.filter((entry) => !entry.showsCase).map((entry) => [upcase(entry.nameAndType.name), entry]));
  }
}

export class ListedFile {
  private parsed: FileName | undefined;

  constructor(
    private readonly parse: () => FileName,
    private readonly run?: Run,
    private readonly plainName = '',
  ) {}

  get name(): FileName {
    this.parsed ??= this.parse();
    return this.parsed;
  }

  /** The file, if its run has found it. */
  get entry(): FileEntry | undefined {
    return this.run?.find(this.plainName);
  }
}

export class FileList {
  /** RMS_RELATED_CONTEXT. */
  isSticky = true;
  private related: FileSpec | undefined;
  private lastPlace: string | undefined;
  private readonly runs = new Map<string, Run>();

  /** A fault in a specification becomes the cause of `message`. */
  constructor(
    private readonly process: Process,
    private readonly message: Condition,
  ) {}

  add(spec: string, defaultType: string): ListedFile {
    const { process, message } = this;
    const related = this.isSticky ? this.related : undefined;
    const parse = (text: string): FileName => process.streams.parse(text, { default: defaultType, related }, message);
    const [, place = '', name, type = ''] = PLAIN.exec(spec) ?? [];
    const isPlain = name !== undefined && this.isSticky && (spec !== name || !process.logicals.translate(name));
    if (isPlain && (place === '' || place === this.lastPlace)) {
      const key = `${place}*${type || defaultType}`;
      const run = this.runs.get(key) ?? new Run(() => parse(key));
      this.runs.set(key, run);
      run.length++;
      return new ListedFile(() => parse(spec), run, name);
    }
    const file = new ListedFile(() => parse(spec));
    if (this.isSticky && !file.name.spec.file) this.moveTo(file.name, process.files.parseSyntax(spec), place);
    return file;
  }

  private moveTo({ spec }: FileName, written: FileSpec, place: string): void {
    const earlier = this.related;
    const { device = earlier?.device, root = written.device ? undefined : earlier?.root } = written;
    // A logical name brings its own directory.
    const directory = written.directory ?? (written.device && spec.given.directory ? undefined : earlier?.directory);
    this.related = { device, root, directory };
    this.lastPlace = place;
    this.runs.clear();
  }
}
