import { SS } from '../generated/messages/ss.ts';
import { InputWatch } from './host/descriptors.ts';
import { Output } from './host/output.ts';
import { windowSize } from './host/tty.ts';
import type { Key } from './keys/keys.ts';
import { PipedInput } from './piped-input.ts';
import { Readers } from './readers.ts';
import { Screen } from './screen/screen.ts';
import { type Attention, defaultSettings, type ReadOptions, type Terminal, type WaitOptions } from './terminal.ts';

/** A procedure that has been given this many ends in a row is not going to stop asking. */
const MOST_ENDS = 100;

/** The terminal when standard input is a pipe, a file or nothing: prompts are written, and nothing is echoed. */
export class PipedTerminal implements Terminal {
  readonly interactive = false;
  readonly settings = defaultSettings();
  onAttention: (attention: Attention) => void = () => {};

  private readonly output = new Output(() => this.hangUp());
  private readonly readers = new Readers(() => this.serve());
  private readonly watch = new InputWatch(() => this.serve());
  private input: PipedInput | undefined;
  private ends = 0;
  private hungUp = false;

  get columns(): number {
    return this.settings.width ?? (this.output.toTerminal ? windowSize(1).columns : 80);
  }

  get rows(): number {
    return this.settings.page ?? (this.output.toTerminal ? windowSize(1).rows : 24);
  }

  write(text: string): void {
    this.output.write(text);
  }

  writeError(text: string): void {
    this.output.writeError(text);
  }

  flush(): void {
    this.output.flush();
  }

  freshLine(): void {}

  readLine(options: ReadOptions = {}): string | null | Promise<string | null> {
    return this.read((input) => input.line(), options);
  }

  readLines(options: ReadOptions = {}): string[] | null | Promise<string[] | null> {
    return this.read((input) => input.lines(), options);
  }

  readKey(options: WaitOptions = {}): Key | null | Promise<Key | null> {
    return this.read((input) => input.key(), options);
  }

  hasTypeAhead(): boolean {
    return false;
  }

  async readSequence(options: WaitOptions = {}): Promise<string | null> {
    return (await this.readKey(options))?.sequence ?? null;
  }

  typeAhead(): string {
    return '';
  }

  purgeTypeAhead(): void {}

  send(text: string): void {
    this.output.write(text);
    this.output.flush();
  }

  echoControl(): void {}

  claim(): () => void {
    return () => {};
  }

  applySettings(): void {}

  openScreen(): Screen {
    return new Screen({ size: () => this, show: () => {}, send: () => {}, hide: () => {}, close: () => {} });
  }

  lend<Result>(run: () => Promise<Result>): Promise<Result> {
    this.output.flush();
    this.input?.release();
    return run();
  }

  setAside(): () => void {
    return () => {};
  }

  close(): void {
    this.watch.stop();
    this.output.flush();
    this.input?.release();
  }

  interrupted(): void {
    this.onAttention('CONTROL_C');
  }

  hangUp(): void {
    if (this.hungUp) return;
    this.hungUp = true;
    this.onAttention('HANGUP');
    this.readers.failAll(SS.HANGUP);
  }

  private read<Result>(
    take: (input: PipedInput) => Result | null | undefined,
    options: ReadOptions,
  ): Result | null | Promise<Result | null> {
    if (this.ends >= MOST_ENDS) this.hangUp();
    if (this.hungUp) throw SS.HANGUP;
    if (options.prompt) this.output.write(options.prompt);
    const result = this.attempt(take);
    if (result !== undefined) return result;
    this.output.flush();
    return this.readers.wait(() => this.attempt(take), options);
  }

  private attempt<Result>(take: (input: PipedInput) => Result | null | undefined): Result | null | undefined {
    this.input ??= new PipedInput();
    const result = take(this.input);
    if (result !== undefined) this.ends = result === null ? this.ends + 1 : 0;
    return result;
  }

  private serve(): void {
    const reader = this.readers.current;
    if (!reader) this.watch.stop();
    else if (!reader.advance()) this.watch.start();
  }
}
