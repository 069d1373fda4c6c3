/** SORT and MERGE. */
import type { Command, Entities } from '../../cld/command.ts';
import { SORT } from '../../generated/messages/sort.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Process } from '../../process/process.ts';
import type { Utility } from '../../process/utility.ts';
import { blocksOf, nextBlock } from '../../rms/blocks.ts';
import { type Condition, ERROR, INFORMATIONAL, type Status } from '../../system/condition.ts';
import { type RecordInput, readAllRecords } from '../../system/streams.ts';
import { blaming, measureUsage } from '../../utility/report.ts';
import { type Input, Selection } from '../../utility/selection.ts';
import { Batch, emptyTally, type Tally } from './batch.ts';
import { Collation } from './collation.ts';
import { makeField, TYPE_KEYWORDS } from './fields.ts';
import { type Inputs, surveyInputs } from './inputs.ts';
import { mergeRuns, type Ordering, type Run, sortBatch } from './ordering.ts';
import { Output } from './output.ts';
import { MAXIMUM_KEYS, makePlan } from './plan.ts';
import { emptySpecification, type Key, readSpecification, type Specification } from './specification.ts';
import { type Effort, statisticsLines } from './statistics.ts';
import { WorkFile } from './work-file.ts';

const MEMORY_NAME = 'DCL$SORT_MEMORY';
const DEFAULT_MEMORY = 128 << 20;
const MINIMUM_MEMORY = 64 << 10;
const MAXIMUM_MEMORY = 1 << 30;
const MAXIMUM_WORK_FILES = 255;
/** A run is read back in blocks, so small enough that this many runs fit in memory at once. */
const RUNS_IN_MEMORY = 2048;

export const sortFiles: Utility = (command, process) => run(command, process, (job) => job.sort());

export const mergeFiles: Utility = (command, process) => run(command, process, (job) => job.merge());

async function run(command: Command, process: Process, work: (job: Job) => Promise<void>): Promise<Status> {
  const usage = command.has('STATISTICS') ? measureUsage() : undefined;
  const specification = await specificationFor(command, process);
  const inputs: Input[] = [];
  const onNotFound = (spec: string, cause: Condition): never => {
    throw SORT.OPENIN.with(spec).because(cause);
  };
  for await (const input of new Selection(command, process, { notFound: SORT.OPENIN, default: '.DAT', onNotFound })) {
    inputs.push(input);
  }
  const job = new Job(command, process, specification, await surveyInputs(inputs, process.interrupts));
  const { output } = job;
  try {
    await work(job);
    output.commit();
  } finally {
    output.close();
  }
  for (const note of overlongKeys(specification.keys, job.tally)) process.signal(note);
  if (output.hasResized) job.warn(SORT.VAR_FIX.with(`${output.name.first() ?? output.name}`));
  if (usage) for (const line of statisticsLines(job.tally, output, job.effort, usage())) process.print(line);
  return job.status;
}

/** What the command says takes the place of what its specification file says. */
async function specificationFor(command: Command, { streams }: Process): Promise<Specification> {
  const file = command.value('SPECIFICATION');
  let specification = emptySpecification();
  if (file !== undefined) {
    const name = streams.parse(file, { default: '.SRT' }, SORT.OPENIN);
    const records = streams.openInput(name, SORT.OPENIN);
    const lines = await blaming(SORT.READERR, name, () => readAllRecords(records).finally(() => records.close()));
    specification = readSpecification(lines.join('\n'));
  }
  const keys = commandKeys(command.each('KEY'));
  const sequence = command.value('COLLATING_SEQUENCE');
  return {
    ...specification,
    ...(keys.length > 0 && { keys, rules: specification.rules.map((rule) => ({ ...rule, keys: [] })) }),
    ...(sequence !== undefined && { collation: sequence === 'ASCII' ? undefined : Collation.named(sequence) }),
    keepsDuplicates: command.flag('DUPLICATES') ?? specification.keepsDuplicates,
  };
}

/** A key without a NUMBER has the one after the key before it. */
function commandKeys(qualifiers: readonly Entities[]): Key[] {
  if (qualifiers.length > MAXIMUM_KEYS) throw SORT.NUM_KEY;
  const keys = new Map<number, Key>();
  let number = 0;
  for (const key of qualifiers) {
    number = key.integer('NUMBER') ?? number + 1;
    const size = key.integer('SIZE') ?? key.integer('SI');
    const field = makeField(
      key.integer('POSITION'),
      size,
      TYPE_KEYWORDS.filter((keyword) => key.has(keyword)),
    );
    if (field === 'bad size') throw SORT.KEY_LEN.with(number, size ?? 0);
    if (field === 'invalid' || number < 1 || number > MAXIMUM_KEYS || keys.has(number)) throw SORT.BAD_KEY;
    keys.set(number, {
      choices: [{ value: field }],
      isDescending: key.lastOf(['ASCENDING', 'DESCENDING']) === 'DESCENDING',
    });
  }
  return [...keys].sort(([a], [b]) => a - b).map(([, key]) => key);
}

