/** SET, which is a built-in for each of its keywords. */

import { TPU } from '../../generated/messages/tpu.ts';
import { decodeText, encodeText } from '../../text/characters.ts';
import type { BufferSettings, EditBuffer } from '../buffer/edit-buffer.ts';
import { WIDGET_SETTERS } from '../decwindows/builtins.ts';
import type { Executable, KeyMapList, LIST_ACTIONS } from '../keys/key-maps.ts';
import { K, KeyName, Keyword, type KeywordName } from '../keywords.ts';
import {
  ANYTHING,
  BUFFER,
  type Builtin,
  between,
  builtin,
  choice,
  INTEGER,
  invoke,
  KEYWORD,
  ON_OFF,
  oneOf,
  onOff,
  optional,
  SOURCE,
  STRING,
  VIDEO,
  WINDOW,
} from '../language/builtin.ts';
import type { Session } from '../session.ts';
import type { Settings } from '../settings.ts';
import { setJournaling } from '../storage/change-journal.ts';
import type { Types, Value } from '../values.ts';
import { SET_DEBUG } from './debug.ts';
import { REQUIRES_DECWINDOWS } from './system.ts';

type Flags = { [Name in keyof Settings]: Settings[Name] extends boolean ? Name : never }[keyof Settings];
type Source = Types['STRING' | 'RANGE' | 'BUFFER' | 'PROGRAM' | 'LEARN'];

const DECWINDOWS_ONLY: KeywordName[] = [
  'ACTIVE_AREA',
  'CLIENT_MESSAGE',
  'DEFAULT_FILE',
  'DRM_HIERARCHY',
  'ENABLE_RESIZE',
  'FIRST_INPUT_ACTION',
  'GLOBAL_SELECT',
  'GLOBAL_SELECT_GRAB',
  'GLOBAL_SELECT_READ',
  'GLOBAL_SELECT_TIME',
  'GLOBAL_SELECT_UNGRAB',
  'ICON_NAME',
  'ICON_PIXMAP',
  'ICONIFY_PIXMAP',
  'INPUT_FOCUS',
  'INPUT_FOCUS_GRAB',
  'INPUT_FOCUS_UNGRAB',
  'MAPPED_WHEN_MANAGED',
  'MENU_POSITION',
  'SCREEN_LIMITS',
  'SCROLL_BAR',
  'SCROLL_BAR_AUTO_THUMB',
  'UID',
  'WIDGET_CONTEXT_HELP',
  'WIDGET_RESOURCE_TYPES',
];
const LONGEST_FACILITY = 10;
const RIGHTMOST = 32_767;
const RECORD_MODES = [
  'STREAM',
  'STREAM_CR',
  'STREAM_LF',
  'VARIABLE_CR',
  'VARIABLE_FTN',
  'VARIABLE_NONE',
  'SYSTEM_DEFAULT',
  'UNSPECIFIED',
] as const;

/** Returns the setting as it was. */
function flag(name: Flags): Builtin {
  return builtin([ON_OFF], ({ settings }, on) => {
    const old = settings[name];
    settings[name] = on;
    return onOff(old);
  });
}

function ofBuffer(changes: Partial<BufferSettings>): Builtin {
  return builtin([BUFFER], (_, buffer) => {
    Object.assign(buffer.settings, changes);
  });
}

function action(tpu: Session, source: Source | undefined): Executable | undefined {
  return source === undefined ? undefined : tpu.executable(source);
}

function listAction(name: (typeof LIST_ACTIONS)[number]): Builtin {
  return builtin([STRING, optional(SOURCE)], (tpu, list, source) => {
    tpu.keyMaps.list(list)[name] = action(tpu, source);
  });
}

function marginAction(name: 'leftMarginAction' | 'rightMarginAction'): Builtin {
  return builtin([BUFFER, optional(SOURCE)], (tpu, buffer, source) => {
    buffer.settings[name] = action(tpu, source);
  });
}

function setMargins({ settings }: EditBuffer, left = settings.leftMargin, right = settings.rightMargin): void {
  if (left < 1 || left >= right || right > RIGHTMOST) throw TPU.BADMARGINS;
  settings.leftMargin = left;
  settings.rightMargin = right;
}

function setTabStops(_: Session, { settings }: EditBuffer, given: string | number): void {
  if (typeof given === 'number') {
    settings.tabStops = between(1, 65_535).take(given, 3);
    return;
  }
  const stops = given.trim().split(/\s+/).map(Number);
  if (!stops.every((stop, index) => Number.isInteger(stop) && stop > (stops[index - 1] ?? 0) && stop <= 65_535))
    throw TPU.INVTABSPEC;
  settings.tabStops = stops;
}

