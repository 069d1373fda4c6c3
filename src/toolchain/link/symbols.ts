/**
 * Symbol resolution.
 *
 * Global names match without regard to case, but the host's linker knows only exact names. So every name is settled
 * here, and a module whose spelling differs from the definition's is marked to be renamed. For a reference, the order
 * of preference is: a definition spelt the same; a routine of the host's libraries spelt the same, so that a program's
 * own `Read` does not capture its calls of `read`; a definition in any case; and the host's in any case.
 */

import { LINK } from '../../generated/messages/link.ts';
import { Binding, COMMON, type ElfSymbol, UNDEFINED } from '../../image/elf/format.ts';
import { upcase } from '../../system/bytes.ts';
import type { Condition } from '../../system/condition.ts';
import type { Member } from '../library/archive.ts';
import { type Library, type LinkModule, rename, type Shareable } from './modules.ts';
import { isBuiltIn, type SystemLibraries, type SystemLibrary } from './system-libraries.ts';

export interface Use {
  readonly module: LinkModule;
  readonly symbol: ElfSymbol;
}

export interface Definition {
  /** What the host's linker will know it by. */
  name: string;
  /** Undefined for a constant of the options. */
  owner: LinkModule | Shareable | SystemLibrary | undefined;
  symbol: ElfSymbol | undefined;
  /** Every module's symbol that means it, whether as a definition or a reference. */
  readonly uses: Use[];
}

export interface Reference {
  readonly name: string;
  readonly uses: Use[];
  /** A weak reference alone takes nothing from a library, and may stay undefined. */
  isStrong: boolean;
}

/** A program that brings its own allocator must have it used everywhere. */
const ALLOCATOR = ['malloc', 'calloc', 'realloc', 'free'];

function isTentative({ binding, section }: ElfSymbol): boolean {
  return binding !== Binding.GLOBAL || section === COMMON;
}

function keepsCase({ owner, name }: Definition): boolean {
  if (!owner || owner.kind === 'system') return false;
  return owner.kind === 'module' ? owner.object.keepsCaseOf(name) : (owner.header?.keepsCase ?? true);
}

export function shownName(definition: Definition): string {
  const name = definition.symbol?.name ?? definition.name;
  return keepsCase(definition) ? name : upcase(name);
}

export class SymbolTable {
  readonly definitions: Definition[] = [];
  private readonly exact = new Map<string, Definition>();
  private readonly folded = new Map<string, Definition>();
  private readonly references = new Map<string, Reference>();
  private readonly foldedReferences = new Set<string>();
  private readonly hostDefinitions = new Map<string, Definition>();

  /** `searchesSystem` is /SYSLIB. Without it, only the start-up modules may use the system's routines. */
  constructor(
    private readonly system: SystemLibraries,
    private readonly searchesSystem: boolean,
    private readonly report: (condition: Condition) => void,
  ) {}

  addConstant(name: string): void {
    this.enter(name, { name, owner: undefined, symbol: undefined, uses: [] });
  }

  addShareable(image: Shareable): void {
    for (const symbol of image.symbols) {
      if (!this.exact.has(symbol.name)) this.enter(symbol.name, { name: symbol.name, owner: image, symbol, uses: [] });
    }
  }

  addModule(module: LinkModule): void {
    for (const symbol of module.object.symbols) {
      if (symbol.section === UNDEFINED) this.refer(symbol.name, { module, symbol });
      else if (!module.isSelective || this.isWanted(symbol.name)) this.define(module, symbol);
      // A name that no other module can have.
      else rename(module, symbol, `${symbol.name}.${module.object.name}`);
    }
  }

  refer(name: string, use?: Use): void {
    let reference = this.references.get(name);
    if (!reference) {
      reference = { name, uses: [], isStrong: false };
      this.references.set(name, reference);
      this.foldedReferences.add(upcase(name));
    }
    reference.isStrong ||= use?.symbol.binding !== Binding.WEAK;
    if (use) reference.uses.push(use);
  }

  /** The modules of a library that are needed so far. Each must be added before the next is asked for. */
  *neededFrom(library: Library): Generator<Member> {
    for (let isFruitful = true; isFruitful; ) {
      isFruitful = false;
      for (const { name, isStrong, uses } of this.references.values()) {
        const isBarred =
          library.isSystem && !this.searchesSystem && uses.length > 0 && !uses.some(({ module }) => module.isSystem);
        const member = isStrong && !isBarred && !this.exact.has(name) ? this.definerOf(name, library) : undefined;
        if (!member || library.taken.has(member)) continue;
        isFruitful = true;
        yield member;
      }
    }
  }

  /** The names that are referred to and that nothing defines so far. */
  unresolved(): string[] {
    const isDefined = (name: string): boolean => this.exact.has(name) || (name.includes('$') && !!this.find(name));
    return [...this.references.values()]
      .filter(({ name, isStrong }) => isStrong && !isDefined(name))
      .map(({ name }) => name);
  }

