/**
 * How a built-in is declared. Its parameters are checked before it runs, and give its arguments their types:
 *
 *     INDEX: builtin([STRING, STRING], (_, text, part) => text.indexOf(part) + 1)
 *
 * It throws a condition to fail. It returns a promise only if it must wait, so the others pay nothing for that.
 */

import { TPU } from '../../generated/messages/tpu.ts';
import type { Condition } from '../../system/condition.ts';
import { K, KeyName, type Keyword, type KeywordName } from '../keywords.ts';
import type { Session } from '../session.ts';
import { type Cell, type TypeName, type Types, typeOf, type Value } from '../values.ts';

/** Thrown for a condition after which the built-in still has a particular result. */
export class Signal {
  constructor(
    readonly condition: Condition,
    /** Undefined where the operation leaves none. */
    readonly result: Value | undefined,
  ) {}
}

/** Undefined is an argument that was left out. */
export type Argument = Value | Cell | undefined;

export interface Parameter<Type> {
  readonly optional?: boolean;
  /** The argument is a variable's cell, for the built-in to change. */
  readonly byReference?: boolean;
  /** `place` counts from 1. */
  take(argument: Value, place: number): Type;
}

export function oneOf<Names extends TypeName[]>(...names: Names): Parameter<Types[Names[number]]> {
  const [first, second, third] = names;
  return {
    take(argument, place) {
      const type = typeOf(argument);
      if (type === first || type === second || type === third || names.includes(type)) {
        return argument as Types[Names[number]];
      }
      throw names.length > 1 ? TPU.ARGMISMATCH.with(place, type) : TPU.INVPARAM.with(place, type, first ?? '');
    },
  };
}

export function optional<Type>(parameter: Parameter<Type>): Parameter<Type | undefined> {
  return { ...parameter, optional: true };
}

export const ANYTHING: Parameter<Value> = { take: (argument) => argument };
export const VARIABLE: Parameter<Cell> = { byReference: true, take: (argument) => argument as unknown as Cell };
export const INTEGER = oneOf('INTEGER');
export const STRING = oneOf('STRING');
export const KEYWORD = oneOf('KEYWORD');
export const BUFFER = oneOf('BUFFER');
export const WINDOW = oneOf('WINDOW');
export const TEXT = oneOf('STRING', 'RANGE', 'BUFFER');
export const STRETCH = oneOf('RANGE', 'BUFFER');
export const SOURCE = oneOf('STRING', 'RANGE', 'BUFFER', 'PROGRAM', 'LEARN');

/** One of some keywords, by name. */
export function choice<Names extends KeywordName[]>(...names: Names): Parameter<Names[number]> {
  return {
    take(argument, place) {
      const { name } = KEYWORD.take(argument, place);
      if (!names.includes(name as KeywordName)) throw TPU.BADKEY.with(name);
      return name as Names[number];
    },
  };
}

export const VIDEO = choice('NONE', 'BOLD', 'BLINK', 'REVERSE', 'UNDERLINE');
export const DIRECTION = choice('FORWARD', 'REVERSE');

const KEYWORD_OR_INTEGER = oneOf('KEYWORD', 'INTEGER');

export const ON_OFF: Parameter<boolean> = {
  take(argument, place) {
    const value = KEYWORD_OR_INTEGER.take(argument, place);
    if (typeof value === 'number') return (value & 1) === 1;
    if (value !== K.ON && value !== K.OFF) throw TPU.BADKEY.with(value.name);
    return value === K.ON;
  },
};

export function onOff(flag: boolean): Keyword {
  return flag ? K.ON : K.OFF;
}

export const KEY: Parameter<KeyName> = {
  take(argument, place) {
    const keyword = KEYWORD.take(argument, place);
    if (!(keyword instanceof KeyName)) throw TPU.NOTDEFINABLE;
    return keyword;
  },
};

export function between(low: number, high: number): Parameter<number> {
  return {
    take(argument, place) {
      const value = INTEGER.take(argument, place);
      if (value < low || value > high) throw value < low ? TPU.MINVALUE.with(low) : TPU.MAXVALUE.with(high);
      return value;
    },
  };
}

// biome-ignore lint/suspicious/noConfusingVoidType: many built-ins have no result
export type Result = Value | void | Promise<Value | void>;

interface Traits {
  /** What the program goes on with after a failure. The default is 0. */
  readonly failure?: Value;
  /** It only computes its result: it may be used in a constant, and may not be used as a statement. */
  readonly pure?: boolean;
  /** Any number of further arguments follow the parameters, and come to it as one last array. */
  readonly rest?: boolean;
}

export interface Builtin extends Traits {
  readonly parameters: readonly Parameter<unknown>[];
  readonly run: (tpu: Session, ...args: unknown[]) => Result;
}

export type Builtins = Record<string, Builtin>;

type Arguments<Parameters> = {
  [Place in keyof Parameters]: Parameters[Place] extends Parameter<infer Type> ? Type : never;
};

export function builtin<const Parameters extends readonly Parameter<unknown>[]>(
  parameters: Parameters,
  run: (tpu: Session, ...args: [...Arguments<Parameters>, Value[]]) => Result,
  { failure = 0, pure = false, rest = false }: Traits = {},
): Builtin {
  return { parameters, run: run as Builtin['run'], failure, pure, rest };
}

/** Checks and passes the `count` arguments that start at `args[first]`. `skipped` more came before them, as in SET. */
export function invoke(
  tpu: Session,
  target: Builtin,
  args: Argument[],
  first: number,
  count: number,
  skipped = 0,
): Result {
  const { parameters } = target;
  const taken: unknown[] = [tpu];
  for (let index = 0; index < parameters.length; index++) {
    const parameter = parameters[index] as Parameter<unknown>;
    const argument = index < count ? args[first + index] : undefined;
    if (argument === undefined && !parameter.optional) throw TPU.TOOFEW;
    taken.push(argument === undefined ? undefined : parameter.take(argument as Value, skipped + index + 1));
  }
  if (target.rest) taken.push(args.slice(first + parameters.length, first + count).map((argument) => argument ?? null));
  else if (count > parameters.length) throw TPU.TOOMANY;
  return Reflect.apply(target.run, undefined, taken);
}
