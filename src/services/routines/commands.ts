/** The CLI$ routines: a program's questions about its command, and its own parsing of commands. */
import type { Command, Entities, Item, ParsedValue } from '../../cld/command.ts';
import { type EntityDefinition, FILE_TYPES, LINE_TYPES, labelOf, typeOf } from '../../cld/definition.ts';
import { MissingParameter, parseCommandLine } from '../../cld/parser.ts';
import { compress, upcaseUnquoted } from '../../cld/scanner.ts';
import { CommandTable } from '../../cld/table.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { SS } from '../../generated/messages/ss.ts';
import { trim, upcase } from '../../system/bytes.ts';
import { asCondition, Condition, type MessageParts, type Status, succeeded } from '../../system/condition.ts';
import { formatDelta, formatTime, parseDelta, parseTime } from '../../system/time.ts';
import { parseInteger } from '../../system/values.ts';
import type { Address, Call } from '../call.ts';
import { type LinkedTable, readCommandTable } from '../command-table.ts';
import type { ImageContext } from '../image.ts';
import { ADDRESS, optional, RESULT, type Routines, routine, STRING, WORD_RESULT } from '../routine.ts';
import { isHandled } from './conditions.ts';
import { showCondition, signal } from './messages.ts';

const PRESENCE = {
  present: CLI.PRESENT.status,
  defaulted: CLI.DEFAULTED.status,
  negated: CLI.NEGATED.status,
  absent: CLI.ABSENT.status,
};
const LOCALLY_PRESENT = CLI.LOCPRES.status;
const LOCALLY_NEGATED = CLI.LOCNEG.status;
const SEPARATORS = { ',': CLI.COMMA.status, '+': CLI.CONCAT.status, '': SS.NORMAL.status };
const MAXIMUM_COMMAND = 8192;

/** DCL prints these messages under its own name, and a program under the facility's. */
class ProgramMessage extends Condition {
  constructor(private readonly original: Condition) {
    super(original.status, original.facility, original.ident, original.text);
  }

  override format(parts?: MessageParts): string[] {
    return this.original.format(parts).map((line, index) => (index === 0 ? line.replace(/^%DCL/, '%CLI') : line));
  }
}

/** A value as a program gets it: numbers in decimal, times in full, and keywords as they were typed. */
function textOf(value: ParsedValue, definition: EntityDefinition | undefined, keepsCase: boolean): string {
  const { text, keyword } = value;
  if (keyword) {
    const values = keyword.values.map((each) => textOf(each, keyword.definition, keepsCase));
    return keyword.word + (values.length > 1 ? `=(${values.join(',')})` : values.length > 0 ? `=${values[0]}` : '');
  }
  const type = typeOf(definition);
  const time = type === '$DATETIME' ? parseTime(text) : undefined;
  const delta = type === '$DELTATIME' ? parseDelta(text) : undefined;
  if (time !== undefined) return trim(formatTime(time));
  if (delta !== undefined) return trim(formatDelta(delta));
  if (type === '$NUMBER') return `${parseInteger(text) ?? text}`;
  return FILE_TYPES.includes(type) && !keepsCase ? upcaseUnquoted(text) : text;
}

/** The command that a program is asking about, and how far it has read each list. */
class Questioning {
  private readonly positions = new Map<string, number>();
  /** The parameter's value that was fetched last, after which local qualifiers are sought. */
  private item: Item | undefined;

  constructor(
    readonly command: Command | undefined,
    private readonly line: string,
    private readonly keepsCase: boolean,
    readonly routines: ReadonlyMap<string, Address> = new Map(),
  ) {}

  present(path: string): Status {
    if (path === '$VERB' || path === '$LINE') return PRESENCE.present;
    const scope = this.scope(path);
    const presence = scope.presence(path);
    if (scope !== this.item || !this.item.isLocal(path)) return PRESENCE[presence];
    return presence === 'negated' ? LOCALLY_NEGATED : LOCALLY_PRESENT;
  }

  /** Undefined after the last value, and then the list starts again. */
  nextValue(path: string): [text: string, status: Status] | undefined {
    if (path === '$VERB') return [(this.command?.verb ?? '').slice(0, 4), SS.NORMAL.status];
    if (path === '$LINE') return [this.wholeLine(), SS.NORMAL.status];
    const scope = this.scope(path);
    const position = this.positions.get(path) ?? 0;
    const value = scope.parsedValues(path)[position];
    const definition = scope.definitionOf(path);
    this.positions.set(path, value ? position + 1 : 0);
    if (!value) return undefined;
    if (this.command?.syntax.parameters?.includes(definition)) this.moveTo(this.command.item(value));
    return [textOf(value, definition, this.keepsCase), SEPARATORS[value.separator]];
  }

  private moveTo(item: Item): void {
    this.item = item;
    for (const path of this.positions.keys()) if (this.isPlaced(path)) this.positions.delete(path);
  }

  private isPlaced(path: string): boolean {
    const [label] = path.split('.');
    return this.command?.syntax.qualifiers?.find((each) => labelOf(each) === label)?.placement !== undefined;
  }

  private scope(path: string): Entities {
    if (!this.command?.defines(path)) throw CLI.SYNTAX.with(path).because(CLI.ENTNF);
    return this.item && this.isPlaced(path) ? this.item : this.command;
  }

