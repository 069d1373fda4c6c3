/** Writes a module of the system definitions as a C header that serves both targets. */
import { lowercase, upcase } from '../../system/bytes.ts';
import {
  type BitField,
  endOf,
  type Field,
  overlays,
  type RoutineDeclaration,
  type Structure,
  type SystemModule,
} from '../../toolchain/system-definitions.ts';
import type { BuiltModule } from './modules.ts';

export const NOTICE = 'Made by the build, from src/services/.';

const INTEGERS: Record<number, string> = { 1: 'char', 2: 'short', 4: 'int', 8: 'long long' };
export const C_RESULTS = {
  longword: 'unsigned',
  quadword: 'long long',
  address: 'void *',
  float: 'float',
  double: 'double',
};

function typeOf({ name, type, size, pointsTo }: Field): string {
  if (type === 'text') return 'char ';
  if (type === 'integer') return `unsigned ${INTEGERS[size]} `;
  if (pointsTo === 'void' || (!pointsTo && !name.includes('$L_'))) return 'void *';
  return pointsTo ? `struct ${pointsTo} *` : 'char *';
}

/** Bit fields without names, which an initializer passes over. */
function gap(size: number): string {
  return size > 0 ? `unsigned char ${Array(size).fill(':8').join(', ')}; ` : '';
}

/** Bits that overlap need a structure each. */
function bitStructures(field: Field): string[] {
  const rows: BitField[][] = [];
  const endOfRow = (row: readonly BitField[]): number => Math.max(0, ...row.map((bit) => bit.position + bit.width));
  for (const bit of field.bits.toSorted((first, second) => first.position - second.position)) {
    const row = rows.find((each) => endOfRow(each) <= bit.position);
    if (row) row.push(bit);
    else rows.push([bit]);
  }
  return rows.map((row) => {
    const members = row.map(({ name, position, width }, index) => {
      const unused = position - endOfRow(row.slice(0, index));
      return `${unused > 0 ? `:${unused}, ` : ''}${lowercase(name)}:${width}`;
    });
    return `struct { ${typeOf(field)}${members.join(', ')}; };`;
  });
}

/** Fields that follow one another share a branch of the union, so that an initializer fills the first ones in turn. */
function member(group: readonly Field[], start: number): string {
  const declare = (field: Field): string =>
    `${typeOf(field)}${lowercase(field.name)}${field.count > 1 ? `[${field.count}]` : ''};`;
  const placed = (field: Field, text: string): string =>
    field.offset > start ? `struct { ${gap(field.offset - start)}${text} };` : text;
  const branches: Field[][] = [];
  for (const field of group) {
    const branch = branches.find((each) => Math.max(...each.map(endOf)) === field.offset);
    if (branch) branch.push(field);
    else branches.push([field]);
  }
  const forms = [
    ...branches.map((branch) => {
      const text = branch.map(declare).join(' ');
      return placed(branch[0] as Field, branch.length > 1 ? `struct { ${text} };` : text);
    }),
    ...group.flatMap((field) => bitStructures(field).map((text) => placed(field, text))),
  ];
  return forms.length > 1 ? `union { ${forms.join(' ')} };` : forms.join('');
}

function structureLines(structure: Structure): string[] {
  const { name, size, fields } = structure;
  const lines: string[] = [];
  let end = 0;
  for (const group of overlays(structure)) {
    const start = group[0]?.offset ?? 0;
    lines.push(`    ${gap(start - end)}${member(group, start)}`);
    end = Math.max(...group.map(endOf));
  }
  const alignment = fields.some((field) => field.type === 'address' && field.size === 8) ? 8 : size % 4 === 0 ? 4 : 1;
  const given = fields.filter(({ initial }) => initial !== undefined);
  const values = given.map((field) => `.${lowercase(field.name)} = ${field.initial}`).join(', ');
  return [
    `struct ${name} {`,
    ...lines,
    `${gap(size - end)}} __attribute__((aligned(${alignment})));`,
    `#define ${lowercase(name)}def ${name}`,
    ...(name.endsWith('DEF') ? [`#define ${lowercase(name)} ${name}`] : []),
    ...(values ? [`static struct ${name} cc$rms_${lowercase(name)} __attribute__((unused)) = { ${values} };`] : []),
  ];
}

/** The parentheses keep a name from the macro by which CC marks the end of a call's arguments. */
function prototypes(routines: readonly RoutineDeclaration[]): string[] {
  const declare = (parameters: string): string[] =>
    routines.flatMap(({ name, returns }) => {
      const type = name.startsWith('SYS$') ? 'int' : C_RESULTS[returns];
      return [lowercase(name), name].map((spelling) => `${type} (${spelling})(${parameters});`);
    });
  if (routines.length === 0) return [];
  return ['#ifdef __cplusplus', 'extern "C" {', ...declare('...'), '}', '#else', ...declare(''), '#endif'];
}

function definitions(constants: readonly (readonly [string, number])[]): string[] {
  return constants.map(
    ([name, value]) =>
      `#define ${name} ${value < 0 ? `(${value})` : value > 0x7fffffff ? `0x${value.toString(16)}` : value}`,
  );
}

/** What one target has and the other has not. Every gap is spelt out, so no option of the compiler's moves a field. */
function ownLines({ constants, structures }: SystemModule, other: SystemModule): string[] {
  const own = definitions(Object.entries(constants).filter(([name, value]) => other.constants[name] !== value));
  if (structures.length === 0) return own;
  return [...own, '#pragma pack(push, 1)', ...structures.flatMap(structureLines), '#pragma pack(pop)'];
}

export function guarded(name: string, lines: readonly string[]): string {
  const guard = `__${upcase(name)}_LOADED`;
  return [`/* ${NOTICE} */`, `#ifndef ${guard}`, `#define ${guard}`, ...lines, '#endif', ''].join('\n');
}

export function cHeader(name: string, { HOST, VMS, c }: BuiltModule): string {
  const [vms, host] = [ownLines(VMS, HOST), ownLines(HOST, VMS)];
  return guarded(name, [
    ...definitions(Object.entries(VMS.constants).filter(([constant, value]) => HOST.constants[constant] === value)),
    ...(`${vms}` === `${host}` ? vms : ['#if __SIZEOF_POINTER__ == 4', ...vms, '#else', ...host, '#endif']),
    ...prototypes(VMS.routines),
    ...c,
  ]);
}
