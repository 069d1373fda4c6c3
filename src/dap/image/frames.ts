/** The calls of one thread of an image as frames, and the engine's values as variables. */
import { evaluate } from '../../debugger/engine/expressions/evaluate.ts';
import {
  type Debuggee,
  deposit,
  inThread,
  openValue,
  parseAs,
  refreshValue,
  registersOf,
  stackOf,
  type Value,
  valueOfExpression,
  variablesOf,
} from '../../debugger/engine/index.ts';
import type { View } from '../../debugger/engine/view.ts';
import type { Frame, Variable } from '../target.ts';

export class ThreadView {
  constructor(
    private readonly debuggee: Debuggee,
    private readonly thread: number | undefined,
  ) {}

  async frames(): Promise<Frame[]> {
    const stack = await this.look(() => stackOf(this.debuggee));
    return stack.map(({ name, source, call, level }) => {
      const view = this.debuggee.fromCall(call ?? 0);
      const scope = (title: string, which: 'routine' | 'module'): Variable => ({
        name: title,
        text: '',
        open: () => this.list(view, () => variablesOf(view, which)),
      });
      const own = call === undefined ? [] : [scope('Locals', 'routine'), scope('Module', 'module')];
      return {
        name,
        source: source && { path: source.file, line: source.number },
        scopes: level === 0 ? [...own, { name: 'Registers', text: '', open: () => this.registers() }] : own,
        evaluate: async (expression) => this.variable(view, await this.look(() => valueOfExpression(view, expression))),
      };
    });
  }

  private look<Result>(work: () => Promise<Result>): Promise<Result> {
    const { debuggee, thread } = this;
    const isVisible = thread === undefined || thread === debuggee.needProgram().gdb.visibleThread;
    return isVisible ? work() : inThread(debuggee, thread, work);
  }

  private async list(view: View, find: () => Promise<Value[]>): Promise<Variable[]> {
    return (await this.look(find)).map((value) => this.variable(view, value));
  }

  private async registers(): Promise<Variable[]> {
    const registers = await this.look(() => registersOf(this.debuggee));
    return registers.map(({ name, value }) => ({ name, text: BigInt.asUintN(64, value).toString(16).toUpperCase() }));
  }

  private variable(view: View, value: Value): Variable {
    const { label, text, opens, operand } = value;
    const open = opens ? () => this.list(view, () => openValue(view, value)) : undefined;
    if (!operand) return { name: label, text };
    const assign = (expression: string): Promise<Variable> =>
      this.look(async () => {
        await deposit(
          this.debuggee,
          operand,
          await evaluate(view, parseAs('Value', expression, view.settings.dialect)),
        );
        return this.variable(view, await refreshValue(view, value));
      });
    return { name: label, text, open, assign };
  }
}
