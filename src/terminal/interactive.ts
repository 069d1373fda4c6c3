/**
 * The terminal when a person types the input.
 *
 * VMS's driver sees Ctrl/Y whatever the process is doing. To match that, the host's driver stays in raw mode between
 * reads, and is looked at many times a second; other keys wait in the type-ahead buffer. This is done only where the
 * keyboard is ours alone: not in the background, in `dcl ... | less`, or as a step of a script that has asked nothing.
 *
 * A host program reads the driver itself. For it Ctrl/Y is made the host's suspend key, and comes to us as SIGTSTP.
 */

import { SS } from '../generated/messages/ss.ts';
import { host } from '../system/host.ts';
import { columnAfter, forDisplay } from './characters.ts';
import { InputWatch } from './host/descriptors.ts';
import { type EmulatorModes, switchModes, TO_LAST_ROW } from './host/emulator-modes.ts';
import { Output } from './host/output.ts';
import { CONTROL_C, isLineMode, type Modes, Tty, windowSize } from './host/tty.ts';
import { Keyboard } from './keys/keyboard.ts';
import { type Key, RESIZE } from './keys/keys.ts';
import { controlEcho, LineReader } from './line/line-reader.ts';
import { RecallBuffer } from './line/recall.ts';
import { Readers } from './readers.ts';
import { Screen, type ScreenOptions } from './screen/screen.ts';
import {
  type Attention,
  type Claim,
  defaultSettings,
  type ReadOptions,
  type Terminal,
  type WaitOptions,
} from './terminal.ts';

/** Milliseconds between looks at the keyboard while nothing reads it. */
const LOOK_INTERVAL = 25;
const SIGNAL_DELAY = 250;

const ATTENTIONS: Record<string, Attention> = { CTRL_Y: 'CONTROL_Y', CTRL_C: 'CONTROL_C', CTRL_T: 'CONTROL_T' };

/** All that a command has asked of the terminal, which Ctrl/Y sets aside as one. */
interface Use {
  readonly readers: Readers;
  /** The line being typed. */
  line?: LineReader;
  /** The screen that is showing. */
  screen?: Screen;
  /** How many host programs have the terminal, and the driver's modes for them. */
  loans: number;
  programModes?: Modes;
  claim?: Claim | undefined;
  /** Whether the program that has the claim was last seen reading the driver by itself. */
  isYielded?: boolean;
}

export class InteractiveTerminal implements Terminal {
  readonly interactive = true;
  readonly settings = defaultSettings();
  onAttention: (attention: Attention) => unknown = () => {};
  column = 0;

  private readonly tty = new Tty(this.settings);
  private readonly output = new Output(() => this.hangUp());
  private readonly keyboard = new Keyboard(this.tty, (key) => this.intercept(key));
  private readonly watch = new InputWatch(() => this.serve(true));
  private readonly lastLine = new RecallBuffer(1);
  private readonly looking = setInterval(() => this.look(), LOOK_INTERVAL).unref();
  private use = this.newUse();
  private emulatorModes: EmulatorModes = {};
  private size: { rows: number; columns: number } | undefined;
  private ownsKeyboard = this.output.toTerminal && this.tty.leadsJob();
  private catchesSuspend = false;
  /** A host program may have left the cursor anywhere. */
  private columnUnknown = false;
  private regainedAt = 0;
  private endIsDue = false;
  /** Set by Ctrl/O, until the next read. */
  private outputOff = false;
  private hungUp = false;
  private closed = false;

  constructor() {
    host.on('SIGWINCH', () => this.resized());
    host.on('SIGCONT', () => this.continued());
    // Ctrl/\ is meant for a host program.
    host.on('SIGQUIT', () => this.use.loans > 0 || this.hangUp());
  }

  get window(): { rows: number; columns: number } {
    this.size ??= windowSize(0);
    return this.size;
  }

  get columns(): number {
    return this.settings.width ?? this.window.columns;
  }

  get rows(): number {
    return this.settings.page || this.window.rows;
  }

  write(text: string): void {
    if (!this.output.toTerminal || (!this.outputOff && this.makeRoom(text))) this.output.write(text);
  }

