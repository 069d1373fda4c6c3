/** DECTPU's data types. A string is Unicode here, and becomes bytes only where it leaves the editor. */

import { TPU } from '../generated/messages/tpu.ts';
import type { EditBuffer } from './buffer/edit-buffer.ts';
import type { Marker, Range } from './buffer/markers.ts';
import type { Widget } from './decwindows/widget.ts';
import type { LearnSequence } from './keys/key-maps.ts';
import type { Keyword } from './keywords.ts';
import type { Program } from './language/program.ts';
import type { Window } from './screen/window.ts';
import type { Pattern } from './search/patterns.ts';
import type { Subprocess } from './subprocess.ts';

export interface Types {
  UNSPECIFIED: null;
  INTEGER: number;
  STRING: string;
  KEYWORD: Keyword;
  MARKER: Marker;
  RANGE: Range;
  PATTERN: Pattern;
  BUFFER: EditBuffer;
  WINDOW: Window;
  PROCESS: Subprocess;
  PROGRAM: Program;
  LEARN: LearnSequence;
  ARRAY: TpuArray;
  WIDGET: Widget;
}

export type TypeName = keyof Types;
export type Value = Types[TypeName];

export const MAXIMUM_STRING = 65_535;

export function typeOf(value: Value): TypeName {
  if (typeof value === 'number') return 'INTEGER';
  if (typeof value === 'string') return 'STRING';
  return value === null ? 'UNSPECIFIED' : value.type;
}

/** DELETE leaves every reference to its object unspecified. That is found out here, as each is read. */
export function living(value: Value): Value {
  return typeof value === 'object' && value?.deleted ? null : value;
}

/** A variable. A parameter is its argument's own cell, which is how procedures change their arguments. */
export interface Cell {
  value: Value;
}

/** Steps through a list for the "first", "next", "previous", "last" and "current" of GET_INFO. */
export class Walk<Item> {
  private items: readonly Item[] = [];
  private index = -1;

  /** `list` is asked only at the start of a walk, so that items may come and go during it. */
  step(request: string, list: () => readonly Item[], current?: Item): Item | undefined {
    if (request === 'next' || request === 'previous') {
      this.index = Math.max(-1, Math.min(this.index + (request === 'next' ? 1 : -1), this.items.length));
    } else if (request !== 'current' || current !== undefined) {
      this.items = list();
      this.index = request === 'first' ? 0 : this.items.length - 1;
      if (request === 'current') this.index = this.items.indexOf(current as Item);
    }
    return this.items[this.index];
  }
}

const NOT_INDEXES: readonly TypeName[] = ['UNSPECIFIED', 'PATTERN', 'PROGRAM', 'LEARN'];

export class TpuArray {
  readonly type = 'ARRAY';
  deleted = false;
  readonly elements = new Map<Value, Value>();
  private readonly walk = new Walk<Value>();

  /** The integer indexes from `low` to `high` exist from the start, and are never removed. */
  constructor(
    readonly low = 1,
    readonly high = 0,
  ) {}

  get(index: Value): Value {
    return living(this.elements.get(this.key(index)) ?? null);
  }

  set(index: Value, value: Value): void {
    if (value === null) this.elements.delete(this.key(index));
    else this.elements.set(this.key(index), value);
  }

  step(request: string): Value {
    return this.walk.step(request, () => this.indexes()) ?? null;
  }

  /** The predefined indexes, then the other integers and strings in order, then the rest as they were made. */
  private indexes(): Value[] {
    const predefined = Array.from({ length: this.high - this.low + 1 }, (_, index) => this.low + index);
    const all = [...this.elements].flatMap(([index, value]) =>
      living(index) !== null && living(value) !== null ? [index] : [],
    );
    const integers = all.filter((index) => typeof index === 'number').filter((at) => at < this.low || at > this.high);
    const strings = all.filter((index) => typeof index === 'string');
    const others = all.filter((index) => typeof index === 'object');
    return [...predefined, ...integers.sort((first, second) => first - second), ...strings.sort(), ...others];
  }

  key(index: Value): Value {
    if (typeof index !== 'object') return index;
    if (NOT_INDEXES.includes(typeOf(index))) throw TPU.INDEXTYPE.with(typeOf(index));
    if (index?.type !== 'MARKER') return index;
    // Markers at one place are one index.
    for (const key of this.elements.keys()) {
      if (typeof key === 'object' && key?.type === 'MARKER' && key.equals(index)) return key;
    }
    return index;
  }
}

/** An array element that has been passed as an argument. */
export class ElementCell implements Cell {
  constructor(
    readonly array: TpuArray,
    private readonly index: Value,
  ) {}

  get value(): Value {
    return this.array.get(this.index);
  }

  set value(value: Value) {
    this.array.set(this.index, value);
  }
}