  /** Makes the references to a name so far mean another, as DEC C's prefixes do. */
  divert(name: string, target: string): void {
    const { uses = [] } = this.references.get(name) ?? {};
    this.references.delete(name);
    for (const use of uses) this.refer(target, use);
  }

  /** A definition in the program itself or in a shareable image. */
  find(name: string): Definition | undefined {
    return this.exact.get(name) ?? this.folded.get(upcase(name));
  }

  findExactly(name: string): Definition | undefined {
    return this.exact.get(name);
  }

  /** Joins each reference so far to its definition, and returns those that have none. */
  bind(): Reference[] {
    const unbound: Reference[] = [];
    for (const reference of this.references.values()) {
      const missing = reference.uses.filter((use) => !this.bindUse(reference.name, use));
      const isUndefined = reference.uses.length > 0 ? missing.length > 0 : !this.find(reference.name);
      if (isUndefined && reference.isStrong) unbound.push({ ...reference, uses: missing });
    }
    this.references.clear();
    return unbound;
  }

  /** Marks the modules' symbols to be spelt as their definitions are. */
  settleNames(): void {
    for (const { name, uses } of this.definitions) for (const { module, symbol } of uses) rename(module, symbol, name);
  }

  private bindUse(name: string, use: Use): boolean {
    const definition = use.module.isSystem ? this.resolveForSystem(name) : this.resolve(name);
    definition?.uses.push(use);
    return definition !== undefined || isBuiltIn(name);
  }

  private resolve(name: string): Definition | undefined {
    if (!this.searchesSystem || isBuiltIn(name)) return isBuiltIn(name) ? this.exact.get(name) : this.find(name);
    return (
      this.exact.get(name) ??
      this.hostDefinition(name, this.system.find(name)) ??
      this.folded.get(upcase(name)) ??
      this.hostDefinition(name, this.system.findInAnyCase(name))
    );
  }

  /** A program's own `send` or `alarm` steps aside, as the run-time library means the host's. */
  private resolveForSystem(name: string): Definition | undefined {
    const own = this.exact.get(name);
    if (isBuiltIn(name) || name.includes('$')) return own;
    const isUsers = own?.owner?.kind === 'module' && !own.owner.isSystem;
    if (own && (!isUsers || ALLOCATOR.includes(name))) return own;
    const definition = this.hostDefinition(name, this.system.find(name));
    if (own && definition) own.name = `${name}$USER`;
    return definition ?? own;
  }

  private hostDefinition(written: string, owner: SystemLibrary | undefined): Definition | undefined {
    const name = owner?.has(written) ? written : owner?.spell(written);
    if (name === undefined) return undefined;
    if (!this.hostDefinitions.has(name)) {
      const definition = { name, owner, symbol: undefined, uses: [] };
      this.hostDefinitions.set(name, definition);
      this.definitions.push(definition);
    }
    return this.hostDefinitions.get(name);
  }

  private definerOf(name: string, library: Library): Member | undefined {
    const other = this.folded.get(upcase(name));
    if (other) return keepsCase(other) ? library.definer(name) : undefined;
    const inAnyCase = library.definerInAnyCase(name);
    return inAnyCase && (library.definer(name) ?? (this.system.find(name) ? undefined : inAnyCase));
  }

  private isWanted(name: string): boolean {
    return this.foldedReferences.has(upcase(name)) && !this.find(name);
  }

  private define(module: LinkModule, symbol: ElfSymbol): void {
    const { name } = symbol;
    const earlier = this.exact.get(name) ?? this.namesake(module, name);
    if (!earlier) {
      this.enter(name, { name, owner: module, symbol, uses: [{ module, symbol }] });
      return;
    }
    const { owner } = earlier;
    const image = owner?.kind === 'shareable' ? owner : undefined;
    const givesWay = image
      ? image.isSelective || !image.header
      : earlier.symbol !== undefined && isTentative(earlier.symbol);
    this.exact.set(name, earlier);
    earlier.uses.push({ module, symbol });
    if (givesWay && !isTentative(symbol)) {
      earlier.owner = module;
      earlier.symbol = symbol;
      return;
    }
    if (!isTentative(symbol))
      this.report(LINK.MULDEF.with(module.object.shown(name), module.object.name, `${module.origin}`));
    // Among modules the host's linker takes the first definition by itself, but it prefers any to an image's.
    if (!owner || (image && !givesWay)) module.withdrawn = [...(module.withdrawn ?? []), symbol.index];
  }

  /** An earlier definition that differs only in case, and so would be the same name on VMS. */
  private namesake(module: LinkModule, name: string): Definition | undefined {
    const other = this.folded.get(upcase(name));
    // A Fortran routine called MAIN is not the C library's `main`.
    const isApart =
      !other ||
      other.owner === module ||
      keepsCase(other) ||
      module.object.keepsCaseOf(name) ||
      upcase(name) === 'MAIN';
    return isApart ? undefined : other;
  }

  private enter(name: string, definition: Definition): void {
    const folded = upcase(name);
    this.definitions.push(definition);
    this.exact.set(name, definition);
    if (!this.folded.has(folded)) this.folded.set(folded, definition);
  }
}