  writeError(text: string): void {
    if (this.makeRoom(text)) this.output.writeError(text);
  }

  flush(): void {
    this.output.flush();
  }

  freshLine(): void {
    if (this.use.screen) return;
    this.use.line?.leave();
    // A row of blanks wraps to the next row unless it began in the first column.
    if (this.columnUnknown) this.send(`${' '.repeat(this.window.columns)}\r\x1b[K`);
    else if (this.column > 0) this.send('\n');
    this.columnUnknown = false;
    this.column = 0;
  }

  readLine(options: ReadOptions = {}): null | Promise<string | null> {
    if (this.endIsDue) {
      this.endIsDue = false;
      if (!options.forgetEnd) return null;
    }
    const { use } = this;
    this.hideScreen();
    if (this.columnUnknown || use.line) this.freshLine();
    const outer = use.line;
    const line = new LineReader({ ...options, recall: options.recall ?? this.lastLine }, this);
    const attempt = (): string | null | undefined => {
      const text = line.advance(this.keyboard);
      this.column = 0;
      if (text && line.endOfFile && !options.forgetEnd) this.endIsDue = true;
      return text;
    };
    use.line = line;
    return this.wait(attempt, options, () => {
      line.leave();
      if (use.line === line) use.line = outer;
    });
  }

  async readLines(options?: ReadOptions): Promise<string[] | null> {
    const line = await this.readLine(options);
    return line === null ? null : [line];
  }

  readKey(options: WaitOptions = {}): Key | Promise<Key> {
    options.signal?.throwIfAborted();
    const attempt = (): Key | undefined => (this.use.screen?.fit() ? RESIZE : this.keyboard.take());
    return attempt() ?? this.wait(attempt, options);
  }

  hasTypeAhead(): boolean {
    if (this.keyboard.isEmpty) this.look();
    return !this.keyboard.isEmpty;
  }

  readSequence(options: WaitOptions = {}): string | Promise<string> {
    options.signal?.throwIfAborted();
    const attempt = (): string | undefined => this.keyboard.takeSequence();
    return attempt() ?? this.wait(attempt, options);
  }

  typeAhead(): string {
    this.look();
    return this.keyboard.peek();
  }

  purgeTypeAhead(): void {
    this.look();
    this.keyboard.purge();
  }

  echoControl(word: string): void {
    this.send(`\r\n${controlEcho(word)}\r\n`);
  }

  claim(claim: Claim): () => void {
    const { use } = this;
    use.claim = claim;
    this.ownsKeyboard ||= this.output.toTerminal;
    this.setModes();
    return () => {
      if (use.claim === claim) use.claim = undefined;
    };
  }

  applySettings(): void {
    const { use } = this;
    if (use.programModes) use.programModes = this.tty.programModes(use.claim);
    this.setModes();
  }

  openScreen(options?: ScreenOptions): Screen {
    const hide = (): void => {
      if (this.use.screen === screen) this.hideScreen();
    };
    const show = (): void => {
      if (this.use.screen !== screen) screen.invalidate();
      this.ownsKeyboard ||= this.output.toTerminal;
      this.use.screen = screen;
      this.setModes();
    };
    const size = () => ({
      rows: Math.min(this.rows, this.window.rows),
      columns: Math.min(this.columns, this.window.columns),
    });
    const screen = new Screen({ size, send: (text) => this.send(text), show, hide, close: hide }, options);
    return screen;
  }

  async lend<Result>(run: () => Promise<Result>): Promise<Result> {
    const { use } = this;
    this.hideScreen();
    this.output.flush();
    if (use.loans === 0 && this.ownsKeyboard && this.tty.inForeground()) {
      this.catchSuspend();
      use.programModes = this.tty.programModes();
    }
    this.keyboard.giveBack(() => {
      use.loans++;
      this.setModes();
    });
    try {
      return await run();
    } finally {
      if (--use.loans === 0) use.programModes = undefined;
      if (this.use.loans === 0) this.regain();
    }
  }

