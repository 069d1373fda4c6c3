/**
 * SYS$INPUT, SYS$OUTPUT, SYS$ERROR and SYS$COMMAND, and opening whatever a specification names as a stream.
 *
 * The four are logical names with an open file behind them. The process's own are in executive mode; DEFINE puts a
 * supervisor-mode one over that, and DEFINE/USER_MODE one that only the next image sees.
 */

import type { Stats } from 'node:fs';
import type { FileEntry } from '../../files/entry.ts';
import { fileCondition } from '../../files/host-errors.ts';
import type { FileName } from '../../files/names/file-name.ts';
import type { FileDefaults } from '../../files/names/file-system.ts';
import { DISK, isMailboxName, NULL_DEVICE_NAME, PIPE_DEVICE_NAME, TERMINAL_NAME } from '../../files/names/spec.ts';
import { excludeWriters } from '../../files/sharing.ts';
import { isSameFile } from '../../files/status.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { openRecords } from '../../rms/open.ts';
import { RecordWriter } from '../../rms/writer.ts';
import { upcase } from '../../system/bytes.ts';
import { type Condition, shown } from '../../system/condition.ts';
import { EXECUTIVE, type LogicalName, SUPERVISOR, USER } from '../../system/logicals/table.ts';
import { NULL_DEVICE, type PermanentFile, type RecordInput, type RecordOutput } from '../../system/streams.ts';
import { mailboxFile } from '../mailboxes/streams.ts';
import type { Process } from '../process.ts';
import { borrowedInput, borrowedOutput, deferredOutput, type TerminalDevice, terminalDevice } from './devices.ts';
import { openNamedPipe } from './named-pipe.ts';
import { windowTerminal } from './window-terminals.ts';

/** Outputs first, so that a fault in opening an input is reported in the right place. */
const STANDARD_STREAMS = ['SYS$OUTPUT', 'SYS$ERROR', 'SYS$COMMAND', 'SYS$INPUT'] as const;

export type StandardStream = (typeof STANDARD_STREAMS)[number];

export function isStandardStream(name: string): name is StandardStream {
  return (STANDARD_STREAMS as readonly string[]).includes(name);
}

function isOutput(name: StandardStream): boolean {
  return name === 'SYS$OUTPUT' || name === 'SYS$ERROR';
}

export function deviceOf({ input, output }: PermanentFile): string {
  const stream = output ?? input;
  if (stream?.mailbox) return stream.mailbox;
  if (stream?.isPipe) return PIPE_DEVICE_NAME;
  return stream?.isTerminal ? TERMINAL_NAME : stream === NULL_DEVICE ? NULL_DEVICE_NAME : DISK;
}

/** A logical name for an open file. It translates to the name of the file's device. */
export function permanentName(name: string, mode: number, file: PermanentFile): LogicalName {
  return {
    name,
    mode,
    file,
    get confine() {
      return mode !== EXECUTIVE || file.isLevelsOwn === true;
    },
    get equivalences() {
      return [{ text: `_${deviceOf(file)}:`, terminal: true, concealed: !this.confine }];
    },
  };
}

/** Runs a step on a file; if it fails, throws `message` for that file with the cause after it. */
export function explainFailure<Result>(
  message: Condition,
  name: FileName | FileEntry | string,
  step: () => Result,
): Result {
  try {
    return step();
  } catch (thrown) {
    const cause = fileCondition(thrown);
    const failure = message.with(String(name)).because(cause);
    // Unlike a utility, DCL leaves the cause in $STATUS.
    throw message.facility === 'CLI' ? failure.leaving(shown(cause.status)) : failure;
  }
}

/** Deletes the version that was made for an output, if nothing has been written to it and nobody has it open. */
function dropIfEmpty(name: FileName, made: Stats): void {
  const entry = made.isFile() ? name.first() : undefined;
  if (entry?.status.size !== 0 || !isSameFile(entry.status, made)) return;
  entry.change((versions) => versions.removeClosed([entry.version]));
}

interface Redirections {
  readonly generation: number;
  readonly input: LogicalName | undefined;
  readonly output: LogicalName | undefined;
}

export class Streams {
  readonly terminal: TerminalDevice;
  /** Files that were opened for a redirection, to be closed when no name leads to them. */
  private readonly opened = new Map<PermanentFile, { close(): void }>();
  /** Redirections that an outer command level will put back. */
  private readonly held: (LogicalName | undefined)[] = [];
  /** Those that a PIPE command will put back. */
  private readonly covered: Map<StandardStream, LogicalName | undefined>[] = [];
  private redirections: Redirections | undefined;

