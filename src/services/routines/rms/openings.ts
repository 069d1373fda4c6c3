/** The files that an image has open through RMS, and the record streams on them. */
import { BLOCK_SIZE, type FileEntry } from '../../../files/entry.ts';
import type { Share } from '../../../files/sharing.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import type { Cursor } from '../../../rms/keyed/cursor.ts';
import { KeyedStream } from '../../../rms/keyed-stream.ts';
import { openRecords } from '../../../rms/open.ts';
import type { RecordStream } from '../../../rms/stream.ts';
import type { OpenDevice, PermanentFile } from '../../../system/streams.ts';
import type { Time } from '../../../system/time.ts';
import type { Address } from '../../call.ts';
import { FAC } from '../../definitions/rms.ts';
import type { ImageContext } from '../../image.ts';
import { Handles } from '../files.ts';

export const WRITING = FAC.PUT | FAC.UPD | FAC.DEL | FAC.TRN;

/** What a FAB asked for. */
export interface Terms {
  readonly access: number;
  readonly share: Share;
  /** Plain text takes records that hold line feeds whole. */
  readonly isVariable: boolean;
  readonly isTemporary: boolean;
  readonly isMultistream: boolean;
  readonly isSequentialOnly: boolean;
  /** The revision time that it is to have when it is closed. */
  readonly revised?: Time | undefined;
}

export class OpenFile {
  readonly connections = new Map<number, Connection>();
  /** A device has none, and neither has a directory. */
  readonly records: RecordStream | undefined;
  readonly device: PermanentFile | undefined;
  private readonly opened: OpenDevice | undefined;

  constructor(
    readonly terms: Terms,
    readonly entry?: FileEntry,
    device?: PermanentFile,
  ) {
    this.opened = device?.open?.(this.writes);
    this.device = this.opened ?? device;
    if (entry && !entry.status.isFile() && (this.writes || !entry.isDirectory)) throw RMS.IOP;
    this.records = entry?.status.isFile() ? this.openStream() : undefined;
  }

  get writes(): boolean {
    return !!(this.terms.access & WRITING);
  }

  /** Each stream has its own descriptor, so that its locks hold against the others. */
  openStream(): RecordStream {
    const { share, isVariable } = this.terms;
    const entry = this.entry as FileEntry;
    return openRecords(entry, { writes: this.writes, share, isVariable, packs: true });
  }

  close(deletes: boolean): void {
    try {
      for (const { records } of this.connections.values()) if (records !== this.records) records?.close();
    } finally {
      this.records?.close();
      this.opened?.close();
    }
    if (deletes) this.entry?.delete();
  }
}

/** What RMS keeps for a RAB. */
export class Connection {
  /** What $FIND has found, which the next sequential $GET gives. */
  found: string | undefined;
  keyOfReference = 0;
  /** The primary key of the last sequential $PUT, which the next must not be below. */
  lastKey = '';
  /** Where block I/O goes on, in bytes. */
  nextByte = 0;
  /** How many sequential $GETs or $PUTs there have been in a row. */
  run = 0;
  /** The buffer in the image, while that holds records of this stream's. */
  buffer: Address | undefined;

  constructor(
    readonly file: OpenFile,
    readonly records: RecordStream | undefined,
    readonly isForBlocks: boolean,
  ) {}

  /** For what only a disk file allows. */
  get stream(): RecordStream {
    if (!this.records) throw RMS.IOP;
    return this.records;
  }

  /** Of one of our own relative or indexed files. */
  get cursor(): Cursor | undefined {
    return this.records instanceof KeyedStream ? this.records.cursor : undefined;
  }

  /** Whether others may change the file, or read it while it changes. */
  get isShared(): boolean {
    const { share } = this.file.terms;
    return share === 'WRITE' || (share === 'READ' && this.file.writes);
  }

  moveToBlock(number: number): void {
    this.nextByte = (number - 1) * BLOCK_SIZE;
  }
}

export const connections = (_: ImageContext): Handles<Connection> => new Handles();

export function openFiles(image: ImageContext): Handles<OpenFile> {
  const open = new Handles<OpenFile>();
  image.onRunDown(() => {
    for (const file of open.values()) file.close(file.terms.isTemporary);
  });
  return open;
}
