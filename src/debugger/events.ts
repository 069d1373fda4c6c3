/** What the debugger says and does when the program has stopped: eventpoints, exceptions, and the program's end. */

import { DEBUG } from '../generated/messages/debug.ts';
import { readFault } from '../image/traceback.ts';
import { asCondition, type Condition, FATAL, severityOf } from '../system/condition.ts';
import { knownMessage, messageFor } from '../system/messages/catalog.ts';
import type { Eventpoint, Watch } from './eventpoints.ts';
import type { Stop } from './gdb/gdb.ts';
import { isTrue } from './language/evaluate.ts';
import { formatScalar, formatValue, isAggregate } from './language/format.ts';
import { activeContexts } from './language/names.ts';
import type { Operand } from './language/operand.ts';
import { splitCommands } from './language/syntax.ts';
import { codeName, componentAt, previousInstruction, stopName } from './places.ts';
import { completeCall } from './program/calls.ts';
import type { Program } from './program/program.ts';
import type { Session } from './session.ts';

/** `go`: a DO clause has ended with GO, so a step in progress is given up. */
export type Verdict = 'halt' | 'pass' | 'go';

/** The statuses that the run-time library gives the host's signals. Arithmetic faults go by their codes. */
const FAULTS: Record<string, number> = { SIGSEGV: 0xc, SIGBUS: 0xc, SIGABRT: 0x434, SIGILL: 0x43c, SIGFPE: 0x484 };
const FLOATING_FAULTS: Record<number, number> = { 3: 0x494, 4: 0x48c };
const SENT_WITH_VALUE = -1;

/** Prints the source line at an address. A missing file is no reason to give up a command. */
export function showSource({ sources, console, program }: Session, address: number): void {
  const line = program?.lineAt(address);
  try {
    if (line) sources.print(line);
  } catch (thrown) {
    console.signal(asCondition(thrown));
  }
}

async function faultAt(program: Program, { signal, pc }: Stop): Promise<Condition> {
  const { code, address, value } = await program.gdb.signalFacts();
  const known = (signal === 'SIGFPE' ? FLOATING_FAULTS[code] : undefined) ?? FAULTS[signal] ?? 0;
  const status = code === SENT_WITH_VALUE && knownMessage(value) ? value : known;
  const flags = await program.gdb.register('ps');
  return readFault([status, 0, code > 0 ? address : 0, pc, flags].map((fact) => `${BigInt.asUintN(64, BigInt(fact))}`))
    .condition;
}

/** One stop of the program. Its source line is shown once, however many events there are at it. */
export class Arrival {
  private hasShownSource = false;
  private sourceAddress: number | undefined;
  private verdict: Verdict = 'pass';

  constructor(
    private readonly session: Session,
    private readonly program: Program,
  ) {}

  async examine(stop: Stop): Promise<Verdict> {
    const { session, program } = this;
    session.exception = undefined;
    session.currentScope = 0;
    if (program.state !== 'stopped') return this.ended();
    if (stop.reason === 'signal') return stop.signal in FAULTS || program.signalled ? this.faulted(stop) : 'pass';
    if (stop.pc === program.readyAddress && program.calls.length > 0) return this.returned();
    const points = session.eventpoints.active;
    for (const point of points) if (point.watch) await this.watched(point, point.watch);
    const here = points.filter(({ watch, addresses }) => !watch && addresses.includes(program.pc));
    // Tracepoints are reported before breakpoints.
    for (const point of here.sort((a, b) => Number(a.kind === 'break') - Number(b.kind === 'break'))) {
      const text = (): string =>
        point.occasion ? `${point.occasion} at ${stopName(session, program.pc)}` : point.name;
      await this.trigger(point, () => this.report(point, text()));
    }
    return this.verdict;
  }

  private async ended(): Promise<Verdict> {
    const { session } = this;
    session.console.signal(DEBUG.EXITSTATUS.with(messageFor(await this.program.status()).formatLine()));
    for (const point of session.eventpoints.active.filter(({ event }) => event === 'TERMINATING')) {
      await this.trigger(point, () => session.console.print(`${point.kind} on termination`));
    }
    return 'halt';
  }

  private async returned(): Promise<Verdict> {
    const { console, settings } = this.session;
    const result = await completeCall(this.program);
    const shown = result ? formatScalar(result.type, result.value, settings.outputRadix) : undefined;
    if (shown) console.print(`value returned is ${shown}`);
    return 'halt';
  }

  /** An exception always stops the program, as one that is not handled does on VMS. */
  private async faulted(stop: Stop): Promise<Verdict> {
    const { session, program } = this;
    const { signalled } = program;
    program.signalled = undefined;
    session.exception = signalled ?? (await faultAt(program, stop));
    session.console.signal(session.exception);
    if (signalled && severityOf(signalled.status) < FATAL) await this.leaveLibrary();
    // A condition that the program raises itself comes from within a library.
    const [caller] = signalled || stop.signal === 'SIGABRT' ? await activeContexts(program) : [];
    const resumption = caller && (await program.frames())[caller.level]?.pc;
    // No code follows a call that cannot return.
    const after = resumption && (program.lineAt(resumption) ? resumption : resumption - 1);
    const place = after ? `preceding ${codeName(session, after)}` : `at ${codeName(session, stop.pc)}`;
    if (after) this.sourceAddress = after;
    const points = session.eventpoints.active.filter(({ event }) => event === 'EXCEPTION' || event === 'UNHANDLED');
    for (const point of points) {
      await this.trigger(point, () => this.report(point, `${point.name} ${place}`));
    }
    if (this.verdict !== 'pass') return this.verdict;
    this.report({ kind: 'break' }, `on unhandled exception ${place}`);
    return 'halt';
  }

