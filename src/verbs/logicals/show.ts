/** SHOW LOGICAL and SHOW TRANSLATION. */
import type { Command } from '../../cld/command.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { SHOW } from '../../generated/messages/show.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Utility } from '../../process/utility.ts';
import { upcase } from '../../system/bytes.ts';
import {
  DCL_LOGICAL,
  DIRECTORIES,
  type LogicalNames,
  MAXIMUM_DEPTH,
  PROCESS_DIRECTORY,
  SYSTEM_DIRECTORY,
  SYSTEM_TABLE,
} from '../../system/logicals/names.ts';
import {
  accessMode,
  type Equivalence,
  KERNEL,
  type LogicalName,
  MODE_NAMES,
  type NameTable,
} from '../../system/logicals/table.ts';
import type { RecordOutput } from '../../system/streams.ts';
import { hasWildcard, matchesWildcard } from '../../system/wildcard.ts';

const TABLES = {
  PROCESS: 'LNM$PROCESS',
  JOB: 'LNM$JOB',
  GROUP: 'LNM$GROUP',
  SYSTEM: 'LNM$SYSTEM',
  CLUSTER: 'LNM$SYSCLUSTER',
};

/** Search lists of search lists multiply: ten steps of a hundred values each would never end. */
const MAXIMUM_TRANSLATIONS = 100_000;

const SHORT_MODES = ['kernel', 'exec', 'super', 'user'];

export const showTranslation: Utility = (command, process) => {
  const name = command.required('NAME');
  const found = process.logicals.translate(name, { table: command.value('TABLE') ?? DCL_LOGICAL });
  const text = found?.logical.equivalences[0]?.text ?? '';
  process.print(`  ${name} = "${text}"  (${found?.table.name ?? 'undefined'})`);
  return CLI.NORMAL.status;
};

export const showLogical: Utility = (command, process) => {
  const { logicals, streams } = process;
  const tables = tablesOf(command, logicals);
  const output = streams.openOutput(
    streams.parse(command.value('OUTPUT') ?? 'NL:', { default: 'SHOW.LIS' }, SHOW.OPENOUT),
    SHOW.OPENOUT,
  );
  const mode = MODE_NAMES.indexOf(command.value('ACCESS_MODE')?.replace('_MODE', '') ?? 'USER');
  const listing = new Listing(output, logicals, tables, command.has('FULL'), mode);
  let status = SS.NORMAL.status;
  try {
    if (command.has('STRUCTURE')) showStructure(output, logicals);
    else if (!command.has('NAMES')) listing.showTables('*');
    for (const name of command.values('NAMES')) {
      const isFound = hasWildcard(name) ? listing.showTables(name) : listing.showName(name.replace(/:$/, ''));
      if (!isFound) status = process.signal(SHOW.NOTRAN.with(name));
    }
  } finally {
    output.close();
  }
  return status;
};

/** The directories' entries for tables. */
function tableEntries(logicals: LogicalNames): LogicalName[] {
  return logicals.tables(DIRECTORIES).flatMap((directory) => directory.all().filter(({ table }) => table));
}

/** The names of the tables below each table. */
function familiesOf(logicals: LogicalNames): Map<string, string[]> {
  const entries = tableEntries(logicals);
  const families = new Map(entries.map(({ name }): [string, string[]] => [name, []]));
  for (const { name, table } of entries) if (table && table.parent !== name) families.get(table.parent)?.push(name);
  return families;
}

function tablesOf(command: Command, logicals: LogicalNames): NameTable[] {
  const chosen = Object.entries(TABLES).flatMap(([qualifier, table]) => (command.has(qualifier) ? table : []));
  const named = command.values('TABLE').flatMap((pattern) => {
    if (!hasWildcard(pattern)) return pattern;
    return tableEntries(logicals).flatMap(({ name }) => (matchesWildcard(name, pattern) ? name : []));
  });
  const names = chosen.length > 0 || command.has('TABLE') ? [...chosen, ...named] : [DCL_LOGICAL];
  const tables = new Set(names.flatMap((name) => logicals.tables(name)));
  if (tables.size === 0) throw SS.NOLOGTAB;
  const families = command.has('DESCENDANTS') ? familiesOf(logicals) : undefined;
  for (const { name } of tables) {
    for (const child of families?.get(name)?.flatMap((each) => logicals.tables(each)) ?? []) tables.add(child);
  }
  return [...tables];
}

