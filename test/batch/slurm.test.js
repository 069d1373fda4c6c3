// Runs against the real Slurm that .ci/with-slurm starts, and never against any other.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import t from 'tap';
import { until } from '../support/host-processes.js';
import { GATED, kill, QueueWorkspace, runCases } from './support.js';

const state = process.env.DCL_TEST_SLURM;

/** SYS$BATCH is bound to a partition. */
class SlurmWorkspace extends QueueWorkspace {
  constructor(t, files) {
    super(t, files, ['sbatch', 'squeue', 'scontrol', 'scancel']);
    this.write('bind.com', '$ STOP/QUEUE/NEXT SYS$BATCH\n$ INITIALIZE/QUEUE/PARTITION=Main/START SYS$BATCH\n');
    this.bound = super.dcl(['bind.com']).then(({ output }) => t.equal(output, '', 'bound'));
  }

  async dcl(...args) {
    await this.bound;
    return super.dcl(...args);
  }
}

/** Slurm's own word on the jobs of a name. */
function squeue(name, format) {
  return execFileSync('squeue', ['--noheader', `--name=${name}`, `--format=${format}`], { encoding: 'utf8' }).trim();
}

if (state) {
  t.jobs = 4;
  runCases(t, 'jobs.cases', SlurmWorkspace);

  t.test('Slurm holds, releases and drops a job as the queue says', async (t) => {
    const work = new SlurmWorkspace(t, GATED);
    await work.run('$ SUBMIT/HOLD/NAME=STEERED/PRIORITY=90/AFTER="+1:00" GATED\n');
    t.equal(squeue('STEERED', '%P %T %r %y'), 'Main PENDING JobHeldUser 10');
    const id = squeue('STEERED', '%A');
    t.match(
      await work.run('$ SET ENTRY 1/NOHOLD\n$ SHOW ENTRY/FULL\n'),
      new RegExp(`Holding until[\\s\\S]*Slurm job ${id}\n`),
    );
    t.not(squeue('STEERED', '%r'), 'JobHeldUser');
    await work.run('$ STOP/QUEUE/NEXT SYS$BATCH\n');
    t.equal(squeue('STEERED', '%A %r'), `${id} JobHeldUser`);
    t.equal(await work.run('$ DELETE/QUEUE SYS$BATCH\n'), '');
    t.equal(squeue('STEERED', '%A'), '');
  });

  t.test('a job that is killed on its node is restarted under /RESTART, and else reported as aborted', async (t) => {
    const work = new SlurmWorkspace(t, GATED);
    await work.run('$ SUBMIT GATED/PARAMETERS=ONCE\n$ SUBMIT/RESTART/RETAIN=ALWAYS GATED/PARAMETERS=AGAIN\n');
    await work.started(2);
    await kill(...work.starts().map(({ pid }) => pid), await work.manager());
    work.openGate();
    const output = await work.run('$ SET NOON\n$ SYNCHRONIZE/ENTRY=1\n$ SYNCHRONIZE/ENTRY=2\n$ SHOW SYMBOL $STATUS\n');
    t.match(output, /^%JBC-F-JOBABORT.*\n.*killed\n.*%X10000003"\n$/);
    t.same(
      work
        .starts()
        .map(({ text }) => text)
        .sort(),
      ['AGAIN FALSE none', 'AGAIN TRUE WAITING', 'ONCE FALSE none'],
    );
  });

  t.test('a job that is cancelled in Slurm, or that Slurm refuses, is reported', async (t) => {
    const work = new SlurmWorkspace(t, GATED);
    await work.run('$ SUBMIT/AFTER="+1:00"/NAME=CANCELLED GATED\n');
    spawnSync('scancel', ['--name=CANCELLED']);
    const output = await work.run(`$ SET NOON
$ SYNCHRONIZE CANCELLED
$ INITIALIZE/QUEUE/PARTITION=nowhere Q
$ INITIALIZE/QUEUE/PARTITION=closed/START Q
$ SUBMIT/QUEUE=Q GATED
$ SHOW QUEUE/SUMMARY Q
`);
    t.match(output, /^%JBC-F-JOBDELETE.*\n.*was cancelled.*\n%JBC-E-SLURMERR.*\n.*nowhere not found\n/);
    t.match(output, /%SUBMIT-F-CREJOB.*\n-JBC-E-SLURMERR.*sbatch.*\n.*not available.*\n[\s\S]*queue is empty/);
  });

  t.test('a running job that is cancelled is known though its comment has changed, and is not restarted', async (t) => {
    const work = new SlurmWorkspace(t, { 'long.com': '$ CREATE STARTED.TXT\n$ WAIT 1:00\n' });
    await work.run('$ SUBMIT/RESTART/NAME=CUT LONG\n');
    await until(() => existsSync(`${work.home}/started.txt`));
    execFileSync('scontrol', ['update', `job=${squeue('CUT', '%A')}`, 'comment=rewritten']);
    t.match(await work.run('$ SHOW ENTRY\n'), 'Executing');
    spawnSync('scancel', ['--name=CUT']);
    t.match(await work.run('$ SYNCHRONIZE CUT\n'), /^%JBC-F-JOBABORT.*\n.*Slurm job \d+ was cancelled\n$/);
  });

  t.test('an unreachable controller is named, and a change made meanwhile is passed on later', async (t) => {
    const work = new SlurmWorkspace(t, GATED);
    const working = readFileSync(`${state}/slurm.conf`, 'utf8');
    work.write('slurm.conf', working);
    work.env.SLURM_CONF = work.path('slurm.conf');
    work.openGate();
    await work.run('$ SUBMIT/HOLD GATED/PARAMETERS=HELD\n');
    // Nothing listens on this port of the test's own 127.0.0.1.
    work.write('slurm.conf', `${working.replace('MessageTimeout=5', 'MessageTimeout=1')}SlurmctldPort=6900\n`);
    const output = await work.run('$ SET NOON\n$ SUBMIT GATED/PARAMETERS=REFUSED\n$ SET ENTRY 1/RELEASE\n');
    t.match(output, /^%SUBMIT-F-CREJOB.*\n-JBC-E-NOSLURM, the Slurm controller cannot be reached\n.*Unable to contact/);
    t.match(output, /%JBC-W-SLURMLAG.*\n-JBC-E-NOSLURM/);
    work.write('slurm.conf', working);
    await work.started();
    await until(() => work.processes().length === 0);
    t.same(
      work.starts().map(({ text }) => text),
      ['HELD FALSE none'],
    );
  });
} else {
  t.plan(0, 'needs the Slurm that .ci/with-slurm starts, which takes root');
}