  setAside(): () => void {
    const { use } = this;
    use.line?.leave();
    this.outputOff = false;
    if (use.programModes && !use.claim) {
      use.programModes = this.tty.saveModes();
      // A full-screen program that was stopped before it could tidy up.
      if (!isLineMode(use.programModes)) this.send(TO_LAST_ROW);
    }
    this.use = this.newUse();
    if (use.loans > 0) this.regain();
    else this.serve();
    return () => {
      this.use = use;
      this.repaint();
    };
  }

  close(): void {
    if (this.closed) return;
    this.use.line?.leave();
    this.keyboard.giveBack(() => {
      this.closed = true;
      this.setModes();
    });
    clearInterval(this.looking);
    this.watch.stop();
    this.output.flush();
    this.tty.leaveJob();
    if (this.hungUp) this.tty.dropIfGone();
  }

  /** Answers SIGINT. One that was meant for a host program may reach us after the news of that program's end. */
  interrupted(): void {
    if (this.use.loans > 0 || Date.now() - this.regainedAt > SIGNAL_DELAY) this.onAttention('CONTROL_C');
  }

  hangUp(): void {
    if (this.hungUp) return;
    this.hungUp = true;
    this.onAttention('HANGUP');
    this.use.readers.failAll(SS.HANGUP);
  }

  /** Writes to the screen at once, and as it is. */
  send(text: string): void {
    this.output.flush();
    if (text !== '' && !this.tty.send(forDisplay(text))) this.hangUp();
  }

  private newUse(): Use {
    return { readers: new Readers(() => this.serve()), loans: 0 };
  }

  private wait<Result>(attempt: () => Result | undefined, options: WaitOptions, onEnd?: () => void): Promise<Result> {
    if (this.hungUp) throw SS.HANGUP;
    this.ownsKeyboard ||= this.output.toTerminal;
    this.outputOff = false;
    this.output.flush();
    return this.use.readers.wait(attempt, options, onEnd);
  }

  /** Gives the waiting read what there is, and arranges to come back when there is more. */
  private serve(keyCame = false): void {
    this.setModes();
    const reader = this.closed ? undefined : this.use.readers.current;
    if (!reader) {
      this.watch.stop();
      return;
    }
    if (keyCame) reader.touch();
    // What follows a line is left with the driver, in case the line starts a host program.
    if (this.keyboard.isEmpty && !this.keyboard.receive(!this.use.screen)) this.hangUp();
    if (reader === this.use.readers.current && !reader.advance()) this.watch.start();
  }

  private look(): void {
    const { readers, loans, screen, programModes } = this.use;
    if (readers.current || this.hungUp || this.closed) return;
    if (!(this.ownsKeyboard || screen) || !this.tty.inForeground()) return;
    if (this.followClaim() || loans === 0) {
      this.tty.enterRaw();
      if (!this.keyboard.receive(false)) this.hangUp();
    } else if (programModes && this.tty.takeStatusKey()) {
      this.columnUnknown = true;
      this.onAttention('CONTROL_T');
    }
  }

  /** Returns whether a program's claim makes the keyboard ours. It does not while that program reads by itself. */
  private followClaim(): boolean {
    const { use } = this;
    if (!use.claim || use.loans === 0) return false;
    const yields = use.claim.isReadingItself();
    if (yields && !use.isYielded) {
      this.keyboard.giveBack(() => {
        use.isYielded = true;
        this.applySettings();
      });
    }
    use.isYielded = yields;
    return !yields;
  }

  /** Acts on the keys that cannot wait for a read. Returns true for one that is used up. */
  private intercept({ name, sequence }: Key): boolean {
    const { screen, readers, line, claim, loans } = this.use;
    if (claim?.intercept(sequence, !readers.current)) return true;
    if (this.settings.pasthru || screen?.options.plainKeys?.includes(name)) return false;
    const { abortKey } = this.settings;
    const attention = ATTENTIONS[name === abortKey ? 'CTRL_C' : name === 'CTRL_C' && abortKey ? 'CTRL_Y' : name];
    if (attention === 'CONTROL_T') {
      this.onAttention(attention);
    } else if (attention === 'CONTROL_C' && claim && loans > 0) {
      // As the host's driver would have done.
      if (this.settings.interruptsPrograms) claim.signal('SIGINT');
    } else if (attention) {
      this.keyboard.purge();
      if (this.onAttention(attention) === false) line?.cancel();
    } else if (screen || readers.current) {
      return false;
    } else if (name === 'CTRL_X') {
      this.keyboard.purge();
    } else if (name === 'CTRL_O') {
      this.freshLine();
      this.outputOff = !this.outputOff;
      this.send(`${controlEcho(this.outputOff ? 'Output off' : 'Output on')}\n`);
    } else {
      return !this.settings.typeAhead;
    }
    return true;
  }

