/** Common event flag clusters, which processes share by name. */
import * as v from 'valibot';
import { SS } from '../../generated/messages/ss.ts';
import { currentOwner } from '../../process/identity.ts';
import { lazy } from '../../system/lazy.ts';
import { type Cluster, eventFlagsOf } from '../event-flags.ts';
import type { ImageContext } from '../image.ts';
import { type Routines, routine, STRING, VALUE } from '../routine.ts';
import { holderOf, isAlive } from '../sharing/holders.ts';
import { SharedTable } from '../sharing/shared-table.ts';

const LONGEST_NAME = 15;
const COMMON_CLUSTERS = [2, 3];

const CLUSTER = v.object({ flags: v.number(), isPermanent: v.boolean(), holders: v.array(v.string()) });
type Stored = v.InferOutput<typeof CLUSTER>;

const clusters = lazy(() => new SharedTable('flags', CLUSTER));

function keyOf(given: string): string {
  const name = given.replace(/^_/, '');
  if (name === '' || name.length > LONGEST_NAME) throw SS.IVLOGNAM;
  return JSON.stringify([currentOwner().gid, name]);
}

/** A temporary cluster goes with the last image that is associated with it. */
function changeCluster(key: string, change: (cluster: Stored, isNew: boolean) => void): void {
  const isNeeded = ({ isPermanent, holders }: Stored): boolean => isPermanent || holders.length > 0;
  clusters().update(key, (stored) => {
    if (stored) stored.holders = stored.holders.filter(isAlive);
    const cluster = stored && isNeeded(stored) ? stored : { flags: 0, isPermanent: false, holders: [] };
    change(cluster, cluster !== stored);
    return isNeeded(cluster) ? cluster : undefined;
  });
}

class CommonCluster implements Cluster {
  constructor(
    private readonly image: ImageContext,
    private readonly key: string,
    isPermanent: boolean,
  ) {
    changeCluster(key, (cluster, isNew) => {
      if (isNew) cluster.isPermanent = isPermanent;
      cluster.holders.push(holderOf(image));
    });
    clusters().listen(this.notify);
  }

  read(): number {
    return clusters().read().get(this.key)?.flags ?? 0;
  }

  change(mask: number, isSet: boolean): number {
    let before = 0;
    changeCluster(this.key, (cluster) => {
      before = cluster.flags;
      cluster.flags = isSet ? before | mask : before & ~mask;
    });
    return before;
  }

  leave(): void {
    clusters().forget(this.notify);
    changeCluster(this.key, ({ holders }) => holders.splice(holders.indexOf(holderOf(this.image)), 1));
  }

  private readonly notify = (): void => eventFlagsOf(this.image).notify();
}

function clusterNumber(flag: number): number {
  const number = (flag & 0xff) >> 5;
  if (!COMMON_CLUSTERS.includes(number)) throw SS.ILLEFC;
  return number;
}

function replace(image: ImageContext, number: number, cluster?: CommonCluster): void {
  const { clusters } = eventFlagsOf(image);
  const before = clusters[number];
  clusters[number] = cluster;
  if (before instanceof CommonCluster) before.leave();
}

function leaveAtRunDown(image: ImageContext): void {
  for (const number of COMMON_CLUSTERS) image.onRunDown(() => replace(image, number));
}

export const COMMON_FLAG_ROUTINES: Routines = {
  SYS$ASCEFC: routine(
    'efn, name, [prot], [perm]',
    'Makes flags 64 to 95, or 96 to 127, those of a named cluster, which it creates if need be.',
    [VALUE, STRING, VALUE, VALUE],
    ({ image }, flag, name, _protection, isPermanent) => {
      image.state(leaveAtRunDown);
      replace(image, clusterNumber(flag), new CommonCluster(image, keyOf(name), (isPermanent & 1) !== 0));
    },
  ),

  SYS$DACEFC: routine('efn', 'Leaves a common cluster.', [VALUE], ({ image }, flag) =>
    replace(image, clusterNumber(flag)),
  ),

  SYS$DLCEFC: routine('name', 'Has a permanent cluster deleted when no image uses it.', [STRING], (_, name) =>
    changeCluster(keyOf(name), (cluster) => {
      cluster.isPermanent = false;
    }),
  ),
};
