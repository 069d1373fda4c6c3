/** /LIST: the numbered source with its diagnostics among the lines, and what /SHOW and /MACHINE_CODE add. */

import { COMMON, UNDEFINED } from '../../image/elf/format.ts';
import type { ObjectModule } from '../../image/module.ts';
import { groupBy } from '../../system/group-by.ts';
import { now } from '../../system/time.ts';
import { dateOf, Pages } from '../pages.ts';
import { pathOf, type Source } from './source.ts';

export interface Listing {
  readonly moduleName: string;
  readonly compiler: string;
  readonly sources: readonly Source[];
  /** Each is printed after its line, or at the end if that line is not listed. */
  readonly messages: readonly { path: string; line: number; lines: string[] }[];
  readonly symbolsOf: ObjectModule | undefined;
  readonly machineCode: string | undefined;
  readonly commandLine: string;
}

export function formatListing(listing: Listing): string {
  const date = dateOf(now());
  let subject = { title: '', file: '' };
  const pages = new Pages((page) => [
    `${listing.moduleName.padEnd(32)}${subject.title.padEnd(28)}${date}    ${listing.compiler.padEnd(37)}Page ${page}`,
    `${''.padEnd(60)}${subject.file}`,
    '',
  ]);
  const startPart = (title: string, file = ''): void => {
    subject = { title, file };
    pages.turn();
  };
  const unplaced = groupBy(listing.messages, ({ path, line }) => `${line} ${path}`);
  for (const source of listing.sources) {
    const path = pathOf(source);
    startPart('Source Listing', source.name);
    for (const [index, record] of source.text.replace(/\n$/, '').split('\n').entries()) {
      const place = `${index + 1} ${path}`;
      const messages = unplaced.get(place)?.flatMap(({ lines }) => [...lines, '']) ?? [];
      pages.add(`\t${`${index + 1}`.padStart(7)} ${record}`, ...messages);
      unplaced.delete(place);
    }
  }
  for (const { lines } of [...unplaced.values()].flat()) pages.add('', ...lines);
  if (listing.symbolsOf) {
    startPart('Global Symbols');
    for (const line of symbolLines(listing.symbolsOf)) pages.add(line);
  }
  if (listing.machineCode) {
    startPart('Machine Code Listing');
    for (const line of listing.machineCode.split('\n')) pages.add(line);
  }
  pages.add('', 'Command Line', '------- ----', '', listing.commandLine);
  return pages.text;
}

function symbolLines(module: ObjectModule): string[] {
  const lines = module.symbols.map(({ name, section, size }) => {
    const use = section === UNDEFINED ? 'external' : section === COMMON ? 'common' : 'defined';
    return `${module.shown(name).padEnd(31)} ${use.padEnd(8)} ${section === UNDEFINED ? '' : `${size} bytes`}`.trimEnd();
  });
  return lines.sort();
}
