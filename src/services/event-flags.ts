/** An image's event flags: two local clusters of 32, and room for two common ones. */
import { SS } from '../generated/messages/ss.ts';
import type { Status } from '../system/condition.ts';
import type { Waitable } from '../system/streams.ts';
import type { Call } from './call.ts';
import { NO_EVENT_FLAG } from './definitions/arguments.ts';
import type { ImageContext } from './image.ts';

export const CLUSTER_SIZE = 32;
export const WAS_CLEAR = 1;
export const WAS_SET = 9;

export interface Cluster {
  read(): number;
  /** Gives the flags as they were. */
  change(mask: number, isSet: boolean): number;
}

class LocalCluster implements Cluster {
  private flags = 0;

  read(): number {
    return this.flags;
  }

  change(mask: number, isSet: boolean): number {
    const { flags } = this;
    this.flags = isSet ? flags | mask : flags & ~mask;
    return flags;
  }
}

export class EventFlags {
  /** The third and fourth are common clusters. Whoever puts one there calls `notify` when another process changes it. */
  readonly clusters: (Cluster | undefined)[] = [new LocalCluster(), new LocalCluster()];
  private waiters: (() => void)[] = [];

  /** Only the low byte of a flag's number counts. */
  clusterOf(flag: number): Cluster {
    const cluster = this.clusters[(flag & 0xff) >> 5];
    if (cluster) return cluster;
    throw (flag & 0xff) < NO_EVENT_FLAG ? SS.UNASEFC : SS.ILLEFC;
  }

  isSet(flag: number): boolean {
    return isNoFlag(flag) || (this.clusterOf(flag).read() & (1 << flag)) !== 0;
  }

  change(flag: number, isSet: boolean): Status {
    const before = isNoFlag(flag) ? 0 : this.clusterOf(flag).change(1 << flag, isSet);
    if (isSet) this.notify();
    return before & (1 << flag) ? WAS_SET : WAS_CLEAR;
  }

  notify(): void {
    for (const waiter of this.waiters.splice(0)) waiter();
  }

  /** Settles when a flag is next set, or a request completes. */
  changed(): Promise<void> {
    return new Promise((resolve) => this.waiters.push(resolve));
  }

  /** Waits, taking ASTs, until the test holds. As on VMS, a wait that nothing will end lasts until Ctrl/Y. */
  until(call: Call, holds: () => boolean): Waitable<void> {
    if (holds()) return;
    const watch = async (): Promise<void> => {
      while (!holds()) await this.changed();
    };
    return call.waitFor(watch());
  }
}

export function isNoFlag(flag: number): boolean {
  return (flag & 0xff) === NO_EVENT_FLAG;
}

const create = (): EventFlags => new EventFlags();

export function eventFlagsOf(image: ImageContext): EventFlags {
  return image.state(create);
}
