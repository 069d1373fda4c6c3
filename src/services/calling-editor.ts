/** What an image knows of the editor whose CALL_USER routine it holds. */
import type { Session } from '../tpu/session.ts';
import type { Call } from './call.ts';
import type { ImageContext } from './image.ts';

export interface CallingEditor {
  tpu?: Session;
  /** The TPU$EXECUTE_COMMANDs under way. A further CALL_USER is a call back within the last. */
  readonly calls: Call[];
}

export const callingEditor = (_: ImageContext): CallingEditor => ({ calls: [] });
