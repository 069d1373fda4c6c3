/** The VMS part of a link: which modules take part, and what each of their names means. */

import type { Command } from '../../cld/command.ts';
import { LINK } from '../../generated/messages/link.ts';
import { ABSOLUTE, type ElfSymbol, SectionFlag, UNDEFINED } from '../../image/elf/format.ts';
import type { Target } from '../../image/target.ts';
import type { Scratch } from '../../process/host/scratch.ts';
import type { Process } from '../../process/process.ts';
import { upcase } from '../../system/bytes.ts';
import type { Condition } from '../../system/condition.ts';
import { runTimeModules } from '../run-time-library.ts';
import { openStarlet } from '../starlet.ts';
import { Inputs } from './inputs.ts';
import { Library, type LinkModule, rename, type Shareable } from './modules.ts';
import { Placement, psectName } from './psects.ts';
import { DEFAULT_CLUSTER, type LinkRequest } from './request.ts';
import { type Definition, type Reference, SymbolTable } from './symbols.ts';
import { SystemLibraries } from './system-libraries.ts';
import { LinkTarget } from './target.ts';

/** A universal symbol of the image being made. */
interface Export {
  readonly name: string;
  readonly definition: Definition;
  readonly isAlias: boolean;
  readonly isPrivate: boolean;
}

export interface Linkage {
  readonly request: LinkRequest;
  readonly target: Target;
  readonly isShareable: boolean;
  readonly modules: readonly LinkModule[];
  readonly shareables: readonly Shareable[];
  readonly fileCount: number;
  readonly definitions: readonly Definition[];
  readonly undefined: readonly Reference[];
  readonly exports: readonly Export[];
  readonly placement: Placement;
  /** The transfer address. */
  readonly main: Definition | undefined;
  readonly hasVoidMain: boolean;
}

/**
 * The constants that a shareable image leaves for the host's loader to fill in, though they are not universal. GNU
 * ld takes a constant that is local to the image for an address, and fails or gives it a wrong value.
 */
export function loaderConstants({ isShareable, definitions, exports }: Linkage): string[] {
  if (!isShareable) return [];
  const isConstant = ({ owner, symbol }: Definition): boolean =>
    !owner || (owner.kind === 'module' && symbol?.section === ABSOLUTE);
  const universal = new Set(exports.map(({ name }) => name));
  return definitions
    .filter((each) => isConstant(each) && each.uses.some(({ symbol }) => symbol.section === UNDEFINED))
    .flatMap(({ name }) => (universal.has(name) ? [] : name));
}

/** Defined by the linker's own module. */
export const SETTINGS = 'dcl$settings';
export const UNDEFINED_DATA = 'dcl$undefined_data';

const UNDEFINED_ROUTINE = 'dcl$call_undefined';
const USER_TABLES = ['PROCESS', 'GROUP', 'SYSTEM'];

type Report = (condition: Condition) => void;

export async function resolve(
  command: Command,
  process: Process,
  request: LinkRequest,
  scratch: Scratch,
  report: Report,
): Promise<Linkage> {
  const linkTarget = new LinkTarget(process, request);
  const { target } = linkTarget;
  const [system, archive] = await Promise.all([
    SystemLibraries.open(process, target),
    openStarlet(process, scratch, target),
  ]);
  const symbols = new SymbolTable(system, command.has('SYSLIB'), report);
  const inputs = new Inputs(process, linkTarget, symbols, system, report);
  const isShareable = command.has('SHAREABLE');
  const universals = isShareable ? [...request.universals] : [];

  for (const name of request.constants.keys()) symbols.addConstant(name);
  for (const { name } of universals) symbols.refer(name);
  await inputs.read(request);
  // MACRO's .TRANSFER makes a name universal too.
  for (const name of isShareable ? inputs.modules.flatMap(({ object }) => object.header.universals ?? []) : []) {
    if (!universals.some((each) => each.name === name)) universals.push({ name, alias: undefined, isPrivate: false });
    symbols.refer(name);
  }
  const tables = command.values('USERLIBRARY');
  inputs.searchUserLibraries(
    USER_TABLES.filter((name) => tables.includes(name) || tables.includes('ALL')).map((name) => `LNM$${name}`),
  );
  if (inputs.modules.length === 0 && request.constants.size === 0) throw LINK.NOMODS;

  const found = isShareable ? undefined : symbols.findExactly('main');
  const main = found?.owner?.kind === 'module' ? found : undefined;
  const hasVoidMain = main?.owner?.kind === 'module' && main.owner.object.header.hasVoidMain === true;
  const services = command.has('SYSLIB') ? await runTimeModules(process, scratch, target, symbols) : [];
  const starlet = new Library(
    { ...archive, members: [...archive.members, ...services] },
    'SYS$LIBRARY:STARLET.OLB',
    true,
  );
  if (!isShareable) symbols.refer('dcl$start');
  if (hasVoidMain) symbols.refer('__wrap_main');
  inputs.search(starlet, DEFAULT_CLUSTER);
  const unbound = symbols.bind().filter(({ uses }) => uses.length === 0 || uses.some(({ module }) => !module.isSystem));
  if (unbound.length > 0) {
    symbols.refer(UNDEFINED_ROUTINE);
    inputs.search(starlet, DEFAULT_CLUSTER);
    symbols.bind();
    reportUndefined(unbound, report);
  }
  symbols.settleNames();

  const { modules, shareables, fileCount } = inputs;
  const exports = universals.flatMap(({ name, alias, isPrivate }) => {
    const definition = symbols.find(name);
    return definition ? { name: alias ?? definition.name, definition, isAlias: alias !== undefined, isPrivate } : [];
  });
  const placement = new Placement(request, modules, symbols, report);
  const { definitions } = symbols;
  return {
    request,
    target,
    isShareable,
    modules,
    shareables,
    fileCount,
    definitions,
    undefined: unbound,
    exports,
    placement,
    main,
    hasVoidMain,
  };
}

export function undefinedName({ name, uses }: Reference): string {
  return uses[0]?.module.object.shown(name) ?? name;
}

/** Also sends each call of an undefined symbol to a routine that signals, and gives any other use the value 0. */
function reportUndefined(references: readonly Reference[], report: Report): void {
  const names = [...new Set(references.map(undefinedName))].sort((a, b) => (upcase(a) < upcase(b) ? -1 : 1));
  report(LINK.NUDFSYMS.with(names.length));
  for (const name of names) report(LINK.UDFSYM.with(name));
  const byModule = new Map<LinkModule, Map<number, ElfSymbol>>();
  for (const { module, symbol } of references.flatMap(({ uses }) => uses)) {
    byModule.set(module, (byModule.get(module) ?? new Map()).set(symbol.index, symbol));
    rename(module, symbol, UNDEFINED_DATA);
  }
  for (const [module, missing] of byModule) {
    const { object, origin } = module;
    for (const { section, offset, symbol: index, isCall } of object.elf.relocations()) {
      const symbol = missing.get(index);
      if (!symbol || !(section.flags & SectionFlag.ALLOC)) continue;
      const place = offset.toString(16).toUpperCase().padStart(16, '0');
      report(LINK.USEUNDEF.with(object.shown(symbol.name), psectName(section.name), place, object.name, `${origin}`));
      if (isCall) rename(module, symbol, UNDEFINED_ROUTINE);
    }
  }
}
