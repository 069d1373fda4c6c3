/** One image's locks: it makes its requests, watches the shared table for their outcome, and queues its own ASTs. */
import { SS } from '../../generated/messages/ss.ts';
import { currentOwner } from '../../process/identity.ts';
import type { Condition } from '../../system/condition.ts';
import { type Address, bytesOf, type Call } from '../call.ts';
import { Completion, type Notice } from '../completion.ts';
import { DEQUEUE_FLAGS, ENQUEUE_FLAGS as FLAGS, LOCK_MODES } from '../definitions/sharing.ts';
import type { ImageContext } from '../image.ts';
import { holderOf, SLOTS, thisShell } from './holders.ts';
import {
  abandon,
  changeResource,
  fitsBeside,
  grant,
  isDeadlocked,
  isInTheWay,
  type Lock,
  mayWrite,
  queueOf,
  type Resource,
  resources,
  VALUE_SIZE,
} from './resources.ts';

export const ID_OFFSET = 4;
export const VALUE_OFFSET = 8;
const MAXIMUM_LOCKS = 32_767;
const MAXIMUM_DEPTH = 127;
const DEADLOCK_SECONDS = 10;

export interface LockRequest extends Notice {
  readonly call: Call;
  readonly mode: number;
  readonly flags: number;
  readonly lksb: Address;
  readonly blkast: Address;
  /** What the status block holds, for a conversion that writes the value. */
  readonly value?: string | undefined;
}

interface OwnLock {
  readonly id: number;
  readonly key: string;
  readonly parent: OwnLock | undefined;
  sublocks: number;
  /** The request that was last granted. Its blocking AST is due once. */
  granted?: LockRequest;
  isWarned?: boolean;
  pending?: { request: LockRequest; completion: Completion; searchTime: number } | undefined;
}

export function valueSize(flags: number): number {
  return flags & FLAGS.XVALBLK ? VALUE_SIZE : 16;
}

/** A lock's identifier holds its shell's slot, and so is unique without asking the others. */
const idsInUse = new Set<number>();
let serial = 0;

function newId(): number {
  for (;;) {
    serial = (serial % (2 ** 31 / SLOTS - 1)) + 1;
    const id = serial * SLOTS + thisShell().slot;
    if (!idsInUse.has(id)) return id;
  }
}

function find(resource: Resource | undefined, { id }: OwnLock): Lock | undefined {
  return resource?.locks.find((lock) => lock.id === id);
}

function writeValue(resource: Resource, value: string): void {
  resource.value = value + resource.value.slice(value.length);
  resource.isValid = true;
}

function ask(lock: Lock, { mode, flags }: LockRequest): void {
  lock.requested = mode;
  lock.neverWaits = flags & FLAGS.NODLCKWT ? true : undefined;
  lock.neverBlocks = flags & FLAGS.NODLCKBLK ? true : undefined;
}

export class ImageLocks {
  private readonly locks = new Map<number, OwnLock>();
  /** Those that are queued, or have a blocking AST to come. */
  private readonly watched = new Set<OwnLock>();

  constructor(private readonly image: ImageContext) {
    image.onRunDown(() => {
      resources().forget(this.look);
      const keys = new Set([...this.locks.values()].map(({ key }) => key));
      for (const id of this.locks.keys()) idsInUse.delete(id);
      for (const key of keys)
        changeResource(key, (resource) => abandon(resource, ({ holder }) => holder === holderOf(image)));
    });
  }

