import type { Executable } from './keys/key-maps.ts';
import { K, type Keyword } from './keywords.ts';
import type { Global } from './language/symbols.ts';

/** What SET changes for the whole session. */
export class Settings {
  informational = true;
  success = true;
  traceback = true;
  lineNumber = true;
  facilityName = 'TPU';
  /** 0 leaves it to SET MESSAGE. */
  messageFlags = 0;
  messageActionLevel = 2;
  messageActionType: 'NONE' | 'BELL' | 'REVERSE' = 'NONE';
  bellOnAll = false;
  bellOnBroadcast = false;
  /** Set to 0 by ABORT and by an error that ends a procedure. */
  specialErrorSymbol: Global | undefined = undefined;

  columnMoveVertical = false;
  crossWindowBounds = true;
  padOverstruckTabs = false;
  screenUpdate = true;
  mouse = true;
  timer = false;
  timedMessage = 'working';
  detachedAction: Executable | undefined = undefined;
  resizeAction: Executable | undefined = undefined;
  keystrokeRecovery = false;

  // These have no meaning on this host, and are only reported back.
  autoRepeat = true;
  jumpScroll = false;
  journalingFrequency = 10;
  recordMode: Keyword | undefined = K.VARIABLE_CR;
}
