/** Screen mode: keeps the displays up to date, and reads commands and the program's input in the PROMPT display. */

import { DEBUG } from '../../generated/messages/debug.ts';
import { asCondition } from '../../system/condition.ts';
import { LineEditor } from '../../terminal/line/line-editor.ts';
import type { Screen } from '../../terminal/screen/screen.ts';
import type { ReadOptions } from '../../terminal/terminal.ts';
import type { Engine } from '../engine/engine.ts';
import { currentLine } from '../engine/expressions/names.ts';
import { instructionsAround, registersOf } from '../engine/inspection.ts';
import { hexAddress } from '../engine/messages.ts';
import type { Program } from '../engine/program/program.ts';
import { expandTabs, numberedLine, type SourcePosition } from '../engine/sources.ts';
import { type Display, Displays, SOURCE_ACTION } from './displays.ts';
import { draw } from './draw.ts';
import { ProgramWindow } from './program-window.ts';
import { type Size, Windows } from './windows.ts';

/** The most that is kept of a line of the program's output. */
const LONGEST_LINE = 4096;

/** What screen mode needs of the command interface. */
export interface ScreenOwner {
  isInteractive(): boolean;
  /** Runs the commands of a display. */
  execute(line: string): Promise<void>;
  /** Where the screen is to be written after each update, if anywhere. */
  log(): ((line: string) => void) | undefined;
}

