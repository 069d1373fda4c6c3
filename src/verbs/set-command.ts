/** SET COMMAND: adds users' verbs to the process's command table, and takes verbs out of it. */
import type { Command } from '../cld/command.ts';
import { compileCld } from '../cld/compiler.ts';
import type { FileName } from '../files/names/file-name.ts';
import { CDU } from '../generated/messages/cdu.ts';
import { CLI } from '../generated/messages/cli.ts';
import { SS } from '../generated/messages/ss.ts';
import type { Process } from '../process/process.ts';
import { explainFailure } from '../process/streams/streams.ts';
import type { Utility } from '../process/utility.ts';
import { worse } from '../system/condition.ts';
import { readAllRecords } from '../system/streams.ts';

const { OPENIN, OPENOUT } = CDU;

export const setCommand: Utility = async (command, process) => {
  const { commandTable } = process;
  if (!command.has('FILES') && !command.has('DELETE')) throw CLI.INSFPRM;
  let status = SS.NORMAL.status;
  for (const verb of command.values('DELETE')) {
    if (!commandTable.delete(verb)) status = worse(status, process.signal(CDU.NOSUCHVERB.with(verb)));
  }
  const sources = await readDefinitions(command, process);
  // All are compiled first, so that a fault in one leaves the table as it was.
  for (const module of sources.map(({ text }) => compileCld(text))) commandTable.add(module);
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
