/** What the C of src/services/syslib/services/forrtl/ asks of the shell: files, and messages. */
import { fileCondition } from '../../../files/host-errors.ts';
import { FOR } from '../../../generated/messages/for.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import { Condition } from '../../../system/condition.ts';
import { messageFor } from '../../../system/messages/catalog.ts';
import { bytesOf, type Call, numberAt } from '../../call.ts';
import type { ImageContext } from '../../image.ts';
import {
  ADDRESS,
  ASCIZ,
  CSource,
  internal,
  type Outcome,
  RESULT,
  type Routines,
  STRING,
  VALUE,
} from '../../routine.ts';
import { Handles } from '../files.ts';
import { signal } from '../messages.ts';
import type { UnitFile } from './files.ts';
import { type Connection, DISPOSITIONS, type Facts, inquire, Opening, Specifiers } from './open.ts';

const INTERNAL_UNIT = -5;
const LONGEST_RECORD = 32_767;
const LENGTH_SIZE = 4;

/** The image closes its units as it ends, unless it is stopped. */
function connections(image: ImageContext): Handles<Connection> {
  const open = new Handles<Connection>();
  image.onRunDown(() => {
    for (const { file, entry, disposition } of open.values()) {
      file?.close();
      if (disposition === 'DELETE') entry?.delete();
    }
  });
  return open;
}

function fileOf(call: Call, handle: number): UnitFile {
  const file = call.image.state(connections).get(handle)?.file;
  if (!file) throw RMS.IFI;
  return file;
}

async function asRms(work: () => Promise<void> | void): Promise<Outcome> {
  try {
    return await work();
  } catch (thrown) {
    return fileCondition(thrown).status;
  }
}

function replyOf(facts: Facts): string {
  return Object.entries(facts)
    .map(([name, value]) => `${name}=${value}\0`)
    .join('');
}

async function close(call: Call, { file, entry, disposition: usual }: Connection, given: string): Promise<void> {
  const disposition = given || usual;
  const [verb = '', option] = disposition.split('/');
  file?.close();
  if (!DISPOSITIONS.includes(disposition)) throw RMS.FOP;
  if (!entry) return;
  if (verb === 'DELETE') entry.delete();
  if (verb !== 'PRINT' && verb !== 'SUBMIT') return;
  await call.flush();
  const status = await call.process.cli.execute(`${verb}/NOIDENTIFY${option ? '/DELETE' : ''} ${entry}`);
  if (!(status & 1)) throw messageFor(status);
}

function causeOf(
  message: Condition,
  unit: number,
  status: number,
  text: string,
  record: number,
): Condition | undefined {
  if (status) return messageFor(status);
  if (!text || !message.is(FOR.INPCONERR)) return undefined;
  return unit === INTERNAL_UNIT ? FOR.INVTEX.with(text) : FOR.INVTEXREC.with(text, record);
}

export const FORTRAN_UNIT_ROUTINES: Routines = {
  FOR$OPEN_FILE: internal([STRING, RESULT], (call, request, reply) =>
    asRms(() => {
      const given = new Specifiers(request);
      const name = given.fileName(call);
      reply.set(replyOf({ NAME: `${name}` }));
      const connection = new Opening(call, given).connect(name);
      reply.set(
        replyOf({ ...connection.facts, HANDLE: connection.file ? call.image.state(connections).add(connection) : 0 }),
      );
    }),
  ),

  FOR$INQUIRE_FILE: internal([STRING, RESULT], (call, request, reply) =>
    asRms(() => void reply.set(replyOf(inquire(call, new Specifiers(request))))),
  ),

  FOR$CLOSE_FILE: internal([VALUE, ASCIZ], (call, handle, disposition) =>
    asRms(async () => {
      const open = call.image.state(connections);
      const connection = open.get(handle);
      open.delete(handle);
      if (connection) await close(call, connection, disposition);
    }),
  ),

  FOR$GET_RECORDS: internal([VALUE, VALUE, VALUE, RESULT], (call, handle, position, wanted, reply) =>
    asRms(async () => {
      const records = await fileOf(call, handle).read(position, wanted);
      const tooLong = records.findIndex(({ length }) => length > LONGEST_RECORD);
      if (records.length === 0 || tooLong === 0) throw tooLong ? RMS.EOF : RMS.RTB;
      reply.set(
        records
          .slice(0, tooLong < 0 ? undefined : tooLong)
          .map((record) => bytesOf(record.length, LENGTH_SIZE) + record)
          .join(''),
      );
    }),
  ),

  FOR$PUT_RECORDS: internal([VALUE, VALUE, STRING], (call, handle, position, block) =>
    asRms(() => {
      const records: string[] = [];
      for (let at = 0; at < block.length; ) {
        const start = at + LENGTH_SIZE;
        at = start + numberAt(block, at, LENGTH_SIZE);
        records.push(block.slice(start, at));
      }
      fileOf(call, handle).write(position, records);
    }),
  ),

  FOR$USE_RECORD: internal([VALUE, ASCIZ, VALUE, STRING, RESULT], (call, handle, operation, number, bytes, reply) =>
    asRms(() => void reply.set(fileOf(call, handle).use(operation, number | 0, bytes) ?? '')),
  ),

  FOR$IO_MESSAGE: internal([VALUE, ADDRESS, VALUE], (call, status, address, size) =>
    call.store(address, messageFor(status).text.padEnd(size).slice(0, size)),
  ),

  FOR$IO_SIGNAL: internal(
    [VALUE, VALUE, ASCIZ, VALUE, ASCIZ, VALUE],
    async (call, status, unit, file, cause, text, record) => {
      const message = messageFor(status);
      const pc = Number((await call.frames())[2] ?? 0)
        .toString(16)
        .toUpperCase()
        .padStart(8, '0');
      const quoted =
        { SYNERRNAM: ` at or before "${text}"`, TOOMANVAL: ` "${text}"`, INVREFVAR: ` "${text}" in NAMELIST input` }[
          message.ident
        ] ?? '';
      const whole = `${message.text}${quoted}\n  unit ${unit | 0}  file ${file}\n  user PC ${pc}`;
      const condition = new Condition(status, message.facility, message.ident, whole);
      const reason = causeOf(message, unit | 0, cause, text, record);
      return signal(call, reason ? condition.because(reason) : condition);
    },
  ),
};

function source(name: string, prefix: string, symbols: string, needs = ['forrtl/statement.c']): CSource {
  return new CSource(`forrtl/${name}.c`, {
    needs,
    symbols: symbols.split(' ').map((symbol) => `for$${prefix}${symbol}`),
  });
}

const PARTS = ['units', 'records', 'format', 'numbers', 'list'].map((name) => `forrtl/${name}.c`);

export const STATEMENT = source(
  'statement',
  'io_',
  'begin text number place routine variable start failed status end flush_all',
  [...PARTS, 'call.c', 'files.c'],
);
export const ITEMS = source(
  'items',
  'io_',
  'st st_done st_set_nml_var st_set_nml_var_dim bytes transfer_integer transfer_logical transfer_real transfer_complex transfer_character transfer_array',
  ['forrtl/statement.c', 'forrtl/namelist.c'],
);
export const ARGUMENTS = source(
  'arguments',
  '',
  'describe describe_copy describe_data hold_text hold_number receive argument_count',
);
export const LIBRARY = source(
  'library',
  '',
  'overflow dec_exit dec_date dec_time dec_idate dec_secnds dec_ran dec_randu dec_errsns dec_errset dec_errtst',
);
