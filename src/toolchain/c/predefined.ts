/** The macros by which a program learns what compiles it, and for which system. */
import type { Unit } from '../compile/unit.ts';

const VERSION = 80400022;
const SYSTEM = [
  'VMS',
  'vms',
  '__VMS',
  '__vms',
  `__VMS_VER=${VERSION}`,
  `__CRTL_VER=80400000`,
  '__VMS_VERSION="V8.4    "',
];
const COMPILERS = { C: ['__DECC', '__DECC_VER=70390010'], 'C++': ['__DECCXX', '__DECCXX_VER=70390009'] };
const HOST_SYSTEM = ['linux', '__linux', '__linux__', '__gnu_linux__', 'unix', '__unix', '__unix__', 'i386'];

export function predefinedMacros(unit: Unit, language: 'C' | 'C++'): string[] {
  if (unit.target.name !== 'VMS') return [];
  return [...HOST_SYSTEM.map((name) => `-U${name}`), ...[...SYSTEM, ...COMPILERS[language]].map((text) => `-D${text}`)];
}
