/** Help for programs, shown through routines of their own. */
import { LBR } from '../../../generated/messages/lbr.ts';
import { browseHelp } from '../../../help/browser.ts';
import { openHelpLibrary, shippedHelp, userLibrarySpecs } from '../../../help/libraries.ts';
import { parseTopics, type Topic } from '../../../help/topics.ts';
import { trim, upcase } from '../../../system/bytes.ts';
import { asCondition, succeeded } from '../../../system/condition.ts';
import { messageFor } from '../../../system/messages/catalog.ts';
import { NULL_DEVICE, type RecordOutput } from '../../../system/streams.ts';
import { type Address, bytesOf, type Call, numberAt, type Passed } from '../../call.ts';
import { HELP_LINE, HELP_OPTIONS, LIBRARY_TYPES } from '../../definitions/utilities.ts';
import {
  ADDRESS,
  CSource,
  inC,
  internal,
  LONGWORD,
  optional,
  PROCEDURE,
  RESULT,
  type Routines,
  repeated,
  routine,
  STRING,
  VALUE,
} from '../../routine.ts';
import { CONTROL } from './librarian.ts';

const USUAL_WIDTH = 80;
const LONGEST_REPLY = 256;
const USUAL_OPTIONS = HELP_OPTIONS.PROMPT | HELP_OPTIONS.PROCESS | HELP_OPTIONS.GROUP | HELP_OPTIONS.SYSTEM;
const TABLES = ['PROCESS', 'GROUP', 'SYSTEM'] as const;
/** lbr.c says which of the program's routines are LIB$PUT_OUTPUT and LIB$GET_INPUT, which need no calling back. */
const Standard = { OUTPUT: 1, INPUT: 2 };

const HELP_PARAMETERS = [
  PROCEDURE,
  optional(LONGWORD),
  optional(STRING),
  optional(STRING),
  optional(LONGWORD),
  PROCEDURE,
] as const;

function into(lines: string[]): RecordOutput {
  return { ...NULL_DEVICE, descriptor: undefined, put: (line) => void lines.push(line) };
}

async function callChecked(call: Call, action: Address, args: Passed[]): Promise<void> {
  const [status] = await call.callBack(action, ...args);
  if (!succeeded(status)) throw messageFor(status);
}

/** Null when the routine fails, as it does at the end of its input. */
async function askThrough(call: Call, action: Address, prompt: string): Promise<string | null> {
  const length = { reference: bytesOf(LONGEST_REPLY, 4) };
  const args: Passed[] = call.isFortran
    ? [
        { reference: ' '.repeat(LONGEST_REPLY) },
        { reference: prompt },
        length,
        { value: LONGEST_REPLY },
        { value: prompt.length },
      ]
    : [{ descriptor: ' '.repeat(LONGEST_REPLY) }, { descriptor: prompt }, length];
  const [status, reply = '', , size = ''] = await call.callBack(action, ...args);
  return succeeded(status) ? trim(reply.slice(0, numberAt(size, 0, 2))) : null;
}

async function librariesFor({ process, image }: Call, spec: string, options: number): Promise<Topic[]> {
  const tables = TABLES.filter((name) => options & HELP_OPTIONS[name]).map((name) => `LNM$${name}`);
  const libraries: Topic[] = [];
  image.refreshFiles();
  try {
    const isShipped = /^(SYS\$HELP:)?HELPLIB(\.HLB)?$/.test(upcase(spec));
    if (spec !== '') libraries.push(isShipped ? shippedHelp('dist/help.hlp') : await openHelpLibrary(process, spec));
  } catch (thrown) {
    throw asCondition(thrown).cause ?? thrown;
  }
  for (const each of userLibrarySpecs(process, tables)) {
    await openHelpLibrary(process, each).then((library) => libraries.push(library), asCondition);
  }
  if (libraries.length === 0) throw LBR.NOFILNAM;
  return libraries;
}

