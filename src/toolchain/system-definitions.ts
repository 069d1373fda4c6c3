/**
 * VMS's system definitions, such as $FABDEF and LIB$ROUTINES, in a form that belongs to no language. The build makes them
 * from src/services/, and each compiler writes them out in its own language.
 */
import { readFileSync } from 'node:fs';
import { unlessFailing } from '../files/host-errors.ts';
import { lowercase } from '../system/bytes.ts';
import { native, productFolder } from '../system/host.ts';

/** The shipped part of SYS$LIBRARY. */
export const SHIPPED_LIBRARY = `${productFolder()}/procedures/syslib`;

export type TargetName = 'HOST' | 'VMS';

export interface BitField {
  readonly name: string;
  readonly position: number;
  readonly width: number;
}

export interface Field {
  /** In full, as FAB$L_FOP. */
  readonly name: string;
  readonly type: 'integer' | 'text' | 'address';
  readonly offset: number;
  /** Of one element, in bytes. */
  readonly size: number;
  readonly count: number;
  readonly bits: readonly BitField[];
  /** The structure to which an address leads, if it is known. */
  readonly pointsTo?: string;
  /** What it holds in a fresh block. */
  readonly initial?: number;
}

/** Fields may overlap, and there may be gaps between them. */
export interface Structure {
  readonly name: string;
  readonly size: number;
  readonly fields: readonly Field[];
}

export interface FormalParameter {
  readonly name: string;
  readonly type: 'byte' | 'word' | 'longword' | 'quadword' | 'float' | 'string' | 'procedure' | 'block' | 'any';
  readonly mechanism: 'value' | 'reference' | 'descriptor';
  readonly access: 'read' | 'write' | 'modify';
  readonly isOptional: boolean;
  /** Stands for any number of arguments. */
  readonly isList: boolean;
}

export interface RoutineDeclaration {
  readonly name: string;
  readonly description: string;
  readonly parameters: readonly FormalParameter[];
  /** Nearly all give a longword, which is mostly a status. */
  readonly returns: 'longword' | 'quadword' | 'address' | 'float' | 'double';
}

export interface SystemModule {
  readonly name: string;
  readonly constants: Readonly<Record<string, number>>;
  readonly structures: readonly Structure[];
  readonly routines: readonly RoutineDeclaration[];
}

/** `$FABDEF` is `fabdef`, which also names its header. */
export function moduleFileName(name: string): string {
  return lowercase(name.replace(/^\$/, ''));
}

/** By its VMS name, in either case and with or without its first dollar sign. */
export function findSystemModule(name: string, target: TargetName): SystemModule | undefined {
  if (!/^[\w$]+$/.test(name)) return undefined;
  const path = `${SHIPPED_LIBRARY}/definitions/${moduleFileName(name)}.json`;
  const text = unlessFailing(() => readFileSync(native(path), 'latin1'));
  return text === undefined ? undefined : (JSON.parse(text) as Record<TargetName, SystemModule>)[target];
}

/** The fields in order, with those that overlap in one group. */
export function overlays({ fields }: Structure): Field[][] {
  const groups: Field[][] = [];
  let end = 0;
  for (const field of fields.toSorted((first, second) => first.offset - second.offset)) {
    if (field.offset < end) groups.at(-1)?.push(field);
    else groups.push([field]);
    end = Math.max(end, endOf(field));
  }
  return groups;
}

export function endOf({ offset, size, count }: Field): number {
  return offset + size * count;
}
