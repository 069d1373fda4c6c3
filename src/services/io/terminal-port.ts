/** What all of an image's channels to the terminal share: its input, its queue of reads and its control-key ASTs. */
import { readFileSync } from 'node:fs';
import { unlessFailing } from '../../files/host-errors.ts';
import { signalAll } from '../../system/host-tree.ts';
import type { Claim, Terminal, WaitOptions } from '../../terminal/terminal.ts';
import type { ImageContext } from '../image.ts';
import type { Ast } from './channels.ts';

export const CONTROL_C = 3;
export const CONTROL_Y = 25;

/** /proc's words for a read of descriptor 0: by a 64-bit program, and by a 32-bit one. */
const READS_INPUT = /^[03] 0x0 /;

export interface OutOfBand {
  readonly announce: (character: number) => void;
  readonly mask: number;
  /** IO$M_INCLUDE: the character is input too. */
  readonly includes: boolean;
  /** IO$M_TT_ABORT: the character ends the reads that wait. */
  readonly aborts: boolean;
}

/** What one channel has asked to be told of. */
export interface Listener {
  /** By character. Each comes once, and must then be enabled again. */
  readonly attentions: Map<number, Ast>;
  outOfBand?: OutOfBand | undefined;
  onUnsolicited?: (() => void) | undefined;
}

export class TerminalPort implements Claim {
  readonly terminal: Terminal;
  readonly listeners = new Set<Listener>();
  /** Bytes of a key that a read had no room for. */
  unread = '';
  /** Ends the read that is under way, with a status. */
  interruptRead: ((character: number) => void) | undefined;
  /** Settles when the reads so far are over. */
  reads: Promise<unknown> = Promise.resolve();
  private release: (() => void) | undefined;

  constructor(private readonly image: ImageContext) {
    this.terminal = image.process.terminal;
    image.onRunDown(() => this.release?.());
  }

  /** From now on, keys are neither echoed nor edited until something reads them. */
  claim(): void {
    const { process } = this.image;
    if (process.job.hasTerminal(process)) this.release ??= this.terminal.claim(this);
  }

  isReadingItself(): boolean {
    const path = `/proc/${this.image.activation.pid}/syscall`;
    return READS_INPUT.test(unlessFailing(() => readFileSync(path, 'latin1')) ?? '');
  }

  wants(character: number): boolean {
    return [...this.listeners].some(
      ({ attentions, outOfBand }) => attentions.has(character) || ((outOfBand?.mask ?? 0) >>> character) & 1,
    );
  }

  intercept(sequence: string, isUnsolicited: boolean): boolean {
    const character = sequence.charCodeAt(0);
    const isControl = sequence.length === 1 && character < 32;
    if (isControl && this.announce(character)) return true;
    if (isUnsolicited) for (const listener of this.listeners) listener.onUnsolicited?.();
    return false;
  }

  signal(name: NodeJS.Signals): void {
    const { pid } = this.image.activation;
    if (pid) signalAll([pid], name);
  }

  /** Null at the end of piped input. */
  async nextKey(options: WaitOptions): Promise<string | null> {
    const { unread } = this;
    this.unread = '';
    return unread || this.terminal.readSequence(options);
  }

  purge(): void {
    this.unread = '';
    this.terminal.purgeTypeAhead();
  }

  /** Returns whether the character is used up. */
  private announce(character: number): boolean {
    const { deliveries } = this.image;
    const { pasthru } = this.terminal.settings;
    let isUsed = false;
    for (const { outOfBand } of this.listeners) {
      if (!outOfBand || !((outOfBand.mask >>> character) & 1)) continue;
      outOfBand.announce(character);
      if (outOfBand.aborts) this.interruptRead?.(character);
      isUsed ||= !outOfBand.includes;
    }
    if (isUsed || pasthru) return isUsed;
    // Ctrl/C is Ctrl/Y to an image that has no AST for it.
    const meant = character === CONTROL_C && !this.wants(CONTROL_C) ? CONTROL_Y : character;
    for (const { attentions } of this.listeners) {
      const ast = attentions.get(meant);
      if (!ast) continue;
      attentions.delete(meant);
      deliveries.queueAst(ast.routine, ast.parameter);
      isUsed = true;
    }
    if (!isUsed) return false;
    this.purge();
    this.terminal.echoControl(meant === CONTROL_C ? 'Cancel' : 'Interrupt');
    this.interruptRead?.(meant);
    // DCL hears of Ctrl/Y too, unless it has been told not to.
    return meant === CONTROL_C || !this.image.process.interrupts.controlY;
  }
}

const create = (image: ImageContext): TerminalPort => new TerminalPort(image);

export function terminalPortOf(image: ImageContext): TerminalPort {
  return image.state(create);
}
