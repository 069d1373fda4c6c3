import type { Attributes } from '../../files/versions/attributes.ts';
import type { Match } from '../keyed/cursor.ts';

export interface NativeRecord {
  readonly address: number;
  readonly record: string;
  /** The control field of a VFC record. */
  readonly control?: string;
}

/** A relative or indexed file that RMS wrote. Each way of finding a record also gives those that follow it. */
export interface NativeFile {
  /** What its header said; or if that has been lost, what its records show. */
  readonly attributes: Attributes;
  inOrder(key: number): Iterator<NativeRecord>;
  /** `value` is sortable, and for a relative file is the record's number, high byte first. */
  fromKey(key: number, value: string, match: Match): Iterator<NativeRecord>;
  fromAddress(address: number): Iterator<NativeRecord>;
}
