/** The debugger's own input and output: DBG$INPUT, DBG$OUTPUT, the log file, and the displays of screen mode. */

import { fileCondition } from '../../files/host-errors.ts';
import { DEBUG } from '../../generated/messages/debug.ts';
import { createTerminal } from '../../process/host/terminal-window.ts';
import type { WindowTerminal } from '../../process/streams/window-terminals.ts';
import { openAtEnd } from '../../rms/open.ts';
import { asCondition, type Condition } from '../../system/condition.ts';
import type { RecordInput, RecordOutput } from '../../system/streams.ts';
import { RecallBuffer } from '../../terminal/line/recall.ts';
import type { ReadOptions } from '../../terminal/terminal.ts';
import type { Engine } from '../engine/engine.ts';
import { readContinued } from '../engine/expressions/syntax.ts';
import type { ScreenMode } from '../screen/screen-mode.ts';
import { defaultKeypad } from './keypad.ts';
import type { CommandSettings } from './settings.ts';

const DEFAULT_LOG = 'SYS$DISK:[]DEBUG.LOG';

export class Console {
  readonly keys = defaultKeypad();
  input: RecordInput;
  logName = 'DEBUG.LOG';
  /** Takes every line in place of the output, for a client that has a console of its own. */
  diversion: ((line: string) => void) | undefined;
  /** Where there are several processes, the number of the one that output is about. */
  speaker: number | undefined;
  private lastSpeaker: number | undefined;
  private output: RecordOutput;
  /** The separate window, and the streams that it has taken the place of. */
  private window: { terminal: WindowTerminal; input: RecordInput; output: RecordOutput } | undefined;
  private log: RecordOutput | undefined;
  private readonly recall = new RecallBuffer();
  private readonly opened: { close(): void }[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly settings: CommandSettings,
    private readonly screen: ScreenMode,
  ) {
    this.input = engine.process.streams.input;
    this.output = engine.process.streams.output;
  }

  /** Makes Ctrl/C end the next command, rather than the session. */
  armControlC(): void {
    this.engine.rearm();
    this.engine.process.interrupts.onControlC = () => this.engine.abort();
  }

  /** Whether a person is at both ends. */
  get isInteractive(): boolean {
    return this.engine.process.terminal.interactive && !!this.input.isTerminal && !!this.output.isTerminal;
  }

  /** Whether output goes straight to SYS$OUTPUT. */
  get isOrdinary(): boolean {
    return !this.diversion && this.output === this.engine.process.streams.output;
  }

  /** For a utility that is to write among the debugger's own output. */
  asOutput(): RecordOutput {
    const write = (text: string): void => this.print(...text.replace(/\n$/, '').split('\n'));
    return { put: (record) => this.print(record), write, flush: () => this.flush(), close() {} };
  }

  /** Follows DBG$INPUT and DBG$OUTPUT, where they are defined. */
  open(): void {
    const { streams, logicals, files } = this.engine.process;
    const redirect = <Stream extends { close(): void }>(name: string, failure: Condition, open: () => Stream) => {
      const target = logicals.value(name)?.replace(/:$/, '');
      if (target === undefined || target === name.replace('DBG', 'SYS')) return undefined;
      try {
        const stream = open();
        this.opened.push(stream);
        return stream;
      } catch (thrown) {
        return void this.signal(failure.because(asCondition(thrown).cause ?? asCondition(thrown)));
      }
    };
    const output = () => streams.openOutput(files.parse('DBG$OUTPUT', { default: '.LOG' }));
    const input = () => streams.openInput(files.parse('DBG$INPUT', { default: '.DAT' }));
    this.output = redirect('DBG$OUTPUT', DEBUG.UNACREDBGO, output) ?? this.output;
    this.input = redirect('DBG$INPUT', DEBUG.UNAOPEDBGI, input) ?? this.input;
  }

  get isSeparate(): boolean {
    return this.window !== undefined;
  }

  /** SET MODE SEPARATE: commands and output move to a terminal of their own, and the program keeps this one. */
  async separate(isOn: boolean): Promise<void> {
    if (isOn === this.isSeparate) return;
    if (this.window) {
      const { terminal, input, output } = this.window;
      terminal.close();
      Object.assign(this, { input, output, window: undefined });
      return;
    }
    const terminal = await createTerminal(this.engine.process, { title: 'Debugger' });
    this.screen.turn(false);
    this.window = { terminal, input: this.input, output: this.output };
    this.input = terminal.input;
    this.output = terminal.output;
  }

