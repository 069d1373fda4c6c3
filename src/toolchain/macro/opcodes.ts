/**
 * The instructions, and the C that does each one's work. Their operands are in the variables o1, o2 and so on, which are
 * read before the work and written after it. The C's macros are in src/services/syslib/services/macro/vax.h.
 */
import { Fault } from './faults.ts';

export interface Specifier {
  /** Read, write, modify, address, branch; or the base of a field, which `V` changes. */
  readonly access: 'r' | 'w' | 'm' | 'a' | 'b' | 'v';
  readonly changesField?: boolean;
  readonly type: string;
  readonly size: number;
}

export type Flow = 'jump' | 'case' | 'call' | 'subroutine' | 'ret' | 'rsb';

export interface Opcode {
  readonly name: string;
  readonly specifiers: readonly Specifier[];
  readonly work: string;
  /** When its branch is taken. */
  readonly condition?: string | undefined;
  readonly flow?: Flow | undefined;
}

const SIZES: Record<string, number> = { b: 1, w: 2, l: 4, q: 8, o: 16, f: 4, d: 8, g: 8, h: 16 };
const PRIVILEGED = /^(HALT|M[TF]PR|REI|(LD|SV)PCTX|CHM[KESU]|BUG[WL]|XFC|EVAX_M[TF]PR_\w+)$/;
const UNSUPPORTED =
  /^((ADD|SUB)P[46]|(MUL|DIV|MOV|ASH)P|CMPP[34]|CVT(P[LST]|[LST]P|R?H.|.H)|EDITPC|(POLY|EMOD)[FDGH]|(ADD|SUB|MUL|DIV)H[23]?|(ACB|CMP|MNEG|TST)H|EVAX_\w+)$/;

export const OPCODES = new Map<string, Opcode>();

/** `operands` are as in DEC's tables: `rl` is a longword that is read. */
function define(names: string, operands: string, work: string, condition?: string, flow?: Flow): void {
  const specifiers = (operands.match(/\w\w/g) ?? []).map(([access = '', type = '']) => ({
    access: access.toLowerCase() as Specifier['access'],
    changesField: access === 'V',
    type,
    size: SIZES[type] as number,
  }));
  for (const name of names.toUpperCase().split(' ')) OPCODES.set(name, { name, specifiers, work, condition, flow });
}

/** The forms with two operands and with three. */
function defineBinary(name: string, type: string, operation: string): void {
  define(`${name}${type} ${name}${type}2`, `r${type} m${type}`, `${operation}(o2, o2, o1);`);
  define(`${name}${type}3`, `r${type} r${type} w${type}`, `${operation}(o3, o2, o1);`);
}

for (const t of 'bwl') {
  for (const name of ['add', 'sub', 'mul', 'div', 'bis', 'bic', 'xor']) defineBinary(name, t, `vax_${name}`);
  define(`inc${t}`, `m${t}`, 'vax_add(o1, o1, 1);');
  define(`dec${t}`, `m${t}`, 'vax_sub(o1, o1, 1);');
  define(`mneg${t}`, `r${t} w${t}`, 'vax_sub(o2, 0, o1);');
  define(`mcom${t}`, `r${t} w${t}`, 'vax_move(o2, ~o1);');
  define(`cmp${t}`, `r${t} r${t}`, 'vax_compare(o1, o2);');
  define(`tst${t}`, `r${t}`, 'vax_compare(o1, 0);');
  define(`bit${t}`, `r${t} r${t}`, 'vax_move(o1, o1 & o2);');
  define(`case${t}`, `r${t} r${t} r${t}`, 'o1 -= o2; vax_compare(o1, o3);', undefined, 'case');
  const isWithin = 'signed_of(o2) < 0 ? signed_of(o3) >= signed_of(o1) : signed_of(o3) <= signed_of(o1)';
  define(`acb${t}`, `r${t} r${t} m${t} bw`, 'vax_step(o3, signed_of(o2));', isWithin);
  for (const to of 'bwl'.replace(t, '')) define(`cvt${t}${to}`, `r${t} w${to}`, 'vax_convert(o2, signed_of(o1));');
}
for (const t of 'bwlq') {
  define(`mov${t}`, `r${t} w${t}`, 'vax_move(o2, o1);');
  define(`clr${t}`, `w${t}`, 'vax_move(o1, 0);');
}
for (const [from, to] of ['bw', 'bl', 'wl']) define(`movz${from}${to}`, `r${from} w${to}`, 'vax_move(o2, o1);');
for (const t of 'bwlqofdgh') {
  define(`mova${t}`, `a${t} wl`, 'vax_move(o2, o1);');
  define(`pusha${t}`, `a${t}`, 'vax_move(o1, o1); vax_push(o1);');
}
for (const t of 'fdg') {
  for (const name of ['add', 'sub', 'mul', 'div']) defineBinary(name, t, `vax_float_${name}`);
  define(`mov${t}`, `r${t} w${t}`, 'vax_move(o2, o1);');
  define(`clr${t}`, `w${t}`, 'vax_move(o1, 0);');
  define(`mneg${t}`, `r${t} w${t}`, 'vax_float_sub(o2, 0, o1);');
  define(`cmp${t}`, `r${t} r${t}`, 'vax_codes(o1 < o2, o1 == o2, 0, 0);');
  define(`tst${t}`, `r${t}`, 'vax_float(o1, o1);');
  define(`acb${t}`, `r${t} r${t} m${t} bw`, 'vax_move(o3, o3 + o2);', 'o2 < 0 ? o3 >= o1 : o3 <= o1');
  define(`cvtr${t}l`, `r${t} wl`, 'vax_convert(o2, (long long)(o1 + (o1 < 0 ? -0.5 : 0.5)));');
  for (const other of 'fdg'.replace(t, '')) define(`cvt${t}${other}`, `r${t} w${other}`, 'vax_float(o2, o1);');
  for (const whole of 'bwl') {
    define(`cvt${whole}${t}`, `r${whole} w${t}`, 'vax_float(o2, signed_of(o1));');
    define(`cvt${t}${whole}`, `r${t} w${whole}`, 'vax_convert(o2, (long long)o1);');
  }
}

