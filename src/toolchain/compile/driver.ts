/** What CC, CXX and FORTRAN share: for each unit, run the host's compiler, report, and write the outputs. */
import type { Command } from '../../cld/command.ts';
import { Elf } from '../../image/elf/reader.ts';
import { changeObject, type ObjectChanges } from '../../image/elf/writer.ts';
import { headerSection, type ModuleHeader, ObjectModule } from '../../image/module.ts';
import { Scratch } from '../../process/host/scratch.ts';
import { askTool, type Tool } from '../../process/host/tools.ts';
import type { Process } from '../../process/process.ts';
import { upcase } from '../../system/bytes.ts';
import {
  asCondition,
  ERROR,
  FATAL,
  INFORMATIONAL,
  type Status,
  shown,
  WARNING,
  worse,
} from '../../system/condition.ts';
import { now } from '../../system/time.ts';
import { Output, writeOutput } from '../../utility/whole-files.ts';
import {
  type Diagnostic,
  diagnosticsFile,
  excerpt,
  type Kind,
  type Location,
  parseDiagnostics,
  toCondition,
} from './diagnostics.ts';
import { HostCompiler } from './host-compiler.ts';
import { formatListing } from './listing.ts';
import type { CompilerMessages } from './messages.ts';
import { findIncluded, pathOf, readIncluded, type Source } from './source.ts';
import { type Unit, unitsOf } from './unit.ts';

/** A unit, made ready for the host's compiler. */
export interface Job {
  /** The options and the input. */
  readonly args: readonly string[];
  readonly header: ModuleHeader;
  readonly included: readonly Source[];
  /** Applies /WARNINGS. Undefined drops the diagnostic. */
  regrade(diagnostic: Diagnostic): Diagnostic | undefined;
  /** Options with which a failed compilation is worth another try. */
  remedy?(diagnostics: readonly Diagnostic[]): string[];
  changes(object: Elf): ObjectChanges;
}

export interface Language {
  readonly title: string;
  readonly tool: Tool;
  readonly messages: CompilerMessages;
  readonly defaultTypes: readonly string[];
  readonly kinds: readonly Kind[];
  prepare(unit: Unit, sources: readonly [Source, ...Source[]], scratch: Scratch): Job;
}

interface Outcome {
  readonly diagnostics: readonly Diagnostic[];
  /** The options that it ended with. */
  readonly args: readonly string[];
  readonly output: Buffer | undefined;
}

const MAXIMUM_REMEDIES = 3;

/** Any module may go into a shareable image, old code may rely on overflow, and a traceback should show every call. */
const COMMON_OPTIONS = ['-pipe', '-fPIC', '-fno-semantic-interposition', '-fwrapv', '-fno-optimize-sibling-calls'];
const PLAIN_REPORT = ['-fno-diagnostics-show-caret', '-fdiagnostics-color=never', '-fmessage-length=0'];

function isMild({ severity }: Diagnostic): boolean {
  return severity === WARNING || severity === INFORMATIONAL;
}

function optionsOf(unit: Unit): string[] {
  const wanted = unit.values('DEBUG');
  const hasSymbols = unit.flag('DEBUG') && !wanted.includes('NOSYMBOLS') && wanted.join() !== 'TRACEBACK';
  const hasNothing = unit.flag('DEBUG') === false || wanted.includes('NONE') || wanted.includes('NOTRACEBACK');
  const isForDebugger = wanted.includes('SYMBOLS') || (hasSymbols && !hasNothing);
  // gcc's optimized code goes through its lines in no order that a person stepping through it could follow.
  const level = (unit.flag('OPTIMIZE') ?? !isForDebugger) ? (unit.integer('OPTIMIZE.LEVEL') ?? 4) : 0;
  const limit = unit.flag('ERROR_LIMIT') === false ? 0 : (unit.integer('ERROR_LIMIT') ?? 30);
  const isInlineOff = unit.flag('OPTIMIZE.INLINE') === false || unit.value('OPTIMIZE.INLINE') === 'NONE';
  return [
    ...COMMON_OPTIONS,
    ...PLAIN_REPORT,
    `-O${level <= 0 ? 0 : level <= 2 ? 1 : level <= 4 ? 2 : 3}`,
    isForDebugger ? '-g' : hasNothing ? '-g0' : '-g1',
    `-fmax-errors=${Math.max(limit, 0)}`,
    ...(isInlineOff ? ['-fno-inline'] : []),
  ];
}

