/** CONVERT: copies records into a file of another organization or format. */
import type { Command } from '../../../cld/command.ts';
import type { FileName } from '../../../files/names/file-name.ts';
import { CLI } from '../../../generated/messages/cli.ts';
import { CONV } from '../../../generated/messages/conv.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import { SS } from '../../../generated/messages/ss.ts';
import type { Process } from '../../../process/process.ts';
import { explainFailure } from '../../../process/streams/streams.ts';
import type { Utility } from '../../../process/utility.ts';
import { Definition } from '../../../rms/fdl/definition.ts';
import { LARGEST_RECORD, layoutFrom, layoutOfEntry } from '../../../rms/fdl/structure.ts';
import { type Key, keyEnd, keyOf } from '../../../rms/keyed/keys.ts';
import type { FileStructure } from '../../../rms/keyed/record-file.ts';
import type { Condition } from '../../../system/condition.ts';
import type { RecordOutput } from '../../../system/streams.ts';
import { formatDelta } from '../../../system/time.ts';
import { parseInteger } from '../../../system/values.ts';
import { measureUsage } from '../../../utility/report.ts';
import { definitionFor, startFile } from '../create.ts';
import { Input } from './input.ts';
import { deviceTarget, existingTarget, newTarget, type Target } from './output.ts';

/** So much is held, and sorted, at a time. */
const SORTED_BYTES = 1 << 26;
/** So many are written between looks at Ctrl/Y. */
const TRANSACTION_RECORDS = 20_000;

export const convert: Utility = async (command, process) => {
  const conversion = new Conversion(command, process);
  await conversion.run();
  if (command.has('STATISTICS')) for (const line of conversion.statistics()) process.print(line);
  return SS.NORMAL.status;
};

export class Conversion {
  private readonly input: Input;
  private readonly padding: string | undefined;
  private readonly usage = measureUsage();
  private exceptions: RecordOutput | undefined;
  private records = 0;
  private rejected = 0;
  private lastKey = '';
  /** With /NOSORT, a fast load takes its input to be in order already. */
  private readonly needsOrder: boolean;
  private readonly truncates: boolean;

  constructor(
    private readonly command: Command,
    private readonly process: Process,
  ) {
    this.input = new Input(command, process);
    this.padding = command.has('PAD') ? padCharacter(command.value('PAD') ?? '%D0') : undefined;
    this.needsOrder = !command.has('SORT') && command.has('FAST_LOAD') && !command.has('MERGE');
    this.truncates = command.has('TRUNCATE');
  }

  async run(): Promise<void> {
    const { command, process } = this;
    const type = this.input.first.entry?.nameAndType.type ?? 'DAT';
    const name = process.streams.parse(command.required('OUTPUT'), { default: { type } }, CONV.OPENOUT);
    const target = await this.openTarget(name);
    try {
      if (command.has('EXCEPTIONS_FILE')) {
        const spec = command.value('EXCEPTIONS_FILE') ?? 'SYS$OUTPUT';
        this.exceptions = process.streams.openOutput(process.streams.parse(spec, { default: '.EXC' }, CONV.OPENOUT));
      }
      const key = command.has('SORT') ? target.layout.keys[0] : undefined;
      for await (const batch of this.input.batches(key && SORTED_BYTES)) {
        const records = key ? inKeyOrder(batch.records, key) : batch.records;
        for (let at = 0; at < records.length; at += TRANSACTION_RECORDS) {
          const some = records.slice(at, at + TRANSACTION_RECORDS);
          const controls = key ? [] : batch.controls.slice(at, at + TRANSACTION_RECORDS);
          explainFailure(CONV.WRITEERR, name, () => target.batch(() => this.load(some, controls, target)));
          if (this.rejected > 0 && command.has('EXIT')) throw CONV.FATALEXC;
          await process.interrupts.checkpoint();
        }
      }
      explainFailure(CONV.WRITEERR, name, () => target.finish());
    } finally {
      target.close();
      this.exceptions?.close();
    }
  }

  /** Of files, records, exceptions and valid records. */
  get counts(): number[] {
    return [this.input.sources.length, this.records, this.rejected, this.records - this.rejected];
  }

  statistics(): string[] {
    const usage = this.usage();
    const cell = (label: string, value: number | string): string => label + `${value}`.padStart(36 - label.length);
    const row = (...cells: string[]): string => cells.join('    ');
    return [
      '',
      ' CONVERT Statistics',
      cell('Number of Files Processed:', this.input.sources.length),
      row(cell('Total Records Processed:', this.records), cell('Buffered I/O Count:', usage.bufferedIo)),
      row(cell('Total Exception Records:', this.rejected), cell('Direct I/O Count:', usage.directIo)),
      row(cell('Total Valid Records:', this.records - this.rejected), cell('Page Faults:', usage.pageFaults)),
      row(cell('Elapsed Time:', formatDelta(usage.elapsedTime)), cell('CPU Time:', formatDelta(usage.cpuTime))),
    ];
  }

