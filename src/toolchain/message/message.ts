/** MESSAGE. */

import type { Command } from '../../cld/command.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { MESSAGE } from '../../generated/messages/message.ts';
import { SS } from '../../generated/messages/ss.ts';
import { ABSOLUTE, SymbolType } from '../../image/elf/format.ts';
import { makeObject } from '../../image/elf/writer.ts';
import { messageSection } from '../../image/message-section.ts';
import { headerSection } from '../../image/module.ts';
import { currentTarget, type Target } from '../../image/target.ts';
import type { Process } from '../../process/process.ts';
import type { Utility } from '../../process/utility.ts';
import { hex, upcase } from '../../system/bytes.ts';
import type { Condition, Status } from '../../system/condition.ts';
import { now } from '../../system/time.ts';
import { nameOf, outputName, readText, writeOutput } from '../../utility/whole-files.ts';
import { dateOf } from '../pages.ts';
import { MessageCompiler } from './compiler.ts';
import { conditionOf } from './faults.ts';

interface Source {
  readonly name: FileName;
  readonly spec: string;
  readonly records: readonly string[];
}

function objectOf(target: Target, command: Command, compiled: MessageCompiler, name: string): Buffer {
  const file = command.has('FILE_NAME') ? command.value('FILE_NAME') : undefined;
  const messages = file === undefined && command.has('TEXT') ? compiled.messages : [];
  const symbols = [...(command.has('SYMBOLS') ? compiled.symbols : [])].map(([symbol, value]) => ({
    name: symbol,
    type: SymbolType.NONE,
    section: ABSOLUTE,
    value: BigInt(value >>> 0),
  }));
  return makeObject(
    target,
    [messageSection({ messages, file }), headerSection({ name, ident: compiled.ident, created: now() })],
    symbols,
  );
}

function listingOf(command: Command, compiled: MessageCompiler, { name, spec, records }: Source): string {
  const title = `${upcase(name.spec.name).padEnd(32)}${'Message definitions'.padEnd(29)}${dateOf(now())}`;
  const lines = records.flatMap((record, index) => {
    const value = compiled.values.get(index + 1);
    const faults = compiled.faults.filter(({ line }) => line === index + 1);
    const numbered = `${(value === undefined ? '' : hex(value)).padStart(33)}${`${index + 1}`.padStart(6)} ${record}`;
    return [numbered, ...faults.map((fault) => conditionOf(fault).formatLine())];
  });
  return [
    `${title}  ${'Message'.padEnd(33)}Page   1`,
    `${dateOf(name.first()?.revised ?? now()).padStart(81)}  ${spec}`,
    ' ',
    ...lines,
    '',
    `There were ${compiled.faults.length} errors, 0 warnings, and 0 informational messages issued.`,
    `${command.verb}${command.rest}`,
    '',
  ].join('\n');
}

/** Where a line of the joined sources came from. */
function originOf(sources: readonly Source[], line: number): Condition {
  const [first, ...rest] = sources as [Source, ...Source[]];
  return line > first.records.length
    ? originOf(rest, line - first.records.length)
    : MESSAGE.ATLINE.with(line, first.spec);
}

function compileSources(command: Command, process: Process, sources: readonly [Source, ...Source[]]): Status {
  const [first, ...others] = sources;
  const source = { ...first, records: others.reduce((all, { records }) => all.concat(records), first.records) };
  const compiled = new MessageCompiler(source.records);
  const write = (label: string, type: string, contents: string | Buffer): unknown => {
    const name = outputName(process, command.value(label), type, nameOf(source.name), MESSAGE.OPENOUT);
    return writeOutput(process, name, contents, MESSAGE.OPENOUT);
  };
  let status = SS.NORMAL.status;
  for (const fault of compiled.faults) {
    const { line, column } = fault;
    const record = source.records[line - 1]?.slice(0, 255) ?? '';
    const excerpt = [record, `${record.slice(0, column - 1).replace(/[^\t]/g, ' ')}^`];
    status = process.signal(conditionOf(fault).because(originOf(sources, line)), excerpt);
  }
  if (command.has('LIST')) write('LIST', 'LIS', listingOf(command, compiled, source));
  if (command.has('OBJECT') && compiled.faults.length === 0)
    write(
      'OBJECT',
      'OBJ',
      objectOf(currentTarget(process), command, compiled, compiled.name ?? upcase(source.name.spec.name)),
    );
  return status;
}

/** All the files make one module, which is named after the first. */
export const message: Utility = async (command, process) => {
  const sources: Source[] = [];
  for (const spec of command.values('FILES')) {
    const name = process.streams.parse(spec, { default: '.MSG' }, MESSAGE.OPENIN);
    const records = (await readText(process, name, MESSAGE.OPENIN)).split('\n');
    records.pop();
    sources.push({ name, spec: `${name.first() ?? name}`, records });
  }
  const [first, ...rest] = sources;
  if (!first) throw CLI.INSFPRM;
  return compileSources(command, process, [first, ...rest]);
};