export async function compile(language: Language, command: Command, process: Process): Promise<Status> {
  let status = (language.messages.DIAGNOSED.status & ~0xffff) | 1;
  if (command.has('VERSION')) {
    process.print(await versionOf(language, process));
    return shown(status);
  }
  for (const unit of unitsOf(command, process, language.defaultTypes, language.messages)) {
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
  const [first] = sources;
  const compiler = new HostCompiler(unit.process, language.tool, scratch, first.isClean ? pathOf(first) : undefined);
  let target: Output | undefined;
  try {
    const job = language.prepare(unit, sources, scratch);
    const name = isPreprocessing(unit) ? unit.output('PREPROCESS_ONLY', 'I') : unit.output('OBJECT', 'OBJ');
    target = name && new Output(unit.process, name, unit.messages.OPENOUT);
    return await new Compilation(language, command, unit, sources, job, compiler).run(target);
  } finally {
    compiler.stop();
    target?.discard();
  }
}

function isPreprocessing(unit: Unit): boolean {
  return unit.defines('PREPROCESS_ONLY') && unit.has('PREPROCESS_ONLY');
}

async function versionOf({ title, tool }: Language, process: Process): Promise<string> {
  return `${title} ${(await askTool(process, tool, ['-dumpfullversion'])).trim()}`;
}

class Compilation {
  private readonly process: Process;
  private readonly records = new Map<string, { name: string; records: string[] }>();

  constructor(
    private readonly language: Language,
    private readonly command: Command,
    private readonly unit: Unit,
    private readonly sources: readonly [Source, ...Source[]],
    private readonly job: Job,
    private readonly compiler: HostCompiler,
  ) {
    this.process = unit.process;
  }

  async run(target: Output | undefined): Promise<Status> {
    const { unit, process, job } = this;
    const { messages } = unit;
    const preprocessed = isPreprocessing(unit);
    const outcome = await this.translate(preprocessed ? '-E' : '-c');
    const entries = outcome.diagnostics.map((diagnostic) => {
      const location = this.locate(diagnostic);
      return [diagnostic, location, toCondition(messages, diagnostic, location)] as const;
    });
    let status = 1;
    for (const [diagnostic, location, condition] of entries) {
      status = worse(status, process.signal(condition, excerpt(diagnostic, location)));
    }
    const severities = outcome.diagnostics.map(({ severity }) => severity);
    const output = severities.includes(ERROR) || severities.includes(FATAL) ? undefined : outcome.output;
    const object = output && !preprocessed ? this.finish(new Elf(output), severities.includes(WARNING)) : undefined;
    if (output) target?.finish(object ?? output);
    const report = unit.output('DIAGNOSTICS', 'DIA');
    if (report) writeOutput(process, report, diagnosticsFile(entries), messages.OPENOUT);
    const list = unit.output('LIST', 'LIS');
    if (!list) return status;
    const shows = (keyword: string): boolean => unit.flag(`SHOW.${keyword}`) ?? unit.has('SHOW.ALL');
    const listing = formatListing({
      moduleName: job.header.name,
      compiler: await versionOf(this.language, process),
      sources: [...(unit.flag('SHOW.SOURCE') === false ? [] : this.sources), ...(shows('INCLUDE') ? job.included : [])],
      messages: entries.map(([{ path, line }, , condition]) => ({
        path,
        line,
        lines: condition.formatLine().split('\n'),
      })),
      symbolsOf: object && (shows('SYMBOLS') || unit.has('CROSS_REFERENCE')) ? new ObjectModule(object, '') : undefined,
      machineCode: object && unit.has('MACHINE_CODE') ? await this.machineCode(outcome.args) : undefined,
      commandLine: this.command.verb + this.command.rest,
    });
    writeOutput(process, list, listing, messages.OPENOUT);
    return status;
  }

  private async translate(stage: '-c' | '-E'): Promise<Outcome> {
    const { language, job } = this;
    const options = optionsOf(this.unit);
    let remedy: string[] = [];
    for (let remedies = 0; ; remedies++) {
      const args = [...options, ...remedy, ...job.args];
      const { product, errors } = await this.compiler.compile([stage, ...args]);
      const reported = parseDiagnostics(errors, language.kinds);
      remedy = product || remedies === MAXIMUM_REMEDIES ? [] : (job.remedy?.(reported) ?? []);
      if (remedy.length > 0) continue;
      const complaint = errors.trim().slice(-1000) || 'it was stopped';
      if (!product && reported.every(isMild)) throw language.messages.HOSTCOMP.with(complaint);
      const diagnostics = reported.flatMap((each) => (isMild(each) ? (job.regrade(each) ?? []) : each));
      return { diagnostics, args, output: product };
    }
  }

  private finish(object: Elf, hadWarnings: boolean): Buffer {
    const added = headerSection({ ...this.job.header, created: now(), ...(hadWarnings && { hadWarnings }) });
    return changeObject(object, { ...this.job.changes(object), added });
  }

  private machineCode(args: readonly string[]): Promise<string> {
    return askTool(this.process, this.language.tool, [
      '-S',
      '-o',
      '-',
      ...args,
      '-g0',
      '-fno-asynchronous-unwind-tables',
    ]);
  }

  private locate({ path, line }: Diagnostic): Location {
    if (!this.records.has(path)) {
      const known = [...this.sources, ...this.job.included].find((source) => pathOf(source) === path);
      const entry = known || !path.startsWith('/') ? undefined : findIncluded(this.process, path);
      const source = known ?? (entry && readIncluded(entry));
      this.records.set(path, { name: source?.name ?? upcase(path), records: source?.text.split('\n') ?? [] });
    }
    const { name = '', records = [] } = this.records.get(path) ?? {};
    return { file: name, record: records[line - 1] };
  }
}
