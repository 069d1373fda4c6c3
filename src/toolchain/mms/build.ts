/** Decides which targets are out of date, and has their actions run: in turn, or with /JOBS side by side. */
import { MMS } from '../../generated/messages/mms.ts';
import { SS } from '../../generated/messages/ss.ts';
import { Subprocess, waitForSubprocesses } from '../../process/job/subprocess.ts';
import type { Process } from '../../process/process.ts';
import { upcase } from '../../system/bytes.ts';
import { type Condition, type Status, succeeded } from '../../system/condition.ts';
import { NULL_DEVICE } from '../../system/streams.ts';
import { type ActionRunner, specialMacros } from './actions.ts';
import type { Description, Recipe, Target } from './description.ts';
import type { Step } from './plan.ts';
import type { Revisions } from './revisions.ts';

/** The revision of a target that this build has made, and of one that never existed. */
const JUST_NOW = Number.POSITIVE_INFINITY;
const NEVER = Number.NEGATIVE_INFINITY;

export interface BuildOptions {
  /** /FORCE and /FROM_SOURCES: dates do not count. */
  readonly makesAll: boolean;
  /** /CHANGED: these count as changed, and no others. */
  readonly changed: ReadonlySet<Target> | undefined;
  readonly skipsIntermediates: boolean;
  /** /CHECK_STATUS: only find out whether there is work. */
  readonly onlyChecks: boolean;
  readonly logs: boolean;
  readonly jobs: number;
  /** Takes the name of a source that does not exist and cannot be made. */
  readonly unknown: Condition;
}

/** The actions that one target needs. */
type Work = (process: Process) => Promise<void>;

export class Build {
  /** How many targets were out of date and had actions. */
  updates = 0;
  private hasBegun = false;
  private readonly revised = new Map<Target, number>();
  /** Missing files that /SKIP_INTERMEDIATE makes only if something that needs them must be made. */
  private readonly postponed = new Map<Target, Work>();

  /** `process` is the subprocess that the actions share. */
  constructor(
    private readonly process: Process,
    private readonly description: Description,
    private readonly revisions: Revisions,
    private readonly runner: ActionRunner,
    private readonly options: BuildOptions,
  ) {}

  /** The goal is the last step. A failing status has been shown. */
  async make(steps: readonly Step[]): Promise<Status> {
    const goal = steps.at(-1);
    const running = new Map<Subprocess, Target>();
    let waiting = steps.filter(({ target }) => !this.revised.has(target));
    let status = SS.NORMAL.status;
    while ((waiting.length > 0 && succeeded(status)) || running.size > 0) {
      const unfinished = new Set(running.values());
      const blocked: Step[] = [];
      for (const step of succeeded(status) ? waiting : []) {
        if (running.size > 0 && !this.canStart(step, running, unfinished)) {
          blocked.push(step);
          unfinished.add(step.target);
          continue;
        }
        const work = this.workFor(step, step === goal);
        if (!work) continue;
        await this.begin();
        if (this.options.jobs === 1) await work(this.process);
        else {
          running.set(this.startJob(work), step.target);
          unfinished.add(step.target);
        }
      }
      waiting = blocked;
      if (running.size > 0) status = await this.awaitJob(running, status);
    }
    return status;
  }

  async finish(): Promise<void> {
    if (this.hasBegun) await this.runner.run(this.process, '.LAST', this.description.around.LAST);
  }

  private async begin(): Promise<void> {
    if (this.hasBegun) return;
    this.hasBegun = true;
    await this.runner.run(this.process, '.FIRST', this.description.around.FIRST);
  }

  /** Two modules of one library are not inserted at once. */
  private canStart({ target, sources }: Step, running: Map<Subprocess, Target>, unfinished: Set<Target>): boolean {
    if (running.size >= this.options.jobs || sources.some((source) => unfinished.has(source))) return false;
    return ![...running.values()].some(({ file }) => upcase(file) === upcase(target.file));
  }

  /** A job starts with the symbols, logical names and default that .FIRST left. */
  private startJob(work: Work): Subprocess {
    const command = (job: Process): Promise<Status> => work(job).then(() => SS.NORMAL.status);
    return new Subprocess(this.process, { command, input: NULL_DEVICE, isPartOfCommand: true });
  }

  /** Waits for one job to end. Gives the first failure so far. */
  private async awaitJob(running: Map<Subprocess, Target>, earlier: Status): Promise<Status> {
    const jobs = [...running.keys()];
    const first = Promise.race(jobs.map((job) => job.ended.then((status) => ({ job, status }))));
    const { job, status } = await waitForSubprocesses(this.process, jobs, first);
    running.delete(job);
    return succeeded(earlier) ? status : earlier;
  }

  /** Notes the target's revision, as it will be once the work is done. */
  private workFor(step: Step, isGoal: boolean): Work | undefined {
    const { target, sources } = step;
    const { options, revised } = this;
    const own = this.revisions.of(target);
    const recipes = own === undefined && step.recipes.length === 0 ? this.defaultRecipes(step) : step.recipes;
    const newest = sources.reduce((time, source) => Math.max(time, revised.get(source) ?? NEVER), NEVER);
    const isChanged = (source: Target): boolean => {
      const time = revised.get(source) ?? NEVER;
      return options.makesAll || own === undefined || (options.changed ? time === JUST_NOW : time > own);
    };
    const isDue = (recipe: Recipe): boolean =>
      options.makesAll || own === undefined || (recipe.isAdditional ? recipe.sources : sources).some(isChanged);
    const due = recipes.filter(isDue);
    if (due.length === 0) {
      const isForced = options.changed?.has(target) || (own === undefined && sources.length === 0);
      revised.set(target, isForced ? JUST_NOW : Math.max(own ?? NEVER, recipes.length === 0 ? newest : NEVER));
      this.log(MMS.GWKCURRNT, target);
      return undefined;
    }
    const work = this.workOf(step, due, sources.filter(isChanged));
    if (options.skipsIntermediates && own === undefined && !isGoal && isIntermediate(step) && newest < JUST_NOW) {
      revised.set(target, newest);
      this.postponed.set(target, work);
      return undefined;
    }
    this.log(own === undefined ? MMS.GWKNOTFND : MMS.GWKOLDER, target);
    revised.set(target, JUST_NOW);
    this.updates++;
    return options.onlyChecks ? undefined : work;
  }

  private workOf({ target, sources }: Step, recipes: readonly Recipe[], changed: readonly Target[]): Work {
    let started: Promise<void> | undefined;
    const work: Work = async (process) => {
      for (const source of sources) await this.postponed.get(source)?.(process);
      for (const recipe of recipes) {
        const ordered = recipe.isAdditional ? recipe.sources : [...new Set([...recipe.sources, ...sources])];
        await this.runner.run(process, target.name, recipe.actions, specialMacros(target, ordered, changed));
      }
    };
    return (process) => {
      started ??= work(process);
      return started;
    };
  }

  /** For a target that has no actions and does not exist. */
  private defaultRecipes({ target, sources }: Step): Recipe[] {
    const actions = this.description.around.DEFAULT;
    if (actions.length > 0 && sources.length === 0) return [{ actions, sources, isAdditional: false }];
    if (target.isDescribed || target.isPhony) return [];
    throw this.options.unknown.with(upcase(target.name));
  }

  private log(message: Condition, { name }: Target): void {
    if (this.options.logs) this.process.signal(message.with(upcase(name)));
  }
}

function isIntermediate({ target, sources }: Step): boolean {
  return sources.length > 0 && target.module === undefined && !target.isPhony && target.file.includes('.');
}
