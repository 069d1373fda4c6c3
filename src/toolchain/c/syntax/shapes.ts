/** The character by which the grammar knows each token. */
import type { Token } from './lexer.ts';

const TOKENS: Record<string, string> = {
  S: 'typedef extern static auto register globalvalue inline __inline __inline__ __thread _Thread_local _Noreturn',
  Q: 'const volatile __const __volatile __volatile__ __restrict __restrict__',
  T: `void char short int long float double signed unsigned __signed__ _Bool _Complex __int128 __builtin_va_list
      __auto_type _Float32 _Float64 _Float128 _Float32x _Float64x`,
  U: 'struct union variant_struct variant_union',
  E: 'enum',
  A: '__attribute__ __attribute __asm__ __asm asm _Alignas',
  Y: 'typeof __typeof __typeof__',
  B: '_Generic __builtin_offsetof __builtin_va_arg __builtin_types_compatible_p',
  W: 'if while switch',
  D: 'do else',
  F: 'for',
  C: 'case',
  R: 'return',
  J: 'goto break continue',
  M: 'main_program MAIN_PROGRAM',
  v: 'va_dcl',
  z: 'sizeof _Alignof __alignof__',
  e: '...',
  i: '++ --',
  o: '/ % << >> < > <= >= == != ^ | && ||',
  '=': '= += -= *= /= %= <<= >>= &= ^= |=',
  '.': '. ->',
  '+': '+ -',
  '!': '! ~ __extension__',
};

const SHAPES = new Map(
  Object.entries(TOKENS).flatMap(([shape, texts]) => texts.split(/\s+/).map((text) => [text, shape] as const)),
);
const BY_KIND = { word: 'n', number: '0', character: '0', string: 's' };

export function shapeOf({ kind, text }: Token): string {
  return SHAPES.get(text) ?? (kind === 'symbol' ? (text[0] as string) : BY_KIND[kind]);
}
