/**
 * The input files of a utility: its list of specifications, each taking defaults from the one before, with wildcards
 * expanded and the common qualifiers applied.
 *
 *     const selection = new Selection(command, process, { notFound: SEARCH.OPENIN, default: '.LIS' });
 *     for await (const input of selection) {
 *       await selection.attempt(SEARCH.READERR, input, () => scan(input.open(SEARCH.OPENIN)));
 *     }
 *     return selection.status ?? SS.NORMAL.status;
 *
 * It honours whichever of /BEFORE, /SINCE, /CREATED, /MODIFIED, /BACKUP, /EXPIRED, /EXCLUDE, /BY_OWNER and /CONFIRM
 * the verb defines. A file that is missing is reported, and the rest of the list goes on.
 */

import { fstatSync } from 'node:fs';
import type { Command, Item } from '../cld/command.ts';
import type { FileEntry } from '../files/entry.ts';
import { fileCondition } from '../files/host-errors.ts';
import type { FileName } from '../files/names/file-name.ts';
import type { FileSpec } from '../files/names/spec.ts';
import { fileStatus, isSameFile } from '../files/status.ts';
import { RMS } from '../generated/messages/rms.ts';
import type { Process } from '../process/process.ts';
import { explainFailure } from '../process/streams/streams.ts';
import { RecordWriter } from '../rms/writer.ts';
import { upcase } from '../system/bytes.ts';
import { type Condition, type Status, succeeded, worse } from '../system/condition.ts';
import type { RecordInput, RecordOutput, Waitable } from '../system/streams.ts';
import { Confirmation } from './confirmation.ts';
import { criteria, type FileTest, isGiven } from './criteria.ts';

export interface SelectionOptions {
  /** The utility's SEARCHFAIL or OPENIN, which is given the specification and the cause. */
  notFound: Condition;
  /** Takes the place of the report of a specification that gave no file. */
  onNotFound?: (spec: string, cause: Condition) => void;
  /** The parameter's label; INPUT unless given. If it was left out, the default stands for it. */
  parameter?: string;
  /** What the first specification leaves out, as `.LIS` or `*.*;*`. Its version serves the whole list. */
  default?: string;
  /** Given each specification before the search. It may put another in its place, or throw to pass it over. */
  prepare?: (name: FileName) => FileName;
  /** A test of the utility's own, which comes before /CONFIRM. */
  accept?: (entry: FileEntry) => boolean;
  /** What /CONFIRM asks, before ` [N]:`. Without this the utility calls `confirm` itself, if it has the qualifier. */
  question?: (input: Input) => string;
  /** Refuses the terminal, NL: and open files, where only a file on disk will do. */
  diskOnly?: boolean;
  /** Leaves out the directories, pipes and devices that a wildcard matches, as having no contents. True unless given. */
  skipsDirectories?: boolean;
  /** Where the listing goes. A wildcard passes that file by, and its name means the version before a new one. */
  output?: RecordOutput | undefined;
}

/** One file or device that was selected. */
export class Input {
  constructor(
    readonly process: Process,
    /** The element of the list, with its positional qualifiers. Undefined if the parameter was left out. */
    readonly item: Item | undefined,
    /** The specification that found it. */
    readonly name: FileName,
    /** Undefined for a device, such as SYS$INPUT. */
    readonly entry: FileEntry | undefined,
  ) {}

  /** For a selection that is `diskOnly`. */
  get file(): FileEntry {
    if (!this.entry) throw RMS.DEV;
    return this.entry;
  }

  /** Opens it for reading records. A failure is thrown as the cause of `message`, the utility's OPENIN. */
  open(message: Condition): RecordInput {
    const { entry } = this;
    if (!entry) return this.process.streams.openInput(this.name, message);
    return explainFailure(message, `${entry}`, () =>
      this.process.streams.openEntry(entry, { stopsAtPresentEnd: true }),
    );
  }

  /** The full specification. */
  toString(): string {
    return `${this.entry ?? this.name}`;
  }
}

export class Selection {
  /** The worst failure that has been reported, marked as shown. */
  status: Status | undefined;
  /** How many files the search has found, whether or not the qualifiers let them through. */
  found = 0;
  private readonly confirmation: Confirmation;

