/** One pass over a whole file: what is wrong with it, and what its records and keys are like. */

import { closeSync, openSync } from 'node:fs';
import type { FileEntry } from '../../../files/entry.ts';
import { fileCondition } from '../../../files/host-errors.ts';
import { claimFile } from '../../../files/sharing.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import type { Process } from '../../../process/process.ts';
import { textFormatOf } from '../../../rms/header.ts';
import { type Key, keyOf, keySize } from '../../../rms/keyed/keys.ts';
import { checkAllPages } from '../../../rms/keyed/page-check.ts';
import { type FileStructure, indexOf, indexPrefix, isRecordFile, RecordFile } from '../../../rms/keyed/record-file.ts';
import type { Entry } from '../../../rms/keyed/store.ts';
import { openRecords } from '../../../rms/open.ts';
import { native } from '../../../system/host.ts';

const BATCH = 2000;
const MAXIMUM_LISTED = 100;
/** RMS shortens a run of five or more equal bytes to its first, at a cost of three. */
const RUN = /(.)\1{4,}/gs;

export class IndexFacts {
  /** One for each record that is in the index. */
  entries = 0;
  /** How many different values they have. */
  values = 0;
  /** What is left of the keys without the start that each shares with the one before, and its repeats at the end. */
  compressedKeyBytes = 0;
  private last = '';

  add(value: string): void {
    this.entries++;
    if (value === this.last) return;
    let start = 0;
    let end = value.length;
    while (value[start] === this.last[start]) start++;
    while (end - 1 > start && value[end - 1] === value[end - 2]) end--;
    this.values++;
    this.compressedKeyBytes += 2 + end - start;
    this.last = value;
  }
}

export class Survey {
  readonly errors: string[] = [];
  errorCount = 0;
  records = 0;
  bytes = 0;
  longest = 0;
  /** What RMS's record compression would leave. */
  compressedBytes = 0;
  /** False for a file whose bytes are not records. */
  isCounted = true;
  readonly indexes: IndexFacts[];

  private constructor(
    private readonly process: Process,
    private readonly layout: FileStructure,
  ) {
    this.indexes = layout.keys.map(() => new IndexFacts());
  }

  static async of(process: Process, entry: FileEntry, layout: FileStructure): Promise<Survey> {
    const survey = new Survey(process, layout);
    survey.isCounted = entry.status.isFile();
    if (!survey.isCounted) return survey;
    const descriptor = openSync(native(entry.path), 'r');
    try {
      claimFile(descriptor, false, 'READ');
      if (!entry.attributes.FRAMING && isRecordFile(descriptor)) await survey.walkStore(descriptor);
      else if (layout.attributes.ORG !== 'SEQ') await survey.walkNative(entry);
      else await survey.walkLines(entry);
    } catch (thrown) {
      const cause = fileCondition(thrown);
      if (cause.is(RMS.FLK)) throw cause;
      survey.complain(cause.filledText);
    } finally {
      closeSync(descriptor);
    }
    return survey;
  }

  private complain(text: string): void {
    if (++this.errorCount <= MAXIMUM_LISTED) this.errors.push(text);
  }

  private count(record: string): void {
    const { RFM, MRS } = this.layout.attributes;
    this.records++;
    this.bytes += record.length;
    this.longest = Math.max(this.longest, record.length);
    if (MRS && (RFM === 'FIX' ? record.length !== MRS : record.length > Number(MRS))) {
      this.complain(`Record ${this.records}: its ${record.length} bytes do not suit the record size of ${MRS}.`);
    }
  }

  private async walkLines(entry: FileEntry): Promise<void> {
    const { path, attributes } = entry;
    const reader = openRecords(entry);
    try {
      this.isCounted = reader.framing !== undefined || attributes.RAT === 'CR' || textFormatOf(path) !== undefined;
      for (let record = this.isCounted ? reader.read() : null; record !== null; record = reader.read()) {
        this.count(record);
        if (this.records % BATCH === 0) await this.process.interrupts.checkpoint();
      }
    } finally {
      reader.close();
    }
  }

  /** A file that RMS wrote is read by each of its keys in turn. */
  private async walkNative(entry: FileEntry): Promise<void> {
    const { keys } = this.layout;
    const reader = openRecords(entry);
    try {
      for (let index = 0, count = 0; index < Math.max(keys.length, 1); index++) {
        const key = keys[index];
        reader.chooseKey(index);
        reader.rewind();
        for (let record = reader.read(); record !== null; record = reader.read()) {
          if (index === 0) this.count(record);
          if (index === 0 && key) this.compressedBytes += 3 + record.replace(RUN, '....').length - keySize(key);
          if (key) this.indexes[index]?.add(keyOf(key, record) ?? '');
          if (++count % BATCH === 0) await this.process.interrupts.checkpoint();
        }
      }
    } finally {
      reader.close();
    }
  }

  /** Every record must be in each index that it belongs in, and no index may have more than those. */
  private async walkStore(descriptor: number): Promise<void> {
    checkAllPages(descriptor);
    const file = RecordFile.open(descriptor, false, false);
    const expected = this.indexes.map(() => 0);
    try {
      for (let entries = file.store.range(indexPrefix(0), BATCH); entries.length > 0; ) {
        for (const entry of entries) this.examine(file, entry, expected);
        entries = file.store.range(`${entries.at(-1)?.[0]}\0`, BATCH);
        await this.process.interrupts.checkpoint();
      }
    } finally {
      file.close();
    }
    for (const [index, { entries }] of this.indexes.entries()) {
      if (entries !== expected[index])
        this.complain(`Key ${index}: ${entries} entries for ${expected[index]} records.`);
    }
  }

  private examine(file: RecordFile, entry: Entry, expected: number[]): void {
    const [position] = entry;
    const index = indexOf(position);
    const key = this.layout.keys[index] as Key;
    this.indexes[index]?.add(position.slice(1, key.duplicates ? -4 : undefined));
    if (index > 0) return;
    const { record } = file.resolve(entry);
    this.count(record);
    if (!file.isIndexed) return;
    this.compressedBytes += 3 + record.replace(RUN, '....').length - keySize(key);
    for (const [at, place] of file.positionsOf(position).entries()) {
      if (place === undefined) continue;
      expected[at] = (expected[at] ?? 0) + 1;
      if (at > 0 && file.store.get(place) !== position) this.complain(`Record ${this.records}: key ${at} misses it.`);
    }
  }
}
