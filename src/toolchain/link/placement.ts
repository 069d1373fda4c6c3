/**
 * Where everything ended up. Segments, sections and symbols are read from the image itself. Only each module's share
 * of a section, which an image does not record, comes from the host linker's map.
 */
import { COMMON, type ElfSymbol, type Section, SectionFlag, type Segment, UNDEFINED } from '../../image/elf/format.ts';
import { type Elf, readSegments } from '../../image/elf/reader.ts';
import { moduleNameOf } from '../../image/module.ts';
import { groupBy } from '../../system/group-by.ts';
import type { HostImage } from './host-link.ts';
import { type Inventory, LINKER, type MapModule, type MapSymbol } from './inventory.ts';
import type { Linkage } from './linkage.ts';
import type { LinkModule } from './modules.ts';
import { commonExtent, isCommon, psectName } from './psects.ts';
import { DEFAULT_CLUSTER } from './request.ts';
import { type Definition, shownName } from './symbols.ts';

export interface Extent {
  readonly name: string;
  readonly address: number;
  readonly size: number;
  readonly alignment: number;
}

export interface Psect extends Extent {
  readonly flags: number;
  readonly isOverlaid: boolean;
  readonly cluster: string;
  readonly parts: readonly Extent[];
}

interface Contribution extends Extent {
  readonly section: string;
}

/** An output section in column one, or an input section or gold's `** merge strings` after one blank. */
const MAP_LINE = /^( ?)(\*\* [a-z ]*[a-z]|[^\s*]\S*)\s+0x([\da-f]+) +0x([\da-f]+)(?: (.+))?$/gm;

/** Common storage belongs to all the modules that declare it. */
const NO_MODULES_SHARE = /^COMMON$|^\*\* (common|.*fill)/;

/** Of a module's section, by the name that the host's linker knew. */
function alignmentOf({ object, sections }: LinkModule, name: string): number {
  const renamed = sections && object.elf.sections.find(({ index }) => sections.get(index)?.name === name);
  return (renamed ?? object.elf.section(name))?.alignment ?? 1;
}

export class Placement {
  readonly segments: readonly Segment[];
  readonly psects: readonly Psect[];
  readonly modules: readonly MapModule[];
  readonly symbols: readonly MapSymbol[];
  readonly moduleSizes = new Map<LinkModule, number>();
  readonly fileSize: number;
  private readonly values = new Map<string, ElfSymbol>();

  constructor(
    private readonly linkage: Linkage,
    inventory: Inventory,
    image: Elf,
    host: HostImage,
  ) {
    this.fileSize = image.bytes.length;
    this.segments = readSegments(image.bytes);
    // A global comes after any static of the same name, even where a shareable image has made it local.
    for (const symbol of image.allSymbols()) if (symbol.section !== UNDEFINED) this.values.set(symbol.name, symbol);
    const sections = image.sections.filter(({ flags, size }) => flags & SectionFlag.ALLOC && size > 0);
    const contributions = this.readContributions(host, sections);
    const placed = new Set(linkage.placement.placed.map(({ common }) => common));
    const commons = linkage.definitions.filter((definition) => isCommon(definition) && !placed.has(definition));
    this.psects = [
      ...sections.flatMap((section) => this.psectsIn(section, contributions.get(section.name) ?? [])),
      ...commons.map((common) => this.commonPsect(common)),
    ].sort((a, b) => a.address - b.address);
    this.modules = inventory.modules;
    this.symbols = inventory.symbols;
    for (const symbol of this.symbols) if (symbol.definition) symbol.value = this.addressOf(symbol.definition);
  }

  addressOf({ name }: Definition): bigint {
    return this.values.get(name)?.value ?? 0n;
  }

  private readContributions({ map, modules }: HostImage, sections: readonly Section[]): Map<string, Contribution[]> {
    const bySection = new Map(sections.map(({ name }) => [name, [] as Contribution[]]));
    let current: Contribution[] | undefined;
    // What follows .comment is debugging data, which has no addresses and would double the reading.
    const start = map.search(/emory map\n/);
    const end = map.lastIndexOf('\n.comment ');
    for (const match of map.slice(start, end > start ? end : undefined).matchAll(MAP_LINE)) {
      const section = match[2] as string;
      if (match[1] === '') current = bySection.get(section);
      if (match[1] === '' || !current || NO_MODULES_SHARE.test(section)) continue;
      const path = match[5] ?? '';
      const module = modules.get(path);
      const address = Number.parseInt(match[3] as string, 16);
      const size = Number.parseInt(match[4] as string, 16);
      if (module) {
        current.push({ name: module.object.name, section, address, size, alignment: alignmentOf(module, section) });
        this.moduleSizes.set(module, (this.moduleSizes.get(module) ?? 0) + size);
      } else if (size > 0) {
        const isStartUp = /\/crt\w+\.o$/.test(path) && /^\.(text|init$|fini$|data$|bss)/.test(section);
        current.push({ name: isStartUp ? moduleNameOf(path) : LINKER, section, address, size, alignment: 1 });
      }
    }
    return bySection;
  }

  private psectsIn(section: Section, contributions: readonly Contribution[]): Psect[] {
    const { flags, name, address, size, alignment } = section;
    if (!name.startsWith('.dcl.group.')) {
      return [
        {
          name: psectName(name),
          address,
          size,
          alignment,
          flags,
          isOverlaid: false,
          cluster: DEFAULT_CLUSTER,
          parts: contributions,
        },
      ];
    }
    const byHostName = groupBy(contributions, (part) => part.section);
    return this.linkage.placement.placed.flatMap((placed) => {
      const parts = byHostName.get(placed.hostName) ?? [];
      const first = parts[0];
      const last = parts.at(-1);
      if (!first || !last) return [];
      const own = placed.common
        ? this.commonPsect(placed.common)
        : {
            address: first.address,
            size: last.address + last.size - first.address,
            alignment: first.alignment,
            isOverlaid: false,
            parts,
          };
      return {
        ...own,
        name: placed.name,
        alignment: Math.max(own.alignment, placed.alignment),
        flags,
        cluster: placed.cluster,
      };
    });
  }

  private commonPsect(common: Definition): Psect {
    const address = Number(this.addressOf(common));
    const parts = common.uses
      .filter(({ symbol }) => symbol.section === COMMON)
      .map(({ module, symbol }) => ({
        name: module.object.name,
        address,
        size: symbol.size,
        alignment: Number(symbol.value),
      }));
    const flags = SectionFlag.ALLOC | SectionFlag.WRITE;
    const size = this.values.get(common.name)?.size ?? 0;
    return {
      name: shownName(common),
      address,
      size,
      alignment: commonExtent(common).alignment,
      flags,
      isOverlaid: true,
      cluster: DEFAULT_CLUSTER,
      parts,
    };
  }
}