/** A key of characters that starts within the longest record, but ends past it, is worth a word. */
function overlongKeys(keys: readonly Key[], { longestRecord }: Tally): Condition[] {
  return keys.flatMap(({ choices }, index) => {
    const field = choices[0]?.value;
    if (typeof field !== 'object' || field.type !== 'CHARACTER') return [];
    const isCut = field.start < longestRecord && field.start + field.length > longestRecord;
    return isCut ? SORT.KEY_LEN.as(INFORMATIONAL).with(index + 1, field.length) : [];
  });
}

function memoryBudget({ logicals }: Process): number {
  const text = logicals.value(MEMORY_NAME);
  if (text === undefined) return DEFAULT_MEMORY;
  const [, digits, unit = ''] = /^(\d+)([KMG]?)$/i.exec(text) ?? [];
  if (digits === undefined) throw SORT.BADVALUE.with(`${MEMORY_NAME}=${text}`);
  const bytes = Number(digits) * 1024 ** ['', 'K', 'M', 'G'].indexOf(unit.toUpperCase());
  return Math.min(Math.max(bytes, MINIMUM_MEMORY), MAXIMUM_MEMORY);
}

class Job {
  status: Status = SS.NORMAL.status;
  readonly output: Output;
  readonly effort: Effort;
  readonly tally: Tally;
  private readonly ordering: Ordering;

  constructor(
    private readonly command: Command,
    private readonly process: Process,
    private readonly specification: Specification,
    private readonly inputs: Inputs,
  ) {
    const { interrupts } = process;
    const plan = makePlan(specification);
    this.ordering = {
      plan,
      keepsDuplicates: specification.keepsDuplicates,
      hasLineFeeds: inputs.hasLineFeeds,
      interrupts,
    };
    this.effort = { memoryAllowed: memoryBudget(process), memoryUsed: 0, treeSize: 0, runs: 0, workFileSize: 0 };
    this.tally = emptyTally();
    this.output = new Output(command, process, inputs, plan, () => this.tally.longestRecord);
    interrupts.progress = () => `${command.verb}: ${this.tally.read} records read, ${this.output.count} written`;
  }

  /** Records that outgrow the memory go to a work file in sorted runs, which are then merged. */
  async sort(): Promise<void> {
    const { ordering, effort, output } = this;
    const workFiles = this.command.integer('WORK_FILES') ?? 2;
    if (workFiles < 0 || workFiles > MAXIMUM_WORK_FILES) throw SORT.BAD_MERGE;
    const batch = new Batch(ordering.plan);
    let workFile: WorkFile | undefined;
    const spill = async (): Promise<void> => {
      if (workFiles === 0) throw SORT.NO_WRK;
      workFile ??= new WorkFile(this.process, this.specification.workPlace);
      await sortBatch(batch, ordering, workFile.addRun(), Math.max(1024, effort.memoryAllowed / RUNS_IN_MEMORY));
      batch.clear();
    };
    try {
      for (const input of this.inputs.list) await blaming(SORT.READERR, input, () => this.load(input, batch, spill));
      if (!workFile) return await sortBatch(batch, ordering, output.write);
      await spill();
      effort.runs = workFile.runs.length;
      effort.workFileSize = workFile.size;
      await mergeRuns(workFile.runs, ordering, output.write);
    } finally {
      workFile?.close();
    }
  }

  async merge(): Promise<void> {
    const opened: RecordInput[] = [];
    try {
      const runs = this.inputs.list.map((input) => {
        const records = input.open(SORT.OPENIN);
        opened.push(records);
        return this.runOf(input, records);
      });
      this.effort.runs = runs.length;
      await mergeRuns(runs, this.ordering, this.output.write);
    } finally {
      for (const records of opened) records.close();
    }
  }

  warn(warning: Condition, input?: Input): void {
    this.status = this.process.signal(input ? warning.because(SORT.READERR.as(ERROR).with(`${input}`)) : warning);
  }

  private async load(input: Input, batch: Batch, spill: () => Promise<void>): Promise<void> {
    const { effort } = this;
    const onShort = (length: number): void => this.warn(SORT.BAD_SRL.with(length), input);
    for await (const block of blocksOf(input.open(SORT.OPENIN))) {
      for (let rest = block; rest !== ''; await this.ordering.interrupts.checkpoint()) {
        if (batch.memory >= effort.memoryAllowed) await spill();
        rest = batch.add(rest, this.tally, onShort);
        effort.memoryUsed = Math.max(effort.memoryUsed, batch.memory);
        effort.treeSize = Math.max(effort.treeSize, batch.count);
      }
    }
  }

  /** A file that is out of order is reported once. */
  private runOf(input: Input, records: RecordInput): Run {
    const read = (): Promise<string | null> => blaming(SORT.READERR, input, () => nextBlock(records));
    const run: Run = { read, tally: this.tally, onShort: (length) => this.warn(SORT.BAD_SRL.with(length), input) };
    if (input.item?.flag('CHECK_SEQUENCE') ?? this.specification.checksSequence) {
      run.onDisorder = () => {
        run.onDisorder = undefined;
        this.warn(SORT.BAD_ORDER, input);
      };
    }
    return run;
  }
}
