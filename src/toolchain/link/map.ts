/** The image map, with the sections and columns of the I64 linker's. It only lays out what `Placement` has read. */
import { resolve } from 'node:path';
import type { Command } from '../../cld/command.ts';
import { fileStatus } from '../../files/status.ts';
import { SectionFlag, SectionType, SegmentFlag, SegmentType } from '../../image/elf/format.ts';
import type { ImageHeader } from '../../image/header.ts';
import { askTool } from '../../process/host/tools.ts';
import type { Process } from '../../process/process.ts';
import type { Condition } from '../../system/condition.ts';
import { remembering } from '../../system/lazy.ts';
import { formatTime, fromHostTime, type Time } from '../../system/time.ts';
import { PAGELET } from './host-link.ts';
import type { Linkage } from './linkage.ts';
import { hexValue, MapPages, row } from './map-pages.ts';
import { crossReference, symbolKey, symbolsByName, symbolsByValue } from './map-symbols.ts';
import type { Extent, Placement, Psect } from './placement.ts';
import { ALIGNMENTS } from './psects.ts';
import { DEFAULT_CLUSTER } from './request.ts';
import type { Statistics } from './statistics.ts';

interface MapSubject {
  readonly command: Command;
  readonly linkage: Linkage;
  readonly layout: Placement;
  readonly header: ImageHeader;
  readonly imageFile: string | undefined;
  readonly mapFile: string;
  readonly messages: readonly Condition[];
  readonly statistics: Statistics;
}

const MATCH_NAMES = { EQUAL: 'EQUAL', LEQUAL: 'LESS/EQUAL', ALWAYS: 'ALWAYS' };
const ALIGNMENT_NAMES = new Map(Object.entries(ALIGNMENTS).map(([name, power]) => [power, name]));
const NAMES_AT_ONCE = 500;

export async function formatMap(process: Process, subject: MapSubject): Promise<string> {
  const { command, header, imageFile, layout } = subject;
  const pages = new MapPages(imageFile ?? header.name, minuteOf(header.linked));
  const isFull = command.has('FULL');
  const asks = (keyword: string): boolean => isFull && (command.has(`FULL.${keyword}`) || command.has('FULL.ALL'));
  const symbols = layout.symbols.filter(({ isSystem }) => isFull || !isSystem);
  objectSynopsis(pages, subject, isFull);
  if (isFull) clusterSynopsis(pages, subject);
  segmentSynopsis(pages, subject);
  if (!command.has('BRIEF')) {
    if (asks('GROUP_SECTIONS')) groupSynopsis(pages, subject);
    psectSynopsis(pages, subject, isFull && command.flag('FULL.SECTION_DETAILS') !== false);
    (command.has('CROSS_REFERENCE') ? crossReference : symbolsByName)(pages, symbols);
    if (isFull) symbolsByValue(pages, symbols);
    symbolKey(pages);
    if (asks('DEMANGLED_SYMBOLS') && subject.command.has('DNI')) await demangledSymbols(pages, subject, process);
    imageSynopsis(pages, subject);
  }
  runStatistics(pages, subject);
  return pages.text;
}

/** Thousands of modules share a few minutes. */
const minuteText = remembering((minute) => formatTime(60_000 * Number(minute)).slice(0, 17));

function minuteOf(time: Time): string {
  return minuteText(`${Math.floor(time / 60_000)}`);
}

interface InputRow {
  readonly name: string;
  readonly file: string;
  readonly created: Time;
  readonly isSelective: boolean;
  readonly ident?: string | undefined;
  readonly size?: number | undefined;
  readonly creator?: string | undefined;
}

function addInput(pages: MapPages, { name, file, created, isSelective, ident = '', size = 0, creator = '' }: InputRow) {
  const attributes = (isSelective ? 'Sel Lkg' : '    Lkg').padEnd(16);
  const facts = `${ident.padEnd(15)} ${attributes}${`${size}`.padStart(12)}  ${minuteOf(created)}  ${creator}`;
  pages.add(row(name, 32, facts), `${''.padEnd(17)}${file}`);
}

