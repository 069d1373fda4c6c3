/** A module of the system definitions, as Fortran text that suits both source forms. */
import { endOf, type Field, overlays, type Structure, type SystemModule } from './system-definitions.ts';

const RESULT_TYPES = {
  longword: 'INTEGER*4',
  quadword: 'INTEGER*8',
  address: 'INTEGER*4',
  float: 'REAL*4',
  double: 'REAL*8',
};

function fill(size: number): string[] {
  return size > 0 ? [`INTEGER*1 %FILL(${size})`] : [];
}

/** gfortran would move a field that is not aligned, so such a one is declared as bytes. */
function fieldLine({ name, offset, size, count, type }: Field): string {
  if (type === 'text' && count > 1) return `CHARACTER*${count} ${name}`;
  if (offset % size !== 0) return `INTEGER*1 ${name}(${size * count})`;
  return `INTEGER*${size} ${name}${count > 1 ? `(${count})` : ''}`;
}

function structureLines(structure: Structure): string[] {
  const lines: string[] = [];
  let end = 0;
  for (const group of overlays(structure)) {
    const start = group[0]?.offset ?? 0;
    const maps = group.flatMap((field) => ['MAP', ...fill(field.offset - start), fieldLine(field), 'END MAP']);
    lines.push(...fill(start - end), ...(group.length > 1 ? ['UNION', ...maps, 'END UNION'] : group.map(fieldLine)));
    end = Math.max(...group.map(endOf));
  }
  // The first of a module's several structures is DSC1 to Pascal, and DSCDEF1 to Fortran.
  const name = structure.name === 'DSC1' ? 'DSCDEF1' : `${structure.name}DEF`;
  return [`STRUCTURE /${name}/`, ...lines, ...fill(structure.size - end), 'END STRUCTURE'];
}

/** A status has no type, as in VMS's modules, so it equals a variable that has its bits, even one that is implicitly REAL. */
function constantLine(name: string, value: number): string {
  if (name.startsWith('SS$_')) return `PARAMETER ${name} = '${value.toString(16).toUpperCase()}'X`;
  return `INTEGER*4, PARAMETER :: ${name}=${value | 0}`;
}

export function fortranDefinitions({ constants, structures, routines }: SystemModule): string {
  const lines = [
    ...Object.entries(constants).map(([name, value]) => constantLine(name, value)),
    ...structures.flatMap(structureLines),
    ...routines.map(({ name, returns }) => `${RESULT_TYPES[returns]}, EXTERNAL :: ${name}`),
  ];
  return lines.map((line) => `      ${line}\n`).join('');
}
