/** dist/messages.json, which the build compiles from cld/*.msg. */

export const CATALOG_FILE = 'dist/messages.json';

export interface Catalog {
  /** The facilities' names, by number. */
  readonly facilities: Record<number, string>;
  /** By `messageKey`. */
  readonly messages: Record<number, readonly [status: number, facility: string, ident: string, text: string]>;
}

/** The facility and message number of a status: all that tells one message from another. */
export function messageKey(status: number): number {
  return (status >>> 3) & 0x1ffffff;
}

/** A message number with bit 15 clear is shared: any facility may use it under its own name. */
export function sharedKey(status: number): number | undefined {
  return status & 0x8000 ? undefined : messageKey(status & 0xffff);
}
