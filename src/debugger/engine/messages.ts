import { DEBUG } from '../../generated/messages/debug.ts';

/** Why a command, qualifier or keyword of VMS's debugger is refused. */
const REASONS: readonly (readonly [names: RegExp, reason: string])[] = [
  [/REBOOT|%NODE_NAME|PASSWORD|IMAGE_PATH|SDA|ANALYZE/, 'it needs an OpenVMS system, or a dump of one'],
  [/START|HEAP_ANALYZER|MONITOR|SEPARATE|POP/, 'it needs DECwindows'],
  [
    /\bEVENT|RELATED|TASK|HOLD|PRIORITY|STATISTICS|TIME_SLICE|PTHREAD|USE_CLAUSE/,
    'it needs the Ada or POSIX Threads event facility',
  ],
  [
    /[DGH]_FLOAT|FREG|PACKED|PS[LW]|VECTOR|UNALIGNED|OPERANDS|JSB|SYNCHRONIZE|SEMANTIC/,
    'it needs VAX, Alpha or Itanium hardware',
  ],
  [/EXIT_HANDLERS/, "the host's C library keeps its list to itself"],
  [/AST|ABLE$|HANDLER|SYSEMULATE/, "it needs OpenVMS's own delivery of ASTs and conditions"],
  [/PROCESS|SUFFIX|ACTIVATING|NOWAIT|NEW|^DO$/, 'a session has one process'],
  [/LANGUAGE/, 'there are compilers for C, C++ and Fortran only'],
  [/LSEDIT/, 'the editors are EDT and TPU'],
  [/ABORT_KEY/, 'the host interrupts a running program with Ctrl/C only'],
];

export function refusal(name: string) {
  const [, reason = 'it has no counterpart on this host'] = REASONS.find(([names]) => names.test(name)) ?? [];
  return DEBUG.UNSUPPORTED.with(name, reason);
}

/** An address as the debugger shows it. */
export function hexAddress(address: number | bigint): string {
  return BigInt.asUintN(64, BigInt(address)).toString(16).toUpperCase().padStart(16, '0');
}