define('movo movh', 'ro wo', 'o2 = o1; vax_codes((int)o1.part[3] < 0, vax_is_zero(o1), 0, c);');
define('clro clrh', 'wo', 'o1 = (octaword){ 0 }; vax_codes(0, 1, 0, c);');
define('pushl', 'rl', 'vax_move(o1, o1); vax_push(o1);');
define('pushr', 'rw', 'vax_push_registers(o1);');
define('popr', 'rw', 'vax_pop_registers(o1);');
define('adawi', 'rw mw', 'vax_add(o2, o2, o1);');
define('adwc', 'rl ml', 'vax_with_carry(o2, +, o1);');
define('sbwc', 'rl ml', 'vax_with_carry(o2, -, o1);');
define('ashl', 'rb rl wl', 'vax_shift(o3, o2, signed_of(o1));');
define('ashq', 'rb rq wq', 'vax_shift(o3, o2, signed_of(o1));');
define('rotl', 'rb rl wl', 'vax_move(o3, o2 << (o1 & 31) | o2 >> (-o1 & 31));');
define('emul', 'rl rl rl wq', 'vax_convert(o4, (long long)(int)o1 * (int)o2 + (int)o3);');
define('ediv', 'rl rq wl wl', 'vax_ediv(o3, o4, o2, o1);');
define('index', 'rl rl rl rl rl wl', 'vax_check_subscript(o1, o2, o3); vax_convert(o6, (int)((o5 + o1) * o4));');
define('movpsl', 'wl', 'o1 = VAX_USER_MODE | vax_psw();');
define('bispsw', 'rw', 'vax_set_psw(vax_psw() | o1);');
define('bicpsw', 'rw', 'vax_set_psw(vax_psw() & ~o1);');
define('nop evax_mb evax_imb evax_trapb', '', '');
define('bpt', '', 'vax_signal(VAX_BREAK);');
define('prober', 'rb rw ab', 'vax_codes(0, !dcl$vax_probe(o3, o2, 0), 0, c);');
define('probew', 'rb rw ab', 'vax_codes(0, !dcl$vax_probe(o3, o2, 1), 0, c);');

define('extv', 'rl rb vb wl', 'vax_move(o4, vax_signed_field(o3, o1, o2));');
define('extzv', 'rl rb vb wl', 'vax_move(o4, vax_field(o3, o1, o2));');
define('cmpv', 'rl rb vb rl', 'longword field = vax_signed_field(o3, o1, o2); vax_compare(field, o4);');
define('cmpzv', 'rl rb vb rl', 'longword field = vax_field(o3, o1, o2); vax_compare(field, o4);');
define('insv', 'rl rl rb Vb', 'vax_insert(o4, o2, o3, o1);');
define('ffs', 'rl rb vb wl', 'vax_find(o4, vax_field(o3, o1, o2), o1, o2);');
define('ffc', 'rl rb vb wl', 'vax_find(o4, ~vax_field(o3, o1, o2) & vax_mask(o2), o1, o2);');

