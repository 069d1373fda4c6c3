/** Slurm's commands, a function each. No user's text goes through a shell: a job learns all from its run file. */
import { CLI } from '../generated/messages/cli.ts';
import { JBC } from '../generated/messages/jbc.ts';
import { toUnicode } from '../system/bytes.ts';
import type { Condition } from '../system/condition.ts';
import { productFolder } from '../system/host.ts';
import { dclCommand, hostEnvironment, ON_SLURM_NODE } from './launch.ts';
import { DEFAULT_JOB_PRIORITY, type Entry } from './model.ts';

/** Faults that pass, as while a backup controller takes over. */
const UNREACHABLE =
  /Unable to contact|timed out|configuration source|connect(ion)? failure|Zero Bytes|authentication|standby mode|Unexpected message/i;

const VERDICTS: Record<string, string> = {
  CANCELLED: 'was cancelled',
  TIMEOUT: 'reached its time limit',
  DEADLINE: 'reached its deadline',
  OUT_OF_MEMORY: 'ran out of memory',
};

export interface SlurmJob {
  readonly id: string;
  readonly isPending: boolean;
  /** Why it is pending. */
  readonly reason: string;
  readonly comment: string;
}

export interface Submission {
  readonly partition: string;
  readonly comment: string;
  readonly isHeld: boolean;
  readonly runFile: string;
}

export class Slurm {
  constructor(private readonly environment: Record<string, string>) {}

  async checkPartition(name: string): Promise<void> {
    await this.run('scontrol', ['show', `partition=${name}`]);
  }

  /** Gives the job's ID. */
  async submit({ name, after = 0, priority }: Entry, submission: Submission): Promise<string> {
    const delay = Math.ceil((after - Date.now()) / 1000);
    const options = [
      '--parsable',
      `--partition=${submission.partition}`,
      `--job-name=${name.replace(/[^\w$.-]/g, '_')}`,
      `--comment=${submission.comment}`,
      '--chdir=/',
      '--output=/dev/null',
      '--export=ALL',
      // A run happens once. A restart is a new run, and so a new job.
      '--no-requeue',
      ...(submission.isHeld ? ['--hold'] : []),
      // A clock time would be read in Slurm's time zone. Its own clock counts whole seconds, hence one more.
      ...(delay > 0 ? [`--begin=now+${delay + 1}`] : []),
      // Only an administrator may go above the default.
      ...(priority < DEFAULT_JOB_PRIORITY ? [`--nice=${DEFAULT_JOB_PRIORITY - priority}`] : []),
    ];
    // sbatch passes the words after the script's name as its arguments.
    const script = toUnicode(`${productFolder()}/procedures/slurm-job.sh`);
    const output = await this.run('sbatch', [...options, script, ...dclCommand(['--job', submission.runFile])]);
    const id = jobIdIn(output);
    if (id === undefined) throw JBC.SLURMERR.with('sbatch').because(CLI.HOSTERR.with(lastLine(output)));
    return id;
  }

  /** The user's jobs that are pending, running or completing, in hidden partitions too. */
  async jobs(): Promise<SlurmJob[]> {
    return jobsIn(await this.run('squeue', ['--me', '--all', '--noheader', '--format=%A|%T|%r|%k']));
  }

  /** By ID, why Slurm itself has lately ended some of the user's jobs. A restart would only meet the same end. */
  async verdicts(): Promise<Map<string, string>> {
    const states = `--states=${Object.keys(VERDICTS).join(',')}`;
    const listing = await this.run('squeue', ['--me', '--all', '--noheader', states, '--format=%A %T']);
    const rows = [...listing.matchAll(/^(\d+) (\w+)/gm)];
    return new Map(
      rows.flatMap(([, id = '', state = '']) => (VERDICTS[state] ? [[id, VERDICTS[state]] as const] : [])),
    );
  }

  async setHeld(id: string, isHeld: boolean): Promise<void> {
    // What `hold` does for root, only root can undo.
    await this.run('scontrol', [isHeld ? 'uhold' : 'release', id]);
  }

  /** A running job gets SIGTERM, and in time SIGKILL. One that has ended already is no error. */
  async cancel(ids: string[]): Promise<void> {
    if (ids.length > 0) await this.run('scancel', ['--quiet', ...ids]);
  }

  /** `scontrol suspend` is for administrators. Without --full a signal would not reach the batch script. */
  async setSuspended(id: string, isSuspended: boolean): Promise<void> {
    await this.run('scancel', ['--quiet', '--full', `--signal=${isSuspended ? 'STOP' : 'CONT'}`, id]);
  }

  private async run(program: string, args: string[]): Promise<string> {
    const { askProgram } = await import('../system/execa.ts');
    const environment = hostEnvironment({ ...this.environment, [ON_SLURM_NODE]: '1' });
    const { outcome, output, errors } = await askProgram(program, args, environment);
    if (outcome === 'succeeded') return output;
    if (outcome === 'not installed') throw failure(program, `${program} is not installed (package slurm-client)`);
    throw failure(program, outcome === 'timed out' ? `${program} timed out` : lastLine(errors || output));
  }
}

/** In sbatch's output. The cluster's name may follow it, and a site's own notices may come before. */
export function jobIdIn(output: string): string | undefined {
  return /^\d+(?=;|$)/m.exec(output)?.[0];
}

/** In squeue's output. */
export function jobsIn(output: string): SlurmJob[] {
  const rows = [...output.matchAll(/^(\d+)\|(\w+)\|([^|\n]*)\|(.*)/gm)];
  return rows.map(([, id = '', state, reason = '', comment = '']) => ({
    id,
    isPending: state === 'PENDING',
    reason,
    comment,
  }));
}

function failure(program: string, text: string): Condition {
  return (UNREACHABLE.test(text) ? JBC.NOSLURM : JBC.SLURMERR.with(program)).because(CLI.HOSTERR.with(text));
}

function lastLine(text: string): string {
  return text.trim().split('\n').at(-1) ?? '';
}