  /** Brings the driver and the terminal into the modes that the present use calls for. */
  private setModes(): void {
    const { readers, screen, line, loans, programModes, claim, isYielded } = this.use;
    const ours = !this.closed && (readers.current !== undefined || loans === 0 || (claim !== undefined && !isYielded));
    const active = ours && (readers.current !== undefined || screen !== undefined);
    if (active || (ours && this.ownsKeyboard && this.tty.inForeground())) this.tty.enterRaw();
    else if (programModes && !this.closed) this.tty.apply(programModes);
    else this.tty.restore();
    const modes: EmulatorModes = {
      alternateScreen: screen !== undefined,
      noWrap: screen !== undefined || !(this.settings.wrap || line),
      applicationKeypad: screen ? (screen.options.applicationKeypad ?? true) : this.settings.applicationKeypad,
      bracketedPaste: ours && (screen !== undefined || line !== undefined),
      mouse: screen?.options.mouse,
    };
    const previous = this.emulatorModes;
    this.emulatorModes = this.closed ? {} : modes;
    this.send(switchModes(previous, this.emulatorModes));
  }

  private hideScreen(): void {
    if (!this.use.screen) return;
    this.use.screen = undefined;
    this.setModes();
  }

  /** Clears the way for ordinary output. Returns false if a screen has taken the text to show in its own way. */
  private makeRoom(text: string): boolean {
    const { screen, line, readers } = this.use;
    if (screen?.options.onBroadcast && readers.current) {
      screen.options.onBroadcast(text);
      return false;
    }
    this.hideScreen();
    if (!this.emulatorModes.noWrap !== this.settings.wrap && !line) this.setModes();
    if (line) {
      line.leave();
      setImmediate(() => this.serve());
    }
    this.column = columnAfter(text, this.column);
    if (text.endsWith('\n')) this.columnUnknown = false;
    return true;
  }

  private catchSuspend(): void {
    if (this.catchesSuspend) return;
    this.catchesSuspend = true;
    this.tty.becomeJob();
    host.on('SIGTSTP', () => this.use.loans > 0 && this.suspendKey());
  }

  private suspendKey(): void {
    const { claim } = this.use;
    if (claim?.wants(CONTROL_C) && claim.intercept(String.fromCharCode(CONTROL_C), false)) {
      claim.signal('SIGCONT');
      this.applySettings();
    } else {
      this.onAttention('CONTROL_Y');
    }
  }

  /** Takes over again from a host program. */
  private regain(): void {
    this.columnUnknown = this.output.toTerminal;
    // A program that ran as a job of its own was the only one to hear of a new size.
    this.size = undefined;
    if (this.ownsKeyboard) {
      this.regainedAt = Date.now();
      this.tty.retakeForeground();
    }
    this.tty.distrust();
    if (this.settings.applicationKeypad) this.emulatorModes.applicationKeypad = false;
    this.serve();
  }

  private repaint(): void {
    this.use.screen?.invalidate();
    this.use.screen?.paint();
    this.serve();
  }

  private resized(): void {
    this.size = this.settings.width = this.settings.page = undefined;
    this.use.screen?.invalidate();
    if (this.use.readers.current) this.serve();
  }

  /** After a stop from outside, the host's shell has had the terminal. */
  private continued(): void {
    if (this.use.loans > 0 || !this.tty.inForeground()) return;
    this.tty.distrust();
    this.emulatorModes = {};
    this.use.line?.leave();
    this.repaint();
  }
}
