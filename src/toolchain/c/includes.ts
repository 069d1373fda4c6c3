/**
 * Finds a C unit's include files as DEC C does: through logical names, in text libraries, and without regard to case.
 *
 * gcc can do none of that, so the include lines are followed here first. Nearly always gcc would find the same files
 * and can read them, and it is then given the source itself. Otherwise it gets copies, in which the include lines name
 * one another by full path and a line marker keeps the name of each original.
 */

import { resolve } from 'node:path';
import type { FileEntry } from '../../files/entry.ts';
import { DISK, hostDirectory } from '../../files/names/spec.ts';
import { fileStatus } from '../../files/status.ts';
import type { Scratch } from '../../process/host/scratch.ts';
import type { TextLibrary } from '../../rms/library.ts';
import { lowercase } from '../../system/bytes.ts';
import { findIncluded, findModule, lineMarker, pathOf, readIncluded, type Source, standIn } from '../compile/source.ts';
import { asVmsPath, type Unit } from '../compile/unit.ts';
import { SHIPPED_LIBRARY } from '../starlet.ts';
import { rewriteDialect } from './dialect.ts';
import { routineMacros, shieldDeclarations } from './routine-calls.ts';
import { rewriteVarargs } from './varargs.ts';

const INCLUDE = /^([ \t\f]*#[ \t]*include)[ \t]*(?:"([^"\n]+)"|<([^>\n]+)>|(?<=[ \t])([\w$]+)(?![\w$(]))/gm;
const SYSTEM_PLACE = /^(?:sys\$library|sys\$share|decc\$library_include|sys):/i;

/** DEC C keeps all its headers in one library, so programs name these without their folders. */
const HOST_HEADERS: Record<string, string> = {
  'file.h': 'fcntl.h',
  'if.h': 'net/if.h',
  'in.h': 'netinet/in.h',
  'inet.h': 'arpa/inet.h',
  'ioctl.h': 'sys/ioctl.h',
  'mman.h': 'sys/mman.h',
  'perror.h': 'errno.h',
  'processes.h': 'unistd.h',
  'resource.h': 'sys/resource.h',
  'socket.h': 'sys/socket.h',
  'stat.h': 'sys/stat.h',
  'tcp.h': 'netinet/tcp.h',
  'timeb.h': 'sys/timeb.h',
  'times.h': 'sys/times.h',
  'types.h': 'sys/types.h',
  'uio.h': 'sys/uio.h',
  'unixlib.h': 'unistd.h',
  'utsname.h': 'sys/utsname.h',
};
/** These come with the compiler, and are not in /usr/include. */
const COMPILER_HEADERS = ['float.h', 'stdarg.h', 'stddef.h'];

interface Copy {
  readonly source: Source;
  readonly path: string;
  text: string;
}

export class IncludeTree {
  readonly macros = new Map<string, string>();
  /** By host path, or by name for a library's module. */
  private readonly copies = new Map<string, Copy>();
  private readonly quotedFolders: string[];
  private readonly angledFolders: string[];
  private readonly libraries: TextLibrary[];
  private readonly nesting: string;
  private needsCopies: boolean;

  constructor(
    private readonly unit: Unit,
    private readonly sources: readonly [Source, ...Source[]],
    private readonly scratch: Scratch,
  ) {
    const defined = (...names: string[]): string[] =>
      unit.folders(names.filter((name) => unit.process.logicals.translate(name)).map((name) => `${name}:`));
    const given = unit.folders(unit.values('INCLUDE_DIRECTORY'));
    this.nesting = unit.value('NESTED_INCLUDE_DIRECTORY') ?? 'INCLUDE_FILE';
    const primary = this.nesting === 'NONE' ? [] : sources.flatMap(({ entry }) => entry?.folder.path ?? []);
    const user = defined('DECC$USER_INCLUDE', 'C$INCLUDE');
    const system = defined('DECC$SYSTEM_INCLUDE', 'VAXC$INCLUDE', 'DECC$LIBRARY_INCLUDE', 'SYS$LIBRARY');
    this.angledFolders = [...new Set([...given, ...system])].filter((folder) => folder !== SHIPPED_LIBRARY);
    this.quotedFolders = [...new Set([...primary, ...given, ...defined('SYS$DISK'), ...user])];
    this.libraries = unit.libraries('DECC$TEXT_LIBRARY');
    const [first, second] = sources;
    // Node can pass only UTF-8 as an argument.
    const isPlain = first.isClean && !second && !unit.has('FIRST_INCLUDE') && /^[ -~]*$/.test(pathOf(first));
    this.needsCopies = !isPlain || this.nesting !== 'INCLUDE_FILE';
  }

  private get searchOptions(): string[] {
    return [
      ...this.quotedFolders.flatMap((folder) => ['-iquote', folder]),
      ...this.angledFolders.flatMap((folder) => ['-I', folder]),
      ...['-isystem', SHIPPED_LIBRARY],
    ];
  }

  get included(): Source[] {
    return [...this.copies.values()].map(({ source }) => source).filter((source) => !this.sources.includes(source));
  }

  /** Follows the include lines, and gives gcc's options for finding files, ending with the file to compile. */
  prepare(): string[] {
    const { unit, sources, scratch } = this;
    const [first] = sources;
    const forced = unit.values('FIRST_INCLUDE').map((file) => `#include "${file.replaceAll('"', '')}"\n`);
    const start = this.follow(forced.join(''), first);
    const own = sources.map((source) => this.add(source));
    // The loop also reaches the copies that it adds.
    for (const copy of this.copies.values()) {
      const text = shieldDeclarations(rewriteDialect(rewriteVarargs(copy.source.text), this.macros));
      this.needsCopies ||= text !== copy.source.text || !copy.source.isClean;
      copy.text = this.follow(text, copy.source);
    }
    routineMacros([...this.copies.values()].map(({ text }) => text).join('\n'), this.macros);
    if (!this.needsCopies) return [...this.searchOptions, pathOf(first)];
    for (const { path, source, text } of this.copies.values()) scratch.writeAt(path, lineMarker(1, source) + text);
    return [
      ...this.searchOptions,
      ...standIn(scratch, first, start + own.map(({ path }) => `#include "${path}"\n`).join('')),
    ];
  }

  private add(source: Source): Copy {
    const key = source.entry?.path ?? source.name;
    const copy = this.copies.get(key) ?? { source, path: this.scratch.path('h'), text: '' };
    this.copies.set(key, copy);
    return copy;
  }

  /** The text as its copy would have it. A line that leads nowhere is left for gcc, as it may never be reached. */
  private follow(text: string, includer: Source): string {
    return text.replace(INCLUDE, (line, directive: string, quoted?: string, angled?: string, word?: string) => {
      const target = word ? this.findWord(word) : this.find(quoted ?? angled ?? '', quoted ? includer : undefined);
      return target ? `${directive} ${target}` : line;
    });
  }

  /** `#include stdio` names a module of a text library, unless it is a macro. */
  private findWord(word: string): string | undefined {
    const module = findModule(this.libraries, word);
    if (module) return `"${this.add(module).path}"`;
    const file = `${lowercase(word)}.h`;
    const isHeader = [SHIPPED_LIBRARY, '/usr/include'].some((folder) => fileStatus(`${folder}/${file}`));
    if (!isHeader && !COMPILER_HEADERS.includes(file) && !Object.hasOwn(HOST_HEADERS, file)) return undefined;
    this.needsCopies = true;
    return `<${HOST_HEADERS[file] ?? file}>`;
  }

  /** `includer` is given for the quoted form. */
  private find(name: string, includer: Source | undefined): string | undefined {
    const nearest = this.nesting === 'INCLUDE_FILE' ? includer?.entry?.folder.path : undefined;
    const folders = includer ? [nearest ?? [], this.quotedFolders, this.angledFolders].flat() : this.angledFolders;
    const entry = this.findFile(name, [...new Set(folders)]);
    if (entry?.folder.path === SHIPPED_LIBRARY) return `<${entry.hostName}>`;
    const source = entry
      ? (this.copies.get(entry.path)?.source ?? readIncluded(entry))
      : findModule(this.libraries, name.replace(/^.*[/:\]]|\..*$/g, ''));
    if (source) return `"${this.add(source).path}"`;
    const hostName = hostHeader(name);
    this.needsCopies ||= hostName !== name;
    return hostName === name ? undefined : `<${hostName}>`;
  }

  private findFile(name: string, folders: readonly string[]): FileEntry | undefined {
    const { process } = this.unit;
    const isPath = name.includes('/');
    const isHostName = isPath || /^[^:[;]*\.[^:[;]*$/.test(name);
    for (const folder of folders) {
      const place = { device: DISK, directory: hostDirectory(folder) };
      const entry = isHostName
        ? findIncluded(process, resolve(folder, name))
        : (findIncluded(process, name, { default: { ...place, type: 'H' } }) ??
          findIncluded(process, name, { default: place }));
      if (!entry) continue;
      this.needsCopies ||= entry.path !== resolve(folder, name);
      return entry;
    }
    const isLogical = isPath && process.logicals.translate(name.replace(/^\/|\/.*$/g, ''));
    const entry = isLogical ? findIncluded(process, asVmsPath(name)) : undefined;
    this.needsCopies ||= entry !== undefined;
    return entry;
  }
}

/** The host's name for a system header. */
function hostHeader(name: string): string {
  const isVmsName = SYSTEM_PLACE.test(name);
  const file = isVmsName || !/[a-z]/.test(name) ? lowercase(name.replace(SYSTEM_PLACE, '')) : name;
  if (Object.hasOwn(HOST_HEADERS, file)) return HOST_HEADERS[file] as string;
  const takesType = isVmsName || fileStatus(`${SHIPPED_LIBRARY}/${file}.h`);
  return takesType && !file.includes('.') ? `${file}.h` : file;
}
