/**
 * What a queue or job is told and shows again, though nothing acts on it: its working set, and a queue's owner and
 * protection. The queues are one user's, and the host pages as it sees fit.
 */
import type { Entities } from '../cld/command.ts';
import { CATEGORIES, changedProtection, type Protection, parseProtection } from '../files/protection.ts';
import { currentOwner, formatOwner, parseOwner } from '../process/identity.ts';
import { upcase } from '../system/bytes.ts';
import { asCondition } from '../system/condition.ts';
import { parseInteger } from '../system/values.ts';
import { type Queue, WORKING_SET_LIMITS, type WorkingSet } from './model.ts';

/** Read, submit, manage and delete. */
const QUEUE_ACCESS = 'RSMD';
/** The letters of before VMS V6: execute and write. */
const OLD_LETTERS: Record<string, string> = { E: 'M', W: 'S' };

export function protectionOf(queue: Queue): Protection {
  return queue.protection ?? ['M', 'D', 'R', 'S'];
}

export function ownerOf(queue: Queue): string {
  return queue.owner ?? formatOwner(currentOwner());
}

/** `(S:M,O:D,G:R,W)` */
export function protectionCode(queue: Queue): string {
  const parts = protectionOf(queue).map((access, at) => `${CATEGORIES[at]?.charAt(0)}${access && `:${access}`}`);
  return `(${parts.join()})`;
}

export function workingSetQualifiers(workingSet: WorkingSet | undefined): string[] {
  return WORKING_SET_LIMITS.flatMap((limit) => (workingSet?.[limit] ? `/${limit}=${workingSet[limit]}` : []));
}

/** NONE and zero take a limit away. */
export function withWorkingSet(before: WorkingSet | undefined, command: Entities): WorkingSet | undefined {
  const given = WORKING_SET_LIMITS.filter((limit) => command.defines(limit) && command.flag(limit) !== undefined);
  if (given.length === 0) return before;
  const pages = (limit: string): number | undefined =>
    Math.max(parseInteger(command.value(limit) ?? '') ?? 0, 0) || undefined;
  return { ...before, ...Object.fromEntries(given.map((limit) => [limit, pages(limit)])) };
}

/** /PROTECTION, and the qualifier that names the owner. */
export function withSecurity(before: Queue, command: Entities, ownerLabel: string): Queue {
  const queue = { ...before };
  const owner = command.value(ownerLabel);
  if (owner !== undefined) queue.owner = ownerText(owner);
  if (command.has('PROTECTION')) {
    const codes = command.values('PROTECTION').map(withPresentLetters);
    queue.protection = [...changedProtection(protectionOf(before), parseProtection(codes, QUEUE_ACCESS))];
  }
  return queue;
}

function withPresentLetters(code: string): string {
  return upcase(code).replace(/[:=]\s*\w+/g, (access) => access.replace(/[EW]/g, (old) => OLD_LETTERS[old] ?? old));
}

/** A start-up procedure may name an account that this host lacks. */
function ownerText(uic: string): string {
  try {
    return formatOwner(parseOwner(uic));
  } catch (thrown) {
    asCondition(thrown);
    return upcase(uic);
  }
}
