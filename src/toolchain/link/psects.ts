/**
 * Program sections, and the options that move or change them.
 *
 * The compilers' own sections go by their VMS names, and each common block or uninitialized C variable is a section
 * too. One that COLLECT or PSECT_ATTRIBUTE affects gets a made-up ELF name, by which a script for the host's linker
 * gathers it: there is a group for each cluster and protection.
 */

import { LINK } from '../../generated/messages/link.ts';
import { COMMON, type Section, SectionFlag, SectionType, SymbolType } from '../../image/elf/format.ts';
import type { NewSection, NewSymbol } from '../../image/elf/writer.ts';
import { upcase } from '../../system/bytes.ts';
import type { Condition } from '../../system/condition.ts';
import { type Group, groupBy } from '../../system/group-by.ts';
import type { LinkModule } from './modules.ts';
import { DEFAULT_CLUSTER, type LinkRequest } from './request.ts';
import type { Definition, SymbolTable } from './symbols.ts';

export const ALIGNMENTS: Record<string, number> = { BYTE: 0, WORD: 1, LONG: 2, QUAD: 3, OCTA: 4, HEXA: 5, PAGE: 16 };

const NEGATABLE = ['PIC', 'SHR', 'EXE', 'RD', 'WRT', 'VEC', 'MOD'];
export const ATTRIBUTES = [
  ...NEGATABLE.flatMap((word) => [word, `NO${word}`]),
  ...['USR', 'LIB', 'CON', 'OVR', 'REL', 'ABS', 'GBL', 'LCL', 'SOLITARY', 'ALLOC_64BIT', 'SHORT'],
];

const VMS_NAMES = [
  [/^\.text/, '$CODE$'],
  [/^\.data\.rel\.ro/, '$READONLY_ADDR$'],
  [/^\.data/, '$DATA$'],
  [/^\.bss/, '$BSS$'],
  [/^\.rodata/, '$READONLY$'],
] as const;

const SYNONYMS: Record<string, string> = { $CODE: '$CODE$', $DATA: '$DATA$', $LITERAL$: '$READONLY$' };
const { ALLOC, WRITE, EXECUTE } = SectionFlag;
const HOST_PAGE = 4096;

export function psectName(section: string): string {
  return VMS_NAMES.find(([pattern]) => pattern.test(section))?.[1] ?? upcase(section);
}

/** A program section that an option has placed. */
interface Placed {
  readonly name: string;
  readonly hostName: string;
  readonly cluster: string;
  readonly flags: number;
  readonly alignment: number;
  /** Set if it is common storage. */
  readonly common: Definition | undefined;
}

/** The size and alignment that satisfy every module that has this common storage. */
export function commonExtent({ uses }: Definition): { size: number; alignment: number } {
  const commons = uses.filter(({ symbol }) => symbol.section === COMMON).map(({ symbol }) => symbol);
  return {
    size: commons.reduce((largest, { size }) => Math.max(largest, size), 0),
    alignment: commons.reduce((largest, { value }) => Math.max(largest, Number(value)), 1),
  };
}

export function isCommon({ symbol, owner }: Definition): boolean {
  return owner?.kind === 'module' && symbol?.section === COMMON;
}

function flagsWith(flags: number, attributes: readonly string[]): number {
  let result = flags & (ALLOC | WRITE | EXECUTE);
  for (const word of attributes) {
    const bit = word.endsWith('WRT') ? WRITE : word.endsWith('EXE') ? EXECUTE : 0;
    result = word.startsWith('NO') ? result & ~bit : result | bit;
  }
  return result;
}

function alignmentIn(attributes: readonly string[]): number {
  const powers = attributes.map((word) => (word === 'SOLITARY' ? 16 : (ALIGNMENTS[word] ?? (Number(word) || 0))));
  return 2 ** Math.max(0, ...powers);
}

type Contributions = Group<{ readonly module: LinkModule; readonly section: Section }>;

