/** The state of one unit's translation. Each part of the tree is checked as its C is made. */
import { lineMarker } from '../../compile/source.ts';
import { Fault, FOLLOWING_FAULT } from '../fault.ts';
import type { Tokens } from '../parse/lexer.ts';
import type { Name } from '../parse/syntax.ts';
import { CTypes } from './c-types.ts';
import { type Meaning, type Routine, Scope } from './scope.ts';
import type { Type } from './types.ts';
import type { Value } from './values.ts';

export type Check = 'BOUNDS' | 'CASE_SELECTORS' | 'OVERFLOW' | 'POINTERS' | 'SUBRANGE';

export interface Settings {
  checks: ReadonlySet<string>;
  /** /ALIGN=VAX: each field begins at the next byte. */
  isByteAligned: boolean;
  /** Of a Boolean or an enumeration that is not packed. */
  enumerationSize: 1 | 4;
}

/** The block of a routine, or the outermost one. */
export class Frame {
  /** Its C declarations, and what is done before its first statement. */
  readonly head: string[] = [];
  /** By C name, its labels. */
  readonly labels = new Map<string, { name: string; isPlaced?: boolean; usedAt?: number; isLeftTo?: boolean }>();
  /** The labels that BREAK goes to, innermost last. */
  readonly loops: string[] = [];
  result: Value | undefined;
  leave = 'return 1;';
  hasHandler = false;
  /** Whether a [TRUNCATE] parameter has been declared, after which any may be absent. */
  isTruncated = false;

  constructor(
    readonly outer?: Frame,
    readonly routine?: Routine,
  ) {}
}

/** What stands before the name of a symbol that another unit defines, until the object is finished. */
export const EXTERNAL_MARK = 'external.';

export class Translator {
  readonly faults: Fault[] = [];
  readonly types = new CTypes();
  /** The C at the level of the file: data and declarations, and then functions. */
  readonly data: string[] = [];
  readonly functions: string[] = [];
  /** What is done as the image starts: variables get their values, and then modules are initialized. */
  readonly initialValues: string[] = [];
  readonly initializations: string[] = [];
  /** By C name, the names by which LINK is to know this unit's definitions. */
  readonly globals = new Map<string, string>();
  /** Each looks for the target of a pointer type, once the types around it have been declared. */
  readonly pointers: (() => void)[] = [];
  scope = new Scope();
  frame = new Frame();
  module = { name: '', isShared: false, isInherited: false, hidden: new Set<string>() };
  private temporaries: string[] = [];
  private count = 0;

  constructor(
    public tokens: Tokens,
    public settings: Settings,
  ) {}

  /** A C name that no Pascal name can be, since those are in upper case. */
  unique(stem: string): string {
    return `${stem}$x${this.count++}`;
  }

  checks(check: Check): boolean {
    return this.settings.checks.has(check);
  }

  cType(type: Type): string {
    return this.types.nameOf(type);
  }

  /** A variable that lasts until the end of the statement. */
  temporary(type: Type): Value {
    if (typeof type.size === 'string')
      throw new Fault('NOTCONSIZ', 'The size of this value must be known at compile time');
    const code = this.unique('t');
    this.temporaries.push(`${this.cType(type)} ${code};`);
    return { type, code, isVariable: true };
  }

  /** Has an assignment done as the statement is left. */
  afterwards(code: string): void {
    const name = this.unique('dcl$after');
    this.temporaries.push(`void ${name}(char *unused) { ${code}; } char ${name}$at __attribute__((cleanup(${name})));`);
  }

  /** Declares a symbol of another unit, and gives its C name. */
  external(cType: string, name: string, suffix = '', storage = 'extern'): string {
    const code = this.unique('e');
    const symbol = name.replace(/[^\w$.]/g, '_');
    this.data.push(`${storage} ${cType} ${code}${suffix} __asm__("${EXTERNAL_MARK}${symbol}");`);
    return code;
  }

  /** Makes the C that follows belong to the line of a token. */
  line(at: number): string {
    const token = this.tokens.all[this.tokens.indexAt(at)];
    return token ? `\n${lineMarker(token.line, token.source)}` : '\n';
  }

  /** The C of a statement, with its temporaries. A fault in it is noted, and the translation goes on. */
  statement(at: number, translate: () => string): string {
    const outer = this.temporaries;
    this.temporaries = [];
    const code = this.guard(at, translate) ?? ';';
    const own = this.temporaries;
    this.temporaries = outer;
    return this.line(at) + (own.length > 0 ? `{ ${own.join(' ')} ${code} }` : code);
  }

  guard<Result>(at: number, work: () => Result): Result | undefined {
    const { scope, frame, settings } = this;
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      if (thrown !== FOLLOWING_FAULT) this.faults.push(new Fault(thrown.ident, thrown.text, thrown.at ?? at));
      Object.assign(this, { scope, frame, settings });
      return undefined;
    }
  }

  within<Result>(scope: Scope, work: () => Result): Result {
    const outer = this.scope;
    this.scope = scope;
    try {
      return work();
    } finally {
      this.scope = outer;
    }
  }

  declare({ name, at }: Pick<Name, 'name' | 'at'>, meaning: Meaning): void {
    const earlier = this.scope.names.get(name);
    // A symbol may be declared EXTERNAL any number of times, and GLOBAL once.
    const both = [earlier, meaning].flatMap((each) => (each?.kind === 'routine' || each?.kind === 'value' ? each : []));
    const isRepeated =
      both.length === 2 &&
      both.some((each) => each.isExternal) &&
      both.every((each) => each.isExternal || each.isGlobal);
    if (earlier && earlier.kind !== 'faulty' && !isRepeated)
      this.faults.push(new Fault('REDECL', `${name} is already declared in this block`, at));
    else this.scope.names.set(name, meaning);
  }

  find(name: string, at?: number): Meaning {
    const meaning = this.scope.find(name);
    if (meaning?.kind === 'faulty') throw FOLLOWING_FAULT;
    if (meaning) return meaning;
    this.scope.names.set(name, { kind: 'faulty' });
    throw new Fault('UNDECLID', `Undeclared identifier ${name}`, at);
  }

  findType(name: string, at?: number): Type {
    const meaning = this.find(name, at);
    if (meaning.kind !== 'type') throw new Fault('NOTATYPE', `${name} is not a type`, at);
    return meaning.type;
  }
}
