/** What a map says of modules and symbols apart from their addresses. It is gathered while the host's linker is at work. */

import { ABSOLUTE, Binding } from '../../image/elf/format.ts';
import { upcase } from '../../system/bytes.ts';
import type { Time } from '../../system/time.ts';
import { type Linkage, undefinedName } from './linkage.ts';
import type { LinkModule } from './modules.ts';
import { type Definition, shownName } from './symbols.ts';

export interface MapModule {
  readonly module: LinkModule;
  readonly file: string;
  readonly created: Time;
  readonly creator: string;
}

export interface MapSymbol {
  readonly name: string;
  /** Undefined where the value is not to be found in this image. */
  readonly definition: Definition | undefined;
  value: bigint;
  /** The letters of the map's key. */
  readonly flags: string;
  readonly definer: string;
  readonly referrers: readonly string[];
  /** Whether only the start-up modules know it. */
  readonly isSystem: boolean;
}

export interface Inventory {
  readonly modules: readonly MapModule[];
  /** In the order of their names. */
  readonly symbols: readonly MapSymbol[];
}

export const LINKER = '<Linker>';

export function takeInventory(linkage: Linkage): Inventory {
  const modules = linkage.modules.map((module) => {
    const { object, origin } = module;
    return { module, file: `${origin}`, created: object.header.created ?? origin.revised, creator: object.creator };
  });
  return { modules, symbols: listSymbols(linkage) };
}

function listSymbols({ definitions, exports, undefined: unbound }: Linkage): MapSymbol[] {
  const universal = new Set(exports.filter(({ isAlias }) => !isAlias).map(({ definition }) => definition));
  const aliased = new Set(exports.filter(({ isAlias }) => isAlias).map(({ definition }) => definition));
  const symbols = definitions
    .filter(({ owner, uses }) => !owner || owner.kind === 'module' || uses.some(({ module }) => !module.isSystem))
    .map((definition) => describe(definition, universal.has(definition) ? 'U' : aliased.has(definition) ? 'I' : ''));
  for (const { name, definition, isAlias } of exports)
    if (isAlias) symbols.push({ ...describe(definition, 'UA'), name });
  for (const reference of unbound) {
    const referrers = reference.uses.map(({ module }) => module.object.name);
    const name = undefinedName(reference);
    symbols.push({ name, definition: undefined, value: 0n, flags: '*', definer: '', referrers, isSystem: false });
  }
  const keyed = symbols.map((symbol) => ({ key: upcase(symbol.name), symbol }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ symbol }) => symbol);
}

function describe(definition: Definition, universality: string): MapSymbol {
  const { owner, symbol, uses } = definition;
  const isExternal = owner !== undefined && owner.kind !== 'module';
  const place = isExternal ? 'X' : owner && symbol?.section !== ABSOLUTE ? 'R' : '';
  const weakness = !isExternal && symbol?.binding === Binding.WEAK ? 'WK' : '';
  return {
    name: shownName(definition),
    definition: isExternal ? undefined : definition,
    value: (isExternal && symbol?.value) || 0n,
    flags: place + universality + weakness,
    definer: owner?.kind === 'module' ? owner.object.name : (owner?.name ?? LINKER),
    referrers: uses.filter(({ module }) => module !== owner).map(({ module }) => module.object.name),
    isSystem: uses.length > 0 && uses.every(({ module }) => module.isSystem),
  };
}
