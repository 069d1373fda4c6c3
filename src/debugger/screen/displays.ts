/** The displays of screen mode: their text, their order on the screen, and which of them gets what. */

import { DEBUG } from '../../generated/messages/debug.ts';
import { upcase } from '../../system/bytes.ts';
import { refusal } from '../engine/messages.ts';
import type { SourcePosition } from '../engine/sources.ts';
import type { Window, Windows } from './windows.ts';

export type DisplayKind = 'SOURCE' | 'INSTRUCTION' | 'REGISTER' | 'OUTPUT' | 'DO' | 'PROGRAM';

export const ATTRIBUTES = ['SCROLL', 'INPUT', 'OUTPUT', 'ERROR', 'SOURCE', 'INSTRUCTION', 'PROGRAM', 'PROMPT'] as const;
export type Attribute = (typeof ATTRIBUTES)[number];

export const SOURCE_ACTION = 'EXAMINE/SOURCE .%SOURCE_SCOPE\\%PC';

export class Display {
  lines: string[] = [];
  /** What the title bar says after the name. */
  subject = '';
  /** How many lines of output it keeps. */
  size = 64;
  /** The commands that fill it each time that the program stops. */
  action: string | undefined;
  isRemoved = false;
  isDynamic = true;
  /** A copy that SAVE made is never brought up to date. */
  isSaved = false;
  marksChanges = false;
  /** The lines that differ from what the update before left. */
  changed = new Set<number>();
  /** The line with the arrow, and the line in the middle of the window. Without one, the last lines show. */
  arrow: number | undefined;
  centre: number | undefined;
  left = 0;
  source: SourcePosition | undefined;

  constructor(
    readonly name: string,
    public kind: DisplayKind,
    public window: Window,
  ) {}

  get definition(): string {
    return this.action ? `${this.kind} (${this.action})` : this.kind;
  }

  add(line: string): void {
    this.lines.push(line);
    if (this.lines.length > this.size) this.lines.splice(0, this.lines.length - this.size);
    this.centre = undefined;
  }

  clear(): void {
    Object.assign(this, { lines: [], subject: '', arrow: undefined, centre: undefined, source: undefined });
  }

  /** The first line that shows in a window of this height. */
  top(height: number): number {
    const last = Math.max(this.lines.length - height, 0);
    return this.centre === undefined ? last : Math.max(Math.min(this.centre - (height >> 1), last), 0);
  }

  scroll(by: number, height: number): void {
    this.centre = Math.max(Math.min(this.top(height) + by, this.lines.length), 0) + (height >> 1);
  }

  savedAs(name: string): Display {
    const copy = new Display(name, this.kind, this.window);
    return Object.assign(copy, this, {
      name,
      lines: [...this.lines],
      action: undefined,
      isRemoved: true,
      isSaved: true,
    });
  }
}

export class Displays {
  /** The most hidden first. */
  list: Display[] = [];
  readonly selected = new Map<Attribute, Display>();
  /** The one whose commands are running, which takes their output. */
  updating: Display | undefined;
  private current: Display | undefined;

  constructor(windows: Windows) {
    const add = (
      name: string,
      kind: DisplayKind,
      window: string,
      facts: Partial<Display>,
      ...attributes: Attribute[]
    ): void => {
      const display = Object.assign(new Display(name, kind, windows.parse(window)), facts);
      this.list.push(display);
      for (const attribute of attributes) this.selected.set(attribute, display);
    };
    add('SRC', 'SOURCE', 'H1', { action: SOURCE_ACTION }, 'SCROLL', 'SOURCE');
    add('INST', 'INSTRUCTION', 'H1', { action: 'EXAMINE/INSTRUCTION .0\\%PC', isRemoved: true });
    add('REG', 'REGISTER', 'RH1', { isRemoved: true, marksChanges: true });
    add('OUT', 'OUTPUT', 'S45', { size: 100 }, 'OUTPUT');
    add('PROMPT', 'PROGRAM', 'S6', {}, 'ERROR', 'PROGRAM', 'PROMPT');
  }

  get prompt(): Display {
    return this.selected.get('PROMPT') as Display;
  }

  /** IREG is Alpha's name for the display of the integer registers. */
  named(name: string): Display | undefined {
    const wanted = upcase(name);
    if (wanted === 'FREG') throw refusal(wanted);
    return this.list.find((display) => display.name === wanted) ?? (wanted === 'IREG' ? this.named('REG') : undefined);
  }

  /** By name, or by a built-in symbol such as %NEXTDISP. */
  find(name: string): Display {
    const after = (start: Display | undefined, isWanted: (display: Display) => boolean): Display | undefined => {
      const at = start ? this.list.indexOf(start) + 1 : 0;
      return [...this.list.slice(at), ...this.list.slice(0, at)].find(
        (each) => each.kind !== 'PROGRAM' && isWanted(each),
      );
    };
    const nextOfKind = (kind: Attribute & DisplayKind) => after(this.selected.get(kind), (each) => each.kind === kind);
    const symbols: Record<string, () => Display | undefined> = {
      '%CURDISP': () => this.current ?? this.list[0],
      '%CURSCROLL': () => this.selected.get('SCROLL'),
      '%NEXTDISP': () => after(undefined, ({ isRemoved }) => !isRemoved),
      '%NEXTSCROLL': () => after(this.selected.get('SCROLL'), ({ isRemoved }) => !isRemoved),
      '%NEXTOUTPUT': () => nextOfKind('OUTPUT'),
      '%NEXTSOURCE': () => nextOfKind('SOURCE'),
      '%NEXTINST': () => nextOfKind('INSTRUCTION'),
    };
    const display = symbols[upcase(name)]?.() ?? this.named(name);
    if (!display) throw DEBUG.NOSUCHDISP.with(upcase(name));
    return display;
  }

  /** Puts a display on top of the others, or under them. */
  place(display: Display, isHidden: boolean): void {
    const others = this.list.filter((each) => each !== display);
    this.list = isHidden ? [display, ...others] : [...others, display];
    this.current = display;
  }

  delete(display: Display): void {
    this.list = this.list.filter((each) => each !== display);
    if (this.current === display) this.current = undefined;
    for (const [attribute, each] of this.selected) if (each === display) this.selected.delete(attribute);
  }

  write(attribute: 'OUTPUT' | 'ERROR', line: string): void {
    (this.updating ?? this.selected.get(attribute) ?? this.prompt).add(line);
  }
}
