/** ANALYZE/OBJECT and ANALYZE/IMAGE. */
import type { Command } from '../../cld/command.ts';
import type { FileEntry } from '../../files/entry.ts';
import { ANALYZE } from '../../generated/messages/analyze.ts';
import { SS } from '../../generated/messages/ss.ts';
import { TOOL } from '../../generated/messages/tool.ts';
import { FileType } from '../../image/elf/format.ts';
import { describeFile, isArchive } from '../../image/elf/identify.ts';
import { Elf } from '../../image/elf/reader.ts';
import { headerIn } from '../../image/header.ts';
import { ObjectModule } from '../../image/module.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import type { Utility } from '../../process/utility.ts';
import { upcase } from '../../system/bytes.ts';
import type { Status } from '../../system/condition.ts';
import { now } from '../../system/time.ts';
import { matchesWildcard } from '../../system/wildcard.ts';
import { outputName, readBytes } from '../../utility/whole-files.ts';
import { writeLines } from '../../utility/write-lines.ts';
import { decodeArchive } from '../library/archive.ts';
import { dateOf } from '../pages.ts';
import { globalSymbolLines, imageHeaderLines, moduleHeaderLines, symbolDirectoryLines } from './reports.ts';

type Describe = (bytes: Buffer, entry: FileEntry) => string[];

function analyze(command: Command, process: Process, kind: string, type: string, describe: Describe): Status {
  const { streams } = process;
  const entries = command.values('INPUT').flatMap((spec) => {
    const name = streams.parse(spec, { default: type }, ANALYZE.OPENIN);
    return explainFailure(ANALYZE.OPENIN, name, () => (name.isWild ? [...name.search()] : [name.find()]));
  });
  const lines = entries.flatMap((entry) => [
    `${`Analyze ${kind}`.padEnd(45)}${dateOf(now())}`,
    `${entry}`,
    '',
    ...explainFailure(ANALYZE.READERR, `${entry}`, () => describe(readBytes(entry), entry)),
    'The analysis uncovered NO errors.',
    '',
  ]);
  const spec = command.has('OUTPUT') ? command.value('OUTPUT') : 'SYS$OUTPUT:';
  const name = outputName(process, spec, 'ANL', entries[0]?.nameAndType ?? {}, ANALYZE.OPENOUT);
  writeLines(process, name, [...lines, `${command.verb}${command.rest}`], ANALYZE.OPENOUT);
  return SS.NORMAL.status;
}

export const analyzeObject: Utility = (command, process) => {
  const wanted = command.values('INCLUDE').map(upcase);
  const isWanted = (name: string): boolean => wanted.length === 0 || wanted.some((each) => matchesWildcard(name, each));
  const showsSymbols = command.has('GSD') || !command.has('MHD');
  return analyze(command, process, 'Object File', command.has('INCLUDE') ? '.OLB' : '.OBJ', (bytes, { hostName }) => {
    const modules = isArchive(bytes)
      ? decodeArchive(bytes)
          .members.filter(({ name }) => isWanted(name))
          .map((member) => new ObjectModule(member.bytes, member.name))
      : ObjectModule.readAll(bytes, hostName);
    return modules.flatMap((module) => [
      ...moduleHeaderLines(module),
      ...(showsSymbols ? symbolDirectoryLines(module) : []),
    ]);
  });
};

export const analyzeImage: Utility = (command, process) =>
  analyze(command, process, 'Image', '.EXE', (bytes) => {
    const elf = new Elf(bytes);
    if (elf.type === FileType.OBJECT) throw TOOL.CONTENT.with(describeFile(bytes));
    const header = headerIn(elf);
    const showsSymbols = command.has('GST') || !command.has('HEADER');
    return [...imageHeaderLines(elf, header), ...(showsSymbols ? globalSymbolLines(elf, header) : [])];
  });
