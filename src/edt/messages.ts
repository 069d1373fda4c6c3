import type { Condition } from '../system/condition.ts';

/** Thrown when a command cannot be done. The rest of its command line is dropped, and editing goes on. */
export class Complaint {
  constructor(
    /** One or more lines. */
    readonly text: string,
    /** For a fault of syntax, the offset in the command that the caret points at. */
    readonly at?: number,
  ) {}
}

/** Also ends every macro and start-up file that is running. */
export class Abort extends Complaint {}

/** A failure of the file system, as EDT tells it. */
export function fileComplaint(text: string, cause: Condition): Complaint {
  return new Complaint([text, ...cause.format()].join('\n'));
}

export const NOT_FOUND = new Complaint('String was not found');
export const NULL_SEARCH = new Complaint('Search string cannot be null');
export const NO_SELECTION = new Complaint('No select range active');
export const ILLEGAL_NUMBER = new Complaint('Numeric value illegal');

/** `No lines`, `1 line`, `2 lines` */
export function counted(count: number, noun: string): string {
  return `${count === 0 ? 'No' : count} ${noun}${count === 1 ? '' : 's'}`;
}
