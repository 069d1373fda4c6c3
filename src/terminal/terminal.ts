import { environment } from '../system/host.ts';
import type { KeyDefinitions } from './keys/key-definitions.ts';
import type { Key } from './keys/keys.ts';
import type { RecallBuffer } from './line/recall.ts';
import type { Screen, ScreenOptions } from './screen/screen.ts';

/** What Ctrl/Y, Ctrl/C and Ctrl/T, or the loss of the terminal, ask of the process that owns it. */
export type Attention = 'CONTROL_Y' | 'CONTROL_C' | 'CONTROL_T' | 'HANGUP';

export interface WaitOptions {
  /** Milliseconds without a key, after which the read throws RMS$_TMO. */
  timeout?: number;
  /** Ends the read; it then throws the signal's reason. */
  signal?: AbortSignal;
}

/** What Tab may put in place of the line from offset `start` up to the cursor. A finished word ends in a blank. */
export interface Completions {
  start: number;
  candidates: string[];
}

/** All but the prompt apply only where a person types. */
export interface ReadOptions extends WaitOptions {
  prompt?: string;
  /** Text that is there already, as if typed. */
  initial?: string;
  /** False hides what is typed. The default is the terminal's setting. */
  echo?: boolean;
  /** What the arrows and Ctrl/B bring back. The line is added to it. Without one they bring back the last line. */
  recall?: RecallBuffer;
  keys?: KeyDefinitions;
  /** Given the line up to the cursor. */
  complete?: (line: string) => Completions;
  /** Sees each key first. Returning true ends the read with the line as it stands. */
  terminator?: (key: Key) => boolean;
  /** Ctrl/Z after some text ends the line, and normally the next read too. This makes it end just the line. */
  forgetEnd?: boolean;
}

/** What SET TERMINAL changes. */
export interface Settings {
  echo: boolean;
  lineEditing: boolean;
  /** Whether each line starts in insert mode, rather than overstrike. */
  insert: boolean;
  applicationKeypad: boolean;
  /** False turns typed letters into capitals. */
  lowercase: boolean;
  wrap: boolean;
  /** Whether notices from other processes are shown. */
  broadcast: boolean;
  /** Takes those notices for a program, which shows them in its own way. */
  broadcastTrap?: ((text: string) => void) | undefined;
  /** False drops keys that are pressed while nothing reads. */
  typeAhead: boolean;
  /** Makes Ctrl/Y, Ctrl/C and the like ordinary keys. */
  pasthru: boolean;
  /** Whether Ctrl/S and Ctrl/Q hold output. The default is what stty says. */
  ttsync?: boolean;
  /** False keeps Ctrl/Y and Ctrl/C from the next host program, as SET NOCONTROL=Y asks. */
  interruptsPrograms: boolean;
  /** A key such as CTRL_P that does what Ctrl/C would, which then acts as Ctrl/Y. */
  abortKey?: string | undefined;
  /** Whether the code of Ctrl/H means the delete key. The default is what stty says. */
  backspaceDeletes?: boolean;
  /** These override the window's size, until that next changes. */
  width?: number;
  page?: number;
  /** The TT$ and TT2$ bits that a program has set, of those that have no setting above. */
  otherCharacteristics: [basic: number, extended: number];
}

/** A running program's wish that keys should wait unechoed until it reads them through the shell, as they do on VMS. */
export interface Claim {
  /** Whether the program is just now reading the host's driver by itself, which must then echo and edit. */
  isReadingItself(): boolean;
  /** Whether it has an AST for a control character. */
  wants(character: number): boolean;
  /** Sees each key as it arrives. Returns true for one that is used up. */
  intercept(sequence: string, isUnsolicited: boolean): boolean;
  signal(name: NodeJS.Signals): void;
}

export function defaultSettings(): Settings {
  return {
    echo: true,
    lineEditing: true,
    insert: true,
    applicationKeypad: false,
    lowercase: true,
    wrap: true,
    broadcast: true,
    typeAhead: true,
    pasthru: false,
    interruptsPrograms: true,
    otherCharacteristics: [0, 0],
  };
}

/** The one terminal device behind SYS$COMMAND and TT:. It reads standard input, terminal or not. */
export interface Terminal {
  /** Whether a person types the input. */
  readonly interactive: boolean;
  readonly settings: Settings;
  /** 80 by 24 where there is no window. */
  readonly columns: number;
  readonly rows: number;
  /** May return false to say that it is turned off. Ctrl/Y then ends a line being typed as an empty one, as on VMS. */
  onAttention: (attention: Attention) => unknown;

  /** Buffered: it appears at the next flush, read or error, or when the event loop next turns. */
  write(text: string): void;
  /** Writes to standard error, in order with what `write` was given. */
  writeError(text: string): void;
  flush(): void;
  /** Starts a new line on the screen, unless the cursor is at the start of one. Piped output is left alone. */
  freshLine(): void;

  /**
   * The next line, or null for Ctrl/Z or the end of piped input. Never takes input beyond that line. Throws SS$_HANGUP
   * when the terminal is gone, or piped input is asked again and again after its end.
   */
  readLine(options?: ReadOptions): string | null | Promise<string | null>;
  /** All the lines at hand, at least one; null as for `readLine`. For a utility that reads to the end. */
  readLines(options?: ReadOptions): string[] | null | Promise<string[] | null>;
  /** The next key, without echo; null at the end of piped input. */
  readKey(options?: WaitOptions): Key | null | Promise<Key | null>;
  /** Whether a key is waiting, so that an editor can put off painting. */
  hasTypeAhead(): boolean;

  /** The bytes of the next key, or of as much as has come of it, as a lone Esc is. Null at the end of piped input. */
  readSequence(options?: WaitOptions): string | null | Promise<string | null>;
  /** The bytes that have been typed and not read. Piped input has none. */
  typeAhead(): string;
  purgeTypeAhead(): void;
  /** Writes at once, and as it is. */
  send(text: string): void;
  /** Shows a word such as `Cancel` on a line of its own, where a person types. */
  echoControl(word: string): void;
  /** For the program that has been lent the terminal. The result ends the claim. */
  claim(claim: Claim): () => void;
  /** Brings a change of the settings into force for a program that is running. */
  applySettings(): void;

  /** Starts a full-screen display. Where nobody types, it is kept in memory and never shown. */
  openScreen(options?: ScreenOptions): Screen;

  /** Lets a host program use standard input and output until `run` settles. */
  lend<Result>(run: () => Promise<Result>): Promise<Result>;

  /**
   * For Ctrl/Y: takes the terminal from whatever has it (a waiting read, a screen, a host program that has been stopped).
   * The result gives it back as it was, for CONTINUE, and need never be called.
   */
  setAside(): () => void;

  /** Flushes, and puts the terminal back as it was found. */
  close(): void;
}

/** Whether there is a screen that takes escape sequences. */
export function hasScreen({ interactive }: Terminal): boolean {
  return interactive && (environment('TERM') ?? 'dumb') !== 'dumb';
}

/** Shows a notice on a line of its own, unless notices are trapped or turned off. Returns whether it was accepted. */
export function broadcast(terminal: Terminal, text: string): boolean {
  const { settings } = terminal;
  if (settings.broadcastTrap) {
    settings.broadcastTrap(text);
    return true;
  }
  if (!settings.broadcast) return false;
  terminal.freshLine();
  terminal.write(`${text}\n`);
  return true;
}
