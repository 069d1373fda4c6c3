/** A command table in a file, for SET COMMAND/TABLE and /OUTPUT: the changes that lead to it from DCL's own table. */
import * as v from 'valibot';
import { CDU } from '../generated/messages/cdu.ts';
import type { Process } from '../process/process.ts';
import { explainFailure } from '../process/streams/streams.ts';
import { upcase } from '../system/bytes.ts';
import { parseStored } from '../system/stored-json.ts';
import { readBytes } from '../utility/whole-files.ts';
import { writeLines } from '../utility/write-lines.ts';

const FORMAT = 'dcl command table, format 1';
const CHANGE = v.object({ deleted: v.array(v.string()), sources: v.array(v.string()) });
const TABLE = v.object({ format: v.literal(FORMAT), changes: v.array(CHANGE) });

/** One SET COMMAND: the verbs that it took away, and the text of each definition file. */
export type Change = v.InferOutput<typeof CHANGE>;

/** DCLTABLES is DCL's own table, unless a file of that name has been written. */
export function readTable({ streams }: Process, spec: string): Change[] {
  const name = streams.parse(spec, { default: '.EXE' }, CDU.OPENIN);
  return explainFailure(CDU.OPENIN, name, () => {
    if (upcase(name.spec.name) === 'DCLTABLES' && !name.first()) return [];
    const table = parseStored(TABLE, readBytes(name.find()).toString('latin1'));
    if (!table) throw CDU.NOTTABLE;
    return table.changes;
  });
}

export function writeTable(process: Process, spec: string, changes: readonly Change[]): void {
  const name = process.streams.parse(spec, { default: '.EXE' }, CDU.OPENOUT);
  writeLines(process, name, JSON.stringify({ format: FORMAT, changes }, undefined, 1).split('\n'), CDU.OPENOUT);
}