  enqueue(request: LockRequest, name: string, parentId: number): Condition {
    const { call, mode, flags } = request;
    const parent = parentId ? this.get(parentId) : undefined;
    if (parent && !parent.granted) throw SS.PARNOTGRANT;
    if (this.locks.size >= MAXIMUM_LOCKS) throw SS.EXENQLM;
    const above: unknown[] = parent ? JSON.parse(parent.key) : [flags & FLAGS.SYSTEM ? -1 : currentOwner().gid];
    if (above.length > MAXIMUM_DEPTH) throw SS.EXDEPTH;
    const own: OwnLock = { id: newId(), key: JSON.stringify([...above, name]), parent, sublocks: 0 };
    const completion = new Completion(call, request);
    const resource = changeResource(own.key, (resource) => {
      const lock: Lock = { id: own.id, holder: holderOf(this.image), pid: call.process.pid, parent: parentId };
      const isFirst = queueOf(resource).length === 0 || (flags & FLAGS.EXPEDITE && mode === LOCK_MODES.NLMODE);
      ask(lock, request);
      if (isFirst && fitsBeside(resource, lock, mode)) grant(lock);
      else if (flags & FLAGS.NOQUEUE) throw SS.NOTQUEUED;
      resource.locks.push(lock);
      return resource;
    });
    idsInUse.add(own.id);
    this.locks.set(own.id, own);
    if (parent) parent.sublocks++;
    return this.begin(own, request, completion, resource);
  }

  convert(request: LockRequest, id: number): Condition {
    const { call, mode, flags, value } = request;
    const own = this.get(id);
    this.look();
    if (own.pending) throw SS.CVTUNGRANT;
    const completion = new Completion(call, request);
    const resource = changeResource(own.key, (resource) => {
      const lock = find(resource, own);
      if (!lock) throw SS.IVLOCKID;
      const mustQueue = flags & FLAGS.QUECVT && queueOf(resource)[0]?.granted !== undefined;
      if (value !== undefined && mayWrite(lock) && mode <= (lock.granted ?? 0)) writeValue(resource, value);
      ask(lock, request);
      if (!mustQueue && fitsBeside(resource, lock, mode)) grant(lock);
      else if (flags & FLAGS.NOQUEUE) throw SS.NOTQUEUED;
      else resource.locks = [...resource.locks.filter((other) => other !== lock), lock];
      return resource;
    });
    return this.begin(own, request, completion, resource);
  }

  dequeue(id: number, flags: number, value: string | undefined): void {
    this.look();
    if (flags & DEQUEUE_FLAGS.DEQALL) {
      const top = id ? this.get(id) : undefined;
      const isBelow = ({ parent }: OwnLock): boolean => parent === top || (!!parent && isBelow(parent));
      for (const own of [...this.locks.values()].filter(isBelow).reverse()) this.remove(own, flags);
      return;
    }
    const own = this.get(id);
    if (flags & DEQUEUE_FLAGS.CANCEL) {
      if (!this.withdraw(own, own.granted ? SS.CANCEL : SS.ABORT)) throw SS.CANCELGRANT;
    } else if (own.sublocks > 0) throw SS.SUBLOCKS;
    else this.remove(own, flags, value);
  }

  private get(id: number): OwnLock {
    const own = this.locks.get(id);
    if (!own) throw SS.IVLOCKID;
    return own;
  }

  private begin(own: OwnLock, request: LockRequest, completion: Completion, resource: Resource): Condition {
    request.call.store(request.lksb, bytesOf(0, 4) + bytesOf(own.id, 4));
    const isGranted = find(resource, own)?.requested === undefined;
    const isSilent = isGranted && (request.flags & FLAGS.SYNCSTS) !== 0;
    own.pending = {
      request,
      completion: isSilent ? new Completion(request.call, {}) : completion,
      searchTime: this.nextSearch(),
    };
    if (isGranted) this.finish(own, resource);
    this.watch(own);
    return isSilent ? SS.SYNCH : SS.NORMAL;
  }

  private nextSearch(): number {
    const given = this.image.process.logicals.translate('DCL$DEADLOCK_WAIT')?.logical.equivalences[0]?.text;
    const seconds = Number(given ?? DEADLOCK_SECONDS);
    return performance.now() + 1000 * (seconds > 0 ? seconds : Number.POSITIVE_INFINITY);
  }

