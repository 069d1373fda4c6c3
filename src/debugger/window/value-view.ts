/** The monitor view and the local variables: trees of values, sent as rows. */
import { DEBUG } from '../../generated/messages/debug.ts';
import type { ValueRow } from '../../windows/protocol/debugger.ts';
import { evaluate } from '../engine/expressions/evaluate.ts';
import { isAggregate } from '../engine/expressions/format.ts';
import { deposit, type Engine, monitoredValues, openValue, parseAs, type Value, variablesOf } from '../engine/index.ts';

/** What was shown at this stop and at the one before, so that what has changed can stand out. */
export class Changes {
  private before = new Map<string, string>();
  private now = new Map<string, string>();

  beginStop(): void {
    this.before = this.now;
    this.now = new Map();
  }

  /** Returns whether it has changed. */
  note(key: string, text: string): boolean {
    this.now.set(key, text);
    return (this.before.get(key) ?? text) !== text;
  }
}

export class ValueView {
  private readonly opened = new Set<string>();
  /** What each row stood for when it was last sent. */
  private readonly shown = new Map<string, Value>();

  constructor(
    private readonly engine: Engine,
    private readonly changes: Changes,
  ) {}

  /** It begins each refresh. */
  async monitored(): Promise<ValueRow[]> {
    this.shown.clear();
    return this.rowsOf(await monitoredValues(this.engine.visible), 'monitor', 0);
  }

  async locals(): Promise<ValueRow[]> {
    return this.rowsOf(await variablesOf(this.engine.visible, 'routine'), 'local', 0);
  }

  open(key: string, isOpen: boolean): void {
    if (!isOpen) this.opened.delete(key);
    else if (this.shown.has(key)) this.opened.add(key);
  }

  async change(key: string, expression: string): Promise<void> {
    const { visible, settings } = this.engine;
    const place = this.shown.get(key)?.operand;
    if (!place) throw DEBUG.NOVALUE;
    await deposit(visible, place, await evaluate(visible, parseAs('Value', expression, settings.dialect)));
  }

  private async rowsOf(values: readonly Value[], parent: string, depth: number): Promise<ValueRow[]> {
    const rows: ValueRow[] = [];
    for (const value of values) {
      const { label, text, opens, operand } = value;
      // A variable of an inner block may hide another of its name.
      let key = `${parent}/${label}`;
      while (this.shown.has(key)) key += "'";
      this.shown.set(key, value);
      const isOpen = opens && this.opened.has(key);
      const canChange = !!operand && !isAggregate(operand.type, this.engine.settings.outputRadix);
      rows.push({ key, depth, label, text, opens, isOpen, canChange, isNew: this.changes.note(key, text) });
      if (isOpen) rows.push(...(await this.rowsOf(await openValue(this.engine.visible, value), key, depth + 1)));
    }
    return rows;
  }
}
