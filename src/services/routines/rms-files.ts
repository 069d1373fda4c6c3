/** A file or a device, as a program has it open through RMS. */

import type { FileEntry } from '../../files/entry.ts';
import type { Share } from '../../files/sharing.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { openRecords } from '../../rms/open.ts';
import type { PutOptions, RecordStream } from '../../rms/stream.ts';
import type { PermanentFile, Waitable } from '../../system/streams.ts';
import type { Call } from '../call.ts';

export interface OpenFile {
  /** A device has neither of these. */
  readonly entry?: FileEntry;
  readonly records?: RecordStream;
  /** `size` is the room that the program has for the record. */
  get(call: Call, prompt: string, size: number): Waitable<string | null>;
  put(call: Call, record: string, options: PutOptions): Waitable<void>;
  position(atEnd: boolean): void;
  flush(): void;
  close(): void;
}

/** The standard streams go through the image, which holds them. */
export function openDevice({ input, output }: PermanentFile): OpenFile {
  return {
    get(call, prompt) {
      if (!input) throw RMS.FAC;
      return input === call.process.streams.input ? call.readLine(prompt) : input.read({ prompt });
    },
    async put(call, record) {
      if (!output) throw RMS.FAC;
      if (output === call.process.streams.output) return call.write(`${record}\n`, call.isFortran);
      if (output.isTerminal) await call.flush();
      output.put(record);
      output.flush();
    },
    position() {},
    flush() {},
    close() {},
  };
}

/** With `isVariable`, plain text takes records that hold line feeds whole. */
export function openDiskFile(entry: FileEntry, writes: boolean, share: Share, isVariable: boolean): OpenFile {
  if (!entry.status.isFile()) throw RMS.IOP;
  const records = openRecords(entry, { writes, share, isVariable, packs: true });
  return {
    entry,
    records,
    get: (_call, _prompt, size) => records.get({ size, locks: writes }),
    put(_call, record, options) {
      records.put(record, options);
    },
    position: (atEnd) => (atEnd ? records.goToEnd() : records.rewind()),
    flush: () => records.flush(),
    close: () => records.close(),
  };
}
