import type { Command } from '../cld/command.ts';
import { CLI } from '../generated/messages/cli.ts';
import type { Process } from '../process/process.ts';
import { recallOf } from '../process/prompt/recall.ts';
import type { Utility } from '../process/utility.ts';
import { trim, upcase } from '../system/bytes.ts';
import { readAllRecords } from '../system/streams.ts';
import { openPager } from '../utility/pager.ts';

const LIST_FILE = { default: '.LIS' };

export const recall: Utility = async (command, process) => {
  const buffer = recallOf(process);
  const input = command.value('INPUT');
  const output = command.value('OUTPUT');
  if (output !== undefined) save(process, output, buffer.lines);
  if (command.has('ERASE')) buffer.erase();
  if (input !== undefined) for (const line of await load(process, input)) buffer.borrow(line);
  const matches = buffer.lines
    .toReversed()
    .map((line, index) => ({ line, number: index + 1 }))
    .filter(matcher(command));
  if (command.has('ALL') || command.has('SEARCH') || command.has('PAGE')) {
    const text = matches.map(({ line, number }) => `${String(number).padStart(3)} ${line}\n`).join('');
    const pages = command.has('PAGE') && process.terminal.interactive && process.streams.output.isTerminal;
    await (pages ? openPager(command, process) : process.streams.output).write(text);
  } else if (input === undefined && output === undefined && !command.has('ERASE')) {
    if (!matches[0]) throw CLI.CMDNOTFND;
    buffer.recalled = matches[0].line;
  }
  return CLI.NORMAL.status;
};

function matcher(command: Command): (entry: { line: string; number: number }) => boolean {
  const wanted = upcase(command.value('COMMAND') ?? '').replace(/^"(.*)"$/, '$1');
  if (command.has('SEARCH')) return ({ line }) => upcase(line).includes(wanted);
  if (/^\d+$/.test(wanted)) return ({ number }) => number === Number(wanted);
  return ({ line }) => upcase(trim(line)).startsWith(wanted);
}

function save({ streams }: Process, spec: string, lines: string[]): void {
  const file = streams.openOutput(streams.parse(spec, LIST_FILE, CLI.OPENOUT));
  try {
    for (const line of lines) file.put(line);
  } finally {
    file.close();
  }
}

async function load({ streams }: Process, spec: string): Promise<string[]> {
  const file = streams.openInput(streams.parse(spec, LIST_FILE, CLI.OPENIN));
  try {
    return await readAllRecords(file);
  } finally {
    file.close();
  }
}
