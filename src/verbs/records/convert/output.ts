/** Where CONVERT puts its records: a device, a new file that nobody sees until it is whole, or one that exists. */
import type { FileEntry } from '../../../files/entry.ts';
import type { Share } from '../../../files/sharing.ts';
import type { Draft } from '../../../files/versions/draft.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import type { FileStructure } from '../../../rms/keyed/record-file.ts';
import { createRecords, openRecords } from '../../../rms/open.ts';
import type { RecordStream } from '../../../rms/stream.ts';
import type { RecordOutput } from '../../../system/streams.ts';

export interface Target {
  readonly layout: FileStructure;
  put(record: string, control: string | undefined): void;
  /** Runs a batch of puts, as one transaction where there are such things. */
  batch(action: () => void): void;
  finish(): void;
  /** Safe in a `finally`. A sequential file that is left unfinished is put back as it was. */
  close(): void;
}

export function deviceTarget(layout: FileStructure, output: RecordOutput): Target {
  if (layout.attributes.ORG !== 'SEQ') throw RMS.DEV;
  return {
    layout,
    put: (record) => output.put(record),
    batch: (action) => action(),
    finish: () => output.flush(),
    close: () => output.close(),
  };
}

/** `packs` keeps fixed-length records without line ends, as the input has them. */
export function newTarget(layout: FileStructure, draft: Draft, packs: boolean): Target {
  const { records, commit } = createRecords(draft, { packs, isVariable: true }, layout);
  return onFile(layout, records, commit);
}

/** Without `adds`, a sequential file must be empty. */
export function existingTarget(layout: FileStructure, entry: FileEntry, adds: boolean, share: Share): Target {
  const isSequential = layout.attributes.ORG === 'SEQ';
  if (isSequential && !adds && entry.status.size > 0) throw RMS.NEF;
  const records = openRecords(entry, { writes: true, share: isSequential ? 'READ' : share, isVariable: true });
  records.goToEnd();
  return onFile(layout, records, () => records.flush());
}

function onFile(layout: FileStructure, records: RecordStream, commit: () => void): Target {
  return {
    layout,
    put: (record, control) => records.put(record, { control }),
    batch: (action) => records.batch(action),
    finish() {
      commit();
      records.close();
    },
    close: () => records.abandon(),
  };
}