function setRecordAttribute(
  _: Session,
  target: Types['MARKER' | 'RANGE' | 'BUFFER'],
  attribute: string,
  value: Value,
): void {
  const { buffer } = target;
  const first = target.type === 'MARKER' ? target.mark.line : target.from.line;
  const last = target.type === 'MARKER' ? first : target.type === 'RANGE' ? target.last.line : buffer.text.lineCount;
  if (attribute === 'LEFT_MARGIN') buffer.checkModifiable(first, last);
  const changes =
    attribute === 'MODIFIABLE'
      ? { modifiable: ON_OFF.take(value, 4) }
      : attribute === 'LEFT_MARGIN'
        ? { leftMargin: between(1, RIGHTMOST).take(value, 4) }
        : { displayValue: displayValue(INTEGER.take(value, 4)) };
  for (let line = first; line <= last; line++) buffer.setRecord(line, changes);
}

function displayValue(value: number): number {
  if (Math.abs(value) > 127) throw TPU.BADDISPVAL.with(value, -127, 127);
  return value;
}

function listOf(tpu: Session, name: string | undefined): KeyMapList {
  return name === undefined ? tpu.keyboard.list : tpu.keyMaps.list(name);
}

const SCROLLING_OF_WINDOW = builtin(
  [WINDOW, ON_OFF, INTEGER, INTEGER, INTEGER],
  (tpu, window, on, top, bottom, amount) => {
    if (Math.min(top, bottom, amount) < 0) throw TPU.BADVALUE.with(Math.min(top, bottom, amount));
    if (top + bottom >= window.rows) throw TPU.BADMARGINS;
    window.scrolling = { on, top, bottom, amount: Math.min(amount, window.rows - 1 - top - bottom) };
    if (window.scrolling.amount < amount)
      tpu.messages.signal(TPU.ADJSCROLLREG.with(top, bottom, window.scrolling.amount));
  },
);

