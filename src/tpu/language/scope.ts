/** What names mean while a piece of source is compiled. Nothing reaches the session until all of it has compiled. */

import { TPU } from '../../generated/messages/tpu.ts';
import { Condition, ERROR } from '../../system/condition.ts';
import { findKeyword, Keyword } from '../keywords.ts';
import type { Session } from '../session.ts';
import type { Value } from '../values.ts';
import { type Builtin, invoke, Signal } from './builtin.ts';
import { BINARY_OPERATORS, binary, UNARY_OPERATORS, unary } from './operators.ts';
import { type Global, PREDEFINED_CONSTANTS } from './symbols.ts';
import type { Expression, Name } from './syntax.ts';

export type Meaning =
  | { kind: 'local'; slot: number }
  | { kind: 'constant'; value: Value }
  | { kind: 'builtin'; name: string; builtin: Builtin }
  | { kind: 'global'; name: string };

export interface Note {
  condition: Condition;
  at: number;
}

/** The globals of one compilation, over those that the session has. */
export class Unit {
  readonly kinds = new Map<string, Global['kind']>();
  readonly constants = new Map<string, Value>();
  readonly equivalences = new Map<string, string>();
  readonly notes: Note[] = [];
  /** The globals that were passed as arguments, of which some may never be defined. */
  readonly arguments: { name: string; at: number }[] = [];

  constructor(
    readonly tpu: Session,
    readonly lineAt: (offset: number) => number,
  ) {}

  note(condition: Condition, at: number): void {
    this.notes.push({ condition, at });
  }

  kindOf(name: string): Global['kind'] {
    return this.kinds.get(name) ?? this.tpu.symbols.globals.get(name)?.kind ?? 'ambiguous';
  }

  isReserved(name: string): boolean {
    return this.tpu.builtins.has(name) || findKeyword(name) !== undefined;
  }

  declare(name: string, kind: Global['kind'], at: number): void {
    const known = PREDEFINED_CONSTANTS.has(name) ? 'constant' : this.kindOf(name);
    if (this.tpu.builtins.has(name)) this.note(TPU.NOREDEFINE.with(name), at);
    else if (findKeyword(name)) this.note(TPU.KEYWORDPARAM.with(name), at);
    else if (known !== 'ambiguous' && known !== kind) this.note(TPU.CONTRADEF.with(name), at);
    else this.kinds.set(name, kind);
  }

  meaning(given: string): Meaning {
    const name = this.equivalences.get(given) ?? this.tpu.symbols.equivalences.get(given) ?? given;
    const builtin = this.tpu.builtins.get(name);
    if (builtin) return { kind: 'builtin', name, builtin };
    const saved = this.tpu.symbols.globals.get(name);
    for (const value of [
      this.constants.get(name),
      saved?.kind === 'constant' ? saved.value : undefined,
      PREDEFINED_CONSTANTS.get(name),
      findKeyword(name),
    ]) {
      if (value !== undefined) return { kind: 'constant', value };
    }
    return { kind: 'global', name };
  }
}

/** The names of one procedure, over the unit's. */
export class Scope {
  readonly slots: string[] = [];
  private readonly own = new Map<string, Meaning>();

  constructor(readonly unit: Unit) {}

  meaning(name: string): Meaning {
    return this.own.get(name) ?? this.unit.meaning(name);
  }

  addVariable(name: string, at: number): void {
    this.add(name, { kind: 'local', slot: this.slots.push(name) - 1 }, at);
  }

  add(name: string, meaning: Meaning, at: number): void {
    const { unit } = this;
    if (this.own.has(name)) unit.note(TPU.MULTIDEF.with(name), at);
    else if (unit.isReserved(name)) unit.note(TPU.OCCLUDED.with(name), at);
    else if (unit.kindOf(name) === 'variable') unit.note(TPU.HIDDEN.with(name), at);
    this.own.set(name, meaning);
  }

  /** The value of an expression that must be known now. */
  constant(expression: Expression, at: number): Value {
    try {
      const value = this.evaluate(expression);
      if (typeof value === 'object' && value !== null && !(value instanceof Keyword)) throw TPU.ILLEGALTYPE;
      return value;
    } catch (thrown) {
      if (!(thrown instanceof Condition || thrown instanceof Signal)) throw thrown;
      this.unit.note(thrown instanceof Signal ? TPU.MIXEDTYPES : thrown.as(ERROR), at);
      return 0;
    }
  }

  private evaluate(expression: Expression): Value {
    switch (expression.kind) {
      case 'literal':
        return expression.value;
      case 'unary':
        return unary(UNARY_OPERATORS.indexOf(expression.operator), this.evaluate(expression.operand));
      case 'binary': {
        if (expression.operator === '@') throw TPU.MUSTBECONST;
        const operator = BINARY_OPERATORS.indexOf(expression.operator);
        return binary(operator, this.evaluate(expression.left), this.evaluate(expression.right));
      }
      case 'name':
        return this.evaluateName(expression);
      default:
        throw TPU.MUSTBECONST;
    }
  }

  private evaluateName({ name, args }: Name): Value {
    const meaning = this.meaning(name);
    if (meaning.kind === 'constant' && !args) return meaning.value;
    // GET_INFO is allowed so that %IF can ask which system it is on.
    if (meaning.kind !== 'builtin' || !(meaning.builtin.pure || name === 'GET_INFO')) throw TPU.MUSTBECONST;
    const values = (args ?? []).map((argument) => (argument ? this.evaluate(argument) : undefined));
    return invoke(this.unit.tpu, meaning.builtin, values, 0, values.length) as Value;
  }
}
