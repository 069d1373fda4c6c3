/** What the debugger does when the program has stopped: eventpoints, exceptions, and the program's end. */

import { DEBUG } from '../../generated/messages/debug.ts';
import { readFault } from '../../image/traceback.ts';
import { asCondition, type Condition, FATAL, severityOf } from '../../system/condition.ts';
import { knownMessage, messageFor } from '../../system/messages/catalog.ts';
import type { Debuggee } from './debuggee.ts';
import type { Eventpoint, Watch } from './eventpoint.ts';
import type { Halt } from './events.ts';
import { isTrue } from './expressions/evaluate.ts';
import { formatScalar, formatValue, isAggregate } from './expressions/format.ts';
import { activeContexts } from './expressions/names.ts';
import type { Operand } from './expressions/operand.ts';
import { splitCommands } from './expressions/syntax.ts';
import type { Stop } from './gdb/gdb.ts';
import { codeName, componentAt, previousInstruction, stopName } from './places.ts';
import { completeCall } from './program/calls.ts';
import type { Program } from './program/program.ts';

/** `go`: a DO clause has ended with GO, so a step in progress is given up. */
export type Verdict = Halt | 'pass' | 'go';

/** The statuses that the run-time library gives the host's signals. Arithmetic faults go by their codes. */
const FAULTS: Record<string, number> = { SIGSEGV: 0xc, SIGBUS: 0xc, SIGABRT: 0x434, SIGILL: 0x43c, SIGFPE: 0x484 };
const FLOATING_FAULTS: Record<number, number> = { 3: 0x494, 4: 0x48c };
const SENT_WITH_VALUE = -1;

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
    private readonly debuggee: Debuggee,
    private readonly program: Program,
  ) {}

  async examine(stop: Stop): Promise<Verdict> {
    const { debuggee, program } = this;
    debuggee.exception = undefined;
    debuggee.currentScope = 0;
    if (program.state !== 'stopped') return this.ended();
    if (stop.reason === 'signal') return stop.signal in FAULTS || program.signalled ? this.faulted(stop) : 'pass';
    if (stop.pc === program.readyAddress && program.calls.length > 0) return this.returned();
    const points = debuggee.eventpoints.active;
    for (const point of points) if (point.watch) await this.watched(point, point.watch);
    const here = points.filter(({ watch, addresses }) => !watch && addresses.includes(program.pc));
    // Tracepoints are reported before breakpoints.
    for (const point of here.sort((a, b) => Number(a.kind === 'break') - Number(b.kind === 'break'))) {
      const { visibleThread } = program.gdb;
      if (typeof point.thread === 'number' && point.thread !== visibleThread) continue;
      const where = (): string =>
        point.thread ? `for %TASK ${visibleThread}` : `at ${stopName(debuggee, program.pc)}`;
      const text = (): string => (point.occasion ? `${point.occasion} ${where()}` : point.name);
      await this.trigger(point, () => this.report(point, text()));
    }
    return this.verdict;
  }

  private async ended(): Promise<Verdict> {
    const { debuggee } = this;
    const status = await this.program.status();
    debuggee.signal(DEBUG.EXITSTATUS.with(messageFor(status).formatLine()));
    for (const point of debuggee.eventpoints.active.filter(({ event }) => event === 'TERMINATING')) {
      await this.trigger(point, () => this.report(point, 'on termination'));
    }
    return { reason: 'ended', status };
  }

  private async returned(): Promise<Verdict> {
    const { settings } = this.debuggee;
    const result = await completeCall(this.program);
    const shown = result ? formatScalar(result.type, result.value, settings.outputRadix) : undefined;
    if (shown) this.debuggee.emit({ kind: 'returned', value: shown });
    return { reason: 'returned' };
  }

  /** An exception always stops the program, as one that is not handled does on VMS. */
  private async faulted(stop: Stop): Promise<Verdict> {
    const { debuggee, program } = this;
    const { signalled } = program;
    program.signalled = undefined;
    const condition = signalled ?? (await faultAt(program, stop));
    debuggee.exception = condition;
    debuggee.signal(condition);
    if (signalled && severityOf(signalled.status) < FATAL) await this.leaveLibrary();
    // A condition that the program raises itself comes from within a library.
    const [caller] = signalled || stop.signal === 'SIGABRT' ? await activeContexts(program) : [];
    const resumption = caller && (await program.frames())[caller.level]?.pc;
    // No code follows a call that cannot return.
    const after = resumption && (program.lineAt(resumption) ? resumption : resumption - 1);
    const place = after ? `preceding ${codeName(debuggee, after)}` : `at ${codeName(debuggee, stop.pc)}`;
    if (after) this.sourceAddress = after;
    const points = debuggee.eventpoints.active.filter(({ event }) => event === 'EXCEPTION' || event === 'UNHANDLED');
    for (const point of points) {
      await this.trigger(point, () => this.report(point, `${point.name} ${place}`));
    }
    if (this.verdict !== 'pass') return this.verdict;
    this.report(undefined, `on unhandled exception ${place}`);
    return { reason: 'exception', condition };
  }

  private report(point: Eventpoint | undefined, description: string, action = point?.kind ?? 'break'): void {
    const showsSource = !point?.hidesSource && !this.hasShownSource;
    this.hasShownSource ||= showsSource;
    const source = showsSource ? this.program.lineAt(this.sourceAddress ?? this.program.pc) : undefined;
    this.debuggee.emit({ kind: 'eventpoint', action, description, point, source });
  }

  private haltAt(point: Eventpoint): Halt {
    const { exception } = this.debuggee;
    if (exception) return { reason: 'exception', condition: exception };
    return point.isInitial ? { reason: 'entry' } : { reason: point.watch ? 'watchpoint' : 'breakpoint', point };
  }

  private async trigger(point: Eventpoint, report: () => void | Promise<void>): Promise<void> {
    const { debuggee, program } = this;
    if (!point.isActive || (point.maximumDepth && (await program.gdb.depth()) > point.maximumDepth)) return;
    if (point.after > 0 && --point.after > 0) return;
    if (!(await this.holds(point))) return;
    if (point.isTemporary) await debuggee.eventpoints.remove(point);
    if (!point.isSilent) await report();
    if (point.kind !== 'trace') this.verdict = this.haltAt(point);
    if (point.action === undefined) return;
    // A last GO is left to the caller, or each round of `DO (EXAMINE X; GO)` would nest within the one before.
    const commands = splitCommands(point.action, debuggee.settings.language);
    const endsWithGo = /^\s*GO?\s*$/i.test(commands.at(-1) ?? '');
    const { moves } = program;
    for (const [at, command] of commands.entries()) {
      const isLast = at === commands.length - 1;
      debuggee.emit({ kind: 'command', text: command, isLast });
      if (!isLast || !endsWithGo) await debuggee.common.frontEnd.perform(command, debuggee.number);
    }
    if (endsWithGo && debuggee.program === program) this.verdict = 'go';
    else if (program.moves !== moves || debuggee.program !== program)
      this.verdict = debuggee.halt ?? this.haltAt(point);
  }

  /** A condition that cannot be evaluated counts as true. */
  private async holds({ when }: Eventpoint): Promise<boolean> {
    try {
      return !when || (await isTrue(this.debuggee, when.condition));
    } catch (thrown) {
      this.debuggee.signal(asCondition(thrown));
      return true;
    }
  }

  private async watched(point: Eventpoint, watch: Watch): Promise<void> {
    const { debuggee, program } = this;
    if (watch.depth && (await program.gdb.depth()) < watch.depth) {
      debuggee.signal(DEBUG.WATCHVAR.with(`${watch.operand.name}`));
      debuggee.signal(DEBUG.WATCHCAN);
      return debuggee.eventpoints.remove(point);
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
        const source = point.hidesSource ? undefined : program.lineAt(writer);
        debuggee.emit({
          kind: 'watched',
          name,
          writer: codeName(debuggee, writer),
          oldValue: old,
          newValue: now,
          source,
        });
        this.hasShownSource = false;
        this.report(point, `at ${codeName(debuggee, program.pc)}`, kind);
      }
    });
  }

  /** A change that `strcpy` or a READ statement makes is reported when the library's routine has returned. */
  private async leaveLibrary(): Promise<void> {
    const { debuggee, program } = this;
    while (program.state === 'stopped' && !program.symbols.routineAt(program.pc)) {
      const [caller] = await activeContexts(program);
      if (!caller || caller.level === 0 || (await debuggee.letRun(caller.level - 1)).reason === 'signal') return;
    }
  }

  /** The components that differ, with their values. */
  private async changes(whole: Watch['operand'], before: Buffer, after: Buffer) {
    const { debuggee } = this;
    const radix = debuggee.settings.outputRadix;
    const changes: { name: string; old: string; now: string }[] = [];
    const shown = (part: Operand): Promise<string> => formatValue(debuggee, part, radix);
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
