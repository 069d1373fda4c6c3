/** MONITOR SYSTEM, MODES and PROCESSES, from the host's counters. */
import { setTimeout as delay } from 'node:timers/promises';
import { MONITOR } from '../generated/messages/monitor.ts';
import { SS } from '../generated/messages/ss.ts';
import { nodeName } from '../process/identity.ts';
import { allProcesses } from '../process/information/process-table.ts';
import type { Process } from '../process/process.ts';
import type { Utility } from '../process/utility.ts';
import { hex } from '../system/bytes.ts';
import { hostPids } from '../system/facts/host-process.ts';
import { kernelFile, labelledNumber } from '../system/facts/kernel.ts';
import { memory, pageSize } from '../system/facts/machine.ts';
import type { RecordOutput } from '../system/streams.ts';
import { formatDelta, formatTime, now } from '../system/time.ts';
import { canShowLive, showLive } from './live-display.ts';

const WIDTH = 80;
const BAR = 40;
const FIRST_INTERVAL = 250;

/** Processor times are in hundredths of a second, so that their rates are percentages of one processor. */
function counters() {
  const [user = 0, nice = 0, kernel = 0, idle = 0, waiting = 0, hard = 0, soft = 0] =
    /^cpu +(.*)/.exec(kernelFile('/proc/stat'))?.[1]?.split(' ').map(Number) ?? [];
  const paging = kernelFile('/proc/vmstat');
  const faults = labelledNumber(paging, 'pgfault');
  const reads = labelledNumber(paging, 'pgmajfault');
  return { interrupt: hard + soft, kernel, user: user + nice, idle: idle + waiting, faults, reads };
}

type Rates = ReturnType<typeof counters>;

function modes({ interrupt, kernel, user, idle }: Rates): Record<string, number> {
  return { 'Interrupt State': interrupt, 'Kernel Mode': kernel, 'User Mode': user, 'Idle Time': idle };
}

function system(rates: Rates): Record<string, number> {
  const { free, modified } = memory();
  return {
    ...modes(rates),
    'Process Count': hostPids().length,
    'Page Fault Rate': rates.faults,
    'Page Read I/O Rate': rates.reads,
    'Free List Size': Math.floor(free / pageSize()),
    'Modified List Size': Math.floor(modified / pageSize()),
  };
}

class Sampler {
  private time = Date.now();
  private last = counters();
  private cpuTimes = new Map<number, number>();
  private shares: { pid: number; name: string; percent: number }[] = [];
  /** By the name of the figure. */
  private readonly series = new Map<
    string,
    { current: number; sum: number; count: number; least: number; most: number }
  >();

  constructor(
    private readonly process: Process,
    private readonly ranksProcesses: boolean,
  ) {
    this.rank(1);
  }

  sample(): void {
    const seconds = Math.max(Date.now() - this.time, 1) / 1000;
    const next = counters();
    const rates = { ...next };
    for (const name of Object.keys(rates) as (keyof Rates)[]) rates[name] = (next[name] - this.last[name]) / seconds;
    this.time = Date.now();
    this.last = next;
    for (const [name, current] of Object.entries(system(rates))) {
      const { sum = 0, count = 0, least = current, most = current } = this.series.get(name) ?? {};
      this.series.set(name, {
        current,
        sum: sum + current,
        count: count + 1,
        least: Math.min(least, current),
        most: Math.max(most, current),
      });
    }
    this.rank(seconds);
  }

  page(monitorClass: string): string[] {
    if (monitorClass === 'SYSTEM') return this.table('SYSTEM STATISTICS', [...this.series.keys()]);
    if (monitorClass === 'MODES') return this.table('TIME IN PROCESSOR MODES', Object.keys(modes(this.last)));
    return this.ranksProcesses ? this.topProcesses() : this.processes();
  }

  private rank(seconds: number): void {
    if (!this.ranksProcesses) return;
    const entries = allProcesses(this.process).filter(({ isSubprocess }) => !isSubprocess);
    this.shares = entries
      .map(({ pid, name, facts }) => ({
        pid,
        name,
        percent: (facts.cpuTime - (this.cpuTimes.get(pid) ?? facts.cpuTime)) / 10 / seconds,
      }))
      .filter(({ percent }) => percent >= 0.5)
      .sort((a, b) => b.percent - a.percent);
    this.cpuTimes = new Map(entries.map(({ pid, facts }) => [pid, facts.cpuTime]));
  }