define('insque', 'ab ab', 'vax_set_psw(dcl$vax_insque(o1, o2));');
define('remque', 'ab wl', 'o2 = o1; vax_set_psw(dcl$vax_remque(o1));');
for (const [end, letter] of [...'ht'].entries()) {
  define(`insq${letter}i`, 'ab aq', `vax_set_psw(dcl$vax_insqi(o1, o2, ${end}));`);
  define(`remq${letter}i`, 'aq wl', `vax_set_psw(dcl$vax_remqi(o1, &o2, ${end}));`);
}

define('movc3', 'rw ab ab', 'vax_string(6, movc, o1, o2, 0, o1, o3);');
define('movc5', 'rw ab rb rw ab', 'vax_string(6, movc, o1, o2, o3, o4, o5);');
define('movtc', 'rw ab rb ab rw ab', 'vax_string(6, movtc, o1, o2, o3, o4, o5, o6, 0);');
define('movtuc', 'rw ab rb ab rw ab', 'vax_string(6, movtc, o1, o2, o3, o4, o5, o6, 1);');
define('cmpc3', 'rw ab ab', 'vax_string(4, cmpc, o1, o2, 0, o1, o3);');
define('cmpc5', 'rw ab rb rw ab', 'vax_string(4, cmpc, o1, o2, o3, o4, o5);');
define('locc', 'rb rw ab', 'vax_string(2, locc, o1, o2, o3, 1);');
define('skpc', 'rb rw ab', 'vax_string(2, locc, o1, o2, o3, 0);');
define('scanc', 'rw ab ab rb', 'vax_string(4, scanc, o1, o2, o3, o4, 1);');
define('spanc', 'rw ab ab rb', 'vax_string(4, scanc, o1, o2, o3, o4, 0);');
define('matchc', 'rw ab rw ab', 'vax_string(4, matchc, o1, o2, o3, o4);');
define('crc', 'ab rl rw ab', 'vax_string(4, crc, o1, o2, o3, o4);');

for (const [taken, opposite, condition] of [
  ['beql beqlu', 'bneq bnequ', 'z'],
  ['blss', 'bgeq', 'n'],
  ['bleq', 'bgtr', '(n | z)'],
  ['blssu bcs', 'bgequ bcc', 'c'],
  ['blequ', 'bgtru', '(c | z)'],
  ['bvs', 'bvc', 'v'],
] as const) {
  define(taken, 'bb', '', condition);
  define(opposite, 'bb', '', `!${condition}`);
}
for (const [state, condition] of Object.entries({ s: 'bit', c: '!bit' })) {
  const read = 'int bit = vax_bit(o2, o1);';
  define(`blb${state}`, 'rl bb', 'int bit = o1 & 1;', condition);
  define(`bb${state}`, 'rl vb bb', read, condition);
  define(`bb${state}s`, 'rl Vb bb', `${read} vax_insert(o2, o1, 1, 1);`, condition);
  define(`bb${state}c`, 'rl Vb bb', `${read} vax_insert(o2, o1, 1, 0);`, condition);
  define(`bb${state}${state}i`, 'rl Vb bb', `int bit = vax_swap_bit(o2, o1, ${state === 's' ? 1 : 0});`, condition);
}
define('aoblss', 'rl ml bb', 'vax_step(o2, 1);', '(int)o2 < (int)o1');
define('aobleq', 'rl ml bb', 'vax_step(o2, 1);', '(int)o2 <= (int)o1');
define('sobgtr', 'ml bb', 'vax_step(o1, -1);', '(int)o1 > 0');
define('sobgeq', 'ml bb', 'vax_step(o1, -1);', '(int)o1 >= 0');

for (const [flow, rows] of Object.entries({
  jump: { brb: 'bb', brw: 'bw', jmp: 'ab' },
  subroutine: { bsbb: 'bb', bsbw: 'bw', jsb: 'ab' },
  call: { calls: 'rl ab', callg: 'ab ab' },
  ret: { ret: '' },
  rsb: { rsb: '' },
})) {
  for (const [name, operands] of Object.entries(rows)) define(name, operands, '', undefined, flow as Flow);
}

export function findOpcode(name: string): Opcode | undefined {
  return OPCODES.get(name);
}

/** For an instruction that exists, but that has no meaning here. */
export function refusalOf(name: string): Fault | undefined {
  if (PRIVILEGED.test(name)) return new Fault('PRIVINSTR', name);
  return UNSUPPORTED.test(name) ? new Fault('UNSUPINSTR', name) : undefined;
}