const SETTERS: Partial<Record<KeywordName, Builtin>> = {
  ...Object.fromEntries(DECWINDOWS_ONLY.map((name) => [name, REQUIRES_DECWINDOWS])),
  ...WIDGET_SETTERS,
  DEBUG: SET_DEBUG,

  AUTO_REPEAT: flag('autoRepeat'),
  COLUMN_MOVE_VERTICAL: flag('columnMoveVertical'),
  CROSS_WINDOW_BOUNDS: flag('crossWindowBounds'),
  INFORMATIONAL: flag('informational'),
  LINE_NUMBER: flag('lineNumber'),
  MOUSE: flag('mouse'),
  PAD_OVERSTRUCK_TABS: flag('padOverstruckTabs'),
  SCREEN_UPDATE: flag('screenUpdate'),
  SUCCESS: flag('success'),
  TRACEBACK: flag('traceback'),
  KEYSTROKE_RECOVERY: builtin([ON_OFF], ({ settings, keyboard }, on) => {
    if (keyboard.journal) throw TPU.RECJNLOPEN;
    settings.keystrokeRecovery = on;
  }),
  BELL: builtin([choice('ALL', 'BROADCAST'), ON_OFF], ({ settings }, which, on) => {
    settings.bellOnBroadcast = on;
    if (which === 'ALL') settings.bellOnAll = on;
  }),
  DEFAULT_DIRECTORY: builtin([STRING], ({ process: { files } }, directory) => {
    const old = decodeText(files.defaultText);
    files.setDefault(encodeText(directory));
    return old;
  }),
  DETACHED_ACTION: builtin([choice('SCREEN'), optional(SOURCE)], (tpu, _, source) => {
    tpu.settings.detachedAction = action(tpu, source);
  }),
  RESIZE_ACTION: builtin(
    [optional(oneOf('STRING', 'RANGE', 'BUFFER', 'PROGRAM', 'LEARN', 'KEYWORD'))],
    (tpu, source) => {
      if (source instanceof Keyword && source !== K.NONE) throw TPU.BADKEY.with(source.name);
      tpu.settings.resizeAction = source instanceof Keyword ? undefined : action(tpu, source);
    },
  ),
  FACILITY_NAME: builtin([STRING], ({ settings }, name) => {
    if (name.length > LONGEST_FACILITY) throw TPU.FACTOOLONG.with(name, LONGEST_FACILITY);
    settings.facilityName = name;
  }),
  MESSAGE_ACTION_LEVEL: builtin([ANYTHING], ({ settings }, given) => {
    const level = given instanceof Keyword ? given : INTEGER.take(given, 2);
    if (typeof level !== 'number' && !level.condition) throw TPU.BADKEY.with(level.name);
    const severity = typeof level === 'number' ? level : level.number & 7;
    settings.messageActionLevel = severity < 0 || severity > 3 ? 2 : severity;
    if (settings.messageActionLevel !== severity) throw TPU.ILLSEVERITY.with(severity);
  }),
  MESSAGE_ACTION_TYPE: builtin([choice('NONE', 'BELL', 'REVERSE')], ({ settings }, type) => {
    settings.messageActionType = type;
  }),
  MESSAGE_FLAGS: builtin([INTEGER], ({ settings }, flags) => {
    settings.messageFlags = flags & 15;
    if (flags !== settings.messageFlags) throw TPU.FLAGTRUNC;
  }),
  SPECIAL_ERROR_SYMBOL: builtin([STRING], ({ settings, symbols }, name) => {
    if (name !== '' && settings.specialErrorSymbol) throw TPU.ERRSYMACTIVE;
    settings.specialErrorSymbol = name === '' ? undefined : symbols.global(name.toUpperCase());
  }),
  TIMER: builtin([ON_OFF, optional(STRING)], ({ settings }, on, text) => {
    settings.timer = on;
    settings.timedMessage = text?.slice(0, 15) ?? settings.timedMessage;
  }),
  JOURNALING: builtin([oneOf('INTEGER', 'BUFFER'), optional(ON_OFF), optional(STRING)], (tpu, target, on, file) => {
    if (typeof target === 'number') tpu.settings.journalingFrequency = between(1, 2 ** 31 - 1).take(target, 2);
    else if (on === undefined) throw TPU.TOOFEW;
    else setJournaling(tpu, target, on, file);
  }),

  FORWARD: ofBuffer({ direction: K.FORWARD }),
  REVERSE: ofBuffer({ direction: K.REVERSE }),
  INSERT: ofBuffer({ overstrike: false }),
  OVERSTRIKE: ofBuffer({ overstrike: true }),
  PERMANENT: builtin([BUFFER], (_, buffer) => {
    buffer.permanent = true;
  }),
  SYSTEM: builtin([BUFFER], (_, buffer) => {
    buffer.system = true;
  }),
  MODIFIED: builtin([BUFFER, ON_OFF], (_, buffer, modified) => {
    buffer.modified = modified;
  }),
  OUTPUT_FILE: builtin([BUFFER, STRING], (_, buffer, outputFile) => {
    buffer.outputFile = outputFile;
  }),
  EOB_TEXT: builtin([BUFFER, STRING], (_, { settings }, eobText) => {
    settings.eobText = eobText;
  }),
  NO_WRITE: builtin([BUFFER, optional(ON_OFF)], (_, { settings }, noWrite = true) => {
    settings.noWrite = noWrite;
  }),
  MAX_LINES: builtin([BUFFER, between(0, 2 ** 31 - 1)], (_, { settings }, maxLines) => {
    settings.maxLines = maxLines;
  }),
  MODIFIABLE: builtin([BUFFER, ON_OFF], ({ messages }, buffer, on) => {
    if (buffer === messages.buffer && !on) throw TPU.MSGBUFSET;
    buffer.settings.modifiable = on;
  }),
  ERASE_UNMODIFIABLE: builtin([BUFFER, ON_OFF], (_, { settings }, on) => {
    const old = settings.eraseUnmodifiable;
    settings.eraseUnmodifiable = on;
    return onOff(old);
  }),
  MOVE_VERTICAL_CONTEXT: builtin([BUFFER, INTEGER], (_, buffer, context) => {
    buffer.verticalContext = context - 1;
  }),
  MARGINS: builtin([BUFFER, INTEGER, INTEGER], (_, buffer, left, right) => setMargins(buffer, left, right)),
  LEFT_MARGIN: builtin([BUFFER, INTEGER], (_, buffer, left) => setMargins(buffer, left)),
  RIGHT_MARGIN: builtin([BUFFER, INTEGER], (_, buffer, right) => setMargins(buffer, undefined, right)),
  LEFT_MARGIN_ACTION: marginAction('leftMarginAction'),
  RIGHT_MARGIN_ACTION: marginAction('rightMarginAction'),
  TAB_STOPS: builtin([BUFFER, oneOf('STRING', 'INTEGER')], setTabStops),
  RECORD_ATTRIBUTE: builtin(
    [oneOf('MARKER', 'RANGE', 'BUFFER'), choice('DISPLAY_VALUE', 'LEFT_MARGIN', 'MODIFIABLE'), ANYTHING],
    setRecordAttribute,
  ),
  RECORD_MODE: builtin([oneOf('BUFFER', 'KEYWORD'), choice(...RECORD_MODES)], (tpu, target, mode) => {
    if (target instanceof Keyword && target !== K.SYSTEM) throw TPU.BADKEY.with(target.name);
    if (target instanceof Keyword && mode === 'UNSPECIFIED') throw TPU.INVSYSRECMODE;
    const settings = target instanceof Keyword ? tpu.settings : target.settings;
    const old = settings.recordMode ?? K.UNSPECIFIED;
    settings.recordMode = mode === 'UNSPECIFIED' ? undefined : K[mode];
    return old;
  }),

  KEY_MAP_LIST: builtin([STRING, optional(oneOf('BUFFER', 'WINDOW'))], (tpu, name, target = tpu.buffer) => {
    if (target.type === 'WINDOW') target.keyMapList = name === '' ? undefined : tpu.keyMaps.list(name);
    else target.settings.keyMapList = tpu.keyMaps.list(name);
  }),
  SELF_INSERT: builtin([STRING, ON_OFF], ({ keyMaps }, name, on) => {
    keyMaps.list(name).selfInsert = on;
  }),
  SHIFT_KEY: builtin([KEYWORD, optional(STRING)], (tpu, key, name) => {
    if (!(key instanceof KeyName)) throw TPU.BADKEY.with(key.name);
    listOf(tpu, name).shiftKey = key;
  }),
  UNDEFINED_KEY: listAction('undefinedKey'),
  PRE_KEY_PROCEDURE: listAction('preKey'),
  POST_KEY_PROCEDURE: listAction('postKey'),

  PAD: builtin([WINDOW, ON_OFF], (_, window, pad) => {
    window.pad = pad;
  }),
  DISPLAY_VALUE: builtin([WINDOW, INTEGER], (_, window, value) => {
    window.displayValue = displayValue(value);
  }),
  VIDEO: builtin([WINDOW, VIDEO], (_, { video }, attribute) =>
    attribute === 'NONE' ? video.clear() : void video.add(attribute),
  ),
  TEXT: builtin([oneOf('WINDOW', 'UNSPECIFIED'), ANYTHING], (_, window, mode) => {
    if (!window) throw TPU.REQUIRESDECW;
    window.textMode = choice('BLANK_TABS', 'GRAPHIC_TABS', 'NO_TRANSLATE').take(mode, 3);
  }),
  STATUS_LINE: builtin(
    [WINDOW, choice('NONE', 'BOLD', 'BLINK', 'REVERSE', 'UNDERLINE', 'SPECIAL_GRAPHICS'), STRING],
    (_, window, video, text) => {
      if (text !== '' && window.length < 2) throw TPU.BADWINDLEN.with(window.length, 2, 255);
      if (video === 'NONE') window.statusVideo.clear();
      else window.statusVideo.add(video);
      window.statusText = text;
      window.wantsStatus = text !== '';
    },
  ),
  SCROLLING: builtin(
    [ANYTHING],
    (tpu, first, rest) => {
      if (!(first instanceof Keyword)) return invoke(tpu, SCROLLING_OF_WINDOW, [first, ...rest], 0, rest.length + 1, 1);
      tpu.settings.jumpScroll = choice('JUMP', 'SMOOTH').take(first, 2) === 'JUMP';
      return undefined;
    },
    { rest: true },
  ),
  PROMPT_AREA: builtin([INTEGER, INTEGER, VIDEO], ({ display }, row, length, video) => {
    if (row < 1 || row > display.rows) throw TPU.BADFIRSTLINE.with(row, 1, display.rows);
    if (length < 1 || row + length - 1 > display.rows) throw TPU.BADPROMPTLEN.with(length, 1, display.rows - row + 1);
    display.promptArea = { row, length, video };
  }),
  WIDTH: builtin([oneOf('WINDOW', 'KEYWORD'), between(1, 65_535)], ({ windows, display }, target, width) => {
    if (target instanceof Keyword && target !== K.ALL && target !== K.SCREEN) throw TPU.BADKEY.with(target.name);
    if (target === K.SCREEN && width !== display.columns) throw TPU.BADWIDTHCHANGE;
    for (const window of target instanceof Keyword ? windows.all : [target])
      window.width = width === display.columns ? undefined : width;
  }),
  HEIGHT: builtin([choice('SCREEN'), between(1, 255)], ({ display }, _, length) => {
    if (length !== display.rows) throw TPU.BADLENGTHCHANGE;
  }),
};

export const SET: Builtin = builtin(
  [KEYWORD],
  (tpu, keyword, args) => {
    const setter = SETTERS[keyword.name as KeywordName];
    if (!setter) throw TPU.BADKEY.with(keyword.name);
    return invoke(tpu, setter, args, 0, args.length, 1);
  },
  { rest: true },
);
