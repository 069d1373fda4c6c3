/** MMS and MMK: one program, with each one's own messages and reserved macros. */
import type { Command } from '../../cld/command.ts';
import { MMK } from '../../generated/messages/mmk.ts';
import { MMS } from '../../generated/messages/mms.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Subprocess } from '../../process/job/subprocess.ts';
import type { Process } from '../../process/process.ts';
import { CommandFiles } from '../../process/streams/command-files.ts';
import type { Utility } from '../../process/utility.ts';
import { upcase } from '../../system/bytes.ts';
import { ERROR, FATAL, type Status, shown, succeeded, WARNING } from '../../system/condition.ts';
import { type ActionOptions, ActionRunner } from './actions.ts';
import { Build, type BuildOptions } from './build.ts';
import type { Tool } from './built-in.ts';
import type { Description, Target } from './description.ts';
import { Loader } from './load.ts';
import { parseAs } from './parse.ts';
import { Planner } from './plan.ts';
import { Revisions } from './revisions.ts';

const MAXIMUM_JOBS = 32;
const SEVERITIES: Record<string, number> = { WARNING, ERROR, FATAL };

const MESSAGES = {
  MMS: { failed: MMS.ABORT, current: MMS.GWKCURRNT, unknown: MMS.GWKNOPRN, noSuch: MMS.BADTARG, none: MMS.NOTARGETS },
  MMK: { failed: MMK.ERRUPD, current: MMK.NOUPDATE, unknown: MMK.CANTUPD, noSuch: MMK.NOSUCHTRG, none: MMK.NOTARGETS },
};

function actionOptions(command: Command, description: Description, tool: Tool): ActionOptions {
  const { failed } = MESSAGES[tool];
  const level = Object.keys(SEVERITIES).find((name) => command.has(`IGNORE.${name}`));
  const asked = SEVERITIES[level ?? (tool === 'MMS' ? 'WARNING' : 'FATAL')] ?? FATAL;
  const byDescription = description.ignoresErrors && command.flag('IGNORE') === undefined ? FATAL : -1;
  const isVerified = command.flag('VERIFY') ?? !description.isSilent;
  return {
    runs: command.has('ACTION'),
    echo: command.has('VERIFY.ALL') ? 'ALL' : isVerified ? 'USUAL' : 'NONE',
    tolerated: command.has('IGNORE') ? asked : byDescription,
    failure: (target, status) => (tool === 'MMS' ? failed.with(target, status) : failed.with(status, target)),
  };
}

function buildOptions(command: Command, description: Description, tool: Tool): BuildOptions {
  const jobs = command.integer('JOBS') ?? 1;
  if (jobs < 1 || jobs > MAXIMUM_JOBS) throw MMS.BADJOBS.with(MAXIMUM_JOBS);
  const makesAll = command.has('FORCE') || command.has('FROM_SOURCES');
  const changed = command.values('CHANGED').map((file) => description.targetFor({ file }));
  return {
    makesAll,
    changed: changed.length > 0 ? new Set(changed) : undefined,
    skipsIntermediates: command.has('SKIP_INTERMEDIATES') && !makesAll,
    onlyChecks: command.has('CHECK_STATUS'),
    logs: command.has('LOG'),
    jobs: command.has('ACTION') ? jobs : 1,
    unknown: MESSAGES[tool].unknown,
  };
}

function goalsOf(command: Command, description: Description, planner: Planner, tool: Tool): Target[] {
  const named = command.values('TARGETS');
  if (named.length === 0) {
    if (!description.firstTarget) throw MESSAGES[tool].none;
    return [description.firstTarget];
  }
  const rule = parseAs('Rule', `${named.join(' ')} :`);
  return (rule.kind === 'dependency' ? rule.targets : []).map((item) => {
    const isKnown = description.find(item.file) !== undefined || description.around.DEFAULT.length > 0;
    const goal = description.targetFor(item);
    if (!isKnown && planner.stepFor(goal).recipes.length === 0) throw MESSAGES[tool].noSuch.with(upcase(goal.name));
    return goal;
  });
}

/** The subprocess has printed the message of any failure. */
async function ending(subprocess: Subprocess): Promise<Status> {
  const status = (await subprocess.wait()) ?? SS.NORMAL.status;
  return succeeded(status) ? status : shown(status);
}

/** Dates are read in the owner's context, so an action's SET DEFAULT does not move the targets. */
async function make(command: Command, owner: Process, tool: Tool): Promise<Status> {
  const loader = new Loader(command, owner, tool);
  await loader.load();
  const { description, macros } = loader;
  const revisions = new Revisions(owner);
  const planner = new Planner(description, revisions);
  const goals = goalsOf(command, description, planner, tool);
  const options = buildOptions(command, description, tool);
  const runner = new ActionRunner(macros, actionOptions(command, description, tool));

  const makeGoals = async (process: Process): Promise<Status> => {
    const build = new Build(process, description, revisions, runner, options);
    for (const goal of goals) {
      const before = build.updates;
      const status = await build.make(command.has('FORCE') ? [planner.stepFor(goal)] : planner.plan(goal));
      if (!succeeded(status)) return status;
      const isCurrent = build.updates === before;
      if (isCurrent && !options.logs) process.signal(MESSAGES[tool].current.with(upcase(goal.name)));
      else if (!isCurrent && options.onlyChecks) process.signal(MMS.GWKNEEDUPD.with(upcase(goal.name)));
    }
    await build.finish();
    if (options.onlyChecks) owner.symbols.set('MMS$STATUS', build.updates === 0 ? 1 : 0, 'global');
    return SS.NORMAL.status;
  };

  const output = command.value('OUTPUT');
  const subprocess = CommandFiles.start(owner, true, (files) => ({
    command: makeGoals,
    output: output === undefined ? undefined : files.output(output),
  }));
  return ending(subprocess);
}

export const mms: Utility = async (command, process) => {
  const tool = command.verb === 'MMK' ? 'MMK' : 'MMS';
  if (command.has('IDENTIFICATION')) return process.signal(MMS.IDENT.with(tool));
  const directory = command.value('WORKING_DIRECTORY');
  if (directory === undefined) return make(command, process, tool);
  const makeThere = (there: Process): Promise<Status> => {
    there.files.setDefault(directory);
    return make(command, there, tool);
  };
  return ending(CommandFiles.start(process, true, () => ({ command: makeThere })));
};