function showStructure(output: RecordOutput, logicals: LogicalNames): void {
  const families = familiesOf(logicals);
  const show = (name: string, depth: number): void => {
    output.put(`${'    '.repeat(depth)}(${name})`);
    for (const child of families.get(name) ?? []) show(child, depth + 1);
  };
  show(PROCESS_DIRECTORY, 0);
  show(SYSTEM_DIRECTORY, 0);
}

function bracketed(words: readonly (string | false | undefined)[]): string {
  const present = words.filter(Boolean);
  return present.length > 0 ? ` [${present.join(',')}]` : '';
}

class Listing {
  private translations = 0;

  constructor(
    private readonly output: RecordOutput,
    private readonly logicals: LogicalNames,
    private readonly tables: readonly NameTable[],
    private readonly isFull: boolean,
    private readonly mode: number,
  ) {}

  /** Each table under its heading, with the names that match. Returns whether any did. */
  showTables(pattern: string): boolean {
    let isFound = false;
    for (const table of this.tables) {
      const matches = this.visible(table.all()).filter(({ name }) => matchesWildcard(upcase(name), upcase(pattern)));
      this.output.put('');
      this.showHeading(table);
      if (matches.length > 0) this.output.put('');
      for (const logical of matches) {
        // A name that is there in two modes shows them even without /FULL.
        const aliases = table.get(upcase(logical.name))?.filter((other) => other.name === logical.name) ?? [];
        this.show(logical, '  ', '', aliases.length > 1);
      }
      isFound ||= matches.length > 0;
    }
    return isFound;
  }

  /** A name in every table that has it, and then what each of its values translates to. Returns whether there was one. */
  showName(name: string, path: readonly string[] = []): boolean {
    const key = upcase(name);
    if (path.length >= MAXIMUM_DEPTH || path.includes(key)) return false;
    if (++this.translations > MAXIMUM_TRANSLATIONS) throw SS.TOOMANYLNAM;
    const found = this.tables.flatMap((table) => {
      const names = this.visible(table.get(key) ?? []);
      const outermost = names.filter(({ mode }) => mode === names[0]?.mode);
      return outermost.map((logical) => ({ logical, table }));
    });
    for (const { logical, table } of path.length === 0 ? found : found.slice(0, 1)) {
      this.show(logical, `${path.length || ' '}  `, ` (${table.name})`);
      for (const { text, terminal } of logical.equivalences) {
        if (!terminal) this.showName(text.replace(/:$/, ''), [...path, key]);
      }
    }
    return found.length > 0;
  }

  private showHeading({ name, shareable }: NameTable): void {
    if (!this.isFull) {
      this.output.put(`(${name})`);
      return;
    }
    const { mode = KERNEL } = this.logicals.translate(name, { table: DIRECTORIES })?.logical ?? {};
    const kind = name === SYSTEM_TABLE ? ',system' : name.startsWith('LNM$GROUP_') ? ',group' : '';
    this.output.put(`(${name})\t[${SHORT_MODES[mode]}]${shareable ? `  [shareable${kind}]` : ''}`);
    this.output.put('\t\t\t[no protection information]');
  }

  private visible(names: readonly LogicalName[]): LogicalName[] {
    return names.filter(({ mode }) => mode <= this.mode);
  }

  private show(logical: LogicalName, lead: string, trailer: string, hasAliases = false): void {
    const { name, confine, noAlias, equivalences } = logical;
    const showsMode = this.isFull || hasAliases;
    const attributes = this.isFull ? [confine && 'confine', noAlias && 'no_alias', logical.table && 'table'] : [];
    const heading = `${lead}"${name}"${bracketed([showsMode && SHORT_MODES[accessMode(logical)], ...attributes])} `;
    for (const [index, equivalence] of equivalences.entries()) {
      this.output.put(index === 0 ? `${heading}${this.value(equivalence)}${trailer}` : `\t${this.value(equivalence)}`);
    }
  }

  private value({ text, concealed, terminal }: Equivalence): string {
    return `= "${text}"${this.isFull ? bracketed([concealed && 'concealed', terminal && 'terminal']) : ''}`;
  }
}
