/** The output of SORT and MERGE. A new version is not seen until it is whole, so it may bear an input's name. */

import type { Command, Item } from '../../cld/command.ts';
import type { FileName } from '../../files/names/file-name.ts';
import type { Draft } from '../../files/versions/draft.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { SORT } from '../../generated/messages/sort.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import { hideLineFeeds, recordsIn, writeBlock } from '../../rms/blocks.ts';
import { recordAttributes } from '../../rms/header.ts';
import { createRecords, type NewFile, openRecords } from '../../rms/open.ts';
import { isRecordStream } from '../../rms/stream.ts';
import type { RecordOutput } from '../../system/streams.ts';
import { MAXIMUM_LENGTH } from './fields.ts';
import type { Inputs } from './inputs.ts';
import type { Plan } from './keys.ts';

export class Output {
  count = 0;
  /** The longest record written; undefined if they went out as they came. */
  longest: number | undefined;
  /** Whether /FORMAT has cut or padded a record. */
  hasResized = false;
  readonly name: FileName;
  private readonly records: RecordOutput;
  private readonly newFile: NewFile | undefined;
  private isWhole = false;
  private readonly isFixed: boolean;
  private readonly size: number | undefined;

  constructor(
    command: Command,
    { streams }: Process,
    inputs: Inputs,
    private readonly plan: Plan,
    /** The longest input record so far, which is FIXED's size unless one is given. */
    private readonly longestInput: () => number,
  ) {
    const item = command.items('OUTPUT')[0] as Item;
    this.isFixed = item.has('FORMAT.FIXED');
    this.size = item.integer('FORMAT.FIXED') ?? item.integer('FORMAT.VARIABLE');
    if (this.size !== undefined && (this.size < 1 || this.size > MAXIMUM_LENGTH))
      throw SORT.BADVALUE.with(`${this.size}`);
    const type = inputs.list[0]?.entry?.nameAndType.type ?? 'DAT';
    const name = streams.parse(item.text, { default: { type } }, SORT.OPENOUT);
    const isIndexed = command.has('INDEXED_SEQUENTIAL');
    const existing = (isIndexed || command.has('OVERLAY')) && name.isOnDisk ? name.first() : undefined;
    if (isIndexed && (!existing || recordAttributes(existing).ORG !== 'IDX')) throw SORT.IND_OVR;
    this.name = name;
    if (existing) {
      this.records = explainFailure(SORT.OPENOUT, `${existing}`, () => {
        const records = openRecords(existing, { writes: true, share: 'NONE', isVariable: true });
        records.goToEnd();
        if (records.isKeyed || existing.status.size === 0) return records;
        records.abandon();
        throw RMS.NEF;
      });
    } else if (streams.device(name)) {
      this.records = streams.openOutput(name, SORT.OPENOUT);
    } else {
      this.newFile = explainFailure(SORT.OPENOUT, name, () => this.create(name.create(), inputs));
      this.records = this.newFile.records;
    }
  }

  readonly write = (block: string, count: number): void => {
    const shaped = (record: string): string => `${hideLineFeeds(this.shape(record))}\n`;
    const text = this.isAsRead ? block : recordsIn(block).map(shaped).join('');
    this.count += count;
    explainFailure(SORT.WRITEERR, this.name, () => writeBlock(this.records, text));
  };

  commit(): void {
    explainFailure(SORT.WRITEERR, this.name, () => {
      this.records.flush();
      this.newFile?.commit();
      this.isWhole = true;
    });
  }

  close(): void {
    const { records } = this;
    if (!this.isWhole && isRecordStream(records)) records.abandon();
    else records.close();
  }

  private get isAsRead(): boolean {
    return !this.plan.reformats && !this.isFixed && this.size === undefined;
  }

  /** Lines, unless the inputs have none or lines could not hold their records. */
  private create(draft: Draft, { list, rawSize, hasLineFeeds }: Inputs): NewFile {
    const RAT = list[0]?.entry?.attributes.RAT;
    if (rawSize !== undefined && this.isAsRead)
      draft.attributes = { ...draft.attributes, RFM: 'FIX', MRS: rawSize, RAT, FRAMING: 'FIXED' };
    else if (hasLineFeeds) draft.attributes = { ...draft.attributes, RFM: 'VAR', RAT: RAT ?? 'CR', FRAMING: 'COUNTED' };
    return createRecords(draft, { isVariable: true });
  }

  private shape(input: string): string {
    const record = this.plan.treatmentOf(input)?.reformat?.(input) ?? input;
    const size = this.size ?? (this.isFixed && !this.plan.reformats ? this.longestInput() : record.length);
    const shaped = record.slice(0, this.size).padEnd(this.isFixed ? size : 0, '\0');
    this.hasResized ||= shaped.length !== record.length;
    this.longest = Math.max(this.longest ?? 0, shaped.length);
    return shaped;
  }
}
