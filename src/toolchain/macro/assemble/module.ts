/** The checked tree: what the assembler makes of a source, and the generator turns into C. */
import type { Place } from '../faults.ts';
import type { Opcode } from '../opcodes.ts';
import type { Operand } from '../parse/syntax.ts';
import type { MacroSymbol, Term } from './terms.ts';

export interface Instruction {
  readonly opcode: Opcode;
  readonly operands: readonly Operand<Term>[];
  readonly psect: Psect;
  readonly offset: number;
  /** About what it would take on a VAX. */
  readonly size: number;
  readonly place: Place;
}

export interface Store {
  readonly offset: number;
  readonly size: number;
  readonly value: Term | Buffer;
  readonly place: Place;
  /** Written with ^M, as an entry mask is. */
  readonly isMask?: boolean;
}

/** A declared entry point. */
export interface Entry {
  readonly linkage: 'call' | 'jsb';
  /** A mask of the registers that its caller gets back unchanged. */
  readonly preserved: Term;
  readonly place: Place;
}

/** A program section. Its maps are by offset. */
export class Psect {
  location = 0;
  size = 0;
  readonly stores: Store[] = [];
  readonly instructions = new Map<number, Instruction>();
  readonly entries = new Map<number, Entry>();
  readonly labels = new Map<number, MacroSymbol[]>();
  /** Where each stretch that .ALIGN skipped ends. */
  readonly gaps = new Map<number, number>();

  constructor(
    readonly name: string,
    readonly attributes: ReadonlySet<string>,
    public alignment: number,
  ) {}

  get isAbsolute(): boolean {
    return this.attributes.has('ABS');
  }
}

export class Module {
  title = '.MAIN.';
  ident = '';
  readonly psects = new Map<string, Psect>();
  readonly symbols = new Map<string, MacroSymbol>();
  /** From .END. */
  start: { readonly address: Term; readonly place: Place } | undefined;
  /** From .TRANSFER. */
  readonly universals: string[] = [];
}
