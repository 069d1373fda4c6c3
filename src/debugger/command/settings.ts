/** What the SET commands change, beyond the settings of the engine. */
import { Settings } from '../engine/settings.ts';

export class CommandSettings extends Settings {
  margins = { left: 1, right: 255 };
  search = { all: false, identifier: false, text: '' };
  define = 'ADDRESS';
  editor = { kind: 'CALLABLE_TPU', command: 'TPU', startsAtLine: true };
  output = { TERMINAL: true, LOG: false, SCREEN_LOG: false, VERIFY: false };
  prompt = 'DBG> ';
  /** The default file specification for `@`. */
  atSign = 'SYS$DISK:[]DEBUG.COM';
  wrap: number | undefined;
}
