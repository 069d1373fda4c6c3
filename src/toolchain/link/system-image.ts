/**
 * LINK/SYSTEM: an image for a bare machine, of the program's own modules alone. One for the VMS target begins with a
 * Multiboot header, so `qemu-system-i386 -kernel` and GRUB can boot it.
 */

import { readFileSync } from 'node:fs';
import type { Command } from '../../cld/command.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { LINK } from '../../generated/messages/link.ts';
import type { Scratch } from '../../process/host/scratch.ts';
import { askTool, runTool } from '../../process/host/tools.ts';
import type { Process } from '../../process/process.ts';
import { writeOutput } from '../../utility/whole-files.ts';
import { complaintsIn, modulePaths } from './host-link.ts';
import type { Linkage } from './linkage.ts';
import { parseAddress } from './loading.ts';

const DEFAULT_BASE = 0x8000_0000;
const PAGE = 4096;

/** The header gives the addresses itself, so that it serves a flat image too. Compiled code needs SSE turned on. */
const BOOTSTRAP = `
    .section .boot, "ax"
header:
    .long 0x1BADB002, 0x10000, -(0x1BADB002 + 0x10000), header, header, dcl$stored_end, dcl$end, dcl$boot
    .globl dcl$boot
dcl$boot:
    mov $stack_top, %esp
    mov %cr4, %eax
    or $0x600, %eax
    mov %eax, %cr4
    call main
halted:
    hlt
    jmp halted
    .bss
    .balign 16
    .skip 65536
stack_top:
`;

function baseAddress(command: Command): number {
  const given = command.value('SYSTEM');
  if (given === undefined) return DEFAULT_BASE;
  const base = parseAddress(given);
  return command.has('HEADER') ? Math.ceil(base / PAGE) * PAGE : base;
}

/** One segment, so that the file is what memory holds. */
function scriptFor(base: number): string {
  return `SECTIONS {
    . = ${base};
    .text : { *(.boot) *(.text*) }
    .data : { *(.rodata*) *(.data*) *(.got*) dcl$stored_end = .; }
    .bss : { *(.bss*) *(COMMON) dcl$end = .; }
    /DISCARD/ : { *(.note*) *(.eh_frame*) *(.comment) }
  }`;
}

export async function writeSystemImage(
  command: Command,
  process: Process,
  { modules, target }: Linkage,
  names: { readonly image: FileName | undefined; readonly symbols: FileName | undefined },
  scratch: Scratch,
): Promise<void> {
  const refused = ['SHAREABLE', 'MAP', 'SYMBOL_TABLE'].find((qualifier) => command.has(qualifier));
  if (refused) throw CLI.UNSUPQUAL.with(`/${refused} with /SYSTEM`);
  // STARLET's modules need the host beneath them.
  const paths = modulePaths(
    modules.filter(({ object }) => !object.name.startsWith('DCL$')),
    scratch,
  );
  const start = target.name === 'VMS' ? ['-e', 'dcl$boot', scratch.write('s', BOOTSTRAP)] : ['-e', 'main'];
  const linked = scratch.path('elf');
  const script = scratch.write('ld', scriptFor(baseAddress(command)));
  const options = ['-nostdlib', '-static', '-Wl,-N,--no-relax,--build-id=none', '-T', script, '-o', linked];
  const { succeeded, errors } = await runTool(process, 'gcc', [
    ...target.options,
    ...options,
    ...start,
    ...paths.keys(),
    '-lgcc',
  ]);
  if (!succeeded) throw LINK.HOSTLINK.with(complaintsIn(errors, paths)).because(LINK.NOIMGFIL);
  const write = async (name: FileName | undefined, conversion: readonly string[]): Promise<void> => {
    if (!name) return;
    const path = scratch.path('out');
    await askTool(process, 'objcopy', [...conversion, linked, path]);
    writeOutput(process, name, readFileSync(path), LINK.OPENOUT);
  };
  await write(names.symbols, ['--only-keep-debug']);
  await write(names.image, command.has('HEADER') ? [] : ['-O', 'binary']);
}
