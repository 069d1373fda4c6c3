/** Where CONVERT's records come from: one file or device after another. */
import type { Command } from '../../../cld/command.ts';
import type { FileEntry } from '../../../files/entry.ts';
import type { FileName } from '../../../files/names/file-name.ts';
import { CONV } from '../../../generated/messages/conv.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import type { Process } from '../../../process/process.ts';
import { explainFailure } from '../../../process/streams/streams.ts';
import { Definition } from '../../../rms/fdl/definition.ts';
import { layoutFrom, layoutOfEntry } from '../../../rms/fdl/structure.ts';
import type { FileStructure } from '../../../rms/keyed/record-file.ts';
import { RecordStream } from '../../../rms/keyed/stream.ts';
import { RecordReader } from '../../../rms/reader.ts';
import type { RecordInput } from '../../../system/streams.ts';
import { isLine } from './output.ts';

const BATCH_BYTES = 1 << 20;
/** In a batch each record counts for so much more than its bytes. */
const RECORD_COST = 32;

interface Source {
  readonly name: FileName;
  /** Undefined for a device. */
  readonly entry: FileEntry | undefined;
  readonly layout: FileStructure;
}

function mayHoldLineFeeds({ entry }: Source): boolean {
  if (!entry) return false;
  const reader = explainFailure(CONV.OPENIN, entry, () => RecordReader.open(entry.path, entry.attributes));
  reader.close();
  return !reader.hasLines;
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
        this.sources.push({ name, entry, layout: entry ? layoutOfEntry(entry) : layoutFrom(new Definition()) });
      });
    }
  }

  get first(): Source {
    return this.sources[0] as Source;
  }

  /** Whether every record, cut to `size`, can be a line. A binary field may hold a line feed. */
  async areLines(size: number | undefined): Promise<boolean> {
    for await (const records of this.batches(BATCH_BYTES, this.sources.filter(mayHoldLineFeeds))) {
      if (!records.every((record) => isLine(record.slice(0, size)))) return false;
    }
    return true;
  }

  async *batches(size = BATCH_BYTES, sources = this.sources): AsyncGenerator<string[]> {
    for (const source of sources) {
      const input = this.open(source);
      try {
        for (let isOver = false; !isOver; ) {
          const records: string[] = [];
          for (let bytes = 0; !isOver && bytes < size; ) {
            const next = explainFailure(CONV.READERR, source.name, () => input.read());
            const record = next instanceof Promise ? await next : next;
            if (record === null) isOver = true;
            else records.push(record);
            bytes += RECORD_COST + (record?.length ?? 0);
          }
          yield records;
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
      const stream = RecordStream.openPath(entry.path, false, share);
      if (!stream) throw RMS.PLG;
      stream.chooseKey(key);
      stream.rewind();
      return stream;
    });
  }
}
