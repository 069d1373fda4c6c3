/** CONVERT's routines. They gather what the command would say, and then run it. */
import { parseCommand } from '../../../cld/parser.ts';
import { CONV } from '../../../generated/messages/conv.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import { trim } from '../../../system/bytes.ts';
import { Conversion } from '../../../verbs/records/convert/convert.ts';
import { bytesOf } from '../../call.ts';
import type { ImageContext } from '../../image.ts';
import { ADDRESS, byAddress, optional, type Routines, routine } from '../../routine.ts';

/** The longwords of an option list, after its count. Those in lower case are values. */
const OPTIONS =
  'CREATE SHARE FAST_LOAD MERGE APPEND SORT work_files key PAD pad_character TRUNCATE EXIT FIXED_CONTROL FILL_BUCKETS READ_CHECK WRITE_CHECK fdl exception prolog'.split(
    ' ',
  );
const ON_BY_DEFAULT = ['CREATE', 'FAST_LOAD', 'SORT'];

interface Request {
  inputs: string[];
  output?: string;
  fdl?: string;
  exceptions?: string;
  options?: Record<string, number>;
}

const pending = (_: ImageContext): { request: Request } => ({ request: { inputs: [] } });

/** A name must stay one name in the command. */
const FILE = byAddress('s', (call, address) => {
  const spec = trim(call.string(address));
  if (!/^("[^"]*"|(\^.|[^\s,/!@+"'()=^])*)$/.test(spec)) throw RMS.SYN;
  return spec;
});

const OPTION_LIST = byAddress('b', (call, address) => {
  const given = OPTIONS.slice(0, call.number(address, 4));
  return Object.fromEntries(given.map((name, place) => [name, call.number(address + 4 + 4 * place, 4)]));
});

const STATUS_BLOCK = byAddress('r', (call, address) => ({ address, count: call.number(address, 4) }), {
  access: 'modify',
});

function qualifiersOf({ fdl, exceptions, options = {} }: Request): string {
  const switches = Object.entries(options).filter(([name]) => /^[A-Z]/.test(name) && name !== 'PAD');
  const changed = switches.filter(([name, value]) => !!(value & 1) !== ON_BY_DEFAULT.includes(name));
  const qualifiers = [
    ...changed.map(([name, value]) => (value & 1 ? name : `NO${name}`)),
    options.PAD && `PAD=%D${(options.pad_character ?? 0) & 0xff}`,
    options.key && `KEY=${options.key}`,
    options.prolog && `PROLOG=${options.prolog}`,
    fdl && `FDL=${fdl}`,
    exceptions ? `EXCEPTIONS_FILE=${exceptions}` : options.exception && 'EXCEPTIONS_FILE',
  ];
  return qualifiers.map((each) => (each ? `/${each}` : '')).join('');
}

export const CONVERT_ROUTINES: Routines = {
  CONV$PASS_FILES: routine(
    'input_filespec, output_filespec, fdl_filespec, exception_filespec, [flags]',
    'Names the files of a conversion. A further call adds an input.',
    [FILE, optional(FILE), optional(FILE), optional(FILE), ADDRESS],
    (call, input, output, fdl, exceptions) => {
      const { request } = call.image.state(pending);
      if (request.options || (!request.output && !output)) throw CONV.ORDER;
      request.inputs.push(input);
      if (!request.output) Object.assign(request, { output, fdl, exceptions });
    },
  ),

  CONV$PASS_OPTIONS: routine(
    'parameter_list_address, [flags]',
    'Gives the options of a conversion.',
    [optional(OPTION_LIST), ADDRESS],
    (call, options = {}) => {
      const { request } = call.image.state(pending);
      if (!request.output) throw CONV.ORDER;
      request.options = options;
    },
  ),

  CONV$CONVERT: routine(
    'status_block_address, [flags]',
    'Converts the files, and counts their records.',
    [optional(STATUS_BLOCK), ADDRESS],
    (call, block) => {
      const { process, image } = call;
      const state = image.state(pending);
      const { request } = state;
      if (!request.options) throw CONV.ORDER;
      state.request = { inputs: [] };
      const module = process.commandTable.original;
      const definition = module.verbs.CONVERT as (typeof module.verbs)[string];
      const command = parseCommand(
        { definition, module },
        `${qualifiersOf(request)} ${request.inputs.join()} ${request.output}`,
      );
      return image.inShell(call, async () => {
        const conversion = new Conversion(command, process);
        await conversion.run();
        const counts = conversion.counts.slice(0, block?.count ?? 0);
        if (block) call.store(block.address + 4, counts.map((count) => bytesOf(count, 4)).join(''));
      });
    },
  ),
};