/** The sections of the program's own modules, by their VMS names. */
function contributionsOf(modules: readonly LinkModule[]): Map<string, Contributions> {
  const parts = modules.flatMap((module) =>
    module.isSystem
      ? []
      : module.object.elf.sections.flatMap((section) => (section.flags & ALLOC ? { module, section } : [])),
  );
  return groupBy(parts, ({ section }) => psectName(section.name));
}

export class Placement {
  readonly placed: Placed[] = [];
  /** Storage for the common blocks among them, which the linker's own module defines. */
  readonly sections: NewSection[] = [];
  readonly symbols: NewSymbol[] = [];

  constructor(
    private readonly request: LinkRequest,
    modules: readonly LinkModule[],
    symbols: SymbolTable,
    report: (condition: Condition) => void,
  ) {
    const names = new Set([...request.collected.keys(), ...request.attributes.keys()]);
    const contributions = contributionsOf(names.size > 0 ? modules : []);
    for (const name of names) {
      const parts = contributions.get(SYNONYMS[name] ?? name);
      const variable = symbols.find(name);
      if (parts) this.placeSections(name, parts);
      else if (variable && isCommon(variable)) this.placeCommon(name, variable);
      else if (variable && this.plan(name, ALLOC | WRITE, undefined)) report(LINK.PSCNOTSEP.with(name));
      else if (request.collected.has(name)) report(LINK.NOPSECT.with(name));
    }
  }

  /** Commands for the host's linker. */
  get script(): string {
    const order = [...this.request.clusters, DEFAULT_CLUSTER];
    const sorted = this.placed.toSorted((a, b) => order.indexOf(a.cluster) - order.indexOf(b.cluster));
    const groups = groupBy(sorted, ({ flags, cluster }) => `${flags} ${cluster}`);
    const sections = new Map<string, string>();
    for (const [number, group] of [...groups.values()].entries()) {
      const { flags } = group[0];
      const after = flags & WRITE ? '.data' : flags & EXECUTE ? '.text' : '.rodata';
      const parts = group.map(({ alignment, hostName }) => `. = ALIGN(${alignment}); *(${hostName})`);
      const alignment = Math.max(HOST_PAGE, ...group.map((psect) => psect.alignment));
      sections.set(
        after,
        `${sections.get(after) ?? ''}.dcl.group.${number} : ALIGN(${alignment}) { ${parts.join(' ')} }\n`,
      );
    }
    return [...sections].map(([after, text]) => `SECTIONS {\n${text}} INSERT AFTER ${after};\n`).join('');
  }

  /** Undefined if the options ask nothing of it that matters here. */
  private plan(name: string, flags: number, common: Definition | undefined): Placed | undefined {
    const attributes = this.request.attributes.get(name) ?? [];
    const cluster = this.request.collected.get(name);
    const psect = {
      name: SYNONYMS[name] ?? name,
      hostName: `.dcl.psect.${this.placed.length}`,
      cluster: cluster ?? DEFAULT_CLUSTER,
      flags: flagsWith(flags, attributes),
      alignment: alignmentIn(attributes),
      common,
    };
    return cluster || psect.alignment > 1 || psect.flags !== flagsWith(flags, []) ? psect : undefined;
  }

  private placeSections(name: string, parts: Contributions): void {
    const psect = this.plan(name, parts[0].section.flags, undefined);
    if (!psect) return;
    this.placed.push(psect);
    for (const { module, section } of parts) {
      module.sections ??= new Map();
      module.sections.set(section.index, { name: psect.hostName, flags: psect.flags });
    }
  }

  private placeCommon(name: string, common: Definition): void {
    const psect = this.plan(name, ALLOC | WRITE, common);
    if (!psect) return;
    const { size, alignment } = commonExtent(common);
    const storage =
      psect.flags & WRITE
        ? { type: SectionType.NOBITS, contents: size }
        : { type: SectionType.PROGBITS, contents: Buffer.alloc(size) };
    this.placed.push(psect);
    this.sections.push({ name: psect.hostName, flags: psect.flags, alignment, ...storage });
    this.symbols.push({ name: common.name, type: SymbolType.DATA, section: this.sections.length, value: 0n, size });
  }
}
