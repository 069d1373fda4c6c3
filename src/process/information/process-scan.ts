/** The selection of processes that F$CONTEXT sets up and F$PID steps through. */

import { SS } from '../../generated/messages/ss.ts';
import { trim, trimEnd, upcase } from '../../system/bytes.ts';
import { toInteger, toText, type Value } from '../../system/values.ts';
import { matchesWildcard } from '../../system/wildcard.ts';
import { parseOwner } from '../identity.ts';
import { parsePrivileges } from '../privileges.ts';
import type { Process } from '../process.ts';
import { JOB_TYPES, processItems } from './process-items.ts';
import { allPids, entryFor, type ProcessEntry, parsePid } from './process-table.ts';
import { systemItems } from './system-items.ts';

export type Relation = 'EQL' | 'NEQ' | 'LSS' | 'LEQ' | 'GTR' | 'GEQ' | 'ALL' | 'ANY';
export type Criterion = (entry: ProcessEntry) => boolean;

/** Makes the test for one selection item, or throws if the value or the relation does not suit it. */
export type Selector = (item: string, value: Value, relation: Relation) => Criterion;

export class ProcessScan {
  readonly criteria: Criterion[] = [];
  /** The PIDs yet to be looked at, last first. Undefined until the scan starts. */
  private remaining: number[] | undefined;

  get hasStarted(): boolean {
    return this.remaining !== undefined;
  }

  next(viewer: Process): ProcessEntry | undefined {
    this.remaining ??= allPids(viewer).reverse();
    for (let pid = this.remaining.pop(); pid !== undefined; pid = this.remaining.pop()) {
      const entry = entryFor(viewer, pid);
      if (entry && this.criteria.every((test) => test(entry))) return entry;
    }
    return undefined;
  }
}

function answer(item: string, entry: ProcessEntry): Value {
  return processItems()[item]?.(entry) ?? systemItems()[item]?.(entry.viewer) ?? '';
}

/** EQL takes a process that matches any value of a list, and NEQ one that matches none. */
function oneOf(tests: Criterion[], relation: Relation): Criterion {
  if (relation !== 'EQL' && relation !== 'NEQ') throw SS.IVSSRQ;
  return (entry) => tests.some((test) => test(entry)) === (relation === 'EQL');
}

function listed(value: Value): string[] {
  return upcase(toText(value)).split(',').map(trim);
}

const byText: Selector = (item, value, relation) => {
  const plain = (text: string): string => (item === 'TERMINAL' ? text.replace(/^_|:$/g, '') : text);
  const matching = (pattern: string): Criterion => {
    return (entry) => matchesWildcard(plain(upcase(trimEnd(toText(answer(item, entry))))), plain(pattern));
  };
  return oneOf(listed(value).map(matching), relation);
};

const byNumber: Selector = (item, value, relation) => {
  const wanted = toInteger(value);
  const signs = { EQL: [0], NEQ: [-1, 1], LSS: [-1], LEQ: [-1, 0], GTR: [1], GEQ: [0, 1], ALL: [], ANY: [] }[relation];
  if (signs.length === 0) throw SS.IVSSRQ;
  return (entry) => signs.some((sign) => sign === Math.sign(toInteger(answer(item, entry)) - wanted));
};

const byPid: Selector = (item, value, relation) => {
  const having = (pid: string): Criterion => {
    return (entry) => parsePid(toText(answer(item, entry))) === parsePid(pid);
  };
  return oneOf(listed(value).map(having), relation);
};

const byJobType: Selector = (item, value, relation) => {
  const having = (type: string): Criterion => {
    if (!JOB_TYPES.includes(type)) throw SS.BADPARAM.at(type);
    return (entry) => JOB_TYPES[toInteger(answer(item, entry))] === type;
  };
  return oneOf(listed(value).map(having), relation);
};

const byUic: Selector = (_, value, relation) => {
  const { uid, gid } = parseOwner(toText(value));
  return oneOf([({ owner }) => owner.uid === uid && owner.gid === gid], relation);
};

/** For a set of flags: whether it has all or any of those listed, or just those. */
function byFlags(held: (entry: ProcessEntry) => string[], parse: (words: string[]) => string[]): Selector {
  return (_, value, relation) => {
    const wanted = [...new Set(parse(listed(value)))];
    const count = (entry: ProcessEntry): number => held(entry).filter((flag) => wanted.includes(flag)).length;
    if (relation === 'ANY') return (entry) => count(entry) > 0;
    if (relation === 'ALL') return (entry) => count(entry) === wanted.length;
    return oneOf([(entry) => count(entry) === wanted.length && held(entry).length === wanted.length], relation);
  };
}

export function selectors(): Record<string, Selector> {
  const all = (names: string, selector: Selector): Record<string, Selector> =>
    Object.fromEntries(names.split(' ').map((name) => [name, selector]));
  const privilegeNames = (words: string[]): string[] => parsePrivileges(words).map(({ name }) => name);
  return {
    ...all('ACCOUNT HW_NAME MODE NODENAME PRCNAM STATE TERMINAL USERNAME', byText),
    ...all('AUTHPRI GRP HW_MODEL JOBPRCCNT MEM NODE_CSID PRCCNT PRI PRIB', byNumber),
    ...all('MASTER_PID OWNER', byPid),
    JOBTYPE: byJobType,
    UIC: byUic,
    CURPRIV: byFlags(({ privileges }) => privileges, privilegeNames),
    STS: byFlags(
      ({ mode }) => ['RES', ...{ INTERACTIVE: ['INTER'], BATCH: ['BATCH'], OTHER: [] }[mode]],
      (words) => words,
    ),
  };
}
