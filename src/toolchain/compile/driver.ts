/** What the compilers share: for each unit, have the language translate it, report, and write the outputs. */
import type { Command } from '../../cld/command.ts';
import { Elf } from '../../image/elf/reader.ts';
import { changeObject } from '../../image/elf/writer.ts';
import { headerSection, ObjectModule } from '../../image/module.ts';
import { Scratch } from '../../process/host/scratch.ts';
import type { Process } from '../../process/process.ts';
import { upcase } from '../../system/bytes.ts';
import { asCondition, ERROR, FATAL, type Status, shown, WARNING, worse } from '../../system/condition.ts';
import { now } from '../../system/time.ts';
import { Output, writeOutput } from '../../utility/whole-files.ts';
import { type Diagnostic, diagnosticsFile, excerpt, type Location, toCondition } from './diagnostics.ts';
import type { Language, Translation } from './language.ts';
import { formatListing } from './listing.ts';
import { findIncluded, pathOf, readIncluded, type Sources } from './source.ts';
import { type Unit, unitsOf } from './unit.ts';

export async function compile(language: Language, command: Command, process: Process): Promise<Status> {
  let status = (language.messages.DIAGNOSED.status & ~0xffff) | 1;
  if (command.has('VERSION')) {
    process.print(await language.version(process));
    return shown(status);
  }
  for (const unit of unitsOf(command, process, language.defaultTypes, language.messages, language.target)) {
    try {
      status = worse(status, await Scratch.use((scratch) => compileUnit(language, command, unit, scratch)));
    } catch (thrown) {
      status = worse(status, process.signal(asCondition(thrown)));
    }
  }
  return shown(status);
}

async function compileUnit(language: Language, command: Command, unit: Unit, scratch: Scratch): Promise<Status> {
  const sources = await unit.sources();
  const name = unit.isPreprocessing ? unit.output('PREPROCESS_ONLY', 'I') : unit.output('OBJECT', 'OBJ');
  const output = name && new Output(unit.process, name, unit.messages.OPENOUT);
  try {
    const translation = await language.translate(unit, sources, scratch);
    return await new Compilation(language, command, unit, sources, translation).conclude(output);
  } finally {
    output?.discard();
  }
}

class Compilation {
  private readonly process: Process;
  private readonly records = new Map<string, { name: string; records: string[] }>();

  constructor(
    private readonly language: Language,
    private readonly command: Command,
    private readonly unit: Unit,
    private readonly sources: Sources,
    private readonly translation: Translation,
  ) {
    this.process = unit.process;
  }

  async conclude(target: Output | undefined): Promise<Status> {
    const { unit, process, translation } = this;
    const { messages } = unit;
    const entries = translation.diagnostics.map((diagnostic) => {
      const location = this.locate(diagnostic);
      return [diagnostic, location, toCondition(messages, diagnostic, location)] as const;
    });
    let status = 1;
    for (const [diagnostic, location, condition] of entries) {
      status = worse(status, process.signal(condition, excerpt(diagnostic, location)));
    }
    const severities = translation.diagnostics.map(({ severity }) => severity);
    const output = severities.includes(ERROR) || severities.includes(FATAL) ? undefined : translation.product;
    const object =
      output && !unit.isPreprocessing ? this.finish(new Elf(output), severities.includes(WARNING)) : undefined;
    if (output) target?.finish(object ?? output);
    const report = unit.output('DIAGNOSTICS', 'DIA');
    if (report) writeOutput(process, report, diagnosticsFile(entries), messages.OPENOUT);
    const list = unit.output('LIST', 'LIS');
    if (!list) return status;
    const shows = (keyword: string): boolean => unit.flag(`SHOW.${keyword}`) ?? unit.has('SHOW.ALL');
    const listing = formatListing({
      moduleName: translation.header.name,
      compiler: await this.language.version(process),
      sources: [
        ...(unit.flag('SHOW.SOURCE') === false ? [] : this.sources),
        ...(shows('INCLUDE') ? translation.included : []),
      ],
      messages: entries.map(([{ path, line }, , condition]) => ({
        path,
        line,
        lines: condition.formatLine().split('\n'),
      })),
      symbolsOf: object && (shows('SYMBOLS') || unit.has('CROSS_REFERENCE')) ? new ObjectModule(object, '') : undefined,
      machineCode: object && unit.has('MACHINE_CODE') ? await translation.machineCode() : undefined,
      commandLine: this.command.verb + this.command.rest,
    });
    writeOutput(process, list, listing, messages.OPENOUT);
    return status;
  }

  private finish(object: Elf, hadWarnings: boolean): Buffer {
    const added = headerSection({ ...this.translation.header, created: now(), ...(hadWarnings && { hadWarnings }) });
    return changeObject(object, { ...this.translation.changes(object), added });
  }

  private locate({ path, line }: Diagnostic): Location {
    if (!this.records.has(path)) {
      const known = [...this.sources, ...this.translation.included].find((source) => pathOf(source) === path);
      const entry = known || !path.startsWith('/') ? undefined : findIncluded(this.process, path);
      const source = known ?? (entry && readIncluded(entry));
      this.records.set(path, { name: source?.name ?? upcase(path), records: source?.text.split('\n') ?? [] });
    }
    const { name = '', records = [] } = this.records.get(path) ?? {};
    return { file: name, record: records[line - 1] };
  }
}
