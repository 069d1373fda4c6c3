/** The host's run-time libraries, which stand where VMS has IMAGELIB.OLB. Each is read when a name is first sought in it. */

import { readFileSync } from 'node:fs';
import { fileStatus } from '../../files/status.ts';
import { TOOL } from '../../generated/messages/tool.ts';
import { isArchive, isNativeElf, targetOf } from '../../image/elf/identify.ts';
import { Elf } from '../../image/elf/reader.ts';
import { inspectImage } from '../../image/header.ts';
import type { Target } from '../../image/target.ts';
import { askTool } from '../../process/host/tools.ts';
import type { Process } from '../../process/process.ts';
import { upcase } from '../../system/bytes.ts';
import { native } from '../../system/host.ts';
import { decodeArchive } from '../library/archive.ts';

/** The VMS image that each stands for, its file, and what tells gcc to link it. */
const LIBRARIES = [
  ['DECC$SHR', 'libc.so.6', '-lc'],
  ['DPML$SHR', 'libm.so.6', '-lm'],
  ['DECC$SHR', 'libc_nonshared.a', '-lc'],
  ['LIBOTS', 'libgcc_s.so.1', '-lgcc_s'],
  ['DEC$FORRTL', 'libgfortran.so', '-lgfortran'],
  ['LIBCXXSTD', 'libstdc++.so', '-lstdc++'],
  ['LIBOTS', 'libgcc.a', '-lgcc'],
  ['DPML$SHR', 'libmvec.so.1', '-lm'],
  ['DPML$SHR', 'libquadmath.so', '-lquadmath'],
  ['PTHREAD$RTL', 'libpthread.so.0', '-lpthread'],
  ['DECC$SHR', 'libdl.so.2', '-ldl'],
  ['DECC$SHR', 'librt.so.1', '-lrt'],
] as const;

/** What the host's linker, loader and start-up files define. */
const BUILT_IN =
  /^(_GLOBAL_OFFSET_TABLE_|_DYNAMIC|__dso_handle|___?tls_get_addr|__stack_chk_guard|__executable_start|__bss_start|_?(end|edata|etext)|__(start|stop|real)_\w+)$/;

/** Files of SYS$LIBRARY and SYS$SHARE whose routines are in those libraries, or in STARLET. */
const VMS_LIBRARIES =
  /^(VAXCRTL[GDTX]*|VAXC2DECC|VAXCG2DECC|DECC\$(SHR|CRTL)|DECCRTL|LIBRTL2?|LIBOTS|(VM|UVM|M)THRTL|DPML\$SHR|(DEC\$)?FORRTL|STARLET|IMAGELIB|(UCX|TCPIP)\$IPC(_SHR)?|TCPIP\$LIB|PTHREAD\$RTL|CMA\$\w+|LIBCXXSTD)$/;

/** The host's libraries for the images of DECwindows. */
const WINDOW_LIBRARIES = [
  [/^DECW\$XLIBSHR/, 'libX11.so'],
  [/^DECW\$XEXTLIBSHR/, 'libXext.so'],
  [/^DECW\$XTL?I?B?SHR/, 'libXt.so'],
  [/^DECW\$XMLIBSHR/, 'libXm.so'],
  [/^DECW\$XMULIBSHR/, 'libXmu.so'],
] as const;

export function isSystemLibrary(name: string): boolean {
  return VMS_LIBRARIES.test(upcase(name));
}

export function isBuiltIn(name: string): boolean {
  return BUILT_IN.test(name);
}

export class SystemLibrary {
  readonly kind = 'system';
  private names: Set<string> | undefined;
  private folded: Map<string, string> | undefined;

  constructor(
    readonly name: string,
    readonly path: string,
    readonly option: string,
  ) {}

  has(name: string): boolean {
    return this.symbols().has(name);
  }

  /** Its own spelling of a name. */
  spell(name: string): string | undefined {
    this.folded ??= new Map([...this.symbols()].map((each) => [upcase(each), each]));
    return this.folded.get(upcase(name));
  }

  private symbols(): Set<string> {
    if (!this.names) {
      const bytes = readFileSync(native(this.path));
      const members = isArchive(bytes) ? decodeArchive(bytes).members : [];
      const exports = isNativeElf(bytes) ? new Elf(bytes).exports() : [];
      this.names = new Set([...members.flatMap(({ symbols }) => symbols), ...exports.map(({ name }) => name)]);
    }
    return this.names;
  }
}

export class SystemLibraries {
  private static readonly known = new Map<Target, SystemLibraries>();
  private readonly libraries: SystemLibrary[];

  private constructor(
    private readonly folders: readonly string[],
    private readonly target: Target,
  ) {
    this.libraries = LIBRARIES.flatMap(([name, file, option]) => {
      const path = this.locate(file);
      return path ? new SystemLibrary(name, path, option) : [];
    });
  }

  static async open(process: Process, target: Target): Promise<SystemLibraries> {
    const known = SystemLibraries.known.get(target);
    if (known) return known;
    const answer = await askTool(process, 'gcc', [...target.options, '-print-search-dirs']);
    const opened = new SystemLibraries(/^libraries: =(.*)/m.exec(answer)?.[1]?.split(':') ?? [], target);
    if (target.name === 'VMS' && !opened.locate('libc.so.6')) throw TOOL.NOMULTILIB.with('libc.so.6', 'gcc-multilib');
    SystemLibraries.known.set(target, opened);
    return opened;
  }

  find(name: string): SystemLibrary | undefined {
    return this.libraries.find((library) => library.has(name));
  }

  findInAnyCase(name: string): SystemLibrary | undefined {
    return this.libraries.find((library) => library.spell(name));
  }

  /** The host's file for an image such as DECW$XLIBSHR, if it is installed. */
  counterpart(name: string): string | undefined {
    const file = WINDOW_LIBRARIES.find(([pattern]) => pattern.test(upcase(name)))?.[1];
    return file && this.locate(file);
  }

  /** gcc lists the target's own folders first, and then those of the host's word size. */
  private locate(file: string): string | undefined {
    const suits = (path: string): boolean =>
      this.target.name === 'HOST' || file.endsWith('.a') || targetOf(inspectImage(path).start) === this.target;
    return this.folders.map((folder) => folder + file).find((path) => fileStatus(path) && suits(path));
  }
}