  /** A conversion downwards leaves the program's copy of the value alone. */
  private finish(own: OwnLock, resource: Resource): void {
    if (!own.pending) return;
    const { request } = own.pending;
    const before = own.granted?.mode ?? LOCK_MODES.NLMODE;
    const isUpward = request.mode > before || (request.mode === before && before < LOCK_MODES.PWMODE);
    const reads = request.flags & FLAGS.VALBLK && isUpward;
    if (reads)
      request.call.store(
        request.lksb + VALUE_OFFSET,
        resource.value.padEnd(VALUE_SIZE, '\0').slice(0, valueSize(request.flags)),
      );
    own.granted = request;
    own.isWarned = false;
    this.complete(own, reads && !resource.isValid ? SS.VALNOTVALID : SS.NORMAL);
  }

  private complete(own: OwnLock, { status }: Condition): void {
    const { pending } = own;
    own.pending = undefined;
    pending?.request.call.store(pending.request.lksb, bytesOf(status, 2));
    pending?.completion.complete();
  }

  /** Takes a request off its queue; a conversion keeps the mode that it had. False if it has been granted meanwhile. */
  private withdraw(own: OwnLock, status: Condition, isDue = (_: Lock) => true): boolean {
    const wasQueued = changeResource(own.key, (resource) => {
      const lock = find(resource, own);
      if (lock?.requested === undefined || !isDue(lock)) return false;
      lock.requested = undefined;
      resource.locks = resource.locks.filter((each) => each !== lock || each.granted !== undefined);
      return true;
    });
    if (wasQueued) this.complete(own, status);
    if (wasQueued && !own.granted) this.discard(own);
    return wasQueued;
  }

  private remove(own: OwnLock, flags: number, value?: string): void {
    changeResource(own.key, (resource) => {
      const lock = find(resource, own);
      if (lock && mayWrite(lock) && value !== undefined) writeValue(resource, value);
      if (lock && mayWrite(lock) && flags & DEQUEUE_FLAGS.INVVALBLK) resource.isValid = false;
      resource.locks = resource.locks.filter((each) => each !== lock);
    });
    this.complete(own, SS.ABORT);
    this.discard(own);
  }

  private discard(own: OwnLock): void {
    idsInUse.delete(own.id);
    this.locks.delete(own.id);
    this.watched.delete(own);
    if (own.parent) own.parent.sublocks--;
  }

  private watch(own: OwnLock): void {
    if (!own.pending && !own.granted?.blkast) return;
    this.watched.add(own);
    resources().listen(this.look);
    queueMicrotask(() => this.attend(own, resources().read().get(own.key)));
  }

  private readonly look = (): void => {
    if (this.watched.size === 0) {
      resources().forget(this.look);
      return;
    }
    // An empty change drops the locks of shells that have been killed.
    const waitedFor = new Set([...this.watched].filter(({ pending }) => pending).map(({ key }) => key));
    for (const key of waitedFor) changeResource(key, () => {});
    const all = resources().read();
    for (const own of [...this.watched]) this.attend(own, all.get(own.key));
  };

  private attend(own: OwnLock, resource: Resource | undefined): void {
    const lock = find(resource, own);
    if (!resource || !lock) return;
    if (lock.requested === undefined) this.finish(own, resource);
    if (own.pending) {
      if (performance.now() < own.pending.searchTime) return;
      own.pending.searchTime = this.nextSearch();
      this.withdraw(own, SS.DEADLOCK, (waiting) => isDeadlocked(resources().read().values(), waiting));
    } else if (!own.granted?.blkast || own.isWarned) this.watched.delete(own);
    else if (isInTheWay(resource, lock)) {
      own.isWarned = true;
      this.image.deliveries.queueAst(own.granted.blkast, own.granted.astprm ?? 0);
    }
  }
}

const create = (image: ImageContext): ImageLocks => new ImageLocks(image);

export function locksOf(image: ImageContext): ImageLocks {
  return image.state(create);
}
