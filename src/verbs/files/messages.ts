import type { COPY } from '../../generated/messages/copy.ts';
import type { Condition } from '../../system/condition.ts';

type Counting = Pick<typeof COPY, 'COPIEDB' | 'COPIEDR' | 'APPENDEDB' | 'APPENDEDR'>;

/** COPY and APPEND count a file that they copy whole in blocks, and others in records. */
export function countedIn(unit: 'blocks' | 'records', facility: Counting): Record<'COPIED' | 'APPENDED', Condition> {
  return unit === 'blocks'
    ? { COPIED: facility.COPIEDB, APPENDED: facility.APPENDEDB }
    : { COPIED: facility.COPIEDR, APPENDED: facility.APPENDEDR };
}

/** What TYPE, DELETE and others leave when all went well: success, marked as shown. */
export const QUIET_SUCCESS = 0x10000001;