/** What kind each line of an answer is, and its level, as LBR$GET_HELP tells its routine. */
function* classified(lines: readonly string[], keys: readonly string[]): Generator<[string, number, number]> {
  let kind = 0;
  let level = 0;
  for (const line of lines) {
    if (/^\s*Sorry, no documentation/.test(line)) kind = HELP_LINE.NOHLPTXT;
    if (/^\s*(Additional i|I)nformation available:/.test(line)) kind = HELP_LINE.OTHERINFO;
    const stem = upcase(keys[level] ?? '').replace(/[*%].*/, '');
    const isKey =
      !kind && level < keys.length && line.search(/\S/) === 2 * level && upcase(line.trimStart()).startsWith(stem);
    if (isKey) level++;
    yield [line, isKey ? HELP_LINE.KEYNAMLIN : kind, level];
  }
}

export const LIBRARIAN_HELPERS = new CSource('lbr.c', {
  routines: {
    LBR$GET_RECORD: inC('library_index, inbufdes, [outbufdes]', 'Reads the next record of a module.', [
      CONTROL,
      optional(RESULT),
      ADDRESS,
    ]),
    LBR$OUTPUT_HELP: inC(
      'output_routine, output_width, line_desc, library_name, flags, [input_routine]',
      'Shows help, and asks for further topics.',
      HELP_PARAMETERS,
    ),
  },
  needs: ['call.c'],
});

export const HELP_ROUTINES: Routines = {
  LBR$OUTPUT_HELP: internal(
    [...HELP_PARAMETERS, VALUE],
    async (call, writer, width = USUAL_WIDTH, request = '', spec = '', options = USUAL_OPTIONS, reader, standard) => {
      const prompts = !!(options & HELP_OPTIONS.PROMPT);
      const lines: string[] = [];
      if (!writer) throw LBR.ILLOUTROU;
      if ((width | 0) <= 0) throw LBR.ILLOUTWID;
      if (prompts && !reader) throw LBR.ILLINROU;
      const show = async (): Promise<void> => {
        for (const line of lines.splice(0)) {
          if (standard & Standard.OUTPUT) call.write(`${line}\n`, call.isFortran);
          else await callChecked(call, writer, call.passString(line));
        }
      };
      const ask = async (prompt: string): Promise<string | null> => {
        await show();
        return standard & Standard.INPUT ? call.readLine(prompt) : askThrough(call, reader, prompt);
      };
      await browseHelp(call.process, await librariesFor(call, trim(spec), options), trim(request), {
        output: into(lines),
        ask,
        width,
        prompts,
        instructs: !!(options & HELP_OPTIONS.HELP),
        listsLibraries: !!(options & HELP_OPTIONS.LIBLIST),
      });
      await show();
    },
  ),

  LBR$GET_HELP: routine(
    'library_index, line_width, [routine], [data], keys',
    'Gives the help for some keys to a routine, or writes it.',
    [CONTROL, optional(LONGWORD), PROCEDURE, ADDRESS, repeated(optional(STRING))],
    async (call, { library }, width = USUAL_WIDTH, action, data, given) => {
      if (library.type !== LIBRARY_TYPES.HLP) throw LBR.NOTHLPLIB;
      const keys = given.map((key) => trim(key ?? '')).filter(Boolean);
      const source = library.modules.flatMap((module) => (module ? library.recordsOf(module) : []));
      const lines: string[] = [];
      await browseHelp(call.process, [parseTopics(source, '', false)], keys.join(' '), {
        output: into(lines),
        width,
        prompts: false,
      });
      for (const [line, kind, level] of classified(lines, keys)) {
        const rest = [{ reference: bytesOf(kind, 4) }, { value: data }, { reference: bytesOf(level, 4) }];
        if (action) await callChecked(call, action, call.passString(line, ...rest));
        else call.write(`${line}\n`, call.isFortran);
      }
    },
  ),
};
