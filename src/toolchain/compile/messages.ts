import type { CC } from '../../generated/messages/cc.ts';

/** Each compiler's facility has the same messages. */
export type CompilerMessages = typeof CC;
