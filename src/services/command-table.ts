/** Reads the command table that SET COMMAND/OBJECT has left in a running image. */
import * as v from 'valibot';
import type { Module } from '../cld/definition.ts';
import { MODULE } from '../cld/module-schema.ts';
import { CLI } from '../generated/messages/cli.ts';
import { parseStored } from '../system/stored-json.ts';
import { SIGNATURE } from '../toolchain/command-table.ts';
import type { Address, Call } from './call.ts';

const PIECE = 1 << 15;
const MAXIMUM_TEXT = 1 << 24;

const TABLE = v.object({ routines: v.array(v.string()), module: MODULE });

export interface LinkedTable {
  readonly module: Module;
  readonly routines: ReadonlyMap<string, Address>;
}

/** For use within `call.reading`. */
export function readCommandTable(call: Call, address: Address): LinkedTable {
  if (address === 0 || call.read(address, SIGNATURE.length) !== SIGNATURE) throw CLI.INVTAB;
  const start = address + SIGNATURE.length + 8;
  const count = call.number(start - 8, 4);
  const size = call.number(start - 4, 4);
  if (size > MAXIMUM_TEXT) throw CLI.INVTAB;
  let text = '';
  while (text.length < size)
    text += call.read(start + call.addressSize * count + text.length, Math.min(PIECE, size - text.length));
  const table = parseStored(TABLE, text);
  if (!table) throw CLI.INVTAB;
  const { routines, module } = table;
  return {
    module,
    routines: new Map(
      routines.map((name, index) => [name, call.number(start + call.addressSize * index, call.addressSize)]),
    ),
  };
}
