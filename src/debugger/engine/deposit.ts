/** Storing a value in a place of another type. */

import { DEBUG } from '../../generated/messages/debug.ts';
import { BASE_TIME, parseTime } from '../../system/time.ts';
import type { Debuggee } from './debuggee.ts';
import { bytesOf, scalarOf, store, textOf } from './expressions/memory.ts';
import type { Operand } from './expressions/operand.ts';
import { decodeComplex, encode, encodeComplex, integerType, isText, stringType } from './expressions/types.ts';
import type { TypeOverride } from './settings.ts';
import type { View } from './view.ts';

/** The units of a VMS time in a millisecond. */
export const TICKS = 10_000n;

/** A C string is filled out with zeros, and any other with blanks. */
async function depositText(view: View, place: Operand, text: string, form: TypeOverride['form']): Promise<void> {
  const count = { ASCIC: 1, ASCIW: 2 }[form as string];
  let whole = text.padEnd(place.type.size, place.type.kind === 'array' ? '\0' : ' ').slice(0, place.type.size);
  if (form === 'ASCIZ') whole = `${text}\0`;
  else if (count) whole = encode(integerType(count), text.length).toString('latin1') + text;
  else if (text.length > whole.length) view.signal(DEBUG.IVALOUTBNDS);
  const address = place.address && place.address - (count ?? 0);
  await store(view, { type: stringType(whole.length), address }, Buffer.from(whole, 'latin1'));
}

async function convertAndStore(view: View, place: Operand, value: Operand, form: TypeOverride['form']): Promise<void> {
  const { type, bits } = place;
  if (isText(type) && isText(value.type)) return depositText(view, place, await textOf(view, value), form);
  if (form === 'DATE_TIME' && isText(value.type)) {
    const text = await textOf(view, value);
    const time = parseTime(text.toUpperCase());
    if (time === undefined) throw DEBUG.INVNUMBER.with(text);
    return store(view, place, encode(type, BigInt(time - BASE_TIME) * TICKS));
  }
  if (type.kind === 'record' && value.type.kind === 'record' && type.size === value.type.size) {
    return store(view, place, await bytesOf(view, value));
  }
  if (type.kind === 'complex') {
    const isComplex = value.type.kind === 'complex';
    const parts = isComplex ? decodeComplex(await bytesOf(view, value)) : [await scalarOf(view, value), 0];
    return store(view, place, encodeComplex(type.size, parts));
  }
  const number = await scalarOf(view, value);
  const bytes = encode(type, number);
  const limit = 2 ** (bits?.size ?? 8 * type.size);
  if (type.kind !== 'float' && (number >= limit || number < -limit / 2)) view.signal(DEBUG.IVALOUTBNDS);
  await store(view, place, bytes);
}

export async function deposit(
  debuggee: Debuggee,
  place: Operand,
  value: Operand,
  form?: TypeOverride['form'],
): Promise<void> {
  await convertAndStore(debuggee, place, value, form);
  await debuggee.eventpoints.refreshWatches();
  debuggee.emit({ kind: 'changed', what: 'data' });
}
