/** Makes a language of one of the GNU compilers, given the step that fits a unit's sources to it. */
import type { Scratch } from '../../process/host/scratch.ts';
import { askTool, type Tool } from '../../process/host/tools.ts';
import { type Diagnostic, isMild } from '../compile/diagnostics.ts';
import type { Language, Translation } from '../compile/language.ts';
import { pathOf, type Sources } from '../compile/source.ts';
import type { Unit } from '../compile/unit.ts';
import { HostCompiler } from './host-compiler.ts';
import { commonOptions } from './options.ts';
import { type Kind, parseDiagnostics } from './report.ts';

/** A unit, made ready for the host's compiler. */
export interface Job extends Pick<Translation, 'header' | 'included' | 'changes'> {
  /** The options and the input. */
  readonly args: readonly string[];
  /** What was found while preparing. After an error the host's compiler is not run. */
  readonly diagnostics?: readonly Diagnostic[];
  /** Applies /WARNINGS. Undefined drops the diagnostic. */
  regrade(diagnostic: Diagnostic): Diagnostic | undefined;
  /** What more there is to say, in view of all that has been reported. */
  remarks?(diagnostics: readonly Diagnostic[]): Diagnostic[];
  /** The job that is worth a try after this one has failed. */
  remedy?(diagnostics: readonly Diagnostic[]): Promise<Job | undefined> | Job | undefined;
}

export interface GnuLanguage extends Pick<Language, 'messages' | 'defaultTypes'> {
  readonly title: string;
  readonly tool: Tool;
  readonly kinds: readonly Kind[];
  prepare(unit: Unit, sources: Sources, scratch: Scratch): Promise<Job> | Job;
}

const MAXIMUM_REMEDIES = 5;

export function gnuLanguage(language: GnuLanguage): Language {
  const { messages, defaultTypes, title, tool } = language;
  return {
    messages,
    defaultTypes,
    version: async (process) => `${title} ${(await askTool(process, tool, ['-dumpfullversion'])).trim()}`,
    async translate(unit, sources, scratch) {
      const [first] = sources;
      const compiler = new HostCompiler(unit.process, tool, scratch, first.isClean ? pathOf(first) : undefined);
      try {
        return await runJob(language, unit, compiler, await language.prepare(unit, sources, scratch));
      } finally {
        compiler.stop();
      }
    },
  };
}

async function runJob(language: GnuLanguage, unit: Unit, compiler: HostCompiler, first: Job): Promise<Translation> {
  let job = first;
  for (let remedies = 0; ; remedies++) {
    const args = [...commonOptions(unit), ...job.args];
    const own = job.diagnostics ?? [];
    const { product, errors = '' } = own.every(isMild)
      ? await compiler.compile([unit.isPreprocessing ? '-E' : '-c', ...args])
      : {};
    const reported = [...own, ...parseDiagnostics(errors, language.kinds)];
    const next = product || remedies === MAXIMUM_REMEDIES ? undefined : await job.remedy?.(reported);
    if (next) {
      job = next;
      continue;
    }
    const complaint = errors.trim().slice(-1000) || 'it was stopped';
    if (!product && reported.every(isMild)) throw language.messages.HOSTCOMP.with(complaint);
    reported.push(...(job.remarks?.(reported) ?? []));
    return {
      ...job,
      diagnostics: reported.flatMap((each) => (isMild(each) ? (job.regrade(each) ?? []) : each)),
      product,
      machineCode: () =>
        askTool(unit.process, language.tool, ['-S', '-o', '-', ...args, '-g0', '-fno-asynchronous-unwind-tables']),
    };
  }
}
