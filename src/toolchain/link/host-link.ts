/** Has the host's linker lay out and relocate a link whose names are all settled. */
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileStatus } from '../../files/status.ts';
import { LINK } from '../../generated/messages/link.ts';
import { ABSOLUTE, SectionFlag, SectionType, SymbolType } from '../../image/elf/format.ts';
import { changeObject, makeObject, type NewSymbol } from '../../image/elf/writer.ts';
import { type ImageHeader, imageHeaderSection } from '../../image/header.ts';
import type { Scratch } from '../../process/host/scratch.ts';
import { findTool, runTool } from '../../process/host/tools.ts';
import type { Process } from '../../process/process.ts';
import { lowercase } from '../../system/bytes.ts';
import { SHARED_SYMBOLS } from '../starlet.ts';
import { type Linkage, loaderConstants, SETTINGS, UNDEFINED_DATA } from './linkage.ts';
import type { Loading } from './loading.ts';
import type { LinkModule, Shareable } from './modules.ts';

interface HostLinkOptions {
  readonly header: ImageHeader;
  readonly loading: Loading;
  readonly pageSize: number | undefined;
  readonly keepsDebugData: boolean;
  readonly wantsMap: boolean;
}

export interface HostImage {
  readonly path: string;
  /** The host linker's own map, and the modules by the paths that it has for them. */
  readonly map: string;
  readonly modules: ReadonlyMap<string, LinkModule>;
}

export const PAGELET = 512;

/** From about this many modules on, gold saves more time than anything else could. */
export const MANY_MODULES = 200;

/** The name under which the host's loader will look for a shareable image. */
export function loaderName({ name }: Shareable): string {
  return `${lowercase(name).replace(/[^\w$.+-]/g, '_')}.exe`;
}

/** The image header, the settings for the start-up code, and the symbols that no module defines. */
function linkerModule(
  { request, target, placement, main, isShareable, undefined: unbound }: Linkage,
  { header, loading }: HostLinkOptions,
): Buffer {
  const settings = Buffer.alloc(16);
  settings.writeBigUInt64LE(BigInt((request.stackPagelets ?? 0) * PAGELET));
  settings[8] = main?.owner?.kind === 'module' && main.owner.object.header.hasPosixExit ? 1 : 0;
  settings[9] = loading.flushesUnderflow ? 1 : 0;
  // One stored byte in .bss makes the host's linker store all of it.
  const stored = {
    name: '.bss.stored',
    type: SectionType.PROGBITS,
    flags: SectionFlag.ALLOC | SectionFlag.WRITE,
    alignment: 1,
    contents: Buffer.alloc(1),
  };
  const sections = [
    ...placement.sections,
    ...(loading.storesZeros ? [stored] : []),
    imageHeaderSection(header),
    { name: '.rodata', type: SectionType.PROGBITS, flags: SectionFlag.ALLOC, alignment: 8, contents: settings },
  ];
  const constant = (name: string, value = 0n): NewSymbol => ({ name, type: SymbolType.NONE, section: ABSOLUTE, value });
  return makeObject(target, sections, [
    ...placement.symbols,
    { name: SETTINGS, type: SymbolType.DATA, section: sections.length, value: 0n, size: settings.length },
    ...[...request.constants].map(([name, value]) => constant(name, value)),
    ...(unbound.length > 0 ? [constant(UNDEFINED_DATA)] : []),
    ...(main || isShareable ? [] : [constant('main')]),
  ]);
}

/** A module is copied if it is to be changed, or if its path could not be told apart in the host's map. */
export function modulePaths(modules: readonly LinkModule[], scratch: Scratch): Map<string, LinkModule> {
  const paths = new Map<string, LinkModule>();
  for (const module of modules) {
    const { path, object, names, withdrawn, sections } = module;
    const isChanged = names || withdrawn || sections;
    const isUsable = path !== undefined && !isChanged && !paths.has(path) && !/[\0-\x1f]/.test(path);
    paths.set(
      isUsable ? path : scratch.write('o', isChanged ? changeObject(object.elf, module) : object.bytes),
      module,
    );
  }
  return paths;
}

/** Outside the shell, an image finds its shareable images beside itself, or where they were when it was linked. */
function shareableOptions({ shareables }: Linkage, scratch: Scratch): string[] {
  if (shareables.length === 0) return [];
  const own = shareables.filter(({ header }) => header).toReversed();
  const folder = scratch.links(new Map(own.map((image) => [loaderName(image), image.path])));
  const inputs = shareables.map((image) => (image.header ? `-l:${loaderName(image)}` : image.path));
  const places = new Set([
    '$ORIGIN',
    ...shareables.map(({ path }) => dirname(path)).filter((path) => !path.includes(':')),
  ]);
  return [
    '--no-as-needed',
    `-L${folder}`,
    ...inputs,
    '--allow-shlib-undefined',
    '--enable-new-dtags',
    `-rpath=${[...places].join(':')}`,
  ];
}

