/**
 * Macros. A definition takes the values that its macros have at that moment, so `CFLAGS = $(CFLAGS)/DEBUG` adds to
 * CFLAGS. What has no value yet, such as $(MMS$TARGET), stays in it as written, and is replaced when it is used.
 */
import { MMS } from '../../generated/messages/mms.ts';
import type { Process } from '../../process/process.ts';
import { upcase } from '../../system/bytes.ts';
import { FUNCTIONS, replaceAnywhere } from './functions.ts';
import { parseAs } from './parse.ts';
import type { Call, MacroReference, Text } from './syntax.ts';

const MAXIMUM_DEPTH = 100;
const MAXIMUM_LENGTH = 4_000_000;

export type Origin = 'DEFAULT' | 'FILE' | 'COMMAND LINE' | 'CLI SYMBOL' | 'SPECIAL' | 'TEMPORARY';

export interface Macro {
  readonly value: string;
  readonly origin: Origin;
}

export class Macros {
  readonly definitions = new Map<string, Macro>();
  /** The special macros of a target, and the variables of FOREACH and CALL. */
  private temporary: ReadonlyMap<string, string> = new Map();
  private readonly parsed = new Map<string, Text>();
  private depth = 0;

  /** With `symbolsOverride`, a DCL symbol comes before a definition in a file. */
  constructor(
    readonly process: Process,
    private readonly symbolsOverride = false,
  ) {}

  /** A definition on the command line stands against all others. */
  set(name: string, value: string, origin: Origin): void {
    const key = upcase(name);
    const isFixed = this.definitions.get(key)?.origin === 'COMMAND LINE' && origin !== 'COMMAND LINE';
    if (!isFixed) this.definitions.set(key, { value, origin });
  }

  define(name: string, text: string): void {
    this.set(name, this.replace(text, upcase(name)), 'FILE');
  }

  find(name: string): Macro | undefined {
    const key = upcase(name);
    const value = this.temporary.get(key);
    if (value !== undefined) return { value, origin: 'TEMPORARY' };
    const macro = this.definitions.get(key);
    if (macro && (!this.symbolsOverride || macro.origin === 'COMMAND LINE')) return macro;
    const symbol = this.process.symbols.get(key);
    return symbol === undefined ? macro : { value: `${symbol}`, origin: 'CLI SYMBOL' };
  }

  /** Empty if there is no such macro. */
  valueOf(name: string): string {
    return this.expand(this.find(name)?.value ?? '');
  }

  expand(text: string): string {
    return this.replace(text, undefined);
  }

  with<Result>(values: Iterable<[string, string]>, work: () => Result): Result {
    const outer = this.temporary;
    this.temporary = new Map([...outer, ...values]);
    try {
      return work();
    } finally {
      this.temporary = outer;
    }
  }

  /** `defining` names the macro whose definition the text is. */
  private replace(text: string, defining: string | undefined): string {
    if (!text.includes('$')) return text;
    const parts = this.parsed.get(text) ?? parseAs('Text', text);
    this.parsed.set(text, parts);
    try {
      if (++this.depth > MAXIMUM_DEPTH) throw MMS.TOODEEP.with('Macros');
      return this.join(parts, defining);
    } finally {
      this.depth--;
    }
  }

  join(parts: Text, defining?: string): string {
    let text = '';
    for (const part of parts) {
      if (typeof part === 'string') text += part;
      else text += part.kind === 'call' ? this.call(part, defining) : this.refer(part, defining);
      if (text.length > MAXIMUM_LENGTH) throw MMS.TOOLONG.with(MAXIMUM_LENGTH);
    }
    return text;
  }

  private refer({ name: parts, change, isDeferred, source }: MacroReference, defining: string | undefined): string {
    // Braces mean something only within a definition; an action may hold them for a host program.
    if (isDeferred && (defining !== undefined || this.depth === 1)) return source;
    const name = upcase(this.join(parts));
    const macro = this.find(name);
    if (!macro) return defining === undefined || defining === name ? '' : source;
    if (!change) return this.replace(macro.value, defining);
    const value = this.replace(macro.value, defining);
    const [from, to] = [this.join(change.from), this.join(change.to)];
    if (change.isAnywhere) return replaceAnywhere(value, from, to);
    const suffix = upcase(from.trim());
    return value.replace(/[^\s,]+/g, (file) =>
      upcase(file).endsWith(suffix) ? file.slice(0, file.length - suffix.length) + to.trim() : file,
    );
  }

  /** A function waits until its macro is used, unless it needs the value that the definition is about to replace. */
  private call({ name, parameters, source }: Call, defining: string | undefined): string {
    if (defining !== undefined && !upcase(source).includes(`$(${defining})`)) return source;
    const builtIn = FUNCTIONS[name];
    if (!builtIn) throw MMS.UNRFUN.with(name);
    if (parameters.length < builtIn.count) throw MMS.INSFARGS.with(name);
    return builtIn.call(this, parameters);
  }
}
