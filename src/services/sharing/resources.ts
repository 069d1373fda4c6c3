/** The lock manager's rules. There is no daemon: whoever changes a resource also grants all that can then be granted. */
import * as v from 'valibot';
import { lazy } from '../../system/lazy.ts';
import { wholeNumber } from '../../system/stored-json.ts';
import { LOCK_MODES } from '../definitions/sharing.ts';
import { isAlive } from './holders.ts';
import { SharedTable } from './shared-table.ts';

export const VALUE_SIZE = 64;

const MODE = v.optional(wholeNumber(LOCK_MODES.NLMODE, LOCK_MODES.EXMODE));

/** A lock that has only `granted` is granted, one with only `requested` is waiting, and one with both is converting. */
const LOCK = v.object({
  id: v.number(),
  holder: v.string(),
  pid: v.number(),
  parent: v.number(),
  granted: MODE,
  requested: MODE,
  /** LCK$M_NODLCKWT and LCK$M_NODLCKBLK. */
  neverWaits: v.optional(v.boolean()),
  neverBlocks: v.optional(v.boolean()),
});

/** Requests stand in `locks` in the order in which they were made. */
const RESOURCE = v.object({ locks: v.array(LOCK), value: v.string(), isValid: v.boolean() });

export type Lock = v.InferOutput<typeof LOCK>;
export type Resource = v.InferOutput<typeof RESOURCE>;

/** By the JSON of a list: the name space, and the name of each resource from the root down. */
export const resources = lazy(() => new SharedTable('locks', RESOURCE));

/** By mode, from NL to EX, a bit for each mode that may be held beside it. */
const COMPATIBLE = [0b111111, 0b011111, 0b000111, 0b001011, 0b000011, 0b000001];

function conflicts(mode: number | undefined, other: number | undefined): boolean {
  return mode !== undefined && other !== undefined && !((COMPATIBLE[mode] ?? 0) & (1 << other));
}

export function mayWrite({ granted = LOCK_MODES.NLMODE }: Lock): boolean {
  return granted >= LOCK_MODES.PWMODE;
}

/** Conversions go before new requests. */
export function queueOf({ locks }: Resource): Lock[] {
  const queued = locks.filter(({ requested }) => requested !== undefined);
  return [
    ...queued.filter(({ granted }) => granted !== undefined),
    ...queued.filter(({ granted }) => granted === undefined),
  ];
}

export function fitsBeside({ locks }: Resource, lock: Lock, mode: number | undefined): boolean {
  return !locks.some((other) => other !== lock && conflicts(other.granted, mode));
}

/** Whether the mode that it holds keeps a request from being granted. */
export function isInTheWay({ locks }: Resource, lock: Lock): boolean {
  return locks.some((other) => other !== lock && conflicts(lock.granted, other.requested));
}

/** The locks that hold a mode in conflict with a request, or ask for one ahead of it. */
export function blockersOf(resource: Resource, lock: Lock): Lock[] {
  const queue = queueOf(resource);
  const ahead = new Set(queue.slice(0, queue.indexOf(lock)));
  return resource.locks.filter(
    (other) =>
      other !== lock &&
      (conflicts(other.granted, lock.requested) || (ahead.has(other) && conflicts(other.requested, lock.requested))),
  );
}

export function grant(lock: Lock): void {
  lock.granted = lock.requested;
  lock.requested = undefined;
}

function grantInTurn(resource: Resource): void {
  for (const lock of queueOf(resource)) {
    if (!fitsBeside(resource, lock, lock.requested)) return;
    grant(lock);
  }
}

/** A writer that goes without dequeuing may have left its work half done. */
export function abandon(resource: Resource, isGone: (lock: Lock) => boolean): void {
  const gone = new Set(resource.locks.filter(isGone));
  if ([...gone].some(mayWrite)) resource.isValid = false;
  resource.locks = resource.locks.filter((lock) => !gone.has(lock));
  grantInTurn(resource);
}

/** A resource exists from its first lock to its last. */
export function changeResource<Result>(key: string, change: (resource: Resource) => Result): Result {
  let result: Result | undefined;
  resources().update(key, (stored) => {
    if (stored) abandon(stored, ({ holder }) => !isAlive(holder));
    const resource = stored?.locks.length ? stored : { locks: [], value: '', isValid: true };
    result = change(resource);
    grantInTurn(resource);
    return resource.locks.length > 0 ? resource : undefined;
  });
  return result as Result;
}

/** Whether a request waits, through any chain of processes, for a lock of its own process. */
export function isDeadlocked(all: Iterable<Resource>, start: Lock): boolean {
  const waits = new Map<string, Lock[]>();
  let first: Lock[] = [];
  for (const resource of all) {
    const queue = queueOf(resource);
    for (const [place, lock] of queue.entries()) {
      if (lock.neverWaits) continue;
      // A request that fits must still wait its turn, and so waits for whatever those before it wait for.
      const obstacles = [lock, ...queue.slice(0, place)].flatMap((each) => blockersOf(resource, each));
      const blockers = obstacles.filter((each) => each !== lock && !each.neverBlocks);
      waits.set(lock.holder, [...(waits.get(lock.holder) ?? []), ...blockers]);
      if (lock.id === start.id) first = blockers;
    }
  }
  const reached = new Set(first.map(({ holder }) => holder));
  for (const holder of reached) for (const next of waits.get(holder) ?? []) reached.add(next.holder);
  return reached.has(start.holder);
}
