/** FDL's routines: between a definition, a file, and RMS's control blocks. */
import { fileCondition } from '../../../files/host-errors.ts';
import { FDL } from '../../../generated/messages/fdl.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import type { Definition, Section } from '../../../rms/fdl/definition.ts';
import { parseFdl } from '../../../rms/fdl/parser.ts';
import { layoutFrom } from '../../../rms/fdl/structure.ts';
import { createRecords } from '../../../rms/open.ts';
import { trim } from '../../../system/bytes.ts';
import { type Condition, ERROR, severityOf } from '../../../system/condition.ts';
import { startFile } from '../../../verbs/records/create.ts';
import { fdlName, readLines } from '../../../verbs/records/read-fdl.ts';
import { type Address, bytesOf, type Call } from '../../call.ts';
import { FAB, FAC, FOP, RAB, ROP, SHR } from '../../definitions/rms.ts';
import { FDL_OPTIONS } from '../../definitions/utilities.ts';
import { XABS } from '../../definitions/xabs.ts';
import type { Layout } from '../../layout.ts';
import {
  ADDRESS,
  byAddress,
  CSource,
  inC,
  internal,
  LONGWORD,
  LONGWORD_RESULT,
  type NumberResult,
  optional,
  RESULT,
  type Routines,
  routine,
  STRING,
} from '../../routine.ts';
import { parseName } from '../files.ts';
import { Block } from '../rms/blocks.ts';
import { identifierOf } from '../rms/names.ts';
import { definitionOf, fileFields, KEY_NAME_SIZE, keyFields } from '../rms/structure.ts';
import { XabChain } from '../rms/xabs.ts';

/** By FDL's attribute, the bit that it sets. */
const FILE_OPTIONS = {
  CREATE_IF: FOP.CIF,
  SUPERSEDE: FOP.SUP,
  MAXIMIZE_VERSION: FOP.MXV,
  DELETE_ON_CLOSE: FOP.DLT,
  TEMPORARY: FOP.TMD,
  OUTPUT_FILE_PARSE: FOP.OFP,
  SEQUENTIAL_ONLY: FOP.SQO,
  USER_FILE_OPEN: FOP.UFO,
  PRINT_ON_CLOSE: FOP.SPL,
  SUBMIT_ON_CLOSE: FOP.SCF,
  CONTIGUOUS: FOP.CTG,
  BEST_TRY_CONTIGUOUS: FOP.CBT,
  DEFERRED_WRITE: FOP.DFW,
  TRUNCATE_ON_CLOSE: FOP.TEF,
};
const ACCESS = {
  GET: FAC.GET,
  PUT: FAC.PUT,
  UPDATE: FAC.UPD,
  DELETE: FAC.DEL,
  TRUNCATE: FAC.TRN,
  BLOCK_IO: FAC.BIO,
  RECORD_IO: FAC.BRO,
};
const SHARING = {
  GET: SHR.SHRGET,
  PUT: SHR.SHRPUT,
  UPDATE: SHR.SHRUPD,
  DELETE: SHR.SHRDEL,
  MULTISTREAM: SHR.MSE,
  PROHIBIT: SHR.NIL,
  USER_INTERLOCK: SHR.UPI,
};
const RECORD_OPTIONS = {
  END_OF_FILE: ROP.EOF,
  BLOCK_IO: ROP.BIO,
  KEY_GREATER_EQUAL: ROP.KGE,
  KEY_GREATER_THAN: ROP.KGT,
  KEY_LIMIT: ROP.LIM,
  MANUAL_UNLOCKING: ROP.ULK,
  NOLOCK: ROP.NLK,
  READ_REGARDLESS: ROP.RRL,
  TIMEOUT_ENABLE: ROP.TMO,
  TRUNCATE_ON_PUT: ROP.TPT,
  UPDATE_IF: ROP.UIF,
  WAIT_FOR_RECORD: ROP.WAT,
};

function maskOf(section: Section, table: Record<string, number>): number {
  return Object.entries(table).reduce((mask, [name, bit]) => mask | (section.flag(name) ? bit : 0), 0);
}

