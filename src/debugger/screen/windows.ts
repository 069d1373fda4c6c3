/** The rectangles that displays appear in. */

import { DEBUG } from '../../generated/messages/debug.ts';
import { trim, upcase } from '../../system/bytes.ts';

/** Rows and columns count from 1. `row` is the title bar, and `height` the rows of text below it. */
export interface Window {
  readonly row: number;
  readonly height: number;
  readonly column: number;
  readonly width: number;
  readonly name?: string;
  /** The size of the screen that it was measured for, if it is to keep its share of another. */
  readonly within?: Size;
}

export interface Size {
  readonly page: number;
  readonly width: number;
}

/** Halves, thirds, quarters, sixths and eighths. */
const DIVISIONS = { H: 2, T: 3, Q: 4, S: 6, E: 8 };

/** Each predefined window's top and bottom, as fractions of the screen: S45 is the fourth and fifth sixths. */
function predefinedSpans(): Map<string, readonly [number, number]> {
  const spans = new Map<string, readonly [number, number]>([['FS', [0, 1]]]);
  for (const [letter, parts] of Object.entries(DIVISIONS)) {
    for (let first = 0; first < parts; first++) {
      for (let last = first + 1; last <= parts; last++)
        spans.set(letter + '12345678'.slice(first, last), [first / parts, last / parts]);
    }
  }
  return new Map([...spans].flatMap(([name, span]) => ['', 'L', 'R'].map((side) => [side + name, span] as const)));
}

export function formatWindow({ row, height, column, width }: Window): string {
  return `(${row},${height},${column},${width})`;
}

export class Windows {
  private readonly spans = predefinedSpans();
  private readonly defined = new Map<string, Window>();

  constructor(private readonly size: () => Size) {}

  get names(): string[] {
    return [...new Set([...this.spans.keys(), ...this.defined.keys()])].sort();
  }

  define(name: string, window: Window): void {
    this.spans.delete(name);
    this.defined.set(name, { ...window, name });
  }

  delete(name: string): void {
    if (!this.defined.delete(name) && !this.spans.delete(name)) throw DEBUG.NOSUCHWIND.with(name);
  }

  /** A window's name, or `(row,height[,column,width])`. */
  parse(text: string): Window {
    const size = this.size();
    const name = upcase(text);
    if (!text.startsWith('(')) {
      const window = this.defined.get(name) ?? this.predefined(name);
      if (!window) throw DEBUG.NOSUCHWIND.with(name);
      return window;
    }
    const symbols: Record<string, number> = { '%PAGE': size.page, '%WIDTH': size.width };
    const numbers = name
      .slice(1, -1)
      .split(',')
      .map((each) => symbols[trim(each)] ?? Number(each));
    const [row = 0, height = 0, column = 1, width = size.width - column + 1] = numbers;
    const isValid = [row, height, column, width].every((each) => Number.isInteger(each) && each >= 1);
    if (!isValid || numbers.length > 4 || row > size.page || column > size.width)
      throw DEBUG.INVRANGE.with(`the window ${text}`);
    return { row, height, column, width, within: size };
  }

  /** Where a window is now, since the screen may have changed its size. */
  placed(window: Window, isDynamic = true): Window {
    const { page, width } = this.size();
    const { name = '', within = { page, width } } = window;
    if (!isDynamic) return window;
    const down = page / within.page;
    const across = width / within.width;
    const row = Math.round((window.row - 1) * down) + 1;
    const column = Math.round((window.column - 1) * across) + 1;
    const height = Math.max(Math.round((window.row + window.height) * down) - row, 1);
    return this.predefined(name) ?? { row, height, column, width: Math.max(Math.round(window.width * across), 1) };
  }

  private predefined(name: string): Window | undefined {
    const span = this.spans.get(name);
    if (!span) return undefined;
    const size = this.size();
    const half = size.width >> 1;
    const [column, width] = name.startsWith('L')
      ? [1, half]
      : name.startsWith('R')
        ? [half + 2, size.width - half - 1]
        : [1, size.width];
    const row = Math.round(span[0] * size.page) + 1;
    return { name, row, height: Math.max(Math.round(span[1] * size.page) - row, 1), column, width, within: size };
  }
}
