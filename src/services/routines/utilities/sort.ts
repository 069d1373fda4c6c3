/** SORT's and MERGE's routines, for records that a program passes and for files. */
import { SORT } from '../../../generated/messages/sort.ts';
import { SS } from '../../../generated/messages/ss.ts';
import { layoutOfEntry } from '../../../rms/fdl/structure.ts';
import { createRecords } from '../../../rms/open.ts';
import { trim } from '../../../system/bytes.ts';
import { type Condition, succeeded } from '../../../system/condition.ts';
import { messageFor } from '../../../system/messages/catalog.ts';
import { readAllRecords } from '../../../system/streams.ts';
import { readSpecification } from '../../../verbs/sort/specification.ts';
import { type Address, bytesOf, type Call, numberAt } from '../../call.ts';
import { ORGANIZATIONS } from '../../definitions/rms.ts';
import { SORT_OPTIONS, SORT_PROCESSES } from '../../definitions/utilities.ts';
import type { ImageContext } from '../../image.ts';
import {
  ADDRESS,
  BYTE,
  byAddress,
  LONGWORD,
  optional,
  PROCEDURE,
  RESULT,
  type Routines,
  routine,
  STRING,
  WORD,
  WORD_RESULT,
} from '../../routine.ts';
import { Handles, parseName } from '../files.ts';
import { SortJob } from './sort-job.ts';
import { KEY_BUFFER } from './sort-keys.ts';

const LONGEST_RECORD = 32_767;
/** The job of a program that passes no context. */
const USUAL_JOB = -1;

const jobs = (_: ImageContext): Handles<SortJob> => new Handles();

interface Context {
  readonly address: Address;
  readonly number: number;
}

const CONTEXT = optional(
  byAddress('r', (call, address): Context => ({ address, number: call.number(address, 4) }), { access: 'modify' }),
);

/** A context of zero starts a job. */
function jobOf(call: Call, context: Context | undefined): SortJob {
  const all = call.image.state(jobs);
  const known = all.get(context?.number ?? USUAL_JOB);
  if (known) return known;
  if (context?.number) throw SORT.SORT_ON;
  const job = new SortJob();
  if (context) call.store(context.address, bytesOf(all.add(job), 4));
  else all.set(USUAL_JOB, job);
  return job;
}

/** Takes the records of one input, and tells whether they were in order. */
async function take(job: SortJob, next: () => Promise<string | null> | string | null): Promise<boolean> {
  let isInOrder = true;
  let last = '';
  for (let record = await next(); record !== null; record = await next()) {
    const key = job.add(record) ?? last;
    isInOrder &&= key >= last;
    last = key;
  }
  return isInOrder;
}

async function readFiles({ process }: Call, job: SortJob): Promise<boolean> {
  let isInOrder = true;
  for (const name of job.inputs) {
    const input = process.streams.openInput(name, SORT.OPENIN);
    isInOrder = (await take(job, () => input.read()).finally(() => input.close())) && isInOrder;
  }
  return isInOrder;
}

/** The output has the format of the first input. */
async function finish(call: Call, job: SortJob): Promise<void> {
  const records = await job.sort(call);
  const { output } = job;
  if (!output) return;
  const device = call.process.streams.device(output)?.output;
  if (device) {
    await call.flush();
    for (const record of records) device.put(record);
    return device.flush();
  }
  const model = job.inputs[0]?.isOnDisk ? job.inputs[0].first() : undefined;
  const { RFM, RAT, MRS, FSZ } = model ? layoutOfEntry(model).attributes : {};
  const draft = output.create();
  const isPlain = !RFM || RFM === 'STMLF' || RFM === 'UDF' || job.specification.data.length > 0;
  if (!isPlain) draft.attributes = { ...draft.attributes, RFM, RAT, MRS, FSZ };
  const file = createRecords(draft, { isVariable: !model });
  try {
    for (const record of records) file.records.put(record);
    file.commit();
  } finally {
    file.records.abandon();
  }
}

function askFor(call: Call, action: Address, stream: number, context: Address): () => Promise<string | null> {
  return async () => {
    const args = [
      { reference: ' '.repeat(LONGEST_RECORD) },
      { reference: bytesOf(stream, 4) },
      { reference: bytesOf(0, 4) },
    ];
    const [status, buffer = '', , length = ''] = await call.callBack(action, ...args, { value: context });
    if (status === SS.ENDOFFILE.status) return null;
    if (!succeeded(status)) throw messageFor(status);
    return buffer.slice(0, numberAt(length, 0, 2));
  };
}