/** As on VMS, what came from the system's libraries is listed only in a full map. */
function objectSynopsis(pages: MapPages, { linkage, layout, messages }: MapSubject, isFull: boolean): void {
  pages.section('Object and Image Synopsis', [
    'Module/Image     File           Ident              Attributes          Bytes  Creation Date      Creator',
    '------------     ----           -----           ----------------       -----  -------------      -------',
  ]);
  for (const { module, file, created, creator } of layout.modules) {
    const { object, isSelective, isSystem } = module;
    const { name, ident } = object.header;
    const size = layout.moduleSizes.get(module);
    if (isFull || !isSystem) addInput(pages, { name, file, created, isSelective, ident, size, creator });
  }
  for (const image of linkage.shareables) {
    addInput(pages, { ...image, ident: image.header?.ident, creator: image.header && MapPages.LINKER });
  }
  const hostLibraries = linkage.definitions.flatMap(({ owner }) => (isFull && owner?.kind === 'system' ? owner : []));
  for (const { name, path } of new Set(hostLibraries)) {
    const created = fromHostTime(fileStatus(path)?.mtimeMs ?? 0);
    addInput(pages, { name, file: resolve(path), created, isSelective: true });
  }
  for (const message of messages) pages.add(...message.format().join('\n').split('\n'));
}

function clusterSynopsis(pages: MapPages, { linkage }: MapSubject): void {
  pages.section('Cluster Synopsis', [
    'Cluster                         Match       Majorid   Minorid',
    '-------                         -----       -------   -------',
  ]);
  for (const name of new Set([...linkage.request.clusters, DEFAULT_CLUSTER])) pages.add(name);
  for (const { name, header } of linkage.shareables) {
    const match = header?.match;
    const ids = match && `${`${match.major}`.padStart(9)} ${`${match.minor}`.padStart(11)}`;
    pages.add(row(name, 32, match ? MATCH_NAMES[match.control].padEnd(10) + ids : ''));
  }
}

function segmentSynopsis(pages: MapPages, { layout }: MapSubject): void {
  pages.section('Image Segment Synopsis', [
    'Seg#  Cluster                    Type       Pglts   Base Addr  Disk VBN  PFC  Protection  Attributes',
    '----  -------                    ----       -----   ---------  --------  ---  ----------  ----------',
  ]);
  const segments = layout.segments.filter(({ type }) => type === SegmentType.LOAD || type === SegmentType.DYNAMIC);
  for (const [number, { type, flags, address, offset, fileSize, memorySize }] of segments.entries()) {
    const cluster = layout.psects.find((psect) => psect.address >= address)?.cluster ?? DEFAULT_CLUSTER;
    const attributes = [flags & SegmentFlag.EXECUTE ? 'EXECUTABLE' : [], memorySize > fileSize ? 'DEMAND ZERO' : []];
    const columns = [
      `${number}`.padStart(4),
      cluster.padEnd(25),
      (type === SegmentType.LOAD ? 'LOAD' : 'DYNAMIC').padEnd(7),
      `${Math.ceil(memorySize / PAGELET)}`.padStart(7),
      hexValue(address).padStart(10),
      `${fileSize > 0 ? Math.floor(offset / PAGELET) + 1 : 0}`.padStart(8),
      '  0',
      flags & SegmentFlag.WRITE ? 'READ WRITE' : 'READ ONLY ',
      attributes.flat().join(','),
    ];
    pages.add(columns.join('  ').trimEnd());
  }
}

function groupSynopsis(pages: MapPages, { linkage }: MapSubject): void {
  pages.section('Section Group Synopsis', [row('Module Name', 32, 'Group'), row('-----------', 32, '-----')]);
  for (const { object } of linkage.modules) {
    const groups = object.elf.sections.filter(({ type }) => type === SectionType.GROUP);
    const symbols = groups.length > 0 ? object.elf.allSymbols() : [];
    for (const { info } of groups) pages.add(row(object.name, 32, symbols[info - 1]?.name ?? ''));
  }
}

function extentColumns({ address, size, alignment }: Extent): string {
  const power = Math.round(Math.log2(alignment));
  const range = `${hexValue(address)} ${hexValue(size > 0 ? address + size - 1 : address)} ${hexValue(size)}`;
  return `${range} (${`${size}`.padStart(11)}.) ${ALIGNMENT_NAMES.get(power) ?? '2 **'}${`${power}`.padStart(3)}`;
}

