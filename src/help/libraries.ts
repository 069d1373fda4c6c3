/** Where help comes from: the product's own, help libraries, and plain .HLP files. */

import { readFileSync } from 'node:fs';
import type { FileEntry } from '../files/entry.ts';
import { HELP } from '../generated/messages/help.ts';
import { SS } from '../generated/messages/ss.ts';
import type { Process } from '../process/process.ts';
import { explainFailure } from '../process/streams/streams.ts';
import { decodeLibrary, isTextLibrary } from '../rms/library.ts';
import { openRecords } from '../rms/open.ts';
import { upcase } from '../system/bytes.ts';
import { native, productFolder } from '../system/host.ts';
import { readAllRecords } from '../system/streams.ts';
import { blaming } from '../utility/report.ts';
import { parseTopics, type Topic } from './topics.ts';

/** Help is held in memory. */
const MAXIMUM_SIZE = 1 << 25;

/** Help source that is shipped with the product, by its path within it. */
export function shippedHelp(path: string): Topic {
  return parseTopics(
    readFileSync(native(`${productFolder()}/${path}`), 'latin1')
      .trimEnd()
      .split('\n'),
  );
}

/** Takes NAME.HLB, or else NAME.HLP, which needs no LIBRARY command first. */
export async function openHelpLibrary({ streams }: Process, spec: string): Promise<Topic> {
  const name = streams.parse(spec, { default: 'SYS$HELP:.HLB' }, HELP.OPENIN);
  const source = name.first() ? undefined : streams.parse(spec, { default: 'SYS$HELP:.HLP' }, HELP.OPENIN).first();
  const entry = source ?? explainFailure(HELP.OPENIN, name, () => name.find());
  const refuse = HELP.OPENIN.with(`${entry}`);
  if (!entry.status.isFile()) throw refuse.because(HELP.NOTHELP);
  if (entry.status.size > MAXIMUM_SIZE) throw refuse.because(SS.INSFMEM);
  const bytes = explainFailure(HELP.OPENIN, entry, () => readFileSync(native(entry.path)));
  const records = isTextLibrary(bytes)
    ? decodeLibrary(bytes, `${entry}`).modules.flatMap((module) => module.records)
    : await blaming(HELP.OPENIN, entry, () => readSource(entry));
  const root = parseTopics(records, upcase(entry.fileName.replace(/\.\w*;\d+$/, '')), false);
  if (root.children.length === 0 && !isTextLibrary(bytes)) throw refuse.because(HELP.NOTHELP);
  return root;
}

function readSource(entry: FileEntry): Promise<string[]> {
  const reader = openRecords(entry);
  return readAllRecords(reader).finally(() => reader.close());
}

/** HLP$LIBRARY, HLP$LIBRARY_1 and so on without a gap, in each of the tables. */
export function userLibrarySpecs({ logicals }: Process, tables: readonly string[]): string[] {
  return tables.flatMap((table) => {
    const specs: string[] = [];
    for (;;) {
      const name = specs.length === 0 ? 'HLP$LIBRARY' : `HLP$LIBRARY_${specs.length}`;
      const spec = logicals.translate(name, { table })?.logical.equivalences[0]?.text;
      if (spec === undefined) return specs;
      specs.push(spec);
    }
  });
}