  constructor(
    private readonly command: Command,
    private readonly process: Process,
    private readonly options: SelectionOptions,
  ) {
    this.confirmation = new Confirmation(process, isGiven(command, 'CONFIRM'));
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Input> {
    for await (const inputs of this.byName()) yield* inputs;
  }

  /** The same files, with the versions of a name together, unless each has to be confirmed. */
  async *byName(): AsyncGenerator<Input[]> {
    const { question } = this.options;
    for (const { item, name } of this.specifications()) {
      const isWanted = criteria(item ?? this.command, this.process);
      for (const entries of this.search(name)) {
        await this.process.interrupts.checkpoint();
        const wanted = entries
          .flatMap((entry) => this.besideOutput(entry, name))
          .filter((entry) => this.admits(entry, name, isWanted));
        const inputs = wanted.map((entry) => new Input(this.process, item, name, entry));
        while (question && this.confirmation.isAsking && inputs.length > 0 && !this.confirmation.hasQuit) {
          const input = inputs.shift() as Input;
          if (await this.confirm(question(input))) yield [input];
        }
        if (this.confirmation.hasQuit) return;
        if (inputs.length > 0) yield inputs;
      }
    }
  }

  /** Asks, if the command has /CONFIRM. After QUIT or Ctrl/Z no more files are selected. */
  confirm(question: string): Waitable<boolean> {
    return this.confirmation.ask(question);
  }

  /** Prints a message, and keeps its status if it is the worst failure so far. */
  report(condition: Condition): void {
    const status = this.process.signal(condition);
    if (!succeeded(status)) this.status = worse(this.status ?? status, status);
  }

  /**
   * Runs the work on one file, and tells whether it went well. A failure is reported: as it is if it comes from the
   * same utility as `message`, and otherwise as the cause of `message` for that file.
   */
  async attempt(message: Condition, file: { toString(): string }, work: () => Waitable<unknown>): Promise<boolean> {
    try {
      await work();
      return true;
    } catch (thrown) {
      this.report(failureOn(file, message, thrown));
      return false;
    }
  }

  private *specifications(): Generator<{ item: Item | undefined; name: FileName }> {
    const { files } = this.process;
    const { parameter = 'INPUT', prepare = (name) => name } = this.options;
    const items = this.command.items(parameter);
    let sticky = files.parseSyntax(this.options.default ?? '');
    for (const item of items.length > 0 ? items : [undefined]) {
      let name: FileName;
      try {
        const parsed = files.parse(item?.text ?? '', { default: sticky });
        if (parsed.isOnDisk) sticky = stickyDefaults(sticky, files.parseSyntax(item?.text ?? ''), parsed);
        name = prepare(parsed);
      } catch (thrown) {
        this.fail(upcase(item?.text ?? ''), fileCondition(thrown));
        continue;
      }
      yield { item, name };
    }
  }

  /** The versions of each name that is found; or, for a device, one undefined. */
  private *search(name: FileName): Generator<(FileEntry | undefined)[]> {
    const wantsAllVersions = name.elements.every(({ version }) => version === '*');
    try {
      if (this.process.streams.device(name)) {
        if (this.options.diskOnly) throw RMS.DEV;
        yield [undefined];
        return;
      }
      const versions: FileEntry[] = [];
      for (const entry of name.search((spec, cause) => this.fail(spec, cause))) {
        versions.push(entry);
        if (!wantsAllVersions || entry.version <= (entry.versions?.list.at(-1)?.number ?? 1)) yield versions.splice(0);
      }
    } catch (thrown) {
      this.fail(`${name}`, fileCondition(thrown));
    }
  }

  private besideOutput(entry: FileEntry | undefined, name: FileName): (FileEntry | undefined)[] {
    const { output } = this.options;
    // SYS$OUTPUT is only borrowed. A log that it leads to has more in it than this listing, and may be asked for.
    const isNew = output instanceof RecordWriter;
    const descriptor = entry && output && (isNew || name.isWild) ? output.descriptor : undefined;
    if (!entry || descriptor === undefined || !isSameFile(fileStatus(entry.path), fstatSync(descriptor)))
      return [entry];
    return name.isWild ? [] : [entry.predecessor ?? entry];
  }

  private admits(entry: FileEntry | undefined, name: FileName, isWanted: FileTest): boolean {
    const { skipsDirectories = true, accept } = this.options;
    try {
      if (entry && skipsDirectories && name.isWild && !entry.status.isFile()) return false;
      this.found++;
      return !entry || (isWanted(entry) && (accept?.(entry) ?? true));
    } catch (thrown) {
      this.fail(`${entry}`, fileCondition(thrown));
      return false;
    }
  }

  private fail(spec: string, cause: Condition): void {
    const { notFound, onNotFound } = this.options;
    if (cause.facility === notFound.facility) this.report(cause);
    else if (onNotFound) onNotFound(spec, cause);
    else this.report(notFound.with(spec).because(cause));
  }
}

/**
 * What a specification hands on to the next of its list: all but its version. A search list is handed on by name, so
 * that the next file is sought in all its places too.
 */
function stickyDefaults(before: FileSpec, written: FileSpec, { spec, elements }: FileName): FileSpec {
  const { given } = spec;
  const isWholeName = written.name !== undefined && given.name === undefined;
  const { device, root, directory } = isWholeName ? { ...written, device: upcase(written.name ?? '') } : written;
  const translated = { device: spec.concealedAs ?? given.device, root: spec.concealedAs ? undefined : given.root };
  const place =
    elements.length > 1
      ? { device: device ?? before.device, root: device ? root : before.root, directory }
      : { ...(given.device ? translated : { device: before.device, root: before.root }), directory: given.directory };
  return {
    ...place,
    directory: place.directory ?? (elements.length > 1 && device ? undefined : before.directory),
    name: given.name ?? before.name,
    type: given.type ?? before.type,
    version: before.version,
  };
}

/** `message` for the file, with what was thrown as its cause. A message of the utility's own stands alone. */
export function failureOn(file: { toString(): string }, message: Condition, thrown: unknown): Condition {
  const cause = fileCondition(thrown);
  return cause.facility === message.facility ? cause : message.with(`${file}`).because(cause);
}
