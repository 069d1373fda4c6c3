/** HELP's topic for each routine, from its declaration. */
import type { FormalParameter } from '../../toolchain/system-definitions.ts';
import { byFacility, type PublicRoutine } from './families.ts';

const WIDTH = 70;
const ACCESS = { read: 'read', write: 'written', modify: 'read and written' };

function wrapped(text: string, first: string, further = first): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < WIDTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push((last === undefined ? first : further) + word);
  }
  return lines;
}

function written({ name, isOptional, isList }: FormalParameter): string {
  return `${isOptional ? `[${name}]` : name}${isList ? '...' : ''}`;
}

function explained({ type, mechanism, access }: FormalParameter): string {
  return type === 'any' ? 'an address or a value' : `${type}, ${ACCESS[access]}, by ${mechanism}`;
}

function topic(heading: string, { name, description, parameters }: PublicRoutine): string[] {
  const width = Math.max(0, ...parameters.map((each) => each.name.length));
  return [
    heading,
    ...wrapped(description, ' '),
    '',
    ...wrapped(`${name} (${parameters.map(written).join(', ')})`, '   ', '       '),
    ...(parameters.length > 0 ? [''] : []),
    ...parameters.map((each) => ` ${each.name.padEnd(width)}  ${explained(each)}`),
  ];
}

export function routineHelp(routines: readonly PublicRoutine[]): string {
  const groups = byFacility(routines);
  const services = groups.get('SYS$') ?? [];
  groups.delete('SYS$');
  const omission = ' An argument in brackets may be zero, or left off the end of the call.';
  return [
    '1 RTL_Routines',
    ' The routines of the run-time library that programs can call.',
    omission,
    ...[...groups].flatMap(([prefix, members]) => [
      `2 ${prefix}`,
      ` Declared in ${prefix}ROUTINES.`,
      ...members.flatMap((each) => topic(`3 ${each.name}`, each)),
    ]),
    '1 System_Services',
    " The system services that programs can call, with RMS's among them.",
    omission,
    ...services.flatMap((each) => topic(`2 ${each.name.slice('SYS'.length)}`, each)),
    '',
  ].join('\n');
}
