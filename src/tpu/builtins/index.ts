import { WIDGET_BUILTINS } from '../decwindows/builtins.ts';
import type { Builtin } from '../language/builtin.ts';
import { EDITING_BUILTINS } from './editing.ts';
import { FILE_BUILTINS } from './files.ts';
import { GET_INFO } from './info.ts';
import { KEY_BUILTINS } from './keys.ts';
import { PATTERN_BUILTINS } from './patterns.ts';
import { POSITION_BUILTINS } from './positions.ts';
import { PROCESS_BUILTINS } from './processes.ts';
import { SET } from './set.ts';
import { SHOW } from './show.ts';
import { STRING_BUILTINS } from './strings.ts';
import { SYSTEM_BUILTINS } from './system.ts';
import { WINDOW_BUILTINS } from './windows.ts';

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({
    ...EDITING_BUILTINS,
    ...FILE_BUILTINS,
    ...KEY_BUILTINS,
    ...PATTERN_BUILTINS,
    ...POSITION_BUILTINS,
    ...PROCESS_BUILTINS,
    ...STRING_BUILTINS,
    ...SYSTEM_BUILTINS,
    ...WIDGET_BUILTINS,
    ...WINDOW_BUILTINS,
    GET_INFO,
    SET,
    SHOW,
  }),
);
