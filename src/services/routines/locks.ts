/** The lock manager's services. */
import { SS } from '../../generated/messages/ss.ts';
import { bytesOf } from '../call.ts';
import { andWait, Completion } from '../completion.ts';
import { ENQUEUE_FLAGS, LKI, LKI_ITEMS, LOCK_MODES, LOCK_QUEUES } from '../definitions/sharing.ts';
import {
  ADDRESS,
  ITEMS,
  optional,
  PROCEDURE,
  type Routines,
  routine,
  STRING,
  USER_VALUE,
  VALUE,
  VARIABLE,
} from '../routine.ts';
import { isAlive } from '../sharing/holders.ts';
import { ID_OFFSET, locksOf, VALUE_OFFSET, valueSize } from '../sharing/image-locks.ts';
import { blockersOf, type Lock, queueOf, type Resource, resources } from '../sharing/resources.ts';

const LONGEST_NAME = 31;
const USER_MODE = 3;
const ANY_LOCK = [0, 0xffffffff];
/** Marks the context of a search through all locks. No lock's identifier has this bit. */
const SEARCHING = 2 ** 31;

const enqueue = routine(
  '[efn], lkmode, lksb, [flags], resnam, [parid], [astadr], [astprm], [blkast], [acmode], [rsdm_id]',
  'Asks for a lock on a resource, or for another mode of a lock.',
  [
    VALUE,
    VALUE,
    { ...ADDRESS, letter: 'b' },
    VALUE,
    optional(STRING),
    VALUE,
    PROCEDURE,
    USER_VALUE,
    PROCEDURE,
    VALUE,
    VALUE,
  ],
  async (call, efn, mode, lksb, flags, name, parent, astadr, astprm, blkast) => {
    if (mode > LOCK_MODES.EXMODE) throw SS.BADPARAM;
    const size = flags & ENQUEUE_FLAGS.VALBLK ? valueSize(flags) : 0;
    const [id, value] = await call.reading(
      () => [call.number(lksb + ID_OFFSET, 4), call.read(lksb + VALUE_OFFSET, size)] as const,
    );
    const request = { call, efn, mode, lksb, flags, astadr, astprm, blkast, value: value || undefined };
    if (flags & ENQUEUE_FLAGS.CONVERT) return locksOf(call.image).convert(request, id);
    if (name === undefined) throw SS.ACCVIO;
    if (name === '' || name.length > LONGEST_NAME) throw SS.IVBUFLEN;
    return locksOf(call.image).enqueue(request, name, parent);
  },
);

interface Found {
  readonly key: string;
  readonly resource: Resource;
  readonly lock: Lock;
}

function allLocks(): Found[] {
  return [...resources().read()].flatMap(([key, stored]) => {
    const resource = { ...stored, locks: stored.locks.filter(({ holder }) => isAlive(holder)) };
    return resource.locks.map((lock) => ({ key, resource, lock }));
  });
}

function queueFor({ granted, requested }: Lock): number {
  if (requested === undefined) return LOCK_QUEUES.GRANTED;
  return granted === undefined ? LOCK_QUEUES.WAITING : LOCK_QUEUES.CONVERT;
}

function stateOf(lock: Lock): string {
  return [lock.requested ?? lock.granted ?? 0, lock.granted ?? 0, queueFor(lock)]
    .map((each) => bytesOf(each, 1))
    .join('');
}

function entryFor(lock: Lock): string {
  const [id, node] = [bytesOf(lock.id, 4), bytesOf(0, 4)];
  return `${id}${bytesOf(lock.pid, 4)}${node}${stateOf(lock)}\0${id}${node}`;
}