function kindOptions(linkage: Linkage, scratch: Scratch): string[] {
  const { isShareable, exports, hasVoidMain, request } = linkage;
  if (!isShareable) {
    const stack = request.stackPagelets ? ['-z', `stack-size=${request.stackPagelets * PAGELET}`] : [];
    return ['--wrap=_exit', ...(hasVoidMain ? ['--wrap=main'] : []), ...SHARED_SYMBOLS, ...stack];
  }
  const constants = loaderConstants(linkage);
  const names = [...exports.map(({ name }) => name), ...constants].map((name) => `"${name}";`).join('\n');
  const aliases = exports.filter(({ name, definition }) => name !== definition.name);
  return [
    '-Bsymbolic-functions',
    ...constants.map((name) => `--export-dynamic-symbol=${name}`),
    `--version-script=${scratch.write('ver', `{ ${names && `global: ${names}`} local: *; };\n`)}`,
    scratch.write('ld', aliases.map(({ name, definition }) => `"${name}" = "${definition.name}";\n`).join('')),
  ];
}

/** Constants, scripts and shareable images are left to the usual linker, with which they are tested. */
function suitsGold({ modules, isShareable, shareables, request, placement, undefined: unbound }: Linkage): boolean {
  const specials = shareables.length + request.constants.size + placement.placed.length + unbound.length;
  if (modules.length < MANY_MODULES || isShareable || specials > 0 || request.stackPagelets) return false;
  return fileStatus(`${dirname(findTool('gcc'))}/ld.gold`) !== undefined;
}

export async function linkOnHost(
  process: Process,
  linkage: Linkage,
  options: HostLinkOptions,
  scratch: Scratch,
): Promise<HostImage> {
  const path = scratch.path('exe');
  const mapPath = scratch.path('map');
  const { script } = linkage.placement;
  const modules = modulePaths(linkage.modules, scratch);
  const libraries = new Set(linkage.definitions.flatMap(({ owner }) => (owner?.kind === 'system' ? owner.option : [])));
  const linkerOptions = [
    ...['-z', 'muldefs', '--no-relax'],
    ...(options.pageSize ? ['-z', `max-page-size=${options.pageSize}`] : []),
    ...(options.loading.base ? [`-Ttext-segment=0x${options.loading.base.toString(16)}`] : []),
    ...(options.keepsDebugData ? [] : ['--strip-debug']),
    ...(options.wantsMap ? [`-Map=${mapPath}`] : []),
    ...(script ? ['-T', scratch.write('ld', script)] : []),
    ...modules.keys(),
    scratch.write('o', linkerModule(linkage, options)),
    ...kindOptions(linkage, scratch),
    ...shareableOptions(linkage, scratch),
    ...['--as-needed', ...libraries],
  ];
  const optionsFile = scratch.write(
    'args',
    linkerOptions.map((option) => option.replace(/[\s'"\\]/g, '\\$&')).join('\n'),
  );
  const args = [
    ...linkage.target.options,
    linkage.isShareable ? '-shared' : '-no-pie',
    '-fno-use-linker-plugin',
    '-o',
    path,
    `-Wl,@${optionsFile}`,
  ];
  let result = suitsGold(linkage) ? await runTool(process, 'gcc', ['-fuse-ld=gold', ...args]) : undefined;
  if (!result?.succeeded) result = await runTool(process, 'gcc', args);
  if (!result.succeeded) throw LINK.HOSTLINK.with(complaintsIn(result.errors, modules)).because(LINK.NOIMGFIL);
  return { path, map: options.wantsMap ? readFileSync(mapPath, 'latin1') : '', modules };
}

/** Its first few lines, with the modules' names in place of their paths. */
export function complaintsIn(errors: string, modules: ReadonlyMap<string, LinkModule>): string {
  const lines = errors.split('\n').filter((line) => line !== '' && !line.startsWith('collect2:'));
  const named = lines.slice(0, 5).map((line) =>
    line
      .replace(/^\S*ld: /, '')
      .replace(/\/[^\s:]+/g, (path) => modules.get(path)?.object.name ?? path)
      .slice(0, 1000),
  );
  return named.join('\n\t') || 'it was stopped';
}
