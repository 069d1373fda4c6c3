/**
 * The stack machine that runs TPU programs.
 *
 * `execute` is a plain loop, and calls between procedures do not use JavaScript's stack. It stops when the program is
 * done, or when it has a promise to wait for: from a built-in such as READ_KEY, or from the pause that it takes every
 * few milliseconds so that Ctrl/C can be seen. `run` waits, and starts it again.
 *
 * An error does not unwind anything. The failed operation is given a result, the procedure's handler runs if there is
 * one, and the program goes on with the next instruction.
 */

import { TPU } from '../../generated/messages/tpu.ts';
import { Condition, severityOf, WARNING } from '../../system/condition.ts';
import { keywordOfCondition } from '../keywords.ts';
import { capture } from '../search/patterns.ts';
import type { Session } from '../session.ts';
import { type Cell, ElementCell, living, TpuArray, type Value } from '../values.ts';
import { type Argument, type Builtin, invoke, type Result, Signal } from './builtin.ts';
import { Branches, Frame, Routine } from './frame.ts';
import { BINARY_OPERATORS, binary, UNARY_OPERATORS, unary } from './operators.ts';
import { Op, type Program } from './program.ts';
import { Global } from './symbols.ts';

/** Thrown by ABORT and Ctrl/C, to end every program that is running. */
export class Abort {}

const STATEMENTS_BETWEEN_CHECKS = 200;
const MOST_FRAMES = 20_000;
/** Programs run by built-ins, such as EXECUTE, do nest on JavaScript's stack. */
const MOST_ENTRIES = 200;
const LONGEST_TRACEBACK = 40;

export class Machine {
  frame: Frame | undefined = undefined;
  readonly stack: Argument[] = [];
  /** What ERROR, ERROR_TEXT and ERROR_LINE give. */
  lastError: { condition: Condition; line: number } | undefined = undefined;
  /** Set to 0 to have the next statement look for Ctrl/C and breakpoints. */
  countdown = STATEMENTS_BETWEEN_CHECKS;

  private readonly routines = new WeakMap<Program, Routine>();
  private entries = 0;
  /** The result of the operation in progress, should it fail. */
  private failure: Value = 0;

  constructor(private readonly tpu: Session) {}

  async run(program: Program): Promise<Value> {
    if (this.entries >= MOST_ENTRIES) this.abort(TPU.STACKOVER);
    const { frame: caller, stack } = this;
    const floor = stack.length;
    this.enter(program, 0, true);
    this.entries++;
    try {
      while (this.frame !== caller) {
        try {
          const waiting = this.execute();
          if (waiting) await waiting;
        } catch (thrown) {
          this.recover(thrown);
        }
      }
      return stack.pop() as Value;
    } finally {
      this.entries--;
      this.frame = caller;
      stack.length = floor;
    }
  }

  private execute(): Promise<void> | undefined {
    const { stack } = this;
    for (;;) {
      const frame = this.frame as Frame;
      const { routine, cells } = frame;
      const code = routine.code.instructions;
      let at = frame.address;
      // Whatever can fail or leave this frame first stores `at`, which by then is the next instruction's address.
      while (this.frame === frame) {
        const operand = code[at + 1] as number;
        switch (code[at] as Op) {
          case Op.STATEMENT: {
            frame.line = operand;
            frame.address = at += 2;
            const waiting = --this.countdown <= 0 ? this.check(frame) : undefined;
            if (waiting) return waiting;
            break;
          }
          case Op.CONSTANT:
            stack.push(routine.constants[operand]);
            at += 2;
            break;
          case Op.OMITTED:
            stack.push(undefined);
            at++;
            break;
          case Op.POP:
            stack.pop();
            at++;
            break;
          case Op.LOCAL:
            stack.push(living((cells[operand] as Cell).value));
            at += 2;
            break;
          case Op.SET_LOCAL:
            (cells[operand] as Cell).value = stack.pop() as Value;
            at += 2;
            break;
          case Op.LOCAL_CELL:
            stack.push(cells[operand]);
            at += 2;
            break;
          case Op.GLOBAL:
          case Op.GLOBAL_CELL: {
            const global = routine.globals[operand] as Global;
            const asCell = code[at] === Op.GLOBAL_CELL;
            frame.address = at += 2;
            if (global.kind === 'variable' || global.kind === 'constant')
              stack.push(asCell ? global : living(global.value));
            else if (asCell && !global.procedure) stack.push(global);
            else this.call(frame, global, 0);
            break;
          }
          case Op.SET_GLOBAL:
            (routine.globals[operand] as Global).value = stack.pop() as Value;
            at += 2;
            break;
          case Op.ELEMENT:
          case Op.ELEMENT_CELL:
          case Op.SET_ELEMENT:
            frame.address = at + 1;
            this.element(frame, code[at++] as Op);
            break;
          case Op.BOX:
            if (!isCell(stack[stack.length - 1])) stack.push({ value: stack.pop() as Value });
            at++;
            break;
          case Op.CALL:
            frame.address = at += 3;
            this.call(frame, routine.globals[operand] as Global, code[at - 1] as number);
            break;
          case Op.BUILTIN: {
            frame.address = at += 4;
            frame.builtin = routine.code.builtins[operand] as string;
            const waiting = this.builtin(
              routine.builtins[operand] as Builtin,
              code[at - 2] as number,
              code[at - 1] === 1,
            );
            if (waiting) return waiting;
            break;
          }
          case Op.UNARY:
            frame.address = at += 2;
            frame.builtin = UNARY_OPERATORS[operand] as string;
            stack.push(unary(operand, stack.pop() as Value));
            break;
          case Op.BINARY: {
            frame.address = at += 2;
            frame.builtin = BINARY_OPERATORS[operand] as string;
            this.failure = 0;
            const right = stack.pop() as Value;
            stack.push(binary(operand, stack.pop() as Value, right));
            break;
          }
          case Op.CAPTURE: {
            frame.address = ++at;
            frame.builtin = '@';
            const cell = stack.pop() as Cell;
            stack.push(capture(stack.pop() as Value, cell));
            break;
          }
          case Op.JUMP:
            at = operand;
            break;
          case Op.JUMP_IF:
            at = isTrue(stack.pop()) ? operand : at + 2;
            break;
          case Op.JUMP_UNLESS:
            at = isTrue(stack.pop()) ? at + 2 : operand;
            break;
          case Op.CASE: {
            const address = (routine.tables[operand] as Branches).find(stack.pop() as Value);
            at = address < 0 ? at + 2 : address;
            break;
          }
          case Op.SET_RESULT:
            frame.result = stack.pop() as Value;
            at++;
            break;
          case Op.RESUME:
            at = frame.resume?.address ?? 0;
            frame.line = frame.resume?.line ?? 0;
            frame.resume = undefined;
            break;
          case Op.RETURN:
          case Op.RETURN_VALUE:
          case Op.GIVE_UP:
            if (code[at] === Op.GIVE_UP) this.giveUp(frame);
            else this.leave(frame, code[at] === Op.RETURN ? frame.result : (stack.pop() as Value));
            if (frame.isEntry) return undefined;
            break;
          default:
            this.abort();
        }
      }
    }
  }