  /** With each value as the program would get it. */
  private wholeLine(): string {
    const { command } = this;
    const { parameters = [], qualifiers = [] } = command?.syntax ?? {};
    const written = [...parameters, ...qualifiers].flatMap((each) => command?.written(labelOf(each)) ?? []);
    const texts = new Map(
      written.flatMap(({ definition, values }) =>
        values.filter(({ keyword }) => !keyword).map((value) => [value.typed, textOf(value, definition, false)]),
      ),
    );
    if (!command || written.some(({ definition }) => LINE_TYPES.includes(typeOf(definition))))
      return upcaseUnquoted(trim(compress(this.line)));
    const line = trim(compress(this.line)).replace(/"[^"]*"?| ?([,+=/]) ?/g, (text, sign) => sign ?? text);
    return line.replace(/(?:"[^"]*"?|[^ /,+=()"])+/g, (word) => texts.get(word) ?? upcaseUnquoted(word));
  }
}

function commands({ activation, process }: ImageContext): { current: Questioning; tables: Map<Address, LinkedTable> } {
  const { command, commandLine } = activation.invocation;
  const verb = command?.verb ?? upcase(activation.image.entry.nameAndType.name);
  const line = verb + (command?.rest ?? commandLine);
  return { current: new Questioning(command, line, process.files.extended), tables: new Map() };
}

/** A label that the command's definition lacks is the program's own fault, and ends it. */
function question(call: Call, label: string, ask: (current: Questioning, path: string) => Status) {
  try {
    return ask(call.image.state(commands).current, upcase(trim(label)));
  } catch (thrown) {
    const fault = asCondition(thrown);
    return signal(call, new ProgramMessage(fault)).then(() => fault.status);
  }
}

/** Has a routine such as LIB$GET_INPUT ask for more of the command. */
async function askFor(call: Call, reader: Address, prompt: string): Promise<string> {
  const [status, line = ''] = await call.callBack(
    reader,
    { descriptor: '' },
    { descriptor: prompt },
    { reference: '\0\0' },
  );
  if (!succeeded(status)) throw RMS.EOF.leaving(status);
  return line;
}

async function completed(call: Call, start: string, reader: Address, prompt: string): Promise<string> {
  const withoutComment = (text: string): string => trim(/^(?:"[^"]*"?|[^"!])*/.exec(text)?.[0] ?? '');
  let line = withoutComment(start);
  while (reader && line.endsWith('-') && line.length <= MAXIMUM_COMMAND) {
    line = line.slice(0, -1) + withoutComment(await askFor(call, reader, `_${prompt}`));
  }
  if (line.length > MAXIMUM_COMMAND) throw CLI.BUFOVF;
  return line;
}

async function parse(call: Call, table: LinkedTable, start: string, reader: Address): Promise<Questioning> {
  const { process } = call;
  const verbs = new CommandTable(table.module);
  const options = { isBatch: process.mode === 'BATCH', prompting: reader ? ('required' as const) : undefined };
  for (let line = start; ; ) {
    try {
      return new Questioning(parseCommandLine(verbs, line, options), line, process.files.extended, table.routines);
    } catch (thrown) {
      if (!(thrown instanceof MissingParameter)) throw thrown;
      line = await completed(call, `${line} ${await askFor(call, reader, `_${thrown.prompt}: `)}`, reader, '');
    }
  }
}

export const COMMAND_ROUTINES: Routines = {
  CLI$PRESENT: routine(
    'entity_desc',
    'Tells whether the command has a parameter, qualifier or keyword.',
    [STRING],
    (call, label) => question(call, label, (current, path) => current.present(path)),
  ),

  CLI$GET_VALUE: routine(
    'entity_desc, retdesc, retlength',
    'Gives the next value of a parameter, qualifier or keyword.',
    [STRING, RESULT, optional(WORD_RESULT)],
    (call, label, result, length) =>
      question(call, label, (current, path) => {
        const [text, status] = current.nextValue(path) ?? ['', PRESENCE.absent];
        result.set(text, length);
        return status;
      }),
  ),

  CLI$DCL_PARSE: routine(
    'command_string, table, [param_routine], [prompt_routine], prompt_string',
    'Parses a command by a table that SET COMMAND/OBJECT made.',
    [optional(STRING), ADDRESS, ADDRESS, ADDRESS, optional(STRING)],
    async (call, given, address, parameterReader, promptReader, prompt = '') => {
      const state = call.image.state(commands);
      const table = state.tables.get(address) ?? (await call.reading(() => readCommandTable(call, address)));
      state.tables.set(address, table);
      try {
        const start = given ?? (promptReader ? await askFor(call, promptReader, prompt) : '');
        const line = await completed(call, start, promptReader, prompt);
        if (line === '') return CLI.NOCOMD;
        state.current = await parse(call, table, line, parameterReader);
        if (state.current.command?.ignoredQualifiers) await showCondition(call, new ProgramMessage(CLI.IGNQUAL));
        return CLI.NORMAL;
      } catch (thrown) {
        const fault = asCondition(thrown);
        const message = new ProgramMessage(fault);
        if (!fault.is(RMS.EOF) && !(await isHandled(call, message))) await showCondition(call, message);
        return fault;
      }
    },
  ),

  CLI$DISPATCH: routine(
    '[userarg]',
    'Calls the routine of the verb that was last parsed.',
    [ADDRESS],
    async (call, argument) => {
      const { command, routines } = call.image.state(commands).current;
      const address = routines.get(command?.syntax.routine ?? '');
      if (!address) return CLI.INVROUT;
      return (await call.callBack(address, { value: argument }))[0];
    },
  ),
};