/** With FDL$M_SIGNAL, a failure is shown as well as returned. */
async function reporting(call: Call, flags: number, work: () => Promise<void>): Promise<Condition> {
  try {
    await work();
    return RMS.NORMAL;
  } catch (thrown) {
    const failure = fileCondition(thrown);
    if (flags & FDL_OPTIONS.SIGNAL) await call.image.inShell(call, async () => call.process.signal(failure));
    return failure;
  }
}

async function definitionIn(
  { process, image }: Call,
  source: string,
  flags: number,
  statement?: NumberResult,
): Promise<Definition> {
  image.refreshFiles();
  const lines = flags & FDL_OPTIONS.FDL_STRING ? [source] : await readLines(process, fdlName(process, trim(source)));
  const { definition, faults } = parseFdl(lines);
  const fault = faults.find(({ condition }) => severityOf(condition.status) === ERROR) ?? faults[0];
  statement?.(fault?.statement ?? definition.sections.reduce((sum, { values }) => sum + 1 + values.size, 0));
  if (fault) throw fault.condition;
  return definition;
}

/** Lays blocks and strings one after another in memory that fdl.c has allocated. */
class Arena {
  constructor(
    private readonly call: Call,
    private next: Address,
  ) {}

  text(bytes: string): Address {
    const address = this.next;
    this.call.store(address, bytes);
    this.next += 8 * Math.ceil(bytes.length / 8);
    return address;
  }

  block(layout: Layout, values: Record<string, number>): Address {
    const { size, fields } = layout.on(this.call.target);
    const bytes = Buffer.alloc(size);
    const given = Object.entries(values).map(([name, initial]) => ({
      ...layout.field(this.call.target, name),
      initial,
    }));
    for (const field of [...fields, ...given]) {
      if (field.initial) bytes.write(bytesOf(field.initial, field.size), field.offset, 'latin1');
    }
    return this.text(bytes.toString('latin1'));
  }
}

/** Gives the address of the FAB, and of the RAB. */
function buildBlocks(arena: Arena, definition: Definition): [Address, Address] {
  const [file, connect] = [definition.peek('FILE'), definition.peek('CONNECT')];
  const fields = fileFields(layoutFrom(definition).attributes);
  let xab = 0;
  for (const key of definition.all('KEY').reverse()) {
    const name = key.word('NAME');
    const knm = name ? arena.text(name.padEnd(KEY_NAME_SIZE).slice(0, KEY_NAME_SIZE)) : 0;
    xab = arena.block(XABS.KEY, {
      ...keyFields(key),
      ref: key.number ?? 0,
      prolog: key.integer('PROLOG') ?? 0,
      knm,
      nxt: xab,
    });
  }
  for (const area of definition.all('AREA').reverse()) {
    const [alq = 0, bkz = 0, deq = 0] = ['ALLOCATION', 'BUCKET_SIZE', 'EXTENSION'].map((name) => area.integer(name));
    xab = arena.block(XABS.ALL, { aid: area.number ?? 0, alq, bkz, deq, nxt: xab });
  }
  const [name = '', defaults = ''] = ['NAME', 'DEFAULT_NAME'].map((each) => file.word(each)?.slice(0, 255));
  const fab = arena.block(FAB, {
    ...fields,
    xab,
    alq: file.integer('ALLOCATION') ?? 0,
    fop: maskOf(file, FILE_OPTIONS),
    fac: maskOf(definition.peek('ACCESS'), ACCESS),
    shr: maskOf(definition.peek('SHARING'), SHARING),
    fna: arena.text(name),
    fns: name.length,
    dna: arena.text(defaults),
    dns: defaults.length,
  });
  const [krf = 0, tmo = 0] = ['KEY_OF_REFERENCE', 'TIMEOUT_PERIOD'].map((each) => connect.integer(each));
  return [fab, arena.block(RAB, { fab, rop: maskOf(connect, RECORD_OPTIONS), krf, tmo })];
}

/** Fortran keeps an address in a longword under either target. */
const pointerSize = (call: Call): number => (call.isFortran ? 4 : call.addressSize);

const PARSE_PARAMETERS = [
  STRING,
  ADDRESS,
  ADDRESS,
  optional(LONGWORD),
  optional(STRING),
  optional(LONGWORD_RESULT),
] as const;