  private builtin(target: Builtin, count: number, wanted: boolean): Promise<void> | undefined {
    const { stack } = this;
    const first = stack.length - count;
    this.failure = target.failure ?? null;
    let result: Result | undefined;
    try {
      if (target.pure && !wanted) throw TPU.NEEDTOASSIGN;
      result = invoke(this.tpu, target, stack, first, count);
    } finally {
      // A built-in that has started a program has that program's values above its own, until it is done.
      if (!(result instanceof Promise)) while (stack.length > first) stack.pop();
    }
    if (result instanceof Promise) return this.finish(result, target, first, wanted);
    this.keep(result, wanted);
    return undefined;
  }

  private async finish(pending: Promise<unknown>, target: Builtin, first: number, wanted: boolean): Promise<void> {
    const result = await pending.finally(() => {
      this.stack.length = first;
      this.failure = target.failure ?? null;
    });
    this.keep(result, wanted);
    if (this.tpu.interrupted) this.countdown = 0;
  }

  private keep(result: unknown, wanted: boolean): void {
    if (result === undefined && wanted) throw TPU.NORETURNVALUE;
    this.stack.push(result as Value);
  }

  private element(frame: Frame, op: Op): void {
    const { stack } = this;
    const value = op === Op.SET_ELEMENT ? (stack.pop() as Value) : null;
    const index = stack.pop() as Value;
    const array = stack.pop();
    try {
      if (!(array instanceof TpuArray)) throw TPU.NOTARRAY;
      if (op === Op.SET_ELEMENT) array.set(index, value);
      else if (op === Op.ELEMENT) stack.push(array.get(index));
      else stack.push(new ElementCell(array, array.key(index)));
    } catch (thrown) {
      frame.builtin = '';
      // An assignment leaves nothing on the stack, even when it fails.
      throw thrown instanceof Condition ? new Signal(thrown, op === Op.SET_ELEMENT ? undefined : null) : thrown;
    }
  }

  private call(frame: Frame, global: Global, count: number): void {
    const { stack } = this;
    const array = living(global.value);
    const code = global.procedure?.code;
    if (global.procedure && code && count >= code.required && count <= code.parameters) {
      if (frame.depth >= MOST_FRAMES) this.abort(TPU.STACKOVER);
      this.enter(global.procedure, count, false);
      return;
    }
    const [index] = stack.splice(stack.length - count) as (Cell | undefined)[];
    frame.builtin = '';
    this.failure = 0;
    if (code) throw count < code.required ? TPU.TOOFEW : TPU.TOOMANY;
    if (array instanceof TpuArray && count === 1 && index) stack.push(array.get(index.value));
    else throw global.kind === 'ambiguous' ? TPU.UNDEFINEDPROC.with(global.name) : TPU.BADPROCNAME;
  }

