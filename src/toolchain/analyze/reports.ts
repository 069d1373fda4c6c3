/** What ANALYZE/OBJECT and ANALYZE/IMAGE say, in the words of OpenVMS Alpha's reports, which procedures search. */
import {
  ABSOLUTE,
  Binding,
  COMMON,
  type ElfSymbol,
  FileType,
  SectionFlag,
  SegmentFlag,
  SegmentType,
  SymbolType,
  UNDEFINED,
} from '../../image/elf/format.ts';
import { type Elf, readSegments } from '../../image/elf/reader.ts';
import type { GsMatch, ImageHeader } from '../../image/header.ts';
import type { ObjectModule } from '../../image/module.ts';
import { hex, upcase } from '../../system/bytes.ts';
import { psectName } from '../link/psects.ts';
import { dateOf } from '../pages.ts';

function both(value: number): string {
  return `${value} (%X'${hex(value)}')`;
}

function flagLines(prefix: string, flags: Record<string, boolean>): string[] {
  return Object.entries(flags).map(
    ([name, isSet], bit) => `\t\t\t(${bit})  ${(prefix + name).padEnd(17)}${Number(isSet)}`,
  );
}

function symbolLines({ binding, section, type, value }: ElfSymbol, name: string, isUniversal: boolean): string[] {
  const isDefined = section !== UNDEFINED;
  const flags = {
    WEAK: binding === Binding.WEAK,
    DEF: isDefined,
    UNI: isUniversal,
    REL: isDefined && section !== ABSOLUTE,
    COMM: section === COMMON,
    VECEP: false,
    NORM: isDefined && type === SymbolType.ROUTINE,
  };
  return [
    `\t${isUniversal ? 'Universal Symbol Specification (EGSD$C_SYMG)' : 'Global Symbol Specification (EGSD$C_SYM)'}`,
    '\t\tsymbol flags:',
    ...flagLines('EGSY$V_', flags),
    ...(isDefined ? [`\t\tvalue: ${both(Number(BigInt.asUintN(32, value)))}`] : []),
    `\t\tsymbol: "${name}"`,
    '',
  ];
}

export function moduleHeaderLines({ header, creator }: ObjectModule): string[] {
  return [
    'MODULE HEADER (EOBJ$C_EMH)',
    '',
    `\tmodule name: "${header.name}"`,
    `\tmodule version: "${header.ident}"`,
    ...(header.created === undefined ? [] : [`\tcreation   date/time: ${dateOf(header.created)}`]),
    ...(creator ? [`\tlanguage processor: "${creator}"`] : []),
    '',
  ];
}

export function symbolDirectoryLines(module: ObjectModule): string[] {
  const psects = module.elf.sections
    .filter(({ flags }) => flags & SectionFlag.ALLOC)
    .flatMap(({ name, size, alignment }) => [
      '\tProgram Section Definition (EGSD$C_PSC)',
      `\t\talignment: ${alignment}-byte boundary`,
      `\t\tallocation: ${both(size)}`,
      `\t\tname: "${psectName(name)}"`,
      '',
    ]);
  const own = module.symbols.filter(({ name }) => name !== '_GLOBAL_OFFSET_TABLE_');
  const symbols = own.flatMap((symbol) => symbolLines(symbol, module.shown(symbol.name), false));
  return ['GLOBAL SYMBOL DIRECTORY (EOBJ$C_EGSD)', '', ...psects, ...symbols];
}

function matchLines({ control, major, minor }: GsMatch): string[] {
  return [
    `\t\tglobal section major id: %X'${hex(major).slice(-2)}', minor id: %X'${hex(minor).slice(-6)}'`,
    `\t\tmatch control: ISD$K_MAT${control.slice(0, 3)}`,
  ];
}

/** An image that LINK did not make has no header of ours. */
export function imageHeaderLines(elf: Elf, header: ImageHeader | undefined): string[] {
  const segments = readSegments(elf.bytes).filter(({ type }) => type === SegmentType.LOAD);
  const isShareable = header ? header.match !== undefined : elf.type === FileType.SHARED;
  const flags = header && {
    LNKDEBUG: header.debug,
    LNKNOTFR: !header.hasTransferAddress,
    MKTHREADS: header.threads?.includes('MULTIPLE_KERNEL_THREADS') ?? false,
    UPCALLS: header.threads?.includes('UPCALLS') ?? false,
  };
  const identification = header && [
    '\tImage Identification Information',
    '',
    `\t\timage name: "${header.name}"`,
    `\t\timage file identification: "${header.ident}"`,
    `\t\tlink date/time: ${dateOf(header.linked)}`,
    '',
    '\tShareable Image List',
    '',
    ...header.shareables.flatMap(({ name, match }, index) => [`\t\t${index + 1})  "${name}"`, ...matchLines(match)]),
    '',
  ];
  return [
    'IMAGE HEADER',
    '',
    '\tFixed Header Information',
    '',
    `\t\timage type: ${isShareable ? 'shareable (EIHD$K_LIM)' : 'executable (EIHD$K_EXE)'}`,
    ...(header?.match ? matchLines(header.match) : []),
    ...(flags ? ['\t\tlinker flags:', ...flagLines('EIHD$V_', flags).map((line) => line.replace(/\(\d\) +/, ''))] : []),
    '',
    ...(identification ?? []),
    '\tImage Section Descriptors (ISD)',
    '',
    ...segments.flatMap(({ address, memorySize, flags }, index) => [
      `\t\t${index + 1})  image section descriptor`,
      `\t\t\tbyte count: ${memorySize}`,
      `\t\t\tbase virtual address: %X'${hex(address)}'`,
      `\t\t\taccess: read${flags & SegmentFlag.WRITE ? ', write' : ''}${flags & SegmentFlag.EXECUTE ? ', execute' : ''}`,
    ]),
    '',
  ];
}

export function globalSymbolLines(elf: Elf, header: ImageHeader | undefined): string[] {
  if (elf.type !== FileType.SHARED) return [];
  const hidden = new Set(header?.privateSymbols);
  const shown = (name: string): string => ((header?.keepsCase ?? true) ? name : upcase(name));
  const symbols = elf.exports().filter(({ name }) => !hidden.has(name));
  return ['GLOBAL SYMBOL TABLE', '', ...symbols.flatMap((symbol) => symbolLines(symbol, shown(symbol.name), true))];
}