  constructor(private readonly process: Process) {
    this.terminal = terminalDevice(process);
    const { input, output, error } = this.terminal;
    this.bind('SYS$INPUT', { input });
    this.bind('SYS$OUTPUT', { input, output });
    this.bind('SYS$ERROR', { input, output: error });
    this.bind('SYS$COMMAND', { input, output });
  }

  get input(): RecordInput {
    return this.standard('SYS$INPUT').input ?? NULL_DEVICE;
  }

  get output(): RecordOutput {
    return this.standard('SYS$OUTPUT').output ?? NULL_DEVICE;
  }

  get error(): RecordOutput {
    return this.standard('SYS$ERROR').output ?? NULL_DEVICE;
  }

  get command(): RecordInput {
    return this.standard('SYS$COMMAND').input ?? NULL_DEVICE;
  }

  /** Sets the process's own file for a standard stream, and returns the one before. */
  bind(name: StandardStream, file: PermanentFile): PermanentFile | undefined {
    return this.process.logicals.define(permanentName(name, EXECUTIVE, file))?.file;
  }

  /** Opens a file and puts it behind a standard stream, as DEFINE does. Returns the name that it superseded. */
  redirect(name: StandardStream, spec: string, mode = SUPERVISOR): LogicalName | undefined {
    const file = isOutput(name) ? this.outputFile(spec, mode) : this.inputFile(spec);
    const superseded = this.process.logicals.define(permanentName(name, mode, file));
    this.closeRedirections();
    return superseded;
  }

  /** PIPE's `<`, `>` and `2>`, which last for one command. */
  async withRedirections<Result>(
    specs: ReadonlyMap<StandardStream, string>,
    run: () => Promise<Result>,
  ): Promise<Result> {
    const { level } = this.process.cli;
    const outer = new Map([...specs.keys()].map((name) => [name, this.redirection(name)]));
    this.covered.push(outer);
    try {
      const isOneFile = upcase(specs.get('SYS$OUTPUT') ?? '') === upcase(specs.get('SYS$ERROR') ?? '');
      // The input comes first, so that it is not the new version which `> NAME` makes.
      for (const name of ['SYS$INPUT', 'SYS$OUTPUT', 'SYS$ERROR'] as const) {
        const spec = specs.get(name);
        if (spec !== undefined) this.redirect(name, isOneFile && name === 'SYS$ERROR' ? 'SYS$OUTPUT' : spec);
      }
      return await run();
    } finally {
      // An EXIT has put back the outer level's input and output already.
      for (const [name, logical] of outer) {
        if (name === 'SYS$ERROR' || this.process.cli.level === level) this.restore(name, logical);
      }
      this.covered.pop();
    }
  }

  /** /OUTPUT on @ and CALL: the level's own SYS$OUTPUT is a file. Returns what puts the outer one back. */
  captureOutput(spec: string): () => void {
    const name = this.parse(spec, { default: '.LIS' }, CLI.OPENOUT);
    const device = this.device(name);
    const output = device ? undefined : this.openOutput(name);
    const outer = this.bind('SYS$OUTPUT', device ?? { output, isLevelsOwn: true });
    this.process.logicals.deassign('SYS$OUTPUT', SUPERVISOR);
    return () => {
      this.bind('SYS$OUTPUT', outer ?? this.terminal);
      output?.close();
    };
  }

  /** A command level starts with its own SYS$INPUT, and what it does to that or to SYS$OUTPUT ends with it. */
  enterLevel(): void {
    const { input, output } = this.levelRedirections();
    this.held.push(input, output);
    if (input) this.process.logicals.deassign(input.name, SUPERVISOR);
  }

  leaveLevel(): void {
    const now = this.levelRedirections();
    const output = this.held.pop();
    const input = this.held[this.held.length - 1];
    try {
      if (now.output !== output) this.restore('SYS$OUTPUT', output);
    } finally {
      this.held.pop();
      if (now.input !== input) this.restore('SYS$INPUT', input);
    }
  }

  /** Every CALL asks twice, so they are sought again only when the process's logical names have changed. */
  private levelRedirections(): Redirections {
    const { generation } = this.process.logicals;
    if (this.redirections?.generation !== generation)
      this.redirections = { generation, input: this.redirection('SYS$INPUT'), output: this.redirection('SYS$OUTPUT') };
    return this.redirections;
  }

  /** Opens the files that DEFINE/USER_MODE has named for the image that is starting. */
  openUserFiles(): void {
    const outputs = new Map<string, string>();
    for (const name of STANDARD_STREAMS) {
      const logical = this.process.logicals.process.get(name)?.[0];
      if (logical?.mode !== USER || logical.file) continue;
      const spec = logical.equivalences[0]?.text ?? '';
      this.process.logicals.deassign(name, USER);
      this.redirect(name, (isOutput(name) && outputs.get(upcase(spec))) || spec, USER);
      outputs.set(upcase(spec), name);
    }
  }

