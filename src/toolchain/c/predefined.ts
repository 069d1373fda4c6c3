/** The macros by which a program learns what compiles it, and for which system. Under the HOST target they are gcc's. */
import { architecture } from '../../process/information/system-items.ts';
import type { Unit } from '../compile/unit.ts';

const SYSTEM = 'VMS vms __VMS __vms __VMS_VER=80400022 __CRTL_VER=80400000 __32BITS';
const VERSIONS = ['__VMS_VERSION', '__vms_version', 'VMS_VERSION', 'vms_version'].map((name) => `${name}="V8.4    "`);
const FLOATING = '__IEEE_FLOAT __D_FLOAT=0 __G_FLOAT=0 __X_FLOAT=0 CC$gfloat=0';
const COMPILERS = { C: '__DECC __DECC_VER=70390010', 'C++': '__DECCXX __DECCXX_VER=70390009' };
const VAX_C = '__DECC_MODE_VAXC VAXC vaxc __VAXC __vaxc VAX11C vax11c __VAX11C __vax11c';
const PROCESSORS: Record<string, string> = {
  Alpha: '__ALPHA __alpha __Alpha_AXP',
  IA64: '__ia64',
  x86_64: '__x86_64',
};
const HOST_SYSTEM = 'linux __linux __linux__ __gnu_linux__ unix __unix __unix__ i386 __i386 __ELF__';

const NEEDED_BY_HEADERS = new Set(['__GNUC__', '__GNUC_MINOR__', '__GNUG__', '__i386__', '__GLIBC__']);

export function hiddenMacros({ target }: Unit): ReadonlySet<string> {
  return target.name === 'VMS' ? NEEDED_BY_HEADERS : new Set();
}

export function predefinedMacros(unit: Unit, language: 'C' | 'C++', isVaxC: boolean): string[] {
  if (unit.target.name !== 'VMS') return [];
  const pointerSize = `__INITIAL_POINTER_SIZE=${unit.has('POINTER_SIZE') ? 32 : 0}`;
  const mode = isVaxC ? VAX_C : '__DECC_MODE_RELAXED';
  const processor = PROCESSORS[architecture(unit.process).name];
  const macros = [SYSTEM, FLOATING, COMPILERS[language], mode, processor, pointerSize].join(' ').split(' ');
  return [...HOST_SYSTEM.split(' ').map((name) => `-U${name}`), ...[...macros, ...VERSIONS].map((text) => `-D${text}`)];
}
