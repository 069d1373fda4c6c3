/** Where CONVERT puts its records: a new file that nobody sees until it is whole, or one that exists. */
import { closeSync, fstatSync, ftruncateSync, openSync } from 'node:fs';
import type { FileEntry } from '../../../files/entry.ts';
import { claimFile, type Share } from '../../../files/sharing.ts';
import type { Draft } from '../../../files/versions/draft.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import { formatOfAttributes } from '../../../rms/encoding.ts';
import { type FileStructure, RecordFile } from '../../../rms/keyed/record-file.ts';
import { RecordStream } from '../../../rms/keyed/stream.ts';
import { hasRawRecords } from '../../../rms/record-source.ts';
import { RecordWriter } from '../../../rms/writer.ts';
import { native } from '../../../system/host.ts';
import type { RecordOutput } from '../../../system/streams.ts';

export interface Target {
  readonly layout: FileStructure;
  put(record: string): void;
  /** Runs a batch of puts, as one transaction where there are such things. */
  batch(action: () => void): void;
  finish(): void;
  /** Safe in a `finally`. */
  close(): void;
}

/** Whether a file of lines would give the record back as it was. */
export function isLine(record: string): boolean {
  return !record.includes('\n') && !record.endsWith('\r');
}

function onLines(layout: FileStructure, output: RecordOutput, close: () => void): Target {
  const put = (record: string): void => {
    if (!isLine(record)) throw RMS.RSZ;
    output.put(record);
  };
  return { layout, put, batch: (action) => action(), finish: () => output.flush(), close };
}

function onStream(stream: RecordStream, close: () => void): Target {
  const { file } = stream;
  return {
    layout: file.layout,
    put: (record) => stream.put(record),
    batch: (action) => file.change(action),
    finish: () => stream.close(),
    close() {
      file.store.close();
      close();
    },
  };
}

export function deviceTarget(layout: FileStructure, output: RecordOutput): Target {
  if (layout.attributes.ORG !== 'SEQ') throw RMS.DEV;
  return { ...onLines(layout, output, () => output.close()), put: (record) => output.put(record) };
}

/** A sequential file whose records cannot all be lines is kept as a relative one is. */
export function newTarget(layout: FileStructure, draft: Draft, hasLines: boolean): Target {
  const writer = new RecordWriter(draft.descriptor, formatOfAttributes(layout.attributes));
  const discard = (): void => {
    writer.flushQuietly();
    draft.discard();
  };
  const target = hasLines
    ? onLines(layout, writer, discard)
    : onStream(new RecordStream(RecordFile.create(draft.descriptor, layout)), discard);
  const finish = (): void => {
    target.finish();
    draft.commit();
  };
  return { ...target, finish };
}

/** Without `adds`, the file must be empty. A sequential file that is left unfinished is put back as it was. */
export function existingTarget(layout: FileStructure, entry: FileEntry, adds: boolean, share: Share): Target {
  const path = entry.pathForUpdate();
  const stream = RecordStream.openPath(path, true, share);
  if (stream) return onStream(stream.goToEnd(), () => stream.close());
  const descriptor = openSync(native(path), 'r+');
  try {
    claimFile(descriptor, true, 'READ');
    if (hasRawRecords(entry)) throw RMS.IOP;
    if (!adds && entry.status.size > 0) throw RMS.NEF;
    const writer = RecordWriter.append(path, formatOfAttributes(layout.attributes));
    let { size } = fstatSync(descriptor);
    const target = onLines(layout, writer, () => {
      writer.flushQuietly();
      ftruncateSync(descriptor, size);
      for (const each of [descriptor, writer.descriptor]) closeSync(each);
    });
    const finish = (): void => {
      writer.flush();
      size = fstatSync(descriptor).size;
    };
    return { ...target, finish };
  } catch (thrown) {
    closeSync(descriptor);
    throw thrown;
  }
}