/** There is one node, so each cluster system identifier is zero and each lock is its own master. */
function factOf(code: number, { key, resource, lock }: Found, all: readonly Found[]): number | string | Lock[] {
  const path: [group: number, ...names: string[]] = JSON.parse(key);
  const count = (queue: number): number => resource.locks.filter((each) => queueFor(each) === queue).length;
  const below = all.filter((each) => resource.locks.some(({ id }) => id === each.lock.parent));
  switch (code) {
    case LKI_ITEMS.PID:
      return lock.pid;
    case LKI_ITEMS.STATE:
      return stateOf(lock);
    case LKI_ITEMS.PARENT:
      return lock.parent;
    case LKI_ITEMS.LCKREFCNT:
      return below.filter((each) => each.lock.parent === lock.id).length;
    case LKI_ITEMS.RSBREFCNT:
      return new Set(below.map((each) => each.key)).size;
    case LKI_ITEMS.LOCKID:
    case LKI_ITEMS.REMLKID:
    case LKI_ITEMS.MSTLKID:
    case LKI_ITEMS.LKID:
      return lock.id;
    case LKI_ITEMS.CSID:
    case LKI_ITEMS.MSTCSID:
    case LKI_ITEMS.SYSTEM:
      return 0;
    case LKI_ITEMS.NAMSPACE:
      return (USER_MODE << 16) | (path[0] < 0 ? 1 << 31 : path[0] & 0xffff);
    case LKI_ITEMS.RESNAM:
      return `${path.at(-1)}`;
    case LKI_ITEMS.VALBLK:
      return resource.value.padEnd(valueSize(0), '\0').slice(0, valueSize(0));
    case LKI_ITEMS.VALBLKST:
      return (resource.isValid ? SS.NORMAL : SS.VALNOTVALID).status;
    case LKI_ITEMS.LCKCOUNT:
    case LKI_ITEMS.GRANTCOUNT:
      return count(LOCK_QUEUES.GRANTED);
    case LKI_ITEMS.CVTCOUNT:
      return count(LOCK_QUEUES.CONVERT);
    case LKI_ITEMS.WAITCOUNT:
      return count(LOCK_QUEUES.WAITING);
    case LKI_ITEMS.LOCKS:
      return resource.locks;
    case LKI_ITEMS.BLOCKING:
      return blockersOf(resource, lock);
    case LKI_ITEMS.BLOCKEDBY:
      return queueOf(resource).filter((each) => blockersOf(resource, each).includes(lock));
    default:
      throw SS.BADPARAM;
  }
}

const getInformation = routine(
  '[efn], lkidadr, itmlst, [iosb], [astadr], [astprm], [nullarg]',
  'Gives facts about a lock. An identifier of 0 or -1 starts a search through all locks.',
  [VALUE, VARIABLE, ITEMS, ADDRESS, PROCEDURE, USER_VALUE, VALUE],
  (call, efn, id, items, iosb, astadr, astprm) => {
    const all = allLocks().sort((first, second) => first.lock.id - second.lock.id);
    const after = ANY_LOCK.includes(id.value) ? 0 : id.value - SEARCHING;
    const found = all.find(({ lock }) => (after >= 0 ? lock.id > after : lock.id === id.value));
    if (!found) throw after >= 0 ? SS.NOMORELOCK : SS.IVLOCKID;
    if (after >= 0) id.set(SEARCHING + found.lock.id);
    const completion = new Completion(call, { efn, iosb, astadr, astprm });
    for (const { code, size, buffer, lengthAddress } of items) {
      const fact = factOf(code, found, all);
      const bytes = Array.isArray(fact)
        ? fact.map(entryFor).join('')
        : typeof fact === 'number'
          ? bytesOf(fact, 4)
          : fact;
      const unit = Array.isArray(fact) ? LKI.on('VMS').size : 0;
      const kept = bytes.slice(0, unit ? size - (size % unit) : size);
      call.store(buffer, kept);
      // Here the length is a longword, which also has the size of a list's entries and a bit for a short buffer.
      if (lengthAddress)
        call.store(lengthAddress, bytesOf(kept.length | (unit << 16) | (kept === bytes ? 0 : 1 << 31), 4));
    }
    completion.complete();
  },
);

export const LOCK_ROUTINES: Routines = {
  SYS$ENQ: enqueue,
  SYS$ENQW: andWait(enqueue, 'Asks for a lock, or for another mode of one, and waits until it is granted.'),
  SYS$DEQ: routine(
    '[lkid], [valblk], [acmode], [flags]',
    'Gives up a lock or a request.',
    [VALUE, { ...ADDRESS, letter: 'b' }, VALUE, VALUE],
    async (call, id, block, _mode, flags) => {
      const value = block ? await call.reading(() => call.read(block, valueSize(flags))) : undefined;
      locksOf(call.image).dequeue(id, flags, value);
    },
  ),
  SYS$GETLKI: getInformation,
  SYS$GETLKIW: andWait(getInformation, 'Gives facts about a lock, as SYS$GETLKI does.'),
};
