/** What Ctrl/Y, CONTINUE and STOP do to a host program, and to all the programs that it has started. */
import { setTimeout } from 'node:timers/promises';
import { HostProcess } from '../../system/facts/host-process.ts';
import { sleep } from '../../system/host.ts';
import { freezeTree, isAlive, signalAll, treeOf } from '../../system/host-tree.ts';

/** Milliseconds that a program gets to tidy up before it is stopped, and before it is killed. */
const TIME_TO_SUSPEND = 100;
const TIME_TO_END = 1000;
const SIGTSTP = 20;

/** The programs of all the VMS processes in this Node that are meant to be running. */
const running = new Set<ProgramControl>();

export class ProgramControl {
  private frozen: number[] = [];

  constructor(private readonly pid: number) {
    running.add(this);
  }

  pause(): void {
    running.delete(this);
    // The terminal has sent SIGTSTP, at which a program such as less puts the screen in order and then stops itself.
    const tidying = treeOf(this.pid).filter((pid) => HostProcess.find(pid)?.catches(SIGTSTP));
    const isBusy = (pid: number): boolean => (HostProcess.find(pid)?.state ?? 'T') !== 'T';
    for (let waited = 0; waited < TIME_TO_SUSPEND && tidying.some(isBusy); waited += 5) sleep(5);
    this.frozen = freezeTree(this.pid);
    // That signal went to the programs of subprocesses too.
    for (const other of running) signalAll(treeOf(other.pid), 'SIGCONT');
  }

  resume(): void {
    running.add(this);
    signalAll(this.frozen.toReversed(), 'SIGCONT');
    // This makes a full-screen program draw itself again.
    signalAll(this.frozen, 'SIGWINCH');
    this.frozen = [];
  }

  /** The program has ended. */
  release(): void {
    running.delete(this);
  }

  async end(): Promise<void> {
    const tree = [...new Set([...this.frozen, ...freezeTree(this.pid)])].filter(isAlive);
    signalAll(tree, 'SIGTERM');
    signalAll(tree, 'SIGCONT');
    for (const end = Date.now() + TIME_TO_END; tree.some(isAlive) && Date.now() < end; ) await setTimeout(5);
    signalAll(tree.filter(isAlive).flatMap(freezeTree), 'SIGKILL');
  }
}
