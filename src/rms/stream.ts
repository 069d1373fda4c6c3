/** What every open file looks like, whatever its organization and format: RMS's record stream. */
import type { Share } from '../files/sharing.ts';
import type { Attributes } from '../files/versions/attributes.ts';
import type { RecordInput, RecordOutput } from '../system/streams.ts';
import type { Framing } from './framing.ts';
import type { Match } from './keyed/cursor.ts';
import type { FileStructure } from './keyed/record-file.ts';

/** A record's file address: its first byte in a sequential file, and its id in another. */
export type RecordAddress = number | string;

export interface GetOptions {
  /** Locks the record until the next operation, where others share the file. */
  readonly locks?: boolean;
  /** How much to take of a file of undefined format, which has no records of its own. */
  readonly size?: number;
}

export interface PutOptions {
  /** The control field of a VFC record. */
  readonly control?: string | undefined;
  /** Gives up what follows the last record read, where a put would otherwise fail with RMS$_NEF. */
  readonly truncates?: boolean;
  /** The cell of a relative file, if it is not to be the next. */
  readonly number?: number;
}

/** A string shorter than the key matches its start. A relative file's key is a longword. */
export type RecordSought = { readonly key: string; readonly match: Match } | { readonly address: RecordAddress };

/** Failures are thrown as RMS's conditions or the host's errors. What a file's kind does not allow is RMS$_IOP. */
export interface RecordStream extends RecordInput, RecordOutput {
  readonly structure: FileStructure;
  /** Whether records can be found by a key or a number, and deleted. */
  readonly isKeyed: boolean;
  /** Undefined for host text, and for a file that is not sequential. */
  readonly framing: Framing | undefined;
  /** The host file, for those who want its bytes as they are. */
  readonly hostFile: number;
  /** Of the record last got or found. */
  readonly address: RecordAddress | undefined;
  /** The control field of that record; empty unless the format is VFC. */
  readonly control: string;

  /** The next record, or null at the end. */
  get(options?: GetOptions): string | null;
  /** `get`, whatever others have locked, as the utilities read. */
  read(): string | null;
  readBlock(innerLineFeed?: string): string | null;
  /** Gives the record, which becomes the current one. Reading goes on after it. */
  find(sought: RecordSought, options?: GetOptions): string;
  /** Chooses the index that `find` and `rewind` use. */
  chooseKey(index: number): void;
  rewind(): void;
  goToEnd(): void;

  /** Returns whether a key of the record was there already. */
  put(record: string, options?: PutOptions): boolean;
  /** Puts each record of a block, as `blocks.ts` has them. */
  putBlock(block: string): void;
  update(record: string, options?: PutOptions): boolean;
  delete(): void;
  /** Gives up the current record, where records are locked. */
  unlock?(): void;
  /** Removes the current record and all that follow it. */
  truncate(): void;
  /** Runs many operations, as one transaction where there are such things. */
  batch<Result>(action: () => Result): Result;
  /** Closes it after a failure. What was added to a sequential file is taken off again. */
  abandon(): void;
}

export interface Access {
  readonly writes?: boolean;
  /** Without it no claim is made: a utility reads a log whoever has it open, and a draft has no other opener. */
  readonly share?: Share | undefined;
  /** What is added from now on stays unread. Otherwise a log that is typed into itself would never end. */
  readonly stopsAtPresentEnd?: boolean;
  /** Plain text counts as variable-length records, so that a line feed within a record does not end it. */
  readonly isVariable?: boolean;
  /** An empty file takes binary, fixed-length and undefined records as they would lie on VMS, without line ends. */
  readonly packs?: boolean;
}

/** Where a file's attributes are kept. */
export interface Header {
  readonly attributes: Attributes;
  /** As they are by now, for a file that others write. */
  reread(): Attributes;
  store(changes: Attributes): void;
}

/** A host file on its way to being a stream. */
export interface Opening extends Access {
  readonly descriptor: number;
  readonly header: Header;
  /** It is a draft, whose writing is no revision. */
  readonly isNew?: boolean;
  /** Gives up the descriptor. */
  release(): void;
}

export function isRecordStream(stream: RecordInput | RecordOutput): stream is RecordStream {
  return 'putBlock' in stream;
}
