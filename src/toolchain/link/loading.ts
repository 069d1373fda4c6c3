/** The qualifiers and options that say how an image is loaded and started. */
import type { Command } from '../../cld/command.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { LINK } from '../../generated/messages/link.ts';
import { alignUp } from '../../image/elf/format.ts';
import type { Linkage } from './linkage.ts';

const RADIXES: Record<string, string> = { X: '0x', O: '0o', D: '' };
const HOST_PAGE = 4096;
/** The host maps nothing below the first, and compiled code takes addresses to be well below 2 GB. */
const BASES = { lowest: 0x10000, highest: 0x70000000 };

export interface Loading {
  readonly base: number | undefined;
  /** /NODEMAND_ZERO: the file holds even the data that starts as zeros. */
  readonly storesZeros: boolean;
  readonly flushesUnderflow: boolean;
}

/** Hexadecimal, unless it begins with %D or %O. */
export function parseAddress(given: string): number {
  const [, radix = 'X', digits] = /^(?:%([XOD]))?([\dA-F]+)$/.exec(given) ?? [];
  const address = Number(`${RADIXES[radix]}${digits}`);
  if (!(address < 2 ** 32)) throw CLI.NUMBER.at(given);
  return address;
}

/** Old options files give bases such as 0 or 512, which only a VAX could use; those are passed over. */
function baseOf(command: Command, { request, isShareable }: Linkage): number | undefined {
  const isUsable = (address: number): boolean => address >= BASES.lowest && address <= BASES.highest;
  const given = command.has('BASE_ADDRESS') ? command.value('BASE_ADDRESS') : undefined;
  const base = given === undefined ? request.base : parseAddress(given);
  if (given !== undefined && !isUsable(base ?? 0)) throw LINK.BASERANGE.with(given, BASES.lowest, BASES.highest);
  return base !== undefined && isUsable(base) && !isShareable ? base : undefined;
}

export function loadingOf(command: Command, linkage: Linkage, pageSize = HOST_PAGE): Loading {
  const base = baseOf(command, linkage);
  return {
    base: base && alignUp(base, pageSize),
    storesZeros: command.flag('DEMAND_ZERO') === false,
    flushesUnderflow: ['FAST', 'UNDERFLOW_TO_ZERO'].some((mode) => command.has(`FP_MODE.IEEE_FLOAT.${mode}`)),
  };
}

/** The header's bits for /THREADS_ENABLE, which without a keyword sets both. */
export function threadControls(command: Command): string[] | undefined {
  if (!command.has('THREADS_ENABLE')) return undefined;
  const all = ['MULTIPLE_KERNEL_THREADS', 'UPCALLS'];
  const named = all.filter((name) => command.has(`THREADS_ENABLE.${name}`));
  return named.length > 0 ? named : all;
}
