/** Makes the headers of SYS$LIBRARY, for C and Fortran, and the C entry points, from the product's own tables. */

import { lowercase, upcase } from '../../system/bytes.ts';
import type { Routines } from '../routine.ts';
import { ACCESS_MODES, type BlockLayout, FAB, type Field, NAM, ORGANIZATIONS, RAB, RECORD_FORMATS } from './blocks.ts';
import {
  DESCRIPTOR_CLASSES,
  DESCRIPTOR_TYPES,
  EDT_OPTIONS,
  JPI_ITEMS,
  JPI_JOB_TYPES,
  JPI_MODES,
  LNM_ATTRIBUTES,
  LNM_ITEMS,
  NO_EVENT_FLAG,
  SPAWN_FLAGS,
} from './constants.ts';

type Constants = Record<string, number>;

const NOTICE = 'Made by the build, from src/services/headers/.';
const C_TYPES: Record<string, string> = {
  b: 'unsigned char ',
  t: 'char ',
  w: 'unsigned short ',
  l: 'unsigned int ',
  a: 'char *',
};
const POINTERS: Record<string, string> = {
  nam: 'struct NAM *',
  rlf: 'struct NAM *',
  fab: 'struct FAB *',
  xab: 'void *',
};

/** What cld/*.msg define, by name. */
type MessageSymbols = ReadonlyMap<string, number>;

function statuses(symbols: MessageSymbols, prefix: string): Constants {
  return Object.fromEntries([...symbols].filter(([name]) => name.startsWith(`${prefix}$_`)));
}

function named(prefix: string, values: Constants): Constants {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [prefix + name, value]));
}

function masks(prefix: string, values: Constants): Constants {
  const places = Object.entries(values).map(([name, mask]) => [name, Math.log2(mask)]);
  return { ...named(`${prefix}$M_`, values), ...named(`${prefix}$V_`, Object.fromEntries(places)) };
}

function blockConstants({ name, id, size, options }: BlockLayout, others: Constants): Constants {
  const sizes = { C_BID: id, C_BLN: size, K_BLN: size };
  return Object.assign(
    { ...named(`${name}$`, sizes), ...named(`${name}$C_`, others) },
    ...Object.values(options).map((values) => masks(name, values)),
  );
}

function constantsByHeader(symbols: MessageSymbols): Record<string, Constants> {
  const formats = Object.fromEntries(RECORD_FORMATS.map((name, code) => [name, code]));
  return {
    ssdef: statuses(symbols, 'SS'),
    shrdef: statuses(symbols, 'SHR'),
    rmsdef: statuses(symbols, 'RMS'),
    climsgdef: statuses(symbols, 'CLI'),
    libdef: statuses(symbols, 'LIB'),
    strdef: statuses(symbols, 'STR'),
    otsdef: statuses(symbols, 'OTS'),
    tpudef: statuses(symbols, 'TPU'),
    edtdef: { ...statuses(symbols, 'EDT'), ...masks('EDT', EDT_OPTIONS) },
    clidef: masks('CLI', SPAWN_FLAGS),
    libclidef: { LIB$K_CLI_LOCAL_SYM: 1, LIB$K_CLI_GLOBAL_SYM: 2 },
    dscdef: { ...named('DSC$K_DTYPE_', DESCRIPTOR_TYPES), ...named('DSC$K_CLASS_', DESCRIPTOR_CLASSES) },
    efndef: { EFN$C_ENF: NO_EVENT_FLAG },
    psldef: named('PSL$C_', { KERNEL: 0, EXEC: 1, SUPER: 2, USER: 3 }),
    lnmdef: {
      ...named('LNM$_', LNM_ITEMS),
      ...masks('LNM', LNM_ATTRIBUTES),
      LNM$C_NAMLENGTH: 255,
      LNM$C_TABNAMLEN: 31,
      LNM$C_MAXDEPTH: 10,
    },
    jpidef: { ...named('JPI$_', JPI_ITEMS), ...named('JPI$K_', { ...JPI_MODES, ...JPI_JOB_TYPES }) },
    fabdef: blockConstants(FAB, { ...ORGANIZATIONS, ...formats }),
    namdef: blockConstants(NAM, { MAXRSS: 255 }),
    rabdef: blockConstants(RAB, ACCESS_MODES),
  };
}

function fieldName({ name: block }: BlockLayout, { letter, name }: Field): string {
  return `${lowercase(block)}$${letter === 'a' ? 'l' : letter}_${name}`;
}

