import type { Scratch } from '../../process/host/scratch.ts';
import type { Diagnostic } from '../compile/diagnostics.ts';

/**
 * The host's headers declare names that DEC's do not, such as getline, and declare others in newer ways. Where the
 * program's own declaration conflicts with one, that header is read first with the name changed.
 */
export function hidingOfConflicts(scratch: Scratch): (diagnostics: readonly Diagnostic[]) => string[] {
  const names = new Set<string>();
  const headers = new Set<string>();
  return (diagnostics) => {
    const before = names.size;
    for (const { text, notes } of diagnostics) {
      const name = /^(?:conflicting type.*? for |static declaration of |(?=.* redeclared as different))'(\w+)'/.exec(
        text,
      )?.[1];
      const header = notes
        .map((path) => /^\/usr\/include\/(?:[\w]+-linux-\w+\/)?([\w/.-]+)$/.exec(path)?.[1])
        .find(Boolean);
      if (!name || !header || /^bits\/(?!mathcalls)/.test(header)) continue;
      names.add(name);
      headers.add(header.startsWith('bits/') ? 'math.h' : header);
    }
    if (names.size === before) return [];
    const lines = [
      ...[...names].map((name) => `#define ${name} dcl$host_${name}\n`),
      ...[...headers].map((header) => `#include <${header}>\n`),
      ...[...names].map((name) => `#undef ${name}\n`),
    ];
    return ['-include', scratch.write('h', lines.join(''))];
  };
}
