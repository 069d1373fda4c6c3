/**
 * Compiles a message source file into messages and the global symbols that stand for them.
 * The build compiles the product's own messages with it, so it may import none of them.
 */

import { SyntaxError as GrammarError, parse } from '../../generated/toolchain/message/grammar.ts';
import type { StoredMessage } from '../../image/message-section.ts';
import { abbreviated } from '../../system/abbreviation.ts';
import { upcase } from '../../system/bytes.ts';
import type { Expression, Qualifier, Statement } from './syntax.ts';

const SEVERITIES: Record<string, number> = { WARNING: 0, SUCCESS: 1, ERROR: 2, INFORMATIONAL: 3, SEVERE: 4, FATAL: 4 };
const MESSAGE_QUALIFIERS = [...Object.keys(SEVERITIES), 'FAO_COUNT', 'IDENTIFICATION', 'USER_VALUE'];
const FACILITY_QUALIFIERS = ['PREFIX', 'SHARED', 'SYSTEM'];
const CUSTOMER_FACILITY = 0x800;
const FACILITY_SPECIFIC = 0x8000;
const MAXIMUM_FACILITY = 2047;
const MAXIMUM_MESSAGE = 4095;
const MAXIMUM_TEXT = 255;
const MAXIMUM_LINE = 1024;
/** A file with this many is no message source at all. */
const MAXIMUM_FAULTS = 50;

/** One of the MESSAGE$_ conditions, with its arguments. */
class Refusal {
  constructor(
    readonly ident: 'SYNTAX' | 'NOFACIL' | 'NOSEVER' | 'BADVALUE' | 'DUPSYM' | 'UNDEFSYM' | 'TOOLONG',
    readonly args: readonly (string | number)[],
  ) {}
}

export interface Fault extends Refusal {
  readonly line: number;
  readonly column: number;
}

/** A message's symbol, or a literal. */
export interface Definition {
  readonly symbol: string;
  readonly value: number;
  readonly line: number;
  readonly facility: Facility | undefined;
  readonly message: StoredMessage | undefined;
}

export interface Facility {
  readonly line: number;
  readonly number: number;
  readonly name: string;
  readonly prefix: string;
  /** Its part of each status. */
  readonly bits: number;
}

function within(value: number, maximum: number, what: string): number {
  if (!(value >= 0 && value <= maximum)) throw new Refusal('BADVALUE', [what]);
  return value;
}

function oneOf(word: string, names: readonly string[]): string {
  const [name, other] = abbreviated(word, names);
  if (!name || other) throw new Refusal('SYNTAX', [word]);
  return name;
}

export class MessageCompiler {
  name: string | undefined;
  title = '';
  ident = '';
  readonly messages: StoredMessage[] = [];
  readonly symbols = new Map<string, number>();
  readonly facilities: Facility[] = [];
  readonly definitions: Definition[] = [];
  readonly faults: Fault[] = [];
  /** What a listing shows beside each line that defines something, by line number. */
  readonly values = new Map<number, number>();
  private facility: Facility | undefined;
  private severity: number | undefined;
  private next = 1;
  private line = 0;
  private column = 1;

  constructor(records: readonly string[]) {
    for (const record of records) {
      if (this.faults.length === MAXIMUM_FAULTS) break;
      this.line++;
      if (record === '') continue;
      this.column = Math.max(record.search(/\S/), 0) + 1;
      try {
        const statement = this.parseLine(record);
        if (statement) this.obey(statement);
      } catch (thrown) {
        if (!(thrown instanceof Refusal)) throw thrown;
        this.faults.push({ ...thrown, line: this.line, column: this.column });
      }
    }
  }

  private parseLine(record: string): Statement | null {
    if (record.length > MAXIMUM_LINE) throw new Refusal('TOOLONG', ['line', MAXIMUM_LINE]);
    try {
      return parse(record, {});
    } catch (error) {
      if (!(error instanceof GrammarError)) throw error;
      const { offset } = (error as unknown as { location: { start: { offset: number } } }).location.start;
      this.column = offset + 1;
      throw new Refusal('SYNTAX', [/^[!-~]{1,40}/.exec(record.slice(offset))?.[0] ?? 'end of line']);
    }
  }