export const SORT_ROUTINES: Routines = {
  SOR$PASS_FILES: routine(
    'inp_desc, out_desc, org, [rfm], [bks], [bls], [mrs], [alq], [fop], [fsz], context',
    'Names an input file of a sort or merge, and its output file.',
    [
      optional(STRING),
      optional(STRING),
      optional(BYTE),
      ADDRESS,
      ADDRESS,
      ADDRESS,
      ADDRESS,
      ADDRESS,
      ADDRESS,
      ADDRESS,
      CONTEXT,
    ],
    (call, input = '', output = '', organization, _rfm, _bks, _bls, _mrs, _alq, _fop, _fsz, context) => {
      const job = jobOf(call, context);
      if (job.hasBegun) throw SORT.SORT_ON;
      if (organization && organization !== ORGANIZATIONS.SEQ) throw SORT.NYI;
      const name = trim(input) === '' ? undefined : parseName(call, trim(input), '.DAT');
      if (name?.isOnDisk && !name.first()) throw SORT.OPENIN.with(`${name}`);
      if (name) job.inputs.push(name);
      if (trim(output) !== '') job.output = parseName(call, trim(output), '.DAT');
    },
  ),

  SOR$SPEC_FILE: routine(
    'spec_file, spec_buffer, context',
    'Gives a sort or merge a specification, as a file or as text.',
    [optional(STRING), optional(STRING), CONTEXT],
    async (call, spec, text = '', context) => {
      const job = jobOf(call, context);
      if (job.hasBegun) throw SORT.SORT_ON;
      const input = spec && call.process.streams.openInput(parseName(call, trim(spec), '.SRT'), SORT.OPENIN);
      const lines = input ? await readAllRecords(input).finally(() => input.close()) : [text];
      job.specification = readSpecification(lines.join('\n'));
    },
  ),

  SOR$BEGIN_SORT: routine(
    'key_buffer, lrl, options, [file_alloc], [user_compare], [user_equal], sort_process, [work_files], context',
    'Starts a sort, with its keys and options.',
    [
      optional(KEY_BUFFER),
      optional(WORD),
      optional(LONGWORD),
      ADDRESS,
      PROCEDURE,
      PROCEDURE,
      optional(BYTE),
      ADDRESS,
      CONTEXT,
    ],
    (
      call,
      keys = [],
      longest = 0,
      options = 0,
      _size,
      compare,
      equal,
      process = SORT_PROCESSES.RECORD,
      _files,
      context,
    ) => {
      if (equal || process > SORT_PROCESSES.TAG) throw SORT.NYI;
      jobOf(call, context).begin({ keys, longest, options, compare, context: context?.address ?? 0 });
    },
  ),

  SOR$BEGIN_MERGE: routine(
    'key_buffer, lrl, options, merge_order, [user_compare], [user_equal], [user_input], context',
    'Merges files, or the records that a routine gives.',
    [
      optional(KEY_BUFFER),
      optional(WORD),
      optional(LONGWORD),
      optional(BYTE),
      PROCEDURE,
      PROCEDURE,
      PROCEDURE,
      CONTEXT,
    ],
    async (
      call,
      keys = [],
      longest = 0,
      options = 0,
      order = 0,
      compare,
      equal,
      source,
      context,
    ): Promise<Condition | undefined> => {
      if (equal) throw SORT.NYI;
      const job = jobOf(call, context);
      job.begin({ keys, longest, options, compare, context: context?.address ?? 0 });
      let isInOrder = await readFiles(call, job);
      for (let stream = 1; source && stream <= order; stream++) {
        isInOrder = (await take(job, askFor(call, source, stream, context?.address ?? 0))) && isInOrder;
      }
      await finish(call, job);
      return !isInOrder && !compare && options & SORT_OPTIONS.SEQ_CHECK ? SORT.BAD_ORDER : undefined;
    },
  ),

  SOR$RELEASE_REC: routine(
    'desc, context',
    'Passes a record to a sort.',
    [STRING, CONTEXT],
    (call, record, context) => {
      jobOf(call, context).add(record);
    },
  ),

  SOR$SORT_MERGE: routine(
    'context',
    'Sorts the records or files that have been passed.',
    [CONTEXT],
    async (call, context) => {
      const job = jobOf(call, context);
      await readFiles(call, job);
      await finish(call, job);
    },
  ),

  SOR$RETURN_REC: routine(
    'desc, length, context',
    'Gives the next record in order.',
    [RESULT, optional(WORD_RESULT), CONTEXT],
    (call, result, length, context) => {
      const { sorted } = jobOf(call, context);
      if (!sorted) throw SORT.SORT_ON;
      const record: string | undefined = sorted.next().value;
      if (record === undefined) throw SS.ENDOFFILE;
      result.set(record, length);
    },
  ),

  SOR$END_SORT: routine('context', 'Ends a sort or merge.', [CONTEXT], (call, context) => {
    call.image.state(jobs).delete(context?.number ?? USUAL_JOB);
    if (context) call.store(context.address, bytesOf(0, 4));
  }),
};