  /** Closes each redirection that no name leads to any more; or all of them. */
  closeRedirections(all = false): void {
    if (this.opened.size === 0) return;
    const names = STANDARD_STREAMS.flatMap((name) => this.process.logicals.process.get(name) ?? []);
    const covered = this.covered.flatMap((outer) => [...outer.values()]);
    const inUse = all ? [] : [...names, ...this.held, ...covered].map((logical) => logical?.file);
    for (const [file, stream] of this.opened) {
      if (inUse.includes(file)) continue;
      this.opened.delete(file);
      stream.close();
    }
  }

  /** The stream behind a name that is no disk file: the terminal, NL:, or a process-permanent file. */
  device({ spec }: FileName): PermanentFile | undefined {
    if (spec.file) return spec.file;
    if (spec.device === TERMINAL_NAME) return this.terminal;
    if (isMailboxName(spec.device)) return mailboxFile(this.process, spec.device);
    if (spec.device?.includes('TWA')) return windowTerminal(this.process, spec.device);
    return spec.device === NULL_DEVICE_NAME ? { input: NULL_DEVICE, output: NULL_DEVICE } : undefined;
  }

  /** Parses a specification; a fault in it becomes the cause of `message`. */
  parse(spec: string, defaults: FileDefaults, message: Condition): FileName {
    return explainFailure(message, upcase(spec), () => this.process.files.parse(spec, defaults));
  }

  /** Opens a file or device for reading. Closing it leaves a process-permanent file open. */
  openInput(name: FileName, message = CLI.OPENIN): RecordInput {
    return explainFailure(message, name, () => {
      const device = this.device(name);
      if (device && !device.input) throw RMS.FAC;
      const opened = device?.open?.(false);
      if (opened) return { ...borrowedInput(opened.input), close: opened.close };
      if (device?.input) return borrowedInput(device.input);
      return this.openEntry(name.find());
    });
  }

  /** Opens a file that has been found, for reading. */
  openEntry(entry: FileEntry, options: { stopsAtPresentEnd?: boolean } = {}): RecordInput {
    return entry.status.isFIFO() ? openNamedPipe(entry.path, this.process.interrupts) : openRecords(entry, options);
  }

  /** Opens a device, or makes a new version that others see at once, as befits a log or a listing. */
  openOutput(name: FileName, message = CLI.OPENOUT): RecordOutput {
    return explainFailure(message, name, () => {
      const device = this.device(name);
      if (device && !device.output) throw RMS.FAC;
      const opened = device?.open?.(true);
      if (opened) return { ...borrowedOutput(opened.output), close: opened.close };
      if (device?.output) return borrowedOutput(device.output);
      const draft = name.create();
      // What another writer added would be written over.
      excludeWriters(draft.descriptor);
      draft.commit();
      return new RecordWriter(draft.descriptor);
    });
  }

  private standard(name: StandardStream): PermanentFile {
    const mode = this.process.isInImage ? USER : SUPERVISOR;
    const names = this.process.logicals.process.get(name);
    return names?.find((logical) => logical.mode <= mode && logical.file)?.file ?? this.terminal;
  }

  private inputFile(spec: string): PermanentFile {
    const name = this.parse(spec, { default: '.DAT' }, CLI.OPENIN);
    const device = this.device(name);
    if (device) return device;
    const file = { input: this.openInput(name) };
    this.opened.set(file, file.input);
    return file;
  }

  private outputFile(spec: string, mode: number): PermanentFile {
    const name = this.parse(spec, { default: '.LOG' }, CLI.OPENOUT);
    const device = this.device(name);
    if (device) return device;
    // An image that writes nothing leaves no file.
    const open = (): RecordOutput => this.openOutput(name);
    const file = { output: mode === USER ? deferredOutput(open, (made) => dropIfEmpty(name, made)) : open() };
    this.opened.set(file, file.output);
    return file;
  }

  /** The supervisor-mode name that stands over a standard stream, if there is one. */
  redirection(name: StandardStream): LogicalName | undefined {
    return this.process.logicals.process.get(name)?.find((logical) => logical.mode === SUPERVISOR);
  }

  private restore(name: StandardStream, logical: LogicalName | undefined): void {
    if (this.redirection(name) === logical) return;
    if (logical) this.process.logicals.define(logical);
    else this.process.logicals.deassign(name, SUPERVISOR);
    this.closeRedirections();
  }
}