  private report({ kind, hidesSource }: Pick<Eventpoint, 'kind' | 'hidesSource'>, text: string): void {
    const { session } = this;
    session.console.print(`${kind} ${text}`);
    if (hidesSource || this.hasShownSource || !session.settings.step.source) return;
    this.hasShownSource = true;
    showSource(session, this.sourceAddress ?? this.program.pc);
  }

  private async trigger(point: Eventpoint, report: () => void | Promise<void>): Promise<void> {
    const { session, program } = this;
    if (!point.isActive || (point.maximumDepth && (await program.gdb.depth()) > point.maximumDepth)) return;
    if (point.after > 0 && --point.after > 0) return;
    if (!(await this.holds(point))) return;
    if (point.isTemporary) await session.eventpoints.remove(point);
    if (!point.isSilent) await report();
    if (point.kind !== 'trace') this.verdict = 'halt';
    if (point.action === undefined) return;
    // A last GO is left to the caller, or each round of `DO (EXAMINE X; GO)` would nest within the one before.
    const commands = splitCommands(point.action, session.settings.isFortran);
    const endsWithGo = /^\s*GO?\s*$/i.test(commands.at(-1) ?? '');
    const { moves } = program;
    for (const [at, command] of commands.entries()) {
      const isLast = at === commands.length - 1;
      if (session.settings.output.VERIFY) session.console.print(` ${command}${isLast ? '' : ';'}`);
      if (!isLast || !endsWithGo) await session.execute(command);
    }
    if (endsWithGo && session.program === program) this.verdict = 'go';
    else if (program.moves !== moves || session.program !== program) this.verdict = 'halt';
  }

  /** A condition that cannot be evaluated counts as true. */
  private async holds({ when }: Eventpoint): Promise<boolean> {
    try {
      return !when || (await isTrue(this.session, when.condition));
    } catch (thrown) {
      this.session.console.signal(asCondition(thrown));
      return true;
    }
  }

  private async watched(point: Eventpoint, watch: Watch): Promise<void> {
    const { session, program } = this;
    const { console } = session;
    if (watch.depth && (await program.gdb.depth()) < watch.depth) {
      console.signal(DEBUG.WATCHVAR.with(`${watch.operand.name}`));
      console.signal(DEBUG.WATCHCAN);
      return session.eventpoints.remove(point);
    }
    const read = (): Promise<Buffer> => program.gdb.read(watch.operand.address, watch.bytes.length);
    const { lastLook } = watch;
    watch.lastLook &&= program.pc;
    if ((await read()).equals(watch.bytes)) return;
    await this.leaveLibrary();
    const before = watch.bytes;
    const after = await read();
    watch.bytes = after;
    await this.trigger(point, async () => {
      const routine = program.symbols.routineAt(program.pc);
      // After a call that has returned, the last line to begin was not the one that wrote.
      const isLastLine =
        lastLook && (program.symbols.routineAt(lastLook) === routine || program.pc <= (routine?.body ?? 0));
      const writer = isLastLine ? lastLook : await previousInstruction(program, program.pc);
      const kind = point.kind === 'trace' ? 'trace' : 'break';
      // As on VMS, each component has a whole report, and the last comes first.
      for (const { name, old, now } of (await this.changes(watch.operand, before, after)).reverse()) {
        console.print(`watch of ${name} at ${codeName(session, writer)}`);
        if (!point.hidesSource && session.settings.step.source) showSource(session, writer);
        console.print(`   old value: ${old}`, `   new value: ${now}`);
        this.hasShownSource = false;
        this.report({ ...point, kind }, `at ${codeName(session, program.pc)}`);
      }
    });
  }

  /** A change that `strcpy` or a READ statement makes is reported when the library's routine has returned. */
  private async leaveLibrary(): Promise<void> {
    const { session, program } = this;
    while (program.state === 'stopped' && !program.symbols.routineAt(program.pc)) {
      const [caller] = await activeContexts(program);
      if (!caller || caller.level === 0 || (await session.letRun(caller.level - 1)).reason === 'signal') return;
    }
  }

  /** The components that differ, with their values. */
  private async changes(whole: Watch['operand'], before: Buffer, after: Buffer) {
    const { session } = this;
    const radix = session.settings.outputRadix;
    const changes: { name: string; old: string; now: string }[] = [];
    const shown = (part: Operand): Promise<string> => formatValue(session, part, radix);
    for (let offset = 0; offset < after.length; offset++) {
      if (before[offset] === after[offset]) continue;
      const partIn = (bytes: Buffer): Operand =>
        isAggregate(whole.type) ? componentAt({ ...whole, bytes }, whole.address + offset, true) : { ...whole, bytes };
      const part = partIn(after);
      changes.push({ name: `${part.name}`, old: await shown(partIn(before)), now: await shown(part) });
      offset = Math.max(offset, (part.address ?? 0) - whole.address + part.type.size - 1);
    }
    return changes;
  }
}
