/**
 * The shareable tables, kept in DCL_HOME/logicals.log for all shells to see. The file is a header line and then a
 * line of JSON for each change, so one stat tells a shell whether it is up to date. docs/formats.md has the format.
 */
import { existsSync, type Stats, statSync } from 'node:fs';
import * as v from 'valibot';
import { upcase } from '../bytes.ts';
import { ChangeLog, type LogFormat } from '../change-log.ts';
import { makeFolders, native } from '../host.ts';
import { lazy } from '../lazy.ts';
import { withFolderLock } from '../lock.ts';
import { parseJson } from '../stored-json.ts';
import { type LogicalName, NameTable } from './table.ts';

const FORMAT: LogFormat = { mark: 'dcl logical names, format 1\n', isStamped: false, isDurable: false, slack: 1000 };

type Change = [table: string, key: string, entries: LogicalName[]];

/** Every shell reads the whole log as it starts, so the flags, which can do no harm, are not looked at. */
const changeSchema = lazy((): v.GenericSchema<Change> => {
  const equivalences = v.array(v.object({ text: v.string() }));
  const logical = v.object({ name: v.string(), mode: v.number(), equivalences });
  return v.tuple([v.string(), v.string(), v.array(logical)]);
});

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
  private readonly log: ChangeLog;

  constructor(private readonly folder: string) {
    this.log = new ChangeLog(`${folder}/logicals.log`, FORMAT, {
      restart: () => this.restart(),
      take: (line) => this.take(line),
    });
    this.path = native(this.log.path);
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
    if (!status) this.log.forget();
    else if (!this.log.hasRead(status)) this.log.read();
  }

  exclusively<Result>(action: () => Result): Result {
    makeFolders(this.folder, 0o700);
    return withFolderLock(this.folder, () => {
      this.refresh();
      return action();
    });
  }

  append(change: Change): void {
    this.log.write(change, this.latest.size, () => [...this.latest.values(), change]);
    this.apply(change);
  }

  /** A DCL_HOME that is out of reach holds no names. Nor does an empty log, as a power cut may leave. */
  private status(): Stats | undefined {
    try {
      // Where there was no log, the cheaper question is enough.
      const status = this.log.isKnown || existsSync(this.path) ? statSync(this.path) : undefined;
      return status?.size ? status : undefined;
    } catch {
      return undefined;
    }
  }

  /** A damaged line costs only its own change. */
  private take(line: string): boolean {
    const change = parseJson(line);
    if (v.is(changeSchema(), change)) this.apply(change);
    return true;
  }

  private restart(): void {
    for (const [table, key] of this.latest.values()) this.sharedTable(table).store(key, []);
    this.latest.clear();
    this.generation++;
  }

  private apply(change: Change): void {
    const [name, key, entries] = change;
    const table = this.sharedTable(name);
    table.store(key, entries);
    if (entries.length > 0 || table.standard.has(key)) this.latest.set(`${name} ${key}`, change);
    else this.latest.delete(`${name} ${key}`);
    this.generation++;
  }

  private sharedTable(name: string): SharedTable {
    const table = this.tables.get(name) ?? new SharedTable(name, this);
    this.tables.set(name, table);
    return table;
  }
}