function attributesOf({ flags, isOverlaid }: Psect): string {
  const sign = (holds: unknown, word: string): string => (holds ? '  ' : 'NO') + word;
  const isWritable = flags & SectionFlag.WRITE;
  const access = [sign(!isWritable, 'SHR'), sign(flags & SectionFlag.EXECUTE, 'EXE'), sign(isWritable, 'WRT')];
  return [isOverlaid ? 'OVR,REL,GBL' : 'CON,REL,LCL', ...access, 'NOVEC'].join(',');
}

function psectSynopsis(pages: MapPages, { layout }: MapSubject, showsEmptyParts: boolean): void {
  pages.section('Program Section Synopsis', [
    'Psect Name      Module Name       Base     End           Length            Align                 Attributes',
    '----------      -----------       ----     ---           ------            -----                 ----------',
  ]);
  for (const psect of layout.psects) {
    pages.add('', row(psect.name, 32, `${extentColumns(psect)}   ${attributesOf(psect)}`));
    for (const part of psect.parts) {
      if (part.size > 0 || showsEmptyParts) pages.add(row(`                ${part.name}`, 32, extentColumns(part)));
    }
  }
}

async function demangledSymbols(pages: MapPages, { layout }: MapSubject, process: Process): Promise<void> {
  pages.section('Mangled/Demangled Symbols', ['Symbol = Source Code Name', '-------------------------']);
  const names = layout.symbols.map(({ name }) => name).filter((name) => /^_Z[\w$.]+$/.test(name));
  for (let start = 0; start < names.length; start += NAMES_AT_ONCE) {
    const some = names.slice(start, start + NAMES_AT_ONCE);
    const plain = (await askTool(process, 'c++filt', some)).split('\n');
    for (const [index, name] of some.entries()) pages.add(name, `  = "${plain[index]}"`);
  }
}

function imageSynopsis(pages: MapPages, { command, linkage, layout, header, mapFile }: MapSubject): void {
  const loaded = layout.segments.filter(({ type }) => type === SegmentType.LOAD);
  const low = Math.min(...loaded.map(({ address }) => address));
  const size = Math.max(...loaded.map(({ address, memorySize }) => address + memorySize)) - low;
  const count = (value: number): string => `${value}.`.padStart(9);
  const { match } = header;
  const format = `${command.has('FULL') ? 'FULL' : 'DEFAULT'}${command.has('CROSS_REFERENCE') ? ' WITH CROSS REFERENCE' : ''}`;
  const facts = {
    'Virtual memory allocated:': `${hexValue(low)} ${hexValue(low + size - 1)} ${hexValue(size)} (${size}. bytes, ${Math.ceil(size / PAGELET)}. pages)`,
    'Stack size:': `${count(linkage.request.stackPagelets ?? 0)} pages`,
    'Image file size:': `${count(Math.ceil(layout.fileSize / PAGELET))} blocks`,
    'Image name and identification:': `${header.name} ${header.ident}`,
    'Number of files:': count(linkage.fileCount),
    'Number of modules:': count(linkage.modules.length + linkage.shareables.length),
    'Number of program sections:': count(layout.psects.length),
    'Number of global symbols:': count(layout.symbols.length),
    'Number of image segments:': count(loaded.length),
    'User transfer address:': linkage.main && hexValue(layout.addressOf(linkage.main)),
    'Image type:': match
      ? `SHAREABLE. Global Section Match=${MATCH_NAMES[match.control]}, Ident, Major=${match.major}, Minor=${match.minor}`
      : 'EXECUTABLE.',
    'Thread controls:': header.threads?.join(', '),
    'Map format:': `${format} in file ${mapFile}`,
  };
  pages.section('Image Synopsis', []);
  for (const [title, value] of Object.entries(facts)) if (value) pages.add(row(title, 50, value));
}

function runStatistics(pages: MapPages, { command, linkage, statistics }: MapSubject): void {
  statistics.mark('Map data and symbol table output:');
  pages.section('Link Run Statistics', []);
  pages.add(
    'Performance Indicators                            Page Faults\tCPU Time\tElapsed Time',
    '----------------------                            -----------\t--------\t------------',
    ...statistics.lines,
    '',
    command.verb + command.rest,
  );
  for (const line of linkage.request.optionLines) pages.add(line);
}
