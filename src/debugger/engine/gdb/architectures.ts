/** The processors that a program may be for. */
import { host } from '../../../system/host.ts';

export interface Architecture {
  readonly addressSize: number;
  readonly registers: readonly string[];
  /** How /proc shows a `read` of descriptor 0. */
  readonly readingInput: string;
  /** Where a thread's number is in what a pthread_t points at. */
  readonly threadIdOffset: number;
  /** The one in which Linux keeps the number of a system call that is to be restarted. */
  readonly restartRegister?: string;
}

const numbered = (prefix: string, first: number, last: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, index) => `${prefix}${first + index}`);

const X86_64: Architecture = {
  addressSize: 8,
  registers: ['RAX', 'RBX', 'RCX', 'RDX', 'RSI', 'RDI', 'RBP', 'RSP', ...numbered('R', 8, 15), 'RIP', 'EFLAGS'],
  readingInput: '0 0x0 ',
  threadIdOffset: 720,
  restartRegister: 'orig_rax',
};

const I386: Architecture = {
  addressSize: 4,
  registers: ['EAX', 'EBX', 'ECX', 'EDX', 'ESI', 'EDI', 'EBP', 'ESP', 'EIP', 'EFLAGS'],
  readingInput: '3 0x0 ',
  threadIdOffset: 104,
  restartRegister: 'orig_eax',
};

const ARM64: Architecture = {
  addressSize: 8,
  registers: [...numbered('X', 0, 30), 'CPSR'],
  readingInput: '63 0x0 ',
  threadIdOffset: 208,
};

export const HOST_ARCHITECTURE = host.arch === 'x64' ? X86_64 : ARM64;

/** From gdb's name for it. */
export function architectureNamed(name: string): Architecture {
  if (name.startsWith('i386')) return name.includes('x86-64') ? X86_64 : I386;
  return ARM64;
}
