/**
 * One call of a run-time routine, seen from the shell. src/services/syslib/services/call.c is the other end.
 *
 * The shell never touches the image's memory itself. A request brings the arguments and the memory that they most
 * likely lead to; the reply is a row of steps for the image to take, such as storing a result. A step that has an
 * answer (fetch more memory, read a line, call a routine back) ends the reply, and the call goes on when the answer comes.
 */

import { LIB } from '../generated/messages/lib.ts';
import { SS } from '../generated/messages/ss.ts';
import type { Process } from '../process/process.ts';
import { MAXIMUM_STRING } from '../system/values.ts';
import type { TargetName } from '../toolchain/system-definitions.ts';
import type { Conversation } from './conversation.ts';
import type { ImageContext } from './image.ts';
import { CallFlag, Mechanism, ORDERS, QUESTIONS, type Step } from './protocol.ts';

/** User addresses have 47 bits, which a number holds exactly. */
export type Address = number;

export interface Descriptor {
  readonly length: number;
  readonly kind: number;
  readonly pointer: Address;
}

/** An argument for a routine of the program's. */
export type Passed = { value: number | bigint } | { reference: string } | { descriptor: string };

export const DescriptorClass = { DYNAMIC: 2, ARRAY: 4, VARYING: 11 };

const READ_AHEAD = 256;
const PAGE = 4096;

/** Thrown by a read of memory that has not come yet. */
class Absent {
  constructor(
    readonly address: Address,
    readonly size: number,
  ) {}
}

/** A little-endian unsigned number. */
export function numberAt(bytes: string, at: number, size: number): number {
  let number = 0;
  for (let index = at + size - 1; index >= at; index--) number = number * 256 + (bytes.charCodeAt(index) || 0);
  return number;
}

export function bytesOf(number: number | bigint, size: number): string {
  let bytes = '';
  if (typeof number === 'number' && size <= 4) {
    for (let index = 0; index < size; index++) bytes += String.fromCharCode((number >> (8 * index)) & 0xff);
    return bytes;
  }
  const buffer = Buffer.alloc(8);
  buffer.writeBigUInt64LE(BigInt.asUintN(64, BigInt(number)));
  return buffer.toString('latin1', 0, size);
}

export function callBackStep(routine: Address, args: readonly Passed[]): Step {
  const fields = args.flatMap((each): (string | bigint)[] => {
    if ('value' in each) return [Mechanism.VALUE, BigInt.asUintN(64, BigInt(each.value))];
    return 'reference' in each ? [Mechanism.REFERENCE, each.reference] : [Mechanism.DESCRIPTOR, each.descriptor];
  });
  return [...QUESTIONS.CALL_BACK(routine, args.length), ...fields];
}

export class Call {
  readonly process: Process;
  readonly name: string;
  readonly count: number;
  /** Whether its strings came with their lengths, as gfortran passes them. */
  readonly isFortran: boolean;
  /** In bytes. Arguments travel as 8 bytes each, whatever it is. */
  readonly addressSize: 4 | 8;
  private readonly words: string;
  private readonly lengths: string;
  /** Each piece is its address and then its bytes. */
  private readonly memory: string[];
  /** Strings among the further arguments of a call from Fortran, by position, in the order of their lengths. */
  private readonly characters: number[] = [];

  constructor(
    readonly image: ImageContext,
    private readonly conversation: Conversation,
    [name = '', words = '', lengths = '', ...memory]: readonly string[],
  ) {
    this.isFortran = (conversation.flags & CallFlag.FORTRAN) !== 0;
    this.addressSize = conversation.flags & CallFlag.NARROW ? 4 : 8;
    this.process = image.process;
    this.name = name;
    this.words = words;
    this.count = words.length >> 3;
    this.lengths = lengths;
    this.memory = memory;
  }

  get target(): TargetName {
    return this.addressSize === 4 ? 'VMS' : 'HOST';
  }

  /** System services look at no descriptor's class. */
  get isSystemService(): boolean {
    return this.name.startsWith('sys$');
  }

  /** Zero if the argument was left out. */
  address(index: number): Address {
    return numberAt(this.words, 8 * index, 8);
  }

  /** An argument passed by value. The upper half of its register means nothing. */
  longword(index: number): number {
    return numberAt(this.words, 8 * index, 4);
  }

  /** An argument that is only to be handed back, with all its bits. */
  wholeArgument(index: number): bigint {
    return (BigInt(numberAt(this.words, 8 * index + 4, 4)) << 32n) | BigInt(this.longword(index));
  }

  /** The text of a string that is one of any number of further arguments. */
  furtherString(index: number): string {
    if (!this.isFortran) return this.string(this.address(index));
    if (!this.characters.includes(index)) this.characters.push(index);
    return this.read(this.address(index), numberAt(this.lengths, 8 * this.characters.indexOf(index), 2));
  }