  private obey(statement: Statement): void {
    if (statement.kind === 'message') this.defineMessage(statement.name, statement.text, statement.qualifiers);
    else if (statement.kind === 'facility') this.startFacility(statement.name, statement.number, statement.qualifiers);
    else if (statement.kind === 'severity') this.severity = SEVERITIES[oneOf(statement.level, Object.keys(SEVERITIES))];
    else if (statement.kind === 'base') this.next = within(this.evaluate(statement.number), MAXIMUM_MESSAGE, 'base');
    else if (statement.kind === 'title') Object.assign(this, { name: statement.name, title: statement.title });
    else if (statement.kind === 'ident') this.ident = statement.ident;
    else if (statement.kind === 'end') this.facility = undefined;
    else if (statement.kind === 'literal') {
      let last = 0;
      for (const { name, value } of statement.symbols) {
        last = value === null ? last + 1 : this.evaluate(value);
        this.define(name, last);
      }
    }
  }

  private options(qualifiers: readonly Qualifier[], names: readonly string[]): Map<string, string> {
    return new Map(
      qualifiers.map(({ name, value, column }) => {
        this.column = column;
        // On VMS /FA is the count, though FATAL begins so too.
        return [name === 'FA' ? 'FAO_COUNT' : oneOf(name, names), upcase(value ?? '')];
      }),
    );
  }

  private startFacility(name: string, given: Expression, qualifiers: readonly Qualifier[]): void {
    const options = this.options(qualifiers, FACILITY_QUALIFIERS);
    const isSystem = options.has('SYSTEM');
    const number =
      within(this.evaluate(given), MAXIMUM_FACILITY, 'facility number') | (isSystem ? 0 : CUSTOMER_FACILITY);
    const prefix = options.get('PREFIX') || `${name}${isSystem ? '$_' : '_'}`;
    const bits = (number << 16) | (options.has('SHARED') ? 0 : FACILITY_SPECIFIC);
    this.facility = { name, number, prefix, bits, line: this.line };
    this.facilities.push(this.facility);
    this.severity = undefined;
    this.next = 1;
    this.symbols.set(`${name}$_FACILITY`, number);
    this.values.set(this.line, number);
  }

  private defineMessage(name: string, text: string, qualifiers: readonly Qualifier[]): void {
    const { facility } = this;
    const options = this.options(qualifiers, MESSAGE_QUALIFIERS);
    const severity = SEVERITIES[[...options.keys()].findLast((each) => each in SEVERITIES) ?? ''] ?? this.severity;
    if (!facility) throw new Refusal('NOFACIL', [name]);
    if (severity === undefined) throw new Refusal('NOSEVER', [name]);
    if (text.length > MAXIMUM_TEXT) throw new Refusal('TOOLONG', ['message text', MAXIMUM_TEXT]);
    const status = facility.bits | (within(this.next++, MAXIMUM_MESSAGE, 'message number') << 3) | severity;
    const byte = (label: string): number => within(Number(options.get(label) ?? 0), 255, `/${label}`);
    const ident = options.get('IDENTIFICATION') || name;
    const message: StoredMessage = [status, facility.name, ident, text, byte('FAO_COUNT'), byte('USER_VALUE')];
    this.define(facility.prefix + name, status, message);
    this.messages.push(message);
    this.values.set(this.line, status);
  }

  private define(name: string, value: number, message?: StoredMessage): void {
    if (this.symbols.has(name)) throw new Refusal('DUPSYM', [name]);
    this.symbols.set(name, value);
    this.definitions.push({ symbol: name, value, line: this.line, facility: this.facility, message });
  }

  private evaluate(expression: Expression): number {
    if (typeof expression === 'number') return expression | 0;
    if (typeof expression === 'string') {
      const value = this.symbols.get(expression);
      if (value === undefined) throw new Refusal('UNDEFSYM', [expression]);
      return value;
    }
    const left = this.evaluate(expression.left);
    const right = this.evaluate(expression.right);
    const shifted = right < 0 ? left >> -right : left << right;
    const results = {
      '+': left + right,
      '-': left - right,
      '*': Math.imul(left, right),
      '/': left / right,
      '@': shifted,
    };
    return results[expression.operator as keyof typeof results] | 0;
  }
}
