/**
 * What an image and the shell say to each other. The build makes the C side's names, and a reader for each step, from
 * this. Images of the first release know the requests CALL and FORTRAN, and every step but LATE; so no letter may change.
 */

/** The first field of a request. */
export const REQUESTS = ['INVOKE', 'RESUME', 'DELIVER', 'EXIT', 'FAULT', 'DEBUG'] as const;

/** The bits of the field that follows INVOKE. Then come the routine's name, arguments, string lengths and memory. */
export const CallFlag = {
  /** Strings come with their lengths, as gfortran passes them. */
  FORTRAN: 1,
  /** The image is of the VMS target. */
  NARROW: 2,
  /** Its standard output holds text that is not yet written. */
  BUFFERED: 4,
  /** It can take no AST within this call. */
  HELD: 8,
  /** It answers the doorbell, and knows LATE. */
  LISTENING: 16,
};

/** The signal by which the shell asks an image that is not in a call to send DELIVER. */
export const DOORBELL = 62;

export type Step = readonly (string | number | bigint)[];

type Kind = 'number' | 'bytes';
type Values<Fields extends readonly (readonly [string, Kind])[]> = {
  [Place in keyof Fields]: Fields[Place][1] extends 'number' ? number : string;
};

function step<const Fields extends readonly (readonly [string, Kind])[]>(letter: string, ...fields: Fields) {
  return Object.assign((...values: Values<Fields>): Step => [letter, ...(values as Step)], { letter, fields });
}

/** A reply is a status and any number of these, which the image takes in turn. */
export const ORDERS = {
  STORE: step('S', ['address', 'number'], ['bytes', 'bytes']),
  ASSIGN: step('A', ['descriptor', 'number'], ['text', 'bytes']),
  WRITE: step('W', ['flushes', 'number'], ['text', 'bytes']),
  CHANGE_FOLDER: step('D', ['unused', 'number'], ['path', 'bytes']),
  EXIT: step('X', ['status', 'number'], ['unused', 'bytes']),
  /** The orders that follow are left from earlier calls, so their failure is not this call's. */
  LATE: step('L'),
};

/** One of these may end a reply. Its status is then a number, which RESUME brings back with the answer. */
export const QUESTIONS = {
  FETCH: step('F', ['address', 'number'], ['size', 'number']),
  READ_LINE: step('R', ['may_read_ahead', 'number']),
  /** A `Mechanism` and a value follow for each argument. */
  CALL_BACK: step('C', ['routine', 'number'], ['count', 'number']),
  TRACE: step('T'),
};

export const Mechanism = { VALUE: 'v', REFERENCE: 'r', DESCRIPTOR: 'd' };
