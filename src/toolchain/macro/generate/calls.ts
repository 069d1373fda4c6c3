/** CALLS and CALLG, in C. vax.h describes the convention. */
import { isRoutine } from '../../run-time-library.ts';
import { findSystemModule } from '../../system-definitions.ts';
import { isOperation, MacroSymbol, type Term } from '../assemble/terms.ts';
import type { Addresses } from './addresses.ts';

/** The routines that give a floating-point result, by facility. */
const floatResults = new Map<string, Map<string, string>>();

function floatResultOf(name: string): string | undefined {
  const [facility] = /^(MTH|OTS|LIB)\$/.exec(name) ?? [];
  if (!facility) return undefined;
  if (!floatResults.has(facility)) {
    const routines = findSystemModule(`${facility}ROUTINES`, 'VMS')?.routines ?? [];
    const floats = routines.filter(({ returns }) => returns === 'float' || returns === 'double');
    floatResults.set(facility, new Map(floats.map((each) => [each.name, each.returns])));
  }
  return floatResults.get(facility)?.get(name);
}

export function externalIn(term: Term | undefined, offset = 0): MacroSymbol | undefined {
  return term && !isOperation(term) && term.base instanceof MacroSymbol && term.offset === offset
    ? term.base
    : undefined;
}

/** `routine` is an external symbol or an address in C. `count` is undefined where it is not known until the call. */
export function callOf(
  routine: MacroSymbol | string,
  list: string,
  count: number | undefined,
  addresses: Addresses,
): string {
  const name = typeof routine === 'string' ? '' : routine.name;
  const target = typeof routine === 'string' ? routine : `routine${addresses.external(routine)}`;
  const longwords = Array.from({ length: count ?? 0 }, (_, place) => `at(longword, ${list} + ${4 * place + 4})`);
  const values = count === undefined ? [`vax_spread(${list})`] : [...longwords, 'VAX_END_OF_ARGUMENTS'];
  const types = count === undefined ? ['struct vax_arguments'] : [...longwords.map(() => 'longword'), 'quadword'];
  const float = floatResultOf(name);
  const plain = (type: string): string => `vax_call_library(${type}, ${target}, ${values.join(', ')})`;
  if (float) return `vax_results(recast(${float === 'float' ? 'longword' : 'quadword'}, ${float}, ${plain(float)}));`;
  if (isRoutine(name)) return `vax_results(${plain('quadword')});`;
  return `vax_call(${target}, ${list}, (longword, struct vax *, ${types.join(', ')}), ${values.join(', ')});`;
}

/** The library's JSB entry points that take their arguments in registers, each with the routine that does its work. */
const JSB_ENTRIES = new Map(
  Object.entries({
    LIB$ANALYZE_SDESC_R2: 'LIB$ANALYZE_SDESC R0 &R1 &R2',
    LIB$SCOPY_DXDX6: 'LIB$SCOPY_DXDX R0 R1',
    LIB$SCOPY_R_DX6: 'LIB$SCOPY_R_DX &R0 R1 R2',
    LIB$SFREE1_DD6: 'LIB$SFREE1_DD R0',
    LIB$SGET1_DD_R6: 'LIB$SGET1_DD &R0 R1',
    STR$ANALYZE_SDESC_R1: 'STR$ANALYZE_SDESC R0 &R0 &R1',
    STR$COPY_DX_R8: 'STR$COPY_DX R0 R1',
    STR$COPY_R_R8: 'STR$COPY_R R0 &R1 R2',
    STR$FREE1_DX_R4: 'STR$FREE1_DX R0',
    STR$GET1_DX_R4: 'STR$GET1_DX &R0 R1',
  }),
);

/** Undefined unless the symbol is one of those. */
export function libraryJsb(symbol: MacroSymbol | undefined, addresses: Addresses): string | undefined {
  const [name, ...registers] = JSB_ENTRIES.get(symbol?.name ?? '')?.split(' ') ?? [];
  if (!name) return undefined;
  const routine = `routine${addresses.external(new MacroSymbol(name))}`;
  const values = registers.map((register) => register.replace(/R(\d)/, 'copies[$1]'));
  const call = `longword status = ${routine}(${values}, VAX_END_OF_ARGUMENTS);`;
  if (!name.includes('ANALYZE')) return `longword copies[] = { R0, R1, R2 }; ${call} R0 = status;`;
  const results = name.startsWith('LIB')
    ? 'R0 = status, R1 = (word)copies[1], R2 = copies[2];'
    : 'R0 = (word)copies[0], R1 = copies[1];';
  return `longword copies[] = { R0, 0, 0 }; ${call} ${results}`;
}
