/**
 * How a module of constants and layouts, such as $FABDEF, is declared. The build finds each `Definitions` that a file of
 * definitions/ exports, and joins those of one name. Routines import the same tables.
 */
import { bitField, type Layout } from './layout.ts';

export type Constants = Record<string, number>;

export interface Contents {
  readonly constants?: readonly Constants[];
  readonly layouts?: readonly Layout[];
  /** Prefixes such as `SS`, whose statuses are taken from cld/*.msg. */
  readonly statuses?: readonly string[];
  /** Further names of the C header, such as `fab` for `fabdef`. */
  readonly aliases?: readonly string[];
  /** Lines for the end of the C header alone: macros, typedefs and includes. */
  readonly c?: readonly string[];
}

export class Definitions {
  constructor(
    readonly name: string,
    readonly contents: Contents,
  ) {}
}

type Words<Text extends string, Found = never> = Text extends `${infer First} ${infer Rest}`
  ? Words<Rest, Found | First>
  : Found | Text;

type Table<Names extends string> = Record<Exclude<Words<Names>, '-'>, number>;

function table<Names extends string>(names: Names, valueAt: (place: number) => number): Table<Names> {
  const entries = names.split(' ').map((name, place) => [name, valueAt(place)]);
  return Object.fromEntries(entries.filter(([name]) => name !== '-'));
}

/** `A B - D` gives A the value 1, B 2 and D 8. */
export function bits<const Names extends string>(names: Names): Table<Names> {
  return table(names, (place) => 2 ** place);
}

/** `A B - D` from 1 gives A the value 1, B 2 and D 4. */
export function numbered<const Names extends string>(first: number, names: Names): Table<Names> {
  return table(names, (place) => first + place);
}

export function named(prefix: string, values: Constants): Constants {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [prefix + name, value]));
}

/** For each mask, `$M_` and `$V_`, and `$S_` if it has several bits. */
export function masks(prefix: string, values: Constants): Constants {
  const constants: Constants = {};
  for (const [name, mask] of Object.entries(values)) {
    const { position, width } = bitField(name, mask);
    constants[`${prefix}$M_${name}`] = mask;
    constants[`${prefix}$V_${name}`] = position;
    if (width > 1) constants[`${prefix}$S_${name}`] = width;
  }
  return constants;
}

/** Rows of names that are parted by white space, each with the value of its first. A hyphen leaves a value out. */
export function rows(step: number, ...table: [first: number, names: string][]): Constants {
  const entries = table.flatMap(([first, names]) =>
    names.split(/\s+/).map((name, place) => [name, first + place * step]),
  );
  return Object.fromEntries(entries.filter(([name]) => name !== '-'));
}

/** From each value to its name. */
export function namesByValue(values: Constants): Map<number, string> {
  return new Map(Object.entries(values).map(([name, value]) => [value, name]));
}
