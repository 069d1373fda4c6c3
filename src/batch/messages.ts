import type { QUEMAN } from '../generated/messages/queman.ts';
import type { SUBMIT } from '../generated/messages/submit.ts';

/** The messages of whichever verb is reading its qualifiers. */
export type Messages = typeof QUEMAN | typeof SUBMIT;