function cField(layout: BlockLayout, field: Field): string {
  const type = (field.letter === 'a' && POINTERS[field.name]) || C_TYPES[field.letter];
  // Or CC/NOMEMBER_ALIGNMENT would move it.
  const alignment = ` __attribute__((aligned(${field.size})))`;
  const plain = `${type}${fieldName(layout, field)}${field.count > 1 ? `[${field.count}]` : ''}${alignment};`;
  const options = Object.entries(layout.options[field.name] ?? {});
  if (options.length === 0) return `    ${plain}`;
  const flags = Array.from({ length: 8 * field.size }, (_, place) => {
    const name = options.find(([, mask]) => mask === 2 ** place)?.[0];
    return `${name ? `${lowercase(`${layout.name}$v_${name}`)} ` : ''}: 1`;
  });
  return `    union { ${plain} struct { ${type}${flags.join(', ')}; }; }${alignment};`;
}

function cBlock(layout: BlockLayout): string[] {
  const { name } = layout;
  const prefix = lowercase(name);
  const defaults = layout === FAB ? ', .fab$b_rfm = FAB$C_VAR' : '';
  return [
    '#pragma pack(push, 8)',
    `struct ${name} {`,
    ...[...layout.fields.values()].map((field) => cField(layout, field)),
    '};',
    '#pragma pack(pop)',
    `#define ${prefix}def ${name}`,
    `static struct ${name} cc$rms_${prefix} __attribute__((unused)) = { ${name}$C_BID, ${name}$C_BLN${defaults} };`,
  ];
}

function fortranBlock(layout: BlockLayout): string[] {
  const fields = [...layout.fields.values()].map(
    (field) => `INTEGER*${field.size} ${upcase(fieldName(layout, field))}${field.count > 1 ? `(${field.count})` : ''}`,
  );
  return [`STRUCTURE /${layout.name}DEF/`, ...fields, 'END STRUCTURE'];
}

function cHeader(name: string, lines: readonly string[]): string {
  const guard = `__${upcase(name)}_LOADED`;
  return [`/* ${NOTICE} */`, `#ifndef ${guard}`, `#define ${guard}`, ...lines, '#endif', ''].join('\n');
}

function fortranText(lines: readonly string[]): string {
  return [`! ${NOTICE}`, ...lines.map((line) => `      ${line}`), ''].join('\n');
}

/** The parentheses keep a name from the macro by which CC marks the end of a call's arguments. */
function prototypes(names: readonly string[]): string[] {
  const declare = (parameters: string): string[] =>
    names.map(
      (name) =>
        `${name.startsWith('sys$') ? 'int' : 'unsigned'} (${name})(${parameters}), (${upcase(name)})(${parameters});`,
    );
  return ['#ifdef __cplusplus', 'extern "C" {', ...declare('...'), '}', '#else', ...declare(''), '#endif'];
}

export function entryPoints(routines: Routines): string {
  const services = Object.entries(routines).map(
    ([name, { parameters }]) => `SERVICE(${lowercase(name)}, "${parameters.map(({ letter }) => letter).join('')}")`,
  );
  return [`/* ${NOTICE} */`, '#include "call.h"', ...services, ''].join('\n');
}

/** By file name. `routines` are the names of all that a program may call. */
export function headers(routines: readonly string[], symbols: MessageSymbols): Record<string, string> {
  const files: Record<string, string> = {};
  for (const [name, constants] of Object.entries(constantsByHeader(symbols))) {
    const layout = [FAB, NAM, RAB].find((each) => `${lowercase(each.name)}def` === name);
    const definitions = Object.entries(constants).map(([constant, value]) => `#define ${constant} ${value}`);
    files[`${name}.h`] = cHeader(name, [...definitions, ...(layout ? cBlock(layout) : [])]);
    if (layout) files[`${name}.for`] = fortranText(fortranBlock(layout));
  }
  for (const prefix of new Set(routines.map((name) => name.slice(0, name.indexOf('$'))))) {
    const names = routines.filter((name) => name.startsWith(`${prefix}$`)).sort();
    const [header, module] = prefix === 'sys' ? ['starlet', 'syssrvnam'] : Array(2).fill(`${prefix}$routines`);
    files[`${header}.h`] = cHeader(header, prototypes(names));
    files[`${module}.for`] = fortranText(names.map((name) => `INTEGER*4, EXTERNAL :: ${upcase(name)}`));
  }
  for (const name of ['fab', 'nam', 'rab']) files[`${name}.h`] = cHeader(name, [`#include <${name}def.h>`]);
  return files;
}
