/** What the commands of procedures/debugger/symbols.py answer. */
import type { Type } from '../expressions/types.ts';

export interface SymbolRecord {
  readonly number: number;
  readonly name: string;
  readonly kind: 'data' | 'routine' | 'type' | 'label' | 'constant';
  /** Set for what has one place throughout the run. */
  readonly address?: number;
  readonly size?: number;
}

export interface BlockRecord {
  readonly number: number;
  readonly parent: number | null;
  readonly start: number;
  readonly end: number;
  readonly routine: string | null;
  readonly symbols: readonly SymbolRecord[];
}

export interface ModuleRecord {
  readonly image: string;
  /** The compiler and its options. */
  readonly producer: string;
  /** The source file, and then those that it includes. */
  readonly files: readonly string[];
  readonly lines: readonly (readonly [address: number, line: number, file: number])[];
  readonly symbols: readonly SymbolRecord[];
  /** Each comes after its parent. */
  readonly blocks: readonly BlockRecord[];
}

export interface Location {
  readonly type: Type;
  readonly address?: number | null;
  /** A constant, or a scalar that is kept in a register. */
  readonly value?: string | null;
}

export interface Frame {
  readonly pc: number;
  readonly sp: number;
  readonly routine: string;
  readonly block: number | null;
  /** In a caller, the line of the call. */
  readonly line: number;
}
