/**
 * Subprocesses, for SPAWN, PIPE and any utility. One is another `Process` in this Node, with a copy of its owner's context.
 *
 *     const status = await runSubprocess(process, { command: 'DIRECTORY', output });
 *     const status = await runSubprocess(process);            // a prompt, until LOGOUT
 *
 *     const commands = new Pipe();                            // one that stays, and is sent its commands
 *     const subprocess = new Subprocess(process, { input: commands, output });
 *     commands.put('SHOW TIME');
 *     await subprocess.stop();
 */
import { CommandTable } from '../../cld/table.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { SS } from '../../generated/messages/ss.ts';
import { type Status, shown } from '../../system/condition.ts';
import { LogicalNames } from '../../system/logicals/names.ts';
import { EXECUTIVE, USER } from '../../system/logicals/table.ts';
import { NULL_DEVICE, type RecordInput, type RecordOutput, type Waitable } from '../../system/streams.ts';
import { type Heritage, inheritState, Process, perProcess } from '../process.ts';
import { permanentName } from '../streams/streams.ts';
import { Pipe, PipeInput } from './pipe.ts';

const MAXIMUM_NESTING = 32;
/** A family of subprocesses that is refused this often, at this depth or more, is taken to be running away. */
const RUNAWAY = { refusals: 10, nesting: 4 };

const refusals = perProcess(() => ({ count: 0 }));

/** The streams that are given stay the caller's, to close when the subprocess has ended. */
export interface SubprocessOptions {
  /** A DCL command, or work to do in the new process. Without one it takes commands from its input. */
  command?: string | ((process: Process) => Waitable<Status>) | undefined;
  /** Whether to go on to take commands from the input after `command`. */
  converses?: boolean;
  /** SYS$INPUT and SYS$COMMAND. The default is the owner's SYS$INPUT, or in a procedure its SYS$COMMAND. */
  input?: RecordInput | Pipe | undefined;
  /** The default is the owner's. */
  output?: RecordOutput | undefined;
  /** The default is `output` if that is given, and else the owner's. */
  error?: RecordOutput | undefined;
  name?: string | undefined;
  prompt?: string | undefined;
  withheld?: readonly Heritage[];
  /** For PIPE: the owner's SYS$COMMAND and verbs stay in force. */
  isPartOfCommand?: boolean;
  /** Whether the owner runs no command until this has ended, so that its symbols need not all be copied. */
  holdsOwner?: boolean;
  /** /TRUSTED: allowed in a captive login, since the user has no say in its commands. */
  isTrusted?: boolean;
}

/** Runs a subprocess to its end, or until it gives the terminal back with ATTACH. */
export async function runSubprocess(owner: Process, options: SubprocessOptions = {}): Promise<Status> {
  return (await new Subprocess(owner, options).wait()) ?? SS.NORMAL.status;
}

export class Subprocess {
  readonly process: Process;
  /** Gives the final status, once the process has been run down. It never rejects. */
  readonly ended: Promise<Status>;
  /** The final status; undefined while the process lives. */
  status: Status | undefined;
  private isStopped = false;

  /** Creates the process, which starts when the caller next waits. Throws if its name is bad or there are too many. */
  constructor(
    private readonly owner: Process,
    options: SubprocessOptions = {},
  ) {
    this.process = createProcess(owner, options);
    connect(owner, this.process, options);
    owner.cli.startIn(this.process);
    owner.job.add(this.process);
    owner.subprocesses.add(this);
    this.ended = Promise.resolve().then(() => this.live(options));
  }

  /** Undefined for the first process of a job. */
  static of(process: Process): Subprocess | undefined {
    return [...(process.parent?.subprocesses ?? [])].find((each) => each.process === process);
  }

  /** Lends the subprocess the terminal until it ends. Undefined if ATTACH brought the terminal back before that. */
  async wait(): Promise<Status | undefined> {
    const { owner } = this;
    const { job } = owner;
    const hadTerminal = job.hasTerminal(owner);
    await job.lendTerminal(owner, async (returned) => {
      await waitForSubprocesses(owner, [this], Promise.race([this.ended, returned]));
      // It may have been stopped by a process that it gave the terminal to.
      if (hadTerminal && !job.hasTerminal(owner)) await owner.interrupts.waitFor(returned);
    });
    return this.status;
  }

  /** Deletes the process, with its own subprocesses and any program that it is running. */
  stop(): Promise<Status> {
    if (this.isStopped || this.status !== undefined) return this.ended;
    this.isStopped = true;
    this.process.interrupts.raise('HANGUP');
    for (const subprocess of this.process.subprocesses) void subprocess.stop();
    return this.ended;
  }

  private async live({ command, converses = command === undefined }: SubprocessOptions): Promise<Status> {
    const { process, owner } = this;
    const { cli } = process;
    if (command !== undefined && !this.isStopped) {
      await (typeof command === 'string' ? cli.execute(command) : cli.perform(() => command(process)));
    }
    if (converses && !this.isStopped) await cli.converse();
    if (this.isStopped) process.status = shown(SS.ABORT.status);
    await process.runDown();
    this.status = process.status;
    owner.subprocesses.delete(this);
    owner.job.remove(process);
    return process.status;
  }
}