  /**
   * Runs work that reads memory. If some of that has not come, it is fetched and the work is run again, so the work
   * must change nothing.
   */
  reading<Result>(work: () => Result): Result | Promise<Result> {
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof Absent)) throw thrown;
      return this.fetch(thrown).then(() => this.reading(work));
    }
  }

  /** Memory as it is now, with all that has been stored there so far. */
  async readAfresh(address: Address, size: number): Promise<string> {
    await this.fetch(new Absent(checked(address), size));
    return this.read(address, size);
  }

  /** For use within `reading`, as are the methods that follow it. */
  read(address: Address, size: number): string {
    if (size === 0) return '';
    for (const piece of this.memory) {
      const at = 8 + address - numberAt(piece, 0, 8);
      if (at >= 8 && at + size <= piece.length) return piece.slice(at, at + size);
    }
    if (address < PAGE || !Number.isSafeInteger(address) || size > MAXIMUM_STRING) throw SS.ACCVIO;
    throw new Absent(address, size);
  }

  number(address: Address, size: number): number {
    return numberAt(this.read(address, size), 0, size);
  }

  descriptor(address: Address): Descriptor {
    if (address === 0 && !this.isSystemService) throw LIB.INVSTRDES;
    const bytes = this.read(address, 2 * this.addressSize);
    const kind = this.isSystemService ? 0 : bytes.charCodeAt(3);
    if (kind > DescriptorClass.VARYING) throw LIB.INVSTRDES;
    if (this.addressSize === 4 && numberAt(bytes, 0, 2) === 1 && bytes.endsWith('\xff\xff\xff\xff')) {
      // The 64-bit form, whose length and address follow as quadwords.
      return { length: this.number(address + 8, 2), kind, pointer: this.number(address + 16, 4) };
    }
    // An array, such as Fortran's %DESCR describes, is a string of all its bytes.
    const isArray = kind === DescriptorClass.ARRAY;
    const length = isArray ? this.number(address + 2 * this.addressSize + 4, 2) : numberAt(bytes, 0, 2);
    return { length, kind, pointer: numberAt(bytes, this.addressSize, this.addressSize) };
  }

  string(address: Address): string {
    const { length, kind, pointer } = this.descriptor(address);
    return kind === DescriptorClass.VARYING
      ? this.read(pointer + 2, this.number(pointer, 2))
      : this.read(pointer, length);
  }

  /** A string that ends with a null. */
  asciz(address: Address): string {
    let text = '';
    while (text.length <= MAXIMUM_STRING) {
      const at = address + text.length;
      const part = this.read(at, Math.min(READ_AHEAD, PAGE - (at % PAGE)));
      const end = part.indexOf('\0');
      if (end >= 0) return text + part.slice(0, end);
      text += part;
    }
    throw SS.BADPARAM;
  }

  /** If the image cannot store there, it makes the call's status SS$_ACCVIO. It may also be done after the call has returned. */
  store(address: Address, bytes: string): void {
    this.conversation.order(ORDERS.STORE(checked(address), bytes));
  }

  /** Gives a string a new text, as its descriptor's class has it. */
  assign(descriptor: Address, text: string): void {
    this.conversation.order(ORDERS.ASSIGN(checked(descriptor), text));
  }

  /** Writes to the image's own standard output, so that it comes in order with what the image has written. */
  write(text: string, flushes = false): void {
    this.conversation.order(ORDERS.WRITE(Number(flushes), text));
  }

  /** Has the image's host directory follow the default. */
  followDefault(): void {
    const folder = this.process.files.defaultFolder();
    if (folder) this.conversation.order(ORDERS.CHANGE_FOLDER(0, `${folder.path}\0`));
  }

  /** Ends the image, by way of its exit handlers. */
  exit(status: number): void {
    this.conversation.order(ORDERS.EXIT(status >>> 0, ''));
  }

  /** Waits until all that the image has written is out, so that the shell may write. */
  async flush(): Promise<void> {
    this.write('', true);
    await this.conversation.ask(QUESTIONS.FETCH(0, 0));
    // Output that goes through a pipe to the shell arrives by the next turn of the event loop.
    if (this.process.streams.output.descriptor === undefined) await new Promise(setImmediate);
  }

  /** The same, but with no further turn if the image holds no output back. */
  flushIfBuffered(): Promise<void> | undefined {
    return this.conversation.flags & CallFlag.BUFFERED ? this.flush() : undefined;
  }

  /** A line of SYS$INPUT, which the image holds; null at its end. */
  async readLine(prompt: string, input = this.process.streams.input): Promise<string | null> {
    if (input.isTerminal) this.write(prompt, true);
    const [line] = await this.conversation.ask(QUESTIONS.READ_LINE(Number(!input.isTerminal && !input.isPipe)));
    return line?.replace(/\r$/, '') ?? null;
  }

  /** Calls a routine of the program's, with up to 12 arguments. Gives its status, and what each string and reference then holds. */
  async callBack(routine: Address, ...args: Passed[]): Promise<[status: number, ...results: string[]]> {
    const [status, ...results] = await this.conversation.ask(callBackStep(checked(routine), args));
    return [Number(status), ...results];
  }

  /** Waits for something that may take long. The image's ASTs run meanwhile, and may call any routine. */
  async waitFor<Result>(event: Promise<Result>): Promise<Result> {
    const { conversation } = this;
    // It may fail before the image has answered.
    event.catch(() => {});
    if (conversation.flags & CallFlag.BUFFERED) await this.flush();
    conversation.waits++;
    this.image.deliveries.stir();
    try {
      return await event;
    } finally {
      conversation.waits--;
    }
  }

  /** A string as the caller's language takes it, when it is the last argument that is one. */
  passString(text: string, ...after: Passed[]): Passed[] {
    return this.isFortran ? [{ reference: text }, ...after, { value: text.length }] : [{ descriptor: text }, ...after];
  }

  /** Three fields for each call that led here, as a fault has them. */
  frames(): Promise<readonly string[]> {
    return this.conversation.ask(QUESTIONS.TRACE());
  }

  private async fetch({ address, size }: Absent): Promise<void> {
    const wanted = Math.max(size, Math.min(4 * READ_AHEAD, PAGE - (address % PAGE)));
    const [piece = ''] = await this.conversation.ask(QUESTIONS.FETCH(address, wanted));
    if (piece.length < 8 + size || numberAt(piece, 0, 8) !== address) throw SS.ACCVIO;
    this.memory.unshift(piece);
  }
}

function checked(address: Address): Address {
  if (!Number.isSafeInteger(address)) throw SS.ACCVIO;
  return address;
}
