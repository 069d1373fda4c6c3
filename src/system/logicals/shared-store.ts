/**
 * The shareable tables, kept in DCL_HOME/logicals.log for all shells to see. The file is a header line and then a
 * line of JSON for each change, so one stat tells a shell whether it is up to date. docs/formats.md has the format.
 */
import {
  appendFileSync,
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readSync,
  renameSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { CLI } from '../../generated/messages/cli.ts';
import { upcase } from '../bytes.ts';
import { makeFolders, native } from '../host.ts';
import { withFolderLock } from '../lock.ts';
import { type LogicalName, NameTable } from './table.ts';

const HEADER = 'dcl logical names, format 1\n';

/** The log is rewritten when it has this many lines more than twice what is needed. */
const SLACK = 1000;

type Change = [table: string, key: string, entries: LogicalName[]];

/** Undefined for the header, and for a line that was cut short or damaged. */
function changeIn(line: string): Change | undefined {
  try {
    const [table, key, entries]: Change = JSON.parse(line);
    const texts = entries.flatMap(({ name, equivalences }) => [name, ...equivalences.map(({ text }) => text)]);
    return [table, key, ...texts].every((text) => typeof text === 'string') ? [table, key, entries] : undefined;
  } catch {
    return undefined;
  }
}

/** An inode's number alone may come again for a later log. */
function identityOf({ ino, birthtimeMs }: Stats): string {
  return `${ino} ${birthtimeMs}`;
}

class SharedTable extends NameTable {
  /** The names that the product supplies, which a stored change overrides. */
  readonly standard = new Set<string>();

  constructor(
    name: string,
    private readonly owner: SharedStore,
  ) {
    super(name, true);
  }

  protected override update(key: string, change: (entries: readonly LogicalName[]) => LogicalName[]) {
    return this.owner.exclusively(() => {
      const before = this.get(key) ?? [];
      this.owner.append([this.name, key, change(before)]);
      return before;
    });
  }
}

export class SharedStore {
  /** Counts the changes seen, so that others can tell when what they remember is stale. */
  generation = 0;
  private readonly tables = new Map<string, SharedTable>();
  private readonly latest = new Map<string, Change>();
  private readonly path: string | Buffer;
  private identity = '';
  private offset = 0;
  private lines = 0;

  constructor(private readonly folder: string) {
    this.path = native(`${folder}/logicals.log`);
  }

  table(name: string): NameTable {
    return this.sharedTable(name);
  }

  /** Supplies a name without storing it. */
  provide(table: string, logical: LogicalName): void {
    const key = upcase(logical.name);
    this.sharedTable(table).standard.add(key);
    this.sharedTable(table).store(key, [logical]);
  }

  /** Takes in what other shells have changed. */
  refresh(): void {
    const status = this.status();
    if (!status || (identityOf(status) === this.identity && status.size === this.offset)) return;
    const descriptor = openSync(this.path, 'r');
    try {
      this.readOn(descriptor);
    } finally {
      closeSync(descriptor);
    }
  }

  exclusively<Result>(action: () => Result): Result {
    makeFolders(this.folder, 0o700);
    return withFolderLock(this.folder, () => {
      this.refresh();
      return action();
    });
  }

  append(change: Change): void {
    const status = this.status();
    if (!status || this.lines > 2 * this.latest.size + SLACK) this.rewrite(change);
    // A writer that was killed may have left part of a line.
    else appendFileSync(this.path, `${status.size > this.offset ? '\n' : ''}${JSON.stringify(change)}\n`, 'latin1');
    this.refresh();
  }

  /** A DCL_HOME that is out of reach holds no names. Nor does an empty log, as a power cut may leave. */
  private status(): Stats | undefined {
    const status = existsSync(this.path) ? statSync(this.path, { throwIfNoEntry: false }) : undefined;
    return status?.size ? status : undefined;
  }

  /** Goes by the open file's own status, since another shell may have put a new log in the place of the one seen. */
  private readOn(descriptor: number): void {
    const status = fstatSync(descriptor);
    if (identityOf(status) !== this.identity || status.size < this.offset) this.restart(identityOf(status));
    const bytes = Buffer.alloc(status.size - this.offset);
    const text = bytes.toString('latin1', 0, readSync(descriptor, bytes, 0, bytes.length, this.offset));
    if (this.offset === 0 && !text.startsWith(HEADER)) throw CLI.FORMAT.with(`${this.folder}/logicals.log`);
    const whole = text.slice(0, text.lastIndexOf('\n') + 1);
    for (const change of whole.split('\n').map(changeIn)) if (change) this.apply(change);
    this.offset += whole.length;
  }

  private rewrite(change: Change): void {
    const lines = [...this.latest.values(), change].map((each) => `${JSON.stringify(each)}\n`);
    const draft = native(`${this.folder}/logicals.new`);
    writeFileSync(draft, HEADER + lines.join(''), { encoding: 'latin1', flush: true });
    renameSync(draft, this.path);
  }

  private restart(identity: string): void {
    for (const [table, key] of this.latest.values()) this.sharedTable(table).store(key, []);
    this.latest.clear();
    this.identity = identity;
    this.offset = 0;
    this.lines = 0;
    this.generation++;
  }

  private apply(change: Change): void {
    const [name, key, entries] = change;
    const table = this.sharedTable(name);
    table.store(key, entries);
    if (entries.length > 0 || table.standard.has(key)) this.latest.set(`${name} ${key}`, change);
    else this.latest.delete(`${name} ${key}`);
    this.lines++;
    this.generation++;
  }

  private sharedTable(name: string): SharedTable {
    const table = this.tables.get(name) ?? new SharedTable(name, this);
    this.tables.set(name, table);
    return table;
  }
}
