import { CALL } from './call.ts';
import { CONTROL } from './control.ts';
import { DATA } from './data.ts';
import { DEFINITIONS } from './definitions.ts';
import { DISPLAYS } from './displays.ts';
import { EVENTPOINTS } from './eventpoints.ts';
import { FRAMES } from './frames.ts';
import type { Handlers } from './handler.ts';
import { HEAP } from './heap.ts';
import { KEYS } from './keys.ts';
import { OUTSIDE } from './outside.ts';
import { PROCESSES } from './processes.ts';
import { PROGRAMS } from './programs.ts';
import { SCOPES } from './scopes.ts';
import { SETTINGS } from './settings.ts';
import { SOURCE } from './source.ts';
import { SYMBOLS } from './symbols.ts';
import { THREADS } from './threads.ts';

export const HANDLERS: Handlers = {
  ...PROGRAMS,
  ...PROCESSES,
  ...HEAP,
  ...CONTROL,
  ...CALL,
  ...EVENTPOINTS,
  ...DATA,
  ...FRAMES,
  ...THREADS,
  ...SCOPES,
  ...SYMBOLS,
  ...SOURCE,
  ...SETTINGS,
  ...DEFINITIONS,
  ...KEYS,
  ...DISPLAYS,
  ...OUTSIDE,
};