  private table(title: string, names: string[]): string[] {
    const row = (label: string, cells: string[]): string =>
      `    ${label.padEnd(27)}${cells.map((text) => text.padStart(12)).join('')}`;
    const rows = [...this.series]
      .filter(([name]) => names.includes(name))
      .map(([name, { current, sum, count, least, most }]) =>
        row(
          name,
          [current, sum / count, least, most].map((figure) => figure.toFixed(2)),
        ),
      );
    return [...heading(title), row('', ['CUR', 'AVE', 'MIN', 'MAX']), '', ...rows];
  }

  private topProcesses(): string[] {
    const rows = this.shares.slice(0, 8).flatMap(({ pid, name, percent }) => {
      const bar = '*'.repeat(Math.round((Math.min(percent, 100) * BAR) / 100));
      return [` ${hex(pid)}  ${name.padEnd(15)} ${percent.toFixed(0).padStart(8)}  ${bar}`, ''];
    });
    return [
      ...heading('TOP CPU TIME PROCESSES'),
      `${' '.repeat(37)}0         25        50        75       100`,
      '',
      ...rows,
    ];
  }

  private processes(): string[] {
    const rows = allProcesses(this.process).map(({ pid, state, priority, name, facts }) => {
      const figures = [facts.residentPages, facts.io?.direct ?? '', facts.pageFaults].map((each) =>
        ` ${each}`.padStart(10),
      );
      return ` ${hex(pid)} ${state.padEnd(5)} ${`${priority}`.padStart(3)} ${name.padEnd(15)}${figures.join('')}${formatDelta(facts.cpuTime).slice(0, -1)}`;
    });
    return [
      ...heading('PROCESSES'),
      '   PID    STATE PRI NAME                PAGES    DIOCNT    FAULTS       CPU TIME',
      '',
      ...rows,
    ];
  }
}

function heading(title: string): string[] {
  const lines = ['OpenVMS Monitor Utility', title, `on node ${nodeName()}`, formatTime(now()).slice(0, -3)];
  return [...lines.map((line) => line.padStart((WIDTH + line.length) >> 1)), ''];
}

export const monitor: Utility = async (command, process) => {
  const classes = command.values('CLASSES');
  const interval = Math.max(command.integer('INTERVAL') ?? (classes.includes('SYSTEM') ? 6 : 3), 1) * 1000;
  const ending = command.time('ENDING') ?? Number.POSITIVE_INFINITY;
  const isLive = command.has('DISPLAY') && !command.value('DISPLAY') && canShowLive(process);
  if (ending <= now()) throw MONITOR.BEGRAN;
  if (!command.has('ENDING') && !process.terminal.interactive) throw MONITOR.NOENDING;
  const sampler = new Sampler(process, command.has('TOPCPU'));
  const wait = (time: number) => process.interrupts.waitFor(delay(Math.max(Math.min(time, ending - now()), 0)));
  const toFile = async (spec: string, write: (put: () => void) => Promise<void> | void): Promise<void> => {
    const name = process.streams.parse(spec, { default: 'MONITOR.LIS' }, MONITOR.OPENOUT);
    const output: RecordOutput = process.streams.openOutput(name, MONITOR.OPENOUT);
    try {
      await write(() => output.write(classes.map((each) => `${sampler.page(each).join('\n')}\n\n`).join('')));
    } finally {
      output.close();
    }
  };
  if (isLive) {
    let turn = 0;
    await wait(FIRST_INTERVAL);
    await showLive(process, interval, () => {
      sampler.sample();
      return now() < ending ? sampler.page(classes[turn++ % classes.length] as string) : undefined;
    });
  } else {
    await toFile(command.has('DISPLAY') ? (command.value('DISPLAY') ?? 'SYS$OUTPUT') : 'NL:', async (put) => {
      while (now() < ending) {
        await wait(interval);
        sampler.sample();
        put();
      }
    });
  }
  if (command.has('SUMMARY')) await toFile(command.required('SUMMARY'), (put) => put());
  return SS.NORMAL.status;
};
