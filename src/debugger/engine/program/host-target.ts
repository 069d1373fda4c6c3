/** A process of this host, which is running an image that LINK made. */

import { setTimeout } from 'node:timers/promises';
import type { FileEntry } from '../../../files/entry.ts';
import { unlessFailing } from '../../../files/host-errors.ts';
import { fileStatus } from '../../../files/status.ts';
import { SS } from '../../../generated/messages/ss.ts';
import { type Activation, runningImages } from '../../../image/activation.ts';
import { inspectImage } from '../../../image/header.ts';
import type { ProcessEntry } from '../../../process/information/process-table.ts';
import { upcase } from '../../../system/bytes.ts';
import { asCondition, type Status } from '../../../system/condition.ts';
import { HostProcess, procFile } from '../../../system/facts/host-process.ts';
import { freezeTree, isAlive, signalAll, treeOf } from '../../../system/host-tree.ts';
import { quoted } from '../../../system/quoting.ts';
import type { Gdb, Stop } from '../gdb/gdb.ts';
import type { MappedImage, Target } from './target.ts';

/** What is known of an image that another shell has activated is only what its file says. */
export type KnownActivation = Pick<Activation, 'image' | 'shareables' | 'exitValue' | 'fault'>;

export class HostTarget implements Target {
  constructor(
    readonly pid: number,
    private readonly activation: KnownActivation,
    /** Its final status, if the debugger started it. */
    private readonly finished?: Promise<Status>,
  ) {}

  get origin(): Target['origin'] {
    return this.finished ? 'started' : 'connected';
  }

  get image(): FileEntry {
    return this.activation.image.entry;
  }

  /** LINK/DSF/NOTRACEBACK leaves the symbols beside the image. */
  get symbolFile(): string | undefined {
    const { entry, header } = this.activation.image;
    const paths = header.traceback ? [] : ['.dsf', '.DSF'].map((type) => entry.path.replace(/(\.[^./]*)?$/, type));
    return paths.find((path) => fileStatus(path));
  }

  get moduleNames(): Record<string, string> {
    const { image, shareables } = this.activation;
    return Object.assign({}, ...[image, ...shareables.values()].map(({ header }) => header.modules));
  }

  async attach(gdb: Gdb): Promise<Stop> {
    const stop = await gdb.attach(this.pid);
    // This ends the stop that Ctrl/Y made. gdb's own goes on.
    if (this.origin === 'connected') signalAll([this.pid], 'SIGCONT');
    return stop;
  }

  images(): MappedImage[] {
    const images = new Map<string, MappedImage>();
    for (const [, start, end, path = ''] of procFile(this.pid, 'maps').matchAll(
      /^(\w+)-(\w+) \S+ \S+ \S+ \d+ +(\/(?!memfd:).*)$/gm,
    )) {
      const own = images.size === 0 ? this.image.nameAndType.name : undefined;
      const name = upcase(own ?? path.replace(/^.*\/|\.(so|exe)\b.*$/gi, ''));
      const image = images.get(path) ?? { name, path, start: Number(`0x${start}`), end: 0 };
      image.end = Number(`0x${end}`) - 1;
      images.set(path, image);
    }
    return [...images.values()];
  }

  isCode(address: number): boolean {
    const ranges = [...procFile(this.pid, 'maps').matchAll(/^(\w+)-(\w+) ..x/gm)];
    return ranges.some(([, start, end]) => address >= Number(`0x${start}`) && address < Number(`0x${end}`));
  }

  interrupt(): void {
    signalAll([this.pid], 'SIGSTOP');
  }

  destroy(): void {
    signalAll(freezeTree(this.pid), 'SIGKILL');
  }

  async ended(): Promise<void> {
    await this.finished?.catch(asCondition);
    while (!this.finished && isAlive(this.pid)) await setTimeout(1);
  }

  async status(isGone: boolean): Promise<Status> {
    const last = isGone ? await this.finished?.catch((thrown) => asCondition(thrown).status) : undefined;
    const { fault, exitValue } = this.activation;
    return fault?.condition.status ?? (exitValue || last || SS.NORMAL.status);
  }
}

/** The image that a process is running, if LINK made it and no debugger has it. The process may be another shell's. */
export function targetIn({ viewer, member, pid }: ProcessEntry): HostTarget | undefined {
  if (member) {
    const [running, activation] = [...runningImages(member)].at(-1) ?? [];
    return running && activation && !activation.invocation.supervisor ? new HostTarget(running, activation) : undefined;
  }
  for (const each of treeOf(pid).reverse()) {
    const path = HostProcess.find(each)?.path('exe');
    const header = path && unlessFailing(() => inspectImage(path).header);
    const entry = path && header && viewer.files.parse(quoted(path)).first();
    if (entry && header) return new HostTarget(each, { image: { entry, header }, shareables: new Map() });
  }
  return undefined;
}
