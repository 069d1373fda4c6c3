/** Compiles message source files as MESSAGE does, as one module, and refuses what would make a status ambiguous. */
import type { StoredMessage } from '../image/message-section.ts';
import { type Catalog, messageKey, sharedKey } from '../system/messages/format.ts';
import { type Definition, type Facility, type Fault, MessageCompiler } from '../toolchain/message/compiler.ts';

export interface Source {
  readonly path: string;
  readonly text: string;
}

type Message = Catalog['messages'][number];

export interface CompiledMessages {
  readonly catalog: Catalog;
  /** For each prefix without its `$_`, the messages by the rest of their symbols. */
  readonly tables: ReadonlyMap<string, ReadonlyMap<string, Message>>;
  readonly symbols: ReadonlyMap<string, number>;
}

function ownMessage([status, facility, ident, text]: StoredMessage): Message {
  return [status, facility, ident, text];
}

class CatalogBuilder implements CompiledMessages {
  readonly catalog: Catalog = { facilities: {}, messages: {} };
  readonly tables = new Map<string, Map<string, Message>>();
  readonly symbols: ReadonlyMap<string, number>;
  readonly faults: string[] = [];
  /** Where each line of the joined sources stands. */
  private readonly places: { path: string; line: number }[];
  private readonly homes = new Map<string, Facility>();
  private readonly owners = new Map<number, Definition>();
  private readonly compiled: MessageCompiler;

  constructor(sources: readonly Source[]) {
    const lines = sources.flatMap(({ path, text }) =>
      text.split(/\r?\n/).map((record, index) => ({ path, line: index + 1, record })),
    );
    this.places = lines;
    this.compiled = new MessageCompiler(lines.map(({ record }) => record));
    this.symbols = this.compiled.symbols;
    for (const fault of this.compiled.faults) this.refuse(fault.line, this.explain(fault));
    for (const facility of this.compiled.facilities) this.catalog.facilities[facility.number] ??= facility.name;
    for (const definition of this.compiled.definitions) this.add(definition);
  }

  private add(definition: Definition): void {
    const { symbol, value, line, facility } = definition;
    if (!facility || !symbol.startsWith(facility.prefix)) return;
    const key = messageKey(value);
    const owner = this.owners.get(key);
    // A literal that repeats a value of its facility is only another name for it.
    if (!definition.message && owner?.facility?.name === facility.name) return;
    const message = definition.message ? ownMessage(definition.message) : this.adopted(value, facility);
    if (!message) {
      this.refuse(line, `${symbol} is neither a message of its facility nor a shared one under its number`);
      return;
    }
    // PURGE and DELETE have one number, and may both give a shared message.
    if (owner && (definition.message || owner.message))
      this.refuse(line, `${symbol} has the number of ${owner.symbol}, at ${this.place(owner.line)}`);
    this.tableOf(facility).set(symbol.slice(facility.prefix.length), message);
    if (owner) return;
    this.owners.set(key, definition);
    this.catalog.messages[key] = message;
  }

  /** A literal that joins its facility's number to a shared message's gives that message the facility's name. */
  private adopted(value: number, { name, number }: Facility): Message | undefined {
    const key = value >>> 16 === number ? sharedKey(value) : undefined;
    const shared = key === undefined ? undefined : this.catalog.messages[key];
    if (!shared) return undefined;
    const [, , ident, text] = shared;
    return [value, name, ident, text];
  }

  private tableOf(facility: Facility): Map<string, Message> {
    const name = facility.prefix.replace(/\$?_$/, '');
    const home = this.homes.get(name);
    const isElsewhere = home && this.places[home.line - 1]?.path !== this.places[facility.line - 1]?.path;
    if (isElsewhere) this.refuse(facility.line, `facility ${name} is already defined, at ${this.place(home.line)}`);
    this.homes.set(name, facility);
    const table = this.tables.get(name) ?? new Map<string, Message>();
    this.tables.set(name, table);
    return table;
  }

  /** MESSAGE's own texts are among those being compiled. */
  private explain({ ident, args }: Fault): string {
    const text = this.compiled.definitions.find(({ symbol }) => symbol === `MESSAGE$_${ident}`)?.message?.[3];
    const unused = [...args];
    return text?.replace(/!(AS|UL)/g, () => `${unused.shift()}`) ?? [ident, ...args].join(' ');
  }

  private place(line: number): string {
    const place = this.places[line - 1];
    return `${place?.path}:${place?.line}`;
  }

  private refuse(line: number, reason: string): void {
    this.faults.push(`${this.place(line)}: ${reason}`);
  }
}

/** A source may use the symbols of those before it. The first name that is given to a facility's number stands. */
export function compileMessages(sources: readonly Source[]): CompiledMessages {
  const built = new CatalogBuilder(sources);
  if (built.faults.length > 0) throw new Error(built.faults.join('\n'));
  return built;
}
