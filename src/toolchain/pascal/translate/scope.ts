/** What names mean. */
import type { Argument } from '../parse/syntax.ts';
import type { Frame, Translator } from './translator.ts';
import type { RoutineType, Type } from './types.ts';
import type { Value } from './values.ts';

export interface Routine {
  readonly kind: 'routine';
  readonly name: string;
  readonly type: RoutineType;
  /** The C function. */
  readonly code: string;
  /** Whether its body is in another unit, and perhaps in another language. */
  readonly isExternal?: boolean;
  /** Whether it is from one of the system's environments, and so counts its arguments. */
  readonly isOfSystem?: boolean;
  /** For one that is itself a parameter, the C name of that. */
  readonly parameter?: string;
  readonly isGlobal?: boolean;
  readonly isNested?: boolean;
  /** Whether it has been declared FORWARD, and its body is still to come. */
  isAwaited?: boolean;
}

/** A procedure gives a value of no type. */
export type Predeclared = (t: Translator, args: readonly Argument[], at?: number) => Value;

export type Meaning =
  | Routine
  | {
      readonly kind: 'value';
      readonly value: Value;
      readonly parameter?: string;
      readonly isList?: boolean;
      readonly isExternal?: boolean;
      readonly isGlobal?: boolean;
    }
  | { readonly kind: 'type'; readonly type: Type }
  | { readonly kind: 'predeclared'; readonly translate: Predeclared }
  | { readonly kind: 'label'; readonly frame: Frame; readonly code: string }
  | { readonly kind: 'faulty' };

export type Lookup = (name: string) => Meaning | undefined;

export class Scope {
  readonly names = new Map<string, Meaning>();

  /** `others` has the names that are made when first wanted, such as a record's fields under WITH. */
  constructor(
    private readonly outer?: Scope,
    private readonly others?: Lookup,
  ) {}

  find(name: string): Meaning | undefined {
    return this.names.get(name) ?? this.others?.(name) ?? this.outer?.find(name);
  }
}
