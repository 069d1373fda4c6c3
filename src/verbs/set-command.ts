/** SET COMMAND: adds users' verbs to the process's command table, and takes verbs out of it. */
import type { Command } from '../cld/command.ts';
import { compileCld } from '../cld/compiler.ts';
import { CommandTable } from '../cld/table.ts';
import type { FileName } from '../files/names/file-name.ts';
import { CDU } from '../generated/messages/cdu.ts';
import { CLI } from '../generated/messages/cli.ts';
import { SS } from '../generated/messages/ss.ts';
import { type Process, perProcess } from '../process/process.ts';
import { explainFailure } from '../process/streams/streams.ts';
import type { Utility } from '../process/utility.ts';
import { worse } from '../system/condition.ts';
import { readAllRecords } from '../system/streams.ts';
import type { Change } from './table-file.ts';

const { OPENIN, OPENOUT } = CDU;

/** What has been done to the process's table, for /OUTPUT to write. */
const history = perProcess(() => ({ changes: [] as Change[] }));

function restore(table: CommandTable, changes: readonly Change[]): void {
  const compiled = changes.map(({ deleted, sources }) => ({
    deleted,
    modules: sources.map((text) => compileCld(text)),
  }));
  for (const name of table.names) table.delete(name);
  table.add(table.original);
  for (const { deleted, modules } of compiled) {
    for (const verb of deleted) table.delete(verb);
    for (const module of modules) table.add(module);
  }
}

export const setCommand: Utility = async (command, process) => {
  if (!['FILES', 'DELETE', 'TABLE', 'OUTPUT'].some((label) => command.has(label))) throw CLI.INSFPRM;
  const input = command.has('TABLE') ? command.value('TABLE') : undefined;
  const output = command.has('OUTPUT') ? (command.value('OUTPUT') ?? input) : undefined;
  if (command.has('OUTPUT') && output === undefined) throw CLI.VALREQ.at('OUTPUT');
  const files = input === undefined && output === undefined ? undefined : await import('./table-file.ts');
  const earlier = files && input !== undefined ? files.readTable(process, input) : history(process).changes;
  const change = {
    deleted: command.values('DELETE'),
    sources: (await readDefinitions(command, process)).map(({ text }) => text),
  };
  // All are compiled first, so that a fault in one leaves the table as it was.
  const modules = change.sources.map((text) => compileCld(text));
  const table = output === undefined ? process.commandTable : new CommandTable(process.commandTable);
  if (input !== undefined) restore(table, earlier);
  let status = SS.NORMAL.status;
  for (const verb of change.deleted) {
    if (!table.delete(verb)) status = worse(status, process.signal(CDU.NOSUCHVERB.with(verb)));
  }
  for (const module of modules) table.add(module);
  if (output === undefined) history(process).changes = [...earlier, change];
  else files?.writeTable(process, output, [...earlier, change]);
  return status;
};

/** Reads the command's files, and lists them if it asks for that. */
export async function readDefinitions(command: Command, process: Process): Promise<{ name: FileName; text: string }[]> {
  const { streams } = process;
  const sources: { name: FileName; records: string[] }[] = [];
  for (const name of command.values('FILES').flatMap((spec) => matches(process, spec))) {
    const input = streams.openInput(name, OPENIN);
    sources.push({ name, records: await readAllRecords(input).finally(() => input.close()) });
  }
  if (command.has('LISTING') && sources[0]) {
    const defaults = { default: '.LIS', related: { name: sources[0].name.spec.name } };
    const name = streams.parse(command.value('LISTING') ?? '', defaults, OPENOUT);
    const listing = streams.openOutput(name, OPENOUT);
    const lines = sources.flatMap(({ records }) => records.map(listedLine));
    explainFailure(OPENOUT, name, () => {
      try {
        listing.write(lines.join(''));
      } finally {
        listing.close();
      }
    });
  }
  return sources.map(({ name, records }) => ({ name, text: records.join('\n') }));
}

function listedLine(record: string, index: number): string {
  return `${`${index + 1}`.padStart(6)}\t${record}\n`;
}

function matches({ streams, files }: Process, spec: string): FileName[] {
  const name = streams.parse(spec, { default: '.CLD' }, OPENIN);
  if (!name.isWild) return [name];
  return explainFailure(OPENIN, name, () => [...name.search()].map((entry) => files.parse(`${entry}`)));
}