  private async openTarget(name: FileName): Promise<Target> {
    const { command, process } = this;
    const opening = <Result>(step: () => Result): Result => explainFailure(CONV.OPENOUT, name, step);
    const adds = command.has('APPEND') || command.has('MERGE');
    const isDevice = process.streams.device(name) !== undefined;
    if (!isDevice && (adds || !command.has('CREATE'))) {
      const entry = opening(() => name.find());
      const layout = opening(() => layoutOfEntry(entry));
      if (this.input.sources.some((source) => source.entry?.path === entry.path))
        throw CONV.OPENOUT.with(`${entry}`).because(RMS.FLK);
      if (command.has('MERGE') && layout.keys.length === 0) throw CONV.NOTIDX.with(`${entry}`);
      return opening(() => existingTarget(layout, entry, adds, command.has('SHARE') ? 'WRITE' : 'NONE'));
    }
    const spec = command.value('FDL');
    const definition = spec === undefined ? new Definition() : await definitionFor(process, spec, `${name}`);
    const first = this.input.first.layout;
    const layout = withProlog(spec === undefined ? first : opening(() => layoutFrom(definition)), command);
    if (isDevice) {
      const lines = spec === undefined ? layoutFrom(definition) : layout;
      return opening(() => deviceTarget(lines, process.streams.openOutput(name)));
    }
    const packs = this.input.isPacked;
    const draft = opening(() => startFile(name, layout, definition));
    try {
      return opening(() => newTarget(layout, draft, packs));
    } catch (thrown) {
      draft.discard();
      throw thrown;
    }
  }

  private load(records: readonly string[], controls: readonly string[], target: Target): void {
    for (const [index, record] of records.entries()) {
      this.records++;
      const exception = this.put(record, controls[index], target);
      if (!exception) continue;
      this.rejected++;
      if (this.exceptions) this.exceptions.put(record);
      else this.process.signal(exception);
      if (this.command.has('EXIT')) return;
    }
  }

  /** Returns the reason if the record is an exception. */
  private put(input: string, control: string | undefined, target: Target): Condition | undefined {
    const { attributes, keys } = target.layout;
    const isStream = `${attributes.RFM}`.startsWith('STM') && !attributes.MRS;
    const size = Number(attributes.MRS) || (isStream ? input.length : LARGEST_RECORD.SEQ);
    let record = this.truncates ? input.slice(0, size) : input;
    if (attributes.RFM === 'FIX') record = record.padEnd(size, this.padding ?? '');
    if (record.length > size) return CONV.RTL;
    if (attributes.RFM === 'FIX' && record.length < size) return CONV.RTS;
    const [primary] = keys;
    if (primary && record.length < keyEnd(primary)) return CONV.RSK;
    if (primary && this.needsOrder) {
      const key = keyOf(primary, record) as string;
      if (key < this.lastKey) return CONV.SEQ;
      this.lastKey = key;
    }
    try {
      target.put(record, control || undefined);
      return undefined;
    } catch (thrown) {
      if (thrown === RMS.DUP) return CONV.DUP;
      throw thrown;
    }
  }
}

/** Records that arrive in order fill the store's pages. Equal keys keep their order. */
function inKeyOrder(records: readonly string[], key: Key): string[] {
  const values = records.map((record) => keyOf(key, record) ?? '');
  const order = Array.from(values.keys()).sort((a, b) => {
    const first = values[a] as string;
    const second = values[b] as string;
    return first < second ? -1 : Number(first > second);
  });
  return order.map((at) => records[at] as string);
}

/** A character, or a number after a percent sign. */
function padCharacter(text: string): string {
  const code = text.length === 1 ? text.charCodeAt(0) : text.startsWith('%') ? parseInteger(text) : undefined;
  if (code === undefined || code < 0 || code > 255) throw CLI.IVVALU.at(text);
  return String.fromCharCode(code);
}

function withProlog(layout: FileStructure, command: Command): FileStructure {
  const PVN = command.integer('PROLOG');
  if (PVN !== undefined && (PVN < 1 || PVN > 3)) throw CLI.IVVALU.at(`${PVN}`);
  return PVN && layout.keys.length > 0 ? { ...layout, attributes: { ...layout.attributes, PVN } } : layout;
}

/** The store uses its free pages again by itself, so there is only the file to check. */
export const convertReclaim: Utility = (command, process) => {
  const name = process.streams.parse(command.required('INPUT'), {}, CONV.OPENIN);
  const { keys } = explainFailure(CONV.OPENIN, name, () => layoutOfEntry(name.find()));
  if (keys.length === 0) throw CONV.NOTIDX.with(`${name.find()}`);
  if (command.has('STATISTICS')) {
    for (const line of ['', ' CONVERT/RECLAIM Statistics', 'Total buckets reclaimed:           0']) process.print(line);
  }
  return SS.NORMAL.status;
};
