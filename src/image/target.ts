/** What a program is built for. The logical name DCL$TARGET chooses; an object or image says which by its ELF class. */
import { TOOL } from '../generated/messages/tool.ts';
import type { Process } from '../process/process.ts';
import { upcase } from '../system/bytes.ts';
import { host } from '../system/host.ts';

export interface Target {
  readonly name: 'HOST' | 'VMS';
  /** In bytes, of a pointer and of C's `long`. */
  readonly addressSize: 4 | 8;
  /** ELF's number for the processor. */
  readonly machine: number;
  /** For each of the host's compilers, whether it compiles, assembles or links. */
  readonly options: readonly string[];
}

export const HOST_TARGET: Target = {
  name: 'HOST',
  addressSize: 8,
  machine: host.arch === 'arm64' ? 183 : 62,
  options: [],
};

/** The x87 would keep more digits than a float or a double has, so arithmetic uses SSE, as it does on the host. */
export const VMS_TARGET: Target = {
  name: 'VMS',
  addressSize: 4,
  machine: 3,
  options: ['-m32', '-msse2', '-mfpmath=sse'],
};

/** Those that this host can build and run. */
export const TARGETS: readonly Target[] = host.arch === 'x64' ? [HOST_TARGET, VMS_TARGET] : [HOST_TARGET];

export function currentTarget({ logicals }: Process): Target {
  const given = logicals.translate('DCL$TARGET')?.logical.equivalences[0]?.text ?? HOST_TARGET.name;
  const target = TARGETS.find(({ name }) => name === upcase(given));
  if (target) return target;
  throw upcase(given) === VMS_TARGET.name ? TOOL.NOTX86.with(host.arch) : TOOL.BADTARGET.with(given);
}