export class ScreenMode {
  readonly windows = new Windows(() => this.size);
  readonly displays: Displays;
  /** What SET TERMINAL has said. */
  givenSize: Size | undefined;
  /** Whether the displays that follow the program need filling again. */
  isStale = true;
  private screen: Screen | undefined;
  private programWindow: ProgramWindow | undefined;
  /** The program's last line of output, while it has no end. */
  private unfinished = '';
  private shownProgram: Program | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly owner: ScreenOwner,
  ) {
    engine.subscribe((event) => {
      if (event.kind === 'changed' && event.what !== 'eventpoints') this.isStale = true;
    });
    this.displays = new Displays(this.windows);
  }

  get isOn(): boolean {
    return this.screen !== undefined;
  }

  get size(): Size {
    const { rows, columns } = this.engine.process.terminal;
    return this.givenSize ?? { page: rows, width: columns };
  }

  /** The line in the middle of the current source display. */
  get sourcePosition(): SourcePosition | undefined {
    const { source, centre = 0, lines = [] } = this.displays.selected.get('SOURCE') ?? {};
    return this.isOn && source ? { ...source, number: Math.min(centre + 1, lines.length) } : undefined;
  }

  turn(isOn: boolean): void {
    const { process } = this.engine;
    if (isOn && !this.owner.isInteractive()) throw DEBUG.NOSCRDEV;
    if (!isOn) this.screen?.close();
    this.screen = isOn ? (this.screen ?? process.terminal.openScreen()) : undefined;
    this.isStale = true;
  }

  suspend(): void {
    this.screen?.suspend();
  }

  refresh(): void {
    this.screen?.invalidate();
  }

  close(): void {
    this.turn(false);
    this.programWindow?.close();
  }

  /** Returns false if there is no display for it, and it is to be printed. */
  showSource(position: SourcePosition): boolean {
    const display = this.target('SOURCE');
    if (!display) return false;
    const { sources, program } = this.engine.visible;
    const { module, file, number } = position;
    if (display.source?.file !== file || this.isStale) {
      display.lines = sources.open(position).lines.map((line, index) => numberedLine(index + 1, expandTabs(line)));
    }
    const current = program?.state === 'stopped' ? sources.lastCurrent : undefined;
    const arrow = current?.file === file ? current.number - 1 : undefined;
    Object.assign(display, { subject: `module ${module.name}`, source: position, centre: number - 1, arrow });
    sources.last = position;
    return true;
  }

  /** The same for the instruction at an address, among the others of its routine. */
  async showInstruction(address: number): Promise<boolean> {
    const display = this.target('INSTRUCTION');
    if (!display) return false;
    const program = this.engine.visible.needProgram();
    const routine = program.symbols.routineAt(address);
    const listing = await instructionsAround(this.engine.visible, address);
    display.lines = listing.map(({ line, text }) => `  ${(line ? `Line ${line.number}` : '').padStart(10)}: ${text}`);
    display.subject = routine ? `routine ${routine.path}` : hexAddress(address);
    display.centre = listing.findLastIndex((each) => each.address <= address);
    display.arrow = listing.findIndex((each) => each.address === program.pc);
    return true;
  }

  /** Before each prompt. */
  async update(): Promise<void> {
    const { program } = this.engine.visible;
    if (!this.isOn || !program || program.isMoving || (!this.isStale && program === this.shownProgram)) return;
    this.shownProgram = program;
    const position = await currentLine(this.engine.visible);
    for (const display of this.displays.list.filter(({ isRemoved, isSaved }) => !isRemoved && !isSaved)) {
      const before = display.lines;
      this.displays.updating = display;
      try {
        if (display.action !== SOURCE_ACTION) await this.fill(display, program);
        else if (position) this.showSource(position);
        else display.arrow = undefined;
      } catch (thrown) {
        display.clear();
        display.lines = asCondition(thrown).format();
      } finally {
        this.displays.updating = undefined;
      }
      display.changed = new Set(
        display.lines.flatMap((line, index) => (line === (before[index] ?? line) ? [] : index)),
      );
    }
    this.isStale = false;
    const log = this.owner.log();
    if (!log) return;
    this.paint();
    for (let row = 0; row < this.size.page; row++) log(`!${this.screen?.text(row)}`.trimEnd());
  }

  async readLine(options: ReadOptions): Promise<string | null> {
    const { engine, displays } = this;
    const { terminal } = engine.process;
    const prompt = options.prompt ?? this.unfinished;
    if (options.prompt && this.unfinished) displays.prompt.add(this.unfinished);
    this.unfinished = '';
    const editor = new LineEditor(options, terminal.settings);
    if (this.screen) this.screen.options.applicationKeypad = options.keys !== undefined;
    for (;;) {
      if (!terminal.hasTypeAhead()) this.paint(prompt + editor.text, prompt.length + editor.cursor);
      const key = await engine.untilAborted((signal) => terminal.readKey({ signal }));
      // A paste of several lines is a list of commands.
      const outcome = key
        ? editor.press(key.name === 'PASTE' ? { ...key, text: key.text.replaceAll('\n', ';') } : key)
        : undefined;
      if (!outcome || outcome.kind === 'end-of-file') return editor.text || null;
      if (outcome.kind !== 'entered') continue;
      const line = editor.text + outcome.hidden;
      options.recall?.add(line);
      if (editor.text !== '' || outcome.hidden === '') displays.prompt.add(prompt + editor.text);
      displays.selected.get('INPUT')?.add(prompt + line);
      return line;
    }
  }

  /** Gives the program the PROMPT display in place of the terminal, or the terminal back. */
  async beforeRun(program: Program): Promise<void> {
    this.isStale = true;
    if (this.programWindow && (this.programWindow.program !== program || !this.isOn)) await this.release(program);
    if (!this.isOn || this.programWindow) return;
    this.programWindow = new ProgramWindow(program, () => this.readLine({}));
    await this.programWindow.connect();
  }

  async release(program: Program): Promise<void> {
    if (this.programWindow?.program === program) await this.programWindow.disconnect();
    this.programWindow?.close();
    this.programWindow = undefined;
  }

  /** While the program runs. Returns whether it has written or read. */
  async serve(program: Program): Promise<boolean> {
    if (!this.isOn) return false;
    const hasWritten = this.collectOutput();
    this.paint();
    return hasWritten || ((await this.programWindow?.feeder.serve(program)) ?? false);
  }

  collectOutput(): boolean {
    const text = this.programWindow?.read() ?? '';
    const lines = (this.unfinished + text.replaceAll('\r', '')).split('\n');
    this.unfinished = (lines.pop() ?? '').slice(-LONGEST_LINE);
    for (const line of lines) this.displays.prompt.add(expandTabs(line));
    return text !== '';
  }

  private target(kind: 'SOURCE' | 'INSTRUCTION'): Display | undefined {
    const display = this.displays.updating ?? this.displays.selected.get(kind);
    return this.isOn && display?.kind === kind ? display : undefined;
  }

  private async fill(display: Display, program: Program): Promise<void> {
    const { visible } = this.engine;
    if (display.kind === 'REGISTER') {
      if (program.state !== 'stopped') return display.clear();
      const registers = await registersOf(visible);
      display.lines = registers.map(({ name, value }) => `${name.padEnd(6)} ${hexAddress(value)}`);
      display.centre ??= 0;
    } else if (display.action) {
      const { lastPlace, lastValue } = visible;
      if (display.kind === 'DO') display.clear();
      await this.owner.execute(display.action).finally(() => Object.assign(visible, { lastPlace, lastValue }));
    }
  }

  private paint(text = this.unfinished, cursor = text.length): void {
    if (this.screen) draw(this.screen, this.displays, this.windows, { text, cursor });
  }
}
