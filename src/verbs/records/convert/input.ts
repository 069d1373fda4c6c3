/** Where CONVERT's records come from: one file or device after another. */

import type { Command } from '../../../cld/command.ts';
import type { FileEntry } from '../../../files/entry.ts';
import type { FileName } from '../../../files/names/file-name.ts';
import { CONV } from '../../../generated/messages/conv.ts';
import type { Process } from '../../../process/process.ts';
import { explainFailure } from '../../../process/streams/streams.ts';
import { Definition } from '../../../rms/fdl/definition.ts';
import { layoutFrom, layoutOfEntry } from '../../../rms/fdl/structure.ts';
import type { FileStructure } from '../../../rms/keyed/record-file.ts';
import { openRecords } from '../../../rms/open.ts';
import { isRecordStream } from '../../../rms/stream.ts';
import type { RecordInput } from '../../../system/streams.ts';

const BATCH_BYTES = 1 << 20;
/** In a batch each record counts for so much more than its bytes. */
const RECORD_COST = 32;

interface Source {
  readonly name: FileName;
  /** Undefined for a device. */
  readonly entry: FileEntry | undefined;
  readonly layout: FileStructure;
}

export interface Batch {
  readonly records: string[];
  /** The control field of each record, if the input is VFC. */
  readonly controls: string[];
}

export class Input {
  readonly sources: Source[] = [];

  constructor(
    private readonly command: Command,
    private readonly process: Process,
  ) {
    for (const spec of command.values('INPUT')) {
      const related = this.sources.at(-1)?.entry?.toString();
      const name = process.streams.parse(spec, { related }, CONV.OPENIN);
      explainFailure(CONV.OPENIN, name, () => {
        const entry = process.streams.device(name) ? undefined : name.find();
        // A look into a FIFO would send its writer away.
        const hasLayout = entry && !entry.status.isFIFO();
        this.sources.push({ name, entry, layout: hasLayout ? layoutOfEntry(entry) : layoutFrom(new Definition()) });
      });
    }
  }

  get first(): Source {
    return this.sources[0] as Source;
  }

  /** Whether the first file has fixed-length or undefined records without line ends. */
  get isPacked(): boolean {
    const { entry, layout } = this.first;
    if (!entry || (layout.attributes.RFM !== 'FIX' && layout.attributes.RFM !== 'UDF')) return false;
    const records = explainFailure(CONV.OPENIN, entry, () => openRecords(entry));
    records.close();
    return records.framing?.name === 'FIXED' || records.framing?.name === 'BYTES';
  }

  async *batches(size = BATCH_BYTES): AsyncGenerator<Batch> {
    for (const source of this.sources) {
      const input = this.open(source);
      const controlled = isRecordStream(input) && source.layout.attributes.RFM === 'VFC' ? input : undefined;
      try {
        for (let isOver = false; !isOver; ) {
          const records: string[] = [];
          const controls: string[] = [];
          for (let bytes = 0; !isOver && bytes < size; ) {
            const next = explainFailure(CONV.READERR, source.name, () => input.read());
            const record = next instanceof Promise ? await next : next;
            if (record === null) isOver = true;
            else records.push(record);
            if (controlled) controls.push(controlled.control);
            bytes += RECORD_COST + (record?.length ?? 0);
          }
          yield { records, controls };
          await this.process.interrupts.checkpoint();
        }
      } finally {
        input.close();
      }
    }
  }

  private open({ name, entry, layout }: Source): RecordInput {
    const key = this.command.integer('KEY') ?? 0;
    if (key !== 0 && !layout.keys[key]) throw CONV.NOKEY;
    if (!entry || layout.keys.length === 0) return this.process.streams.openInput(name, CONV.OPENIN);
    const share = this.command.has('SHARE') ? 'WRITE' : 'READ';
    return explainFailure(CONV.OPENIN, entry, () => {
      const stream = openRecords(entry, { share });
      stream.chooseKey(key);
      stream.rewind();
      return stream;
    });
  }
}