export const FDL_BLOCKS = new CSource('fdl.c', {
  routines: {
    FDL$PARSE: inC(
      'fdl_desc, fab_pointer, rab_pointer, flags, dflt_fdl_desc, stmnt_num',
      'Makes a FAB, a RAB and XABs of a definition.',
      PARSE_PARAMETERS,
    ),
    FDL$RELEASE: inC('[fab_pointer], [rab_pointer], [flags], [badblk_addr]', 'Frees the blocks that FDL$PARSE made.', [
      ADDRESS,
      ADDRESS,
      ADDRESS,
      ADDRESS,
    ]),
  },
  needs: ['call.c'],
});

export const FDL_ROUTINES: Routines = {
  FDL$CREATE: routine(
    'fdl_desc, filename, default_name, result_name, [fid_block], flags, stmnt_num, retlen, sts, stv',
    'Creates an empty file as a definition describes it.',
    [
      STRING,
      optional(STRING),
      optional(STRING),
      optional(RESULT),
      ADDRESS,
      optional(LONGWORD),
      optional(LONGWORD_RESULT),
      optional(LONGWORD_RESULT),
      optional(LONGWORD_RESULT),
      optional(LONGWORD_RESULT),
    ],
    async (call, source, spec, defaults, result, identifier, flags = 0, statement, length, status, secondary) => {
      const outcome = await reporting(call, flags, async () => {
        const definition = await definitionIn(call, source, flags, statement);
        const file = definition.peek('FILE');
        const name = parseName(
          call,
          trim(spec ?? '') || (file.word('NAME') ?? ''),
          defaults ?? file.word('DEFAULT_NAME'),
        );
        const create = () => {
          const layout = layoutFrom(definition);
          const { records, commit } = createRecords(startFile(name, layout, definition), {}, layout);
          try {
            return commit();
          } finally {
            records.abandon();
          }
        };
        const entry = (file.flag('CREATE_IF') && name.first()) || create();
        result?.set(`${entry}`, length);
        if (identifier)
          call.store(
            identifier,
            [...identifierOf(entry.status).matchAll(/../gs)].map(([word]) => `${word}\0\0`).join(''),
          );
      });
      status?.(outcome.status);
      secondary?.(outcome.cause?.status ?? 0);
      return outcome.facility === RMS.NORMAL.facility && outcome !== RMS.NORMAL ? FDL.CREATE.status : outcome.status;
    },
  ),

  FDL$PARSE: internal(
    [...PARSE_PARAMETERS, ADDRESS],
    (call, source, fab, rab, flags = 0, defaults, statement, memory) =>
      reporting(call, flags, async () => {
        if (defaults) throw FDL.NOTSUPP.with('a default definition');
        const addresses = buildBlocks(new Arena(call, memory), await definitionIn(call, source, flags, statement));
        call.store(fab, bytesOf(addresses[0], pointerSize(call)));
        if (rab) call.store(rab, bytesOf(addresses[1], pointerSize(call)));
      }),
  ),

  FDL$GENERATE: routine(
    'flags, fab_pointer, [rab_pointer], fdl_file_dst, fdl_file_resnam, fdl_str_dst, [bad_blk_addr], retlen',
    'Writes the definition that a FAB and its XABs amount to.',
    [
      LONGWORD,
      byAddress('r', (call, address) => {
        const fab = new Block(call, FAB, call.number(address, pointerSize(call)));
        return definitionOf(fab, new XabChain(fab).blocks);
      }),
      ADDRESS,
      optional(STRING),
      optional(RESULT),
      optional(RESULT),
      ADDRESS,
      optional(LONGWORD_RESULT),
    ],
    (call, flags, definition, _rab, spec = '', resultant, text, _bad, length) =>
      reporting(call, flags, async () => {
        const lines = definition.lines();
        if (flags & FDL_OPTIONS.FDL_STRING) {
          const statements = lines.filter(Boolean).map((line) => `${trim(line).replace(/\t+/, ' ')};`);
          return void text?.set(statements.join(' '), length);
        }
        const name = parseName(call, trim(spec), '.FDL');
        const output = call.process.streams.openOutput(name);
        await call.flush();
        for (const line of lines) output.put(line);
        output.close();
        resultant?.set(`${name.first() ?? name}`, length);
      }),
  ),
};