/**
 * Waits for `work` while some subprocesses have the terminal. Ctrl/Y suspends them and CONTINUE resumes them; if the
 * owner's command is abandoned instead, they are stopped.
 */
export async function waitForSubprocesses<Result>(
  owner: Process,
  subprocesses: readonly Subprocess[],
  work: Promise<Result>,
): Promise<Result> {
  const processes = subprocesses.map(({ process }) => process);
  const setAwaited = (isAwaited: boolean): void => {
    for (const process of processes) owner.job.setAwaited(process, isAwaited);
  };
  setAwaited(true);
  try {
    return await owner.interrupts.waitFor(work, {
      pause: () => processes.forEach(({ interrupts }) => void interrupts.suspend()),
      resume: () => processes.forEach(({ interrupts }) => void interrupts.resume()),
    });
  } catch (thrown) {
    await Promise.all(subprocesses.map((subprocess) => subprocess.stop()));
    throw thrown;
  } finally {
    setAwaited(false);
  }
}

/** A recursion that branches and ignores errors would meet the limits billions of times, so it is stopped at its root. */
function checkLimits(owner: Process): void {
  const line: Process[] = [];
  for (let process = owner; process.parent; process = process.parent) line.unshift(process);
  if (line.length < MAXIMUM_NESTING && !owner.job.isFull) return;
  const [root] = line;
  if (root && line.length >= RUNAWAY.nesting && ++refusals(root).count >= RUNAWAY.refusals) {
    void Subprocess.of(root)?.stop();
  }
  throw SS.EXPRCLM;
}

function createProcess(owner: Process, options: SubprocessOptions): Process {
  const { job, terminal } = owner;
  const { name, withheld = [] } = options;
  if (name !== undefined) job.checkName(name);
  if (owner.isCaptive && !options.isTrusted && !options.isPartOfCommand) throw CLI.CAPTSPAWN;
  checkLimits(owner);
  const logicals = new LogicalNames(owner.logicals.store, owner.logicals.job);
  if (!withheld.includes('logicalNames')) logicals.inherit(owner.logicals);
  else for (const logical of owner.logicals.process.get('TT') ?? []) logicals.define(logical);
  const commandTable = new CommandTable(options.isPartOfCommand ? owner.commandTable : owner.commandTable.original);
  const process = new Process({ terminal, logicals, commandTable, parent: owner, pid: job.newPid() });
  process.name = name ?? job.newName();
  process.mode = owner.mode;
  process.isCaptive = owner.isCaptive;
  process.prompt = options.prompt ?? owner.prompt;
  process.messageParts = { ...owner.messageParts };
  Object.assign(process.verify, owner.verify);
  process.interrupts.controlY = owner.interrupts.controlY;
  process.interrupts.controlT = owner.interrupts.controlT;
  process.files.inherit(owner.files);
  if (!withheld.includes('symbols')) process.symbols.borrow(owner.symbols);
  if (!options.holdsOwner) process.symbols.settle();
  inheritState(owner, process, withheld);
  return process;
}

/** A procedure's data lines cannot be shared with another process. */
export function inheritedInput({ streams, cli, mode }: Process): RecordInput {
  const isDataLines = cli.level.procedureName !== '' && !streams.redirection('SYS$INPUT');
  if (!isDataLines) return streams.input;
  return mode === 'INTERACTIVE' ? streams.command : NULL_DEVICE;
}

function connect(owner: Process, process: Process, options: SubprocessOptions): void {
  const { streams, interrupts, logicals } = process;
  // A read must wait in the process that makes it, where an interrupt can reach it.
  const own = (input: RecordInput | Pipe): RecordInput => {
    if (input instanceof Pipe) return input.readEnd(interrupts);
    if (input instanceof PipeInput) return own(input.pipe);
    return input.isTerminal ? streams.terminal.input : input;
  };
  const input = own(options.input ?? inheritedInput(owner));
  const commands = options.isPartOfCommand ? own(owner.streams.command) : input;
  const { output = owner.streams.output, error = options.output ?? owner.streams.error } = options;
  const reply = commands.isTerminal ? streams.terminal.output : output;
  streams.bind('SYS$INPUT', { input });
  streams.bind('SYS$COMMAND', { input: commands, output: reply });
  streams.bind('SYS$OUTPUT', { input: output.isTerminal ? streams.terminal.input : undefined, output });
  streams.bind('SYS$ERROR', { input: error.isTerminal ? streams.terminal.input : undefined, output: error });
  const piped = input instanceof PipeInput ? input : owner.logicals.process.get('SYS$PIPE')?.[0]?.file?.input;
  if (piped) logicals.define(permanentName('SYS$PIPE', EXECUTIVE, { input: own(piped) }));
  // The owner's DEFINE/USER_MODE has been copied, and must not stand over a pipe or a file that was asked for.
  if (options.input) logicals.deassign('SYS$INPUT', USER);
  if (options.output) logicals.deassign('SYS$OUTPUT', USER);
  interrupts.backlog = output.backlog?.bind(output);
}
