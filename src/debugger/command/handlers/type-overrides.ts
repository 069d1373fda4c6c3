/** The types that EXAMINE, DEPOSIT and SET TYPE can impose on a location. */

import type { Entities } from '../../../cld/command.ts';
import { DEBUG } from '../../../generated/messages/debug.ts';
import { readMemory } from '../../engine/expressions/memory.ts';
import { findSymbol } from '../../engine/expressions/names.ts';
import type { Operand } from '../../engine/expressions/operand.ts';
import {
  DOUBLE,
  INSTRUCTION,
  integerType,
  LONGWORD,
  QUADWORD,
  SINGLE,
  stringType,
  unsignedOf,
} from '../../engine/expressions/types.ts';
import type { TypeOverride } from '../../engine/settings.ts';
import type { Session } from '../session.ts';

const TEXT = stringType(0);

const OVERRIDES: Record<string, TypeOverride> = {
  BYTE: { description: 'byte integer', type: integerType(1) },
  WORD: { description: 'word integer', type: integerType(2) },
  LONGWORD: { description: 'long integer', type: LONGWORD },
  QUADWORD: { description: 'quadword integer', type: QUADWORD },
  OCTAWORD: { description: 'octaword integer', type: integerType(16) },
  FLOAT: { description: 'IEEE S_floating', type: SINGLE },
  S_FLOAT: { description: 'IEEE S_floating', type: SINGLE },
  LONG_FLOAT: { description: 'IEEE T_floating', type: DOUBLE },
  T_FLOAT: { description: 'IEEE T_floating', type: DOUBLE },
  X_FLOAT: { description: 'IEEE X_floating', type: { kind: 'float', size: 16 } },
  INSTRUCTION: { description: 'instruction', type: INSTRUCTION },
  ASCIC: { description: 'counted ascii', type: TEXT, form: 'ASCIC' },
  ASCIW: { description: 'word-counted ascii', type: TEXT, form: 'ASCIW' },
  ASCIZ: { description: 'zero-terminated ascii', type: TEXT, form: 'ASCIZ' },
  ASCID: { description: 'ascii descriptor', type: TEXT, form: 'ASCID' },
  DATE_TIME: { description: 'date and time', type: QUADWORD, form: 'DATE_TIME' },
  CONDITION_VALUE: { description: 'condition value', type: LONGWORD, form: 'CONDITION_VALUE' },
};

/** /ASCII, and its short forms that would otherwise be ambiguous. */
const ASCII_NAMES = ['ASCII', 'ASC', 'A'];

export const TYPE_NAMES = [...Object.keys(OVERRIDES), ...ASCII_NAMES, 'TYPE'];

const LONGEST_STRING = 2048;
const PAGE = 512;

/** `name` is a qualifier or keyword of `given`. /ASCII without a length has the size 0, for the location's own. */
export async function overrideNamed(session: Session, given: Entities, name: string): Promise<TypeOverride> {
  const known = OVERRIDES[name];
  if (known) return known;
  if (ASCII_NAMES.includes(name)) {
    const length = given.integer(name) ?? 0;
    if (length < 0 || length > 0xffff) throw DEBUG.INVRANGE.with('the length');
    return { description: `ascii, length ${length || 4}`, type: stringType(length) };
  }
  const typeName = given.parsedValues('TYPE')[0]?.typed ?? '';
  const finding =
    (await findSymbol(session.debuggee, [], typeName, true)) ?? (await findSymbol(session.debuggee, [], typeName));
  if (!finding) throw DEBUG.NOSYMBOL.with(typeName);
  return { description: typeName, type: (await session.debuggee.needProgram().gdb.locate(finding.symbol.number)).type };
}

/** A page at a time, since the next may not be there. */
async function lengthToZero(session: Session, address: number): Promise<number> {
  let length = 0;
  while (length < LONGEST_STRING) {
    const bytes = await readMemory(session.debuggee, address + length, PAGE - ((address + length) % PAGE));
    if (bytes.includes(0)) return length + bytes.indexOf(0);
    length += bytes.length;
  }
  return LONGEST_STRING;
}

/** The location as another type. The text of a counted string begins after its count. */
export async function overridden(session: Session, place: Operand, { type, form }: TypeOverride): Promise<Operand> {
  const { address, bytes } = place;
  if (address === undefined)
    return { ...place, type, bytes: bytes && Buffer.concat([bytes], type.size || bytes.length) };
  const text = (start: number, length: number): Operand => ({
    name: place.name,
    type: stringType(length),
    address: start,
  });
  const read = (size: number): Promise<Buffer> => readMemory(session.debuggee, address, size);
  if (form === 'ASCIZ') return text(address, await lengthToZero(session, address));
  if (form === 'ASCIC') return text(address + 1, (await read(1)).readUInt8());
  if (form === 'ASCIW') return text(address + 2, (await read(2)).readUInt16LE());
  if (form === 'ASCID') {
    const { addressSize } = session.debuggee;
    const descriptor = await read(2 * addressSize);
    return text(Number(unsignedOf(descriptor.subarray(addressSize))), descriptor.readUInt16LE());
  }
  if (type.kind === 'string' && type.size === 0) return text(address, place.type.size || 4);
  return { name: place.name, language: place.language, type, address };
}
