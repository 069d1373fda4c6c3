/** EDX's sort, of a file or of lines that are passed one to a call. Lines with equal keys stay in their order. */
import type { Command } from '../../cld/command.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { EDX } from '../../generated/messages/edx.ts';
import type { Process } from '../../process/process.ts';
import { hex } from '../../system/bytes.ts';
import { readAllRecords } from '../../system/streams.ts';
import { decodeText, encodeText, toMultinational } from '../../text/characters.ts';
import { writeOutput } from '../../utility/whole-files.ts';
import { Bytes } from '../../verbs/sort/bytes.ts';
import { Collation } from '../../verbs/sort/collation.ts';
import { KEY_QUALIFIERS, parseEdxCommand } from './commands.ts';
import { END_OF_FILE, FAILURE, type Requests, SUCCESS } from './reply.ts';

const REQUEST = {
  PARSE: 0x50001,
  SORT_FILE: 0x50002,
  BEGIN: 0x50003,
  PASS_LINE: 0x50004,
  SORT_LINES: 0x50005,
  RETURN_LINE: 0x50006,
  END: 0x50007,
};

const DOMAINS: Record<string, number> = { BUFFER: 3, RANGE: 2, HELP: 4 };

interface Key {
  readonly start: number;
  readonly end: number;
  readonly sign: number;
}

function keysOf(command: Command): Key[] {
  const key = (prefix: string, position = 1, size = Infinity): Key => {
    if (position < 1 || size < 1) throw CLI.IVVALU.at(`${Math.min(position, size)}`);
    const isDescending = command.has(`${prefix}DESCENDING`) || command.has(`${prefix}REVERSE`);
    return { start: position - 1, end: position - 1 + size, sign: isDescending ? -1 : 1 };
  };
  const given = KEY_QUALIFIERS.filter((name) => command.has(name));
  if (given.length === 0) return [key('', command.integer('START'))];
  return given.map((name) => key(`${name}.`, command.integer(`${name}.POSITION`), command.integer(`${name}.SIZE`)));
}

/** Makes a string that compares as the text collates. */
function collator(command: Command): (text: string) => string {
  const sequence = ['EBCDIC', 'MULTINATIONAL'].find((name) => command.has(name));
  if (!sequence) return (text) => text;
  const collation = Collation.named(sequence);
  const bytes = new Bytes();
  return (text) => {
    bytes.length = 0;
    collation.write(toMultinational(text) ?? encodeText(text), bytes);
    return bytes.buffer.toString('latin1', 0, bytes.length);
  };
}

/** The places of the lines, in sorted order. */
function order(command: Command, lines: readonly string[]): number[] {
  const collate = collator(command);
  const columns = keysOf(command).map(({ start, end, sign }) => ({
    sign,
    fields: lines.map((line) => collate(line.slice(start, end))),
  }));
  const compare = (first: number, second: number): number => {
    for (const { sign, fields } of columns) {
      const [a = '', b = ''] = [fields[first], fields[second]];
      if (a !== b) return a < b ? -sign : sign;
    }
    return 0;
  };
  const places = [...lines.keys()].sort(compare);
  if (command.flag('DUPLICATES') !== false) return places;
  return places.filter((place, index) => index === 0 || compare(places[index - 1] as number, place) !== 0);
}

export function sortRequests(process: Process): Requests {
  let command: Command | undefined;
  let lines: string[] = [];
  let next = 0;
  const current = (): Command => {
    if (!command) throw EDX.SEQUENCE;
    return command;
  };
  const clear = (): number => {
    [lines, next] = [[], 0];
    return SUCCESS;
  };
  return {
    [REQUEST.PARSE](text) {
      command = undefined;
      const parsed = parseEdxCommand(text);
      keysOf(parsed);
      command = parsed;
      return DOMAINS[parsed.value('DOMAIN') ?? ''] ?? 0;
    },
    async [REQUEST.SORT_FILE](spec) {
      const { streams, files, pid } = process;
      const sorting = current();
      const input = streams.openInput(streams.parse(encodeText(spec), {}, EDX.ERROPEN), EDX.ERROPEN);
      const records = await readAllRecords(input).finally(() => input.close());
      const sorted = order(sorting, records.map(decodeText)).map((place) => `${records[place]}\n`);
      const name = `EDX_TEMPSORT${hex(pid)}.SRT`;
      writeOutput(process, files.parse(name), sorted.join(''), EDX.ERROPEN);
      return [SUCCESS, name];
    },
    // If the command was at fault, that has been said already.
    [REQUEST.BEGIN]: () => (command ? clear() : FAILURE),
    [REQUEST.PASS_LINE](line) {
      lines.push(line);
      return SUCCESS;
    },
    [REQUEST.SORT_LINES]() {
      lines = order(current(), lines).map((place) => lines[place] as string);
      return SUCCESS;
    },
    [REQUEST.RETURN_LINE]: () => (next < lines.length ? [SUCCESS, lines[next++] as string] : END_OF_FILE),
    [REQUEST.END]: clear,
  };
}
