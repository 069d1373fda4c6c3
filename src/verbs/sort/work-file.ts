/** Where a sort keeps its runs when the records outgrow its memory. */
import { closeSync, openSync, readSync, unlinkSync } from 'node:fs';
import { fileCondition } from '../../files/host-errors.ts';
import { joinPath } from '../../files/names/names.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { SORT } from '../../generated/messages/sort.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import { hidesLineFeeds } from '../../rms/blocks.ts';
import { writeAll } from '../../system/descriptors.ts';
import { host, native } from '../../system/host.ts';
import { emptyTally } from './batch.ts';
import type { Destination, Run } from './ordering.ts';

export class WorkFile {
  readonly runs: Run[] = [];
  size = 0;
  private readonly descriptor: number;

  /** The file loses its name at once, so that nothing is left of it however the sort ends. */
  constructor({ files, logicals }: Process, place = logicals.translate('SORTWORK0') ? 'SORTWORK0:' : 'SYS$SCRATCH:') {
    this.descriptor = explainFailure(SORT.OPENOUT, `${place}SORTWORK0.TMP`, () => {
      const path = native(joinPath(files.parse(place).folder().path, `.sortwork-${host.pid}-${Date.now()}`));
      const descriptor = openSync(path, 'wx+', 0o600);
      unlinkSync(path);
      return descriptor;
    });
  }

  /** Starts a run, whose blocks go to the result and are later read back one by one. */
  addRun(): Destination {
    const blocks: { length: number; encoding: BufferEncoding }[] = [];
    let position = this.size;
    let next = 0;
    const read = (): string | null => {
      const block = blocks[next++];
      if (!block) return null;
      const { length, encoding } = block;
      const bytes = Buffer.allocUnsafe(length);
      if (readSync(this.descriptor, bytes, 0, length, position) < length) throw SORT.EXTEND.because(RMS.RER);
      position += length;
      return bytes.toString(encoding);
    };
    this.runs.push({ read, tally: emptyTally() });
    return (block) => {
      const encoding = hidesLineFeeds(block) ? 'utf16le' : 'latin1';
      const bytes = Buffer.from(block, encoding);
      try {
        writeAll(this.descriptor, bytes);
      } catch (thrown) {
        throw SORT.EXTEND.because(fileCondition(thrown));
      }
      blocks.push({ length: bytes.length, encoding });
      this.size += bytes.length;
    };
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
