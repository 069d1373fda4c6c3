/** The host's processes, as /proc shows them. Times are in milliseconds, and sizes in bytes. */
import { readdirSync, readlinkSync, statSync } from 'node:fs';
import { kernelFile, labelled, labelledNumber } from './kernel.ts';
import { bootTime } from './machine.ts';

/** Linux reports processor time in hundredths of a second on every architecture that Node runs on. */
const TICK = 10;

/** Numbered as in proc(5). */
const FIELDS = {
  state: 3,
  parent: 4,
  group: 5,
  session: 6,
  terminal: 7,
  faults: [10, 12],
  childrenFaults: [11, 13],
  cpu: [14, 15],
  childrenCpu: [16, 17],
  nice: 19,
  threads: 20,
  started: 22,
  residentPages: 24,
  processor: 39,
};

/** Empty for a process that has gone. */
export function procFile(pid: number, name: string): string {
  return kernelFile(`/proc/${pid}/${name}`);
}

export function hostPids(): number[] {
  return (attempt(() => readdirSync('/proc')) ?? []).map(Number).filter(Number.isInteger);
}

/** A process may end, or be closed to us, between any two looks at it. */
function attempt<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

/** One look at a process. The less common files are read when they are first asked for. */
export class HostProcess {
  readonly name: string;
  private readonly fields: string[];
  private readonly files = new Map<string, string>();

  /** Undefined if there is no such process, or it has ended and only waits to be reaped. */
  static find(pid: number): HostProcess | undefined {
    const stat = procFile(pid, 'stat');
    const found = stat ? new HostProcess(pid, stat) : undefined;
    return found && !'ZX'.includes(found.state) ? found : undefined;
  }

  private constructor(
    readonly pid: number,
    stat: string,
  ) {
    // The name is in parentheses, and may hold blanks and parentheses itself.
    const end = stat.lastIndexOf(')');
    this.name = stat.slice(stat.indexOf('(') + 1, end);
    this.fields = ['', '', '', ...stat.slice(end + 2).split(' ')];
  }

  /** The kernel's letter: R, S, D, T and so on. */
  get state(): string {
    return this.fields[FIELDS.state] ?? '';
  }

  get parent(): number {
    return this.sum(FIELDS.parent);
  }

  get leadsGroup(): boolean {
    return this.sum(FIELDS.group) === this.pid;
  }

  get leadsSession(): boolean {
    return this.sum(FIELDS.session) === this.pid;
  }

  /** The device number of its terminal; 0 for none. */
  get terminal(): number {
    return this.sum(FIELDS.terminal);
  }

  /** With that of the programs it has run, which on VMS would have run within it. */
  get cpuTime(): number {
    return this.sum(...FIELDS.cpu, ...FIELDS.childrenCpu) * TICK;
  }

  get pageFaults(): number {
    return this.sum(...FIELDS.faults, ...FIELDS.childrenFaults);
  }

  get nice(): number {
    return this.sum(FIELDS.nice);
  }

  get threads(): number {
    return this.sum(FIELDS.threads);
  }

  get processor(): number {
    return this.sum(FIELDS.processor);
  }

  get residentPages(): number {
    return this.sum(FIELDS.residentPages);
  }

  get started(): number {
    return bootTime() + this.sum(FIELDS.started) * TICK;
  }

  /** The effective user and group. */
  get owner(): { uid: number; gid: number } {
    const effective = (label: string): number => Number(labelled(this.file('status'), label)?.split('\t')[1] ?? 0);
    return { uid: effective('Uid'), gid: effective('Gid') };
  }

  get groups(): number[] {
    return (/^Groups:(.*)/m.exec(this.file('status'))?.[1]?.match(/\d+/g) ?? []).map(Number);
  }

  /** Whether it has a handler for the signal of this number. */
  catches(signal: number): boolean {
    const caught = BigInt(`0x${labelled(this.file('status'), 'SigCgt') ?? 0}`);
    return ((caught >> BigInt(signal - 1)) & 1n) === 1n;
  }

  memory(kind: 'VmRSS' | 'VmHWM' | 'VmSize' | 'VmPeak' | 'VmData' | 'RssAnon'): number {
    return labelledNumber(this.file('status'), kind);
  }

  /** Calls that read or write, and 4 KB transfers that reached a disk. Undefined for another user's process. */
  get io(): { buffered: number; direct: number } | undefined {
    const text = this.file('io');
    const both = (first: string, second: string): number => labelledNumber(text, first) + labelledNumber(text, second);
    return text
      ? { buffered: both('syscr', 'syscw'), direct: Math.ceil(both('read_bytes', 'write_bytes') / 4096) }
      : undefined;
  }

  /** The soft limit; infinite if there is none. */
  limit(name: 'cpu time' | 'open files' | 'processes' | 'address space'): number {
    const value = Number.parseInt(labelled(this.file('limits'), `Max ${name}`) ?? '', 10);
    return Number.isNaN(value) ? Number.POSITIVE_INFINITY : value;
  }

  /** The disk files among its descriptors. Undefined for another user's process. */
  get openFiles(): number | undefined {
    const folder = `/proc/${this.pid}/fd`;
    return attempt(() => readdirSync(folder))?.filter((name) => attempt(() => statSync(`${folder}/${name}`).isFile()))
      .length;
  }

  /** The paths of those files. */
  get openPaths(): string[] {
    const folder = `/proc/${this.pid}/fd`;
    const pathOf = (link: string): string[] => (statSync(link).isFile() ? [readlinkSync(link, 'latin1')] : []);
    return (attempt(() => readdirSync(folder)) ?? []).flatMap(
      (name) => attempt(() => pathOf(`${folder}/${name}`)) ?? [],
    );
  }

  /** The path of its program, or of its current folder. */
  path(which: 'exe' | 'cwd'): string | undefined {
    return attempt(() => readlinkSync(`/proc/${this.pid}/${which}`, 'latin1'));
  }

  get commandLine(): string[] {
    return this.file('cmdline').split('\0').slice(0, -1);
  }

  /** A variable of the environment that it started with. */
  variable(name: string): string | undefined {
    const settings = this.file('environ').split('\0');
    return settings.find((setting) => setting.startsWith(`${name}=`))?.slice(name.length + 1) || undefined;
  }

  private sum(...numbers: number[]): number {
    return numbers.reduce((total, number) => total + Number(this.fields[number] ?? 0), 0);
  }

  private file(name: string): string {
    const text = this.files.get(name) ?? procFile(this.pid, name);
    this.files.set(name, text);
    return text;
  }
}
