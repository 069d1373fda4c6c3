import { DEBUG } from '../../generated/messages/debug.ts';

/** Why a command, qualifier or keyword of VMS's debugger is refused. */
const REASONS: readonly (readonly [names: RegExp, reason: string])[] = [
  [/SDA|ANALYZE/, 'it needs an OpenVMS system, or a dump of one'],
  [/PASSWORD/, "gdb's remote protocol has no password"],
  [/POP/, 'it needs DECwindows'],
  [/RELATED|TASK|PRIORITY|STATISTICS|TIME_SLICE|PTHREAD|USE_CLAUSE/, "it needs Ada's or DECthreads' own scheduler"],
  [
    /[DGH]_FLOAT|FREG|PACKED|PS[LW]|VECTOR|UNALIGNED|OPERANDS|JSB|SYNCHRONIZE|SEMANTIC/,
    'it needs VAX, Alpha or Itanium hardware',
  ],
  [/AST|ABLE$|HANDLER|SYSEMULATE/, "it needs OpenVMS's own delivery of ASTs and conditions"],
  [/LANGUAGE/, 'there are compilers for C, C++ and Fortran only'],
  [/PROCESS/, 'displays follow the visible process'],
  [/SUFFIX/, "here it goes after a display's name"],
  [/LSEDIT/, 'the editors are EDT and TPU'],
];

export function refusal(name: string) {
  const [, reason = 'it has no counterpart on this host'] = REASONS.find(([names]) => names.test(name)) ?? [];
  return DEBUG.UNSUPPORTED.with(name, reason);
}

/** An address as the debugger shows it. */
export function hexAddress(address: number | bigint): string {
  return BigInt.asUintN(64, BigInt(address)).toString(16).toUpperCase().padStart(16, '0');
}