  close(): void {
    this.window?.terminal.close();
    this.closeLog();
    for (const stream of this.opened) stream.close();
  }

  print(...lines: string[]): void {
    for (const line of lines) this.printLine(this.introduce() + line);
  }

  signal(condition: Condition): void {
    this.introduce();
    const {
      engine: { process },
      screen,
      diversion,
    } = this;
    const isOrdinary = this.isOrdinary && !screen.isOn;
    if (isOrdinary) process.signal(condition);
    for (const line of condition.format(process.messageParts)) {
      this.record(`!${line}`);
      if (diversion) diversion(line);
      else if (screen.isOn) screen.displays.write('ERROR', line);
      else if (!isOrdinary) this.output.put(line);
    }
  }

  /** Before the program runs, so that its output comes after ours. */
  flush(): void {
    this.output.flush();
  }

  /** A command line with its continuations; null at the end of the input. */
  async readCommand(processPrompt?: string): Promise<string | null> {
    const { language } = this.settings;
    const prompt = (this.settings.prompt === 'DBG> ' && processPrompt) || this.settings.prompt;
    this.speaker = this.lastSpeaker = undefined;
    const line = await readContinued((continues) => this.readLine(continues ? `_${prompt}` : prompt), language);
    if (line !== null) this.record(line);
    // A Ctrl/C at another terminal's prompt has only emptied the line.
    this.engine.rearm();
    return line;
  }

  /** Writes to the log, if there is one. All but commands go in as comments, so a log can be run with `@`. */
  record(line: string): void {
    this.log?.put(line);
  }

  /** A name with the version of a file that exists is added to. */
  openLog(): void {
    const { files, streams } = this.engine.process;
    this.closeLog();
    this.settings.output.LOG = false;
    try {
      const name = files.parse(this.logName, { default: DEFAULT_LOG });
      const existing = /;\d+"?$/.test(this.logName) ? name.first() : undefined;
      this.log = existing ? openAtEnd(existing) : streams.openOutput(name, DEBUG.UNAOPEN);
      this.settings.output.LOG = true;
    } catch (thrown) {
      throw fileCondition(thrown);
    }
  }

  closeLog(): void {
    this.log?.close();
    this.log = undefined;
  }

  get fullLogName(): string {
    return `${this.engine.process.files.parse(this.logName, { default: DEFAULT_LOG })}`.replace(/;$/, '');
  }

  /** Names the process, if it is not the one that was last named. Gives the indentation of what follows. */
  private introduce(): string {
    const { speaker } = this;
    if (speaker && speaker !== this.lastSpeaker) this.printLine(`process ${speaker}`);
    this.lastSpeaker = speaker;
    return speaker ? '  ' : '';
  }

  private printLine(line: string): void {
    const { screen, settings } = this;
    this.record(`!${line}`);
    if (!settings.output.TERMINAL) return;
    const { wrap = line.length } = settings;
    for (let at = 0; at === 0 || at < line.length; at += wrap || 1) {
      if (this.diversion) this.diversion(line.slice(at, at + wrap));
      else if (screen.isOn) screen.displays.write('OUTPUT', line.slice(at, at + wrap));
      else this.output.put(line.slice(at, at + wrap));
    }
  }

  private async readLine(prompt: string): Promise<string | null> {
    const { settings, screen } = this;
    const { terminal } = this.engine.process;
    if (!terminal.interactive || !this.input.isTerminal) return this.input.read({ prompt });
    const keys = settings.modes.KEYPAD ? this.keys : undefined;
    const options: ReadOptions = { prompt, recall: this.recall, keys, forgetEnd: true };
    if (screen.isOn) return screen.readLine(options);
    const { applicationKeypad } = terminal.settings;
    terminal.settings.applicationKeypad = settings.modes.KEYPAD;
    terminal.freshLine();
    try {
      return await this.engine.untilAborted((signal) => terminal.readLine({ ...options, signal }));
    } finally {
      terminal.settings.applicationKeypad = applicationKeypad;
    }
  }
}