  private enter(program: Program, count: number, isEntry: boolean): void {
    const { stack } = this;
    const routine = this.routines.get(program) ?? this.link(program);
    const { slots, parameters } = routine.code;
    const cells = new Array<Cell>(slots.length);
    for (let slot = slots.length - 1; slot >= 0; slot--) {
      const given = slot < count ? (stack.pop() as Cell | undefined) : undefined;
      cells[slot] = given ?? { value: slot < parameters ? null : 0 };
      // A name that nothing had defined becomes a variable by being passed.
      if (given instanceof Global && given.kind === 'ambiguous') given.kind = 'variable';
    }
    this.frame = new Frame(routine, cells, stack.length, this.frame, isEntry);
  }

  private link(program: Program): Routine {
    const routine = new Routine(program.code, this.tpu);
    this.routines.set(program, routine);
    return routine;
  }

  private leave(frame: Frame, result: Value): void {
    while (this.stack.length > frame.floor) this.stack.pop();
    this.stack.push(result);
    this.frame = frame.caller;
  }

  private giveUp(frame: Frame): void {
    this.tpu.noteFailure();
    this.leave(frame, 0);
  }

  /** Ends every program that is running. */
  abort(reason?: Condition): never {
    if (reason) this.report(reason);
    this.tpu.noteFailure();
    throw new Abort();
  }

  /** What is done between statements, now and then. */
  private check(frame: Frame): Promise<void> | undefined {
    const { tpu } = this;
    this.countdown = tpu.debugging.isActive ? 0 : STATEMENTS_BETWEEN_CHECKS;
    frame.builtin = '';
    if (tpu.interrupted) {
      tpu.interrupted = false;
      throw new Signal(TPU.CONTROLC, undefined);
    }
    if (tpu.debugging.stopsAt(frame)) return tpu.debugging.stop(frame);
    return tpu.pause();
  }

  /** Deals with what an instruction has thrown, so that `execute` can go on. */
  private recover(thrown: unknown): void {
    if (thrown instanceof Interrupt) {
      this.interrupt();
      return;
    }
    const signal = thrown instanceof Signal ? thrown : new Signal(this.tpu.conditionOf(thrown), this.failure);
    const { condition, result } = signal;
    const frame = this.frame as Frame;
    if (result !== undefined) this.stack.push(result);
    this.lastError = { condition, line: frame.line };
    if (condition.is(TPU.CONTROLC)) {
      this.interrupt();
      return;
    }
    const handler = frame.resume ? null : frame.routine.handler;
    const named = handler instanceof Branches ? handler.named(keywordOfCondition(condition)) : undefined;
    const hidden = named !== undefined || (typeof handler === 'number' && severityOf(condition.status) === WARNING);
    if (!hidden) this.report(condition);
    const address = handler instanceof Branches ? (named ?? handler.table.otherwise) : handler;
    if (address === -1) this.giveUp(frame);
    else if (address !== null) this.handle(frame, address);
  }

  private handle(frame: Frame, address: number): void {
    frame.resume = { address: frame.address, line: frame.line };
    frame.address = address;
  }

  /** Ctrl/C leaves procedures one by one, until one has a selector for it. */
  private interrupt(): void {
    const keyword = keywordOfCondition(TPU.CONTROLC);
    for (let frame = this.frame as Frame; ; frame = this.frame as Frame) {
      const { handler } = frame.routine;
      const address = handler instanceof Branches && !frame.resume ? handler.named(keyword) : undefined;
      if (address !== undefined) {
        this.handle(frame, address);
        return;
      }
      if (!frame.caller) {
        this.tpu.messages.signal(TPU.CONTROLC);
        this.abort();
      }
      if (frame.isEntry) throw new Interrupt();
      this.leave(frame, 0);
    }
  }

  private report(condition: Condition): void {
    const { settings, messages } = this.tpu;
    const trace: Condition[] = [];
    for (let frame = this.frame; frame && trace.length < LONGEST_TRACEBACK; frame = frame.caller) {
      const { name } = frame.routine.code;
      const isFirst = frame === this.frame;
      if (isFirst && frame.builtin && settings.traceback) trace.push(TPU.INBUILTIN.with(frame.builtin.trim()));
      if (isFirst && !settings.lineNumber) continue;
      if (!isFirst && !settings.traceback) break;
      const [inProcedure, outside] = isFirst ? [TPU.ATPROCLINE, TPU.ATLINE] : [TPU.FROMPROCLINE, TPU.FROMLINE];
      trace.push(name ? inProcedure.with(frame.lineInProcedure, name) : outside.with(frame.line));
      if (frame.isEntry && frame.caller?.builtin && settings.traceback)
        trace.push(TPU.FROMBUILTIN.with(frame.caller.builtin));
    }
    messages.signal(trace.reduce((chain, link) => chain.because(link), condition));
  }
}

/** Carries Ctrl/C out through a built-in that was running a program. */
class Interrupt {}

function isTrue(value: Argument): boolean {
  return typeof value === 'number' && (value & 1) === 1;
}

function isCell(value: Argument): boolean {
  return value instanceof Global || value instanceof ElementCell;
}
