/** What GET_INFO tells of a buffer, a marker, a window and the other values. */

import { TPU } from '../../generated/messages/tpu.ts';
import { comparePositions, type Position } from '../../text/mark.ts';
import type { EditBuffer } from '../buffer/edit-buffer.ts';
import { type Free, Marker, Range } from '../buffer/markers.ts';
import { WIDGET_REQUESTS } from '../decwindows/builtins.ts';
import { GOLD, K, KeyName, type Keyword, type KeywordName, keywordOfNumber } from '../keywords.ts';
import { choice, oneOf } from '../language/builtin.ts';
import { statusText } from '../screen/draw.ts';
import type { Window } from '../screen/window.ts';
import type { Session } from '../session.ts';
import { describeJournal, isSafeForJournaling, journalName } from '../storage/change-journal.ts';
import { living, TpuArray, type Types, type Value } from '../values.ts';

/** True and false become 1 and 0, and undefined becomes 0. */
export type Answer = Value | boolean | undefined;
export type Requests<Subject> = Record<
  string,
  (subject: Subject, tpu: Session, third: Value, fourth?: Value) => Answer
>;

export function requiresDecwindows(names: string): Requests<unknown> {
  const refuse = (): never => {
    throw TPU.REQUIRESDECW;
  };
  return Object.fromEntries(names.split(' ').map((name) => [name, refuse]));
}

/** The same answerer for several requests, which it is given. */
export function each<Subject>(
  names: string,
  answer: (request: string, subject: Subject, tpu: Session, third: Value) => Answer,
): Requests<Subject> {
  return Object.fromEntries(
    names.split(' ').map((name) => [name, (subject, tpu, third) => answer(name, subject, tpu, third)]),
  );
}

interface Place {
  buffer: EditBuffer;
  mark: Position;
  free: Free | undefined;
}

/** How far right of its character a free place is. */
function gapOf({ buffer, mark, free }: Place): number {
  return free ? free.column - buffer.columnOf(mark) : 0;
}

function aboutFreedom<Subject>(placeOf: (subject: Subject, tpu: Session) => Place): Requests<Subject> {
  return each('bound before_bol beyond_eob beyond_eol middle_of_tab', (request, subject, tpu) => {
    const place = placeOf(subject, tpu);
    const { buffer, mark, free } = place;
    if (request === 'bound') return !free;
    if (request === 'beyond_eob') return (free?.rows ?? 0) > 0;
    if (request === 'before_bol') return gapOf(place) < 0;
    const isAtEnd = mark.offset === buffer.text.line(mark.line).length;
    return gapOf(place) > 0 && isAtEnd === (request === 'beyond_eol');
  });
}

function hasUnmodifiable(buffer: EditBuffer, first: number, last: number): boolean {
  for (let line = first; buffer.hasRecords && line <= last; line++) if (!buffer.record(line).modifiable) return true;
  return false;
}

/** The markers or ranges of a buffer that global variables hold, directly or in arrays. */
function held(tpu: Session, buffer: EditBuffer, kind: typeof Marker | typeof Range): Value[] {
  const values = new Set(tpu.symbols.named('variable').map(({ value }) => living(value)));
  for (const value of values)
    if (value instanceof TpuArray) for (const element of value.elements.values()) values.add(living(element));
  return [...values].filter((value) => value instanceof kind && value.buffer === buffer);
}

export function longestLine({ text }: EditBuffer): number {
  let longest = 0;
  for (let line = 0; line < text.lineCount; line++) longest = Math.max(longest, text.line(line).length);
  return longest;
}

const BUFFER: Requests<EditBuffer> = {
  ...aboutFreedom((buffer: EditBuffer) => ({ buffer, mark: buffer.point, free: buffer.free })),
  ...each('first_marker next_marker first_range next_range', (request, buffer: EditBuffer, tpu) => {
    const [step = '', kind] = request.split('_');
    return tpu.walk<Value>(kind).step(step, () => held(tpu, buffer, kind === 'marker' ? Marker : Range));
  }),
  ...requiresDecwindows('read_routine'),
  character: ({ text, point }) => [...text.line(point.line).slice(point.offset, point.offset + 2)][0] ?? '',
  direction: ({ settings }) => settings.direction,
  eob_text: ({ settings }) => settings.eobText,
  erase_unmodifiable: ({ settings }) => settings.eraseUnmodifiable,
  file_name: ({ fileName }) => fileName,
  journal_file: ({ journal }) => journal?.name,
  journal_name: ({ name }) => journalName(name),
  journaling: ({ journal }) => journal !== undefined,
  key_map_list: ({ settings }) => settings.keyMapList.name,
  left_margin: ({ settings }) => settings.leftMargin,
  left_margin_action: ({ settings }) => settings.leftMarginAction,
  line: ({ text, point }) => text.line(point.line),
  map_count: (buffer, { windows }) => windows.showing(buffer).length,
  max_lines: ({ settings }) => settings.maxLines || -1,
  mode: ({ settings }) => (settings.overstrike ? K.OVERSTRIKE : K.INSERT),
  modifiable: ({ settings }) => settings.modifiable,
  modified: ({ modified }) => modified,
  move_vertical_context: (buffer) => (buffer.verticalContext < 0 ? buffer.column : buffer.verticalContext) + 1,
  name: ({ name }) => name,
  no_write: ({ settings }) => settings.noWrite,
  offset: (buffer) => buffer.characterOffset(buffer.point),
  offset_column: ({ column }) => column + 1,
  output_file: ({ outputFile }) => outputFile || 0,
  permanent: ({ permanent }) => permanent,
  record_count: ({ text }) => text.lineCount,
  record_mode: ({ settings }) => settings.recordMode ?? K.UNSPECIFIED,
  record_number: ({ point }) => point.line + 1,
  record_size: longestLine,
  right_margin: ({ settings }) => settings.rightMargin,
  right_margin_action: ({ settings }) => settings.rightMarginAction,
  safe_for_journaling: isSafeForJournaling,
  system: ({ system }) => system,
  tab_stops: ({ settings: { tabStops } }) => (typeof tabStops === 'number' ? tabStops : tabStops.join(' ')),
  unmodifiable_records: (buffer) => hasUnmodifiable(buffer, 0, buffer.text.lineCount),
};

const MARKER: Requests<Marker> = {
  ...aboutFreedom((marker: Marker) => marker),
  buffer: ({ buffer }) => buffer,
  display_value: ({ buffer, mark }) => buffer.record(mark.line).displayValue,
  left_margin: ({ buffer, mark }) => buffer.record(mark.line).leftMargin,
  offset: ({ buffer, mark }) => buffer.characterOffset(mark),
  offset_column: ({ column }) => column + 1,
  record_number: ({ mark }) => mark.line + 1,
  right_margin: ({ buffer }) => buffer.settings.rightMargin,
  unmodifiable_records: ({ buffer, mark }) => !buffer.record(mark.line).modifiable,
  video: ({ video, free }) => (free ? 0 : K[video]),
  within_range({ buffer, mark }, _, third) {
    const range = oneOf('RANGE').take(third, 3);
    return (
      buffer === range.buffer && comparePositions(range.from, mark) <= 0 && comparePositions(mark, range.last) <= 0
    );
  },
};

const RANGE: Requests<Range> = {
  buffer: ({ buffer }) => buffer,
  unmodifiable_records: ({ buffer, from, last }) => hasUnmodifiable(buffer, from.line, last.line),
  video: ({ video }) => K[video],
};

const EXTENT = choice('WINDOW', 'TEXT', 'VISIBLE_WINDOW', 'VISIBLE_TEXT');

function extentOf(window: Window, which: string): { top: number; bottom: number; length: number } {
  const isVisible = which.startsWith('VISIBLE');
  const top = isVisible ? window.visibleTop : window.top;
  const bottom =
    (isVisible ? window.visibleBottom : window.bottom) - Number(which.endsWith('TEXT') && window.hasStatus);
  return { top, bottom, length: bottom - top + 1 };
}

/** One attribute is its keyword, several are 1, and none is 0. */
function videoOf(attributes: Set<KeywordName>): Answer {
  const [first] = attributes;
  return attributes.size > 1 || (first && K[first]);
}

const WINDOW: Requests<Window> = {
  ...aboutFreedom((window: Window, { windows }) => windows.cursorOf(window)),
  ...requiresDecwindows('scroll_bar scroll_bar_auto_thumb'),
  ...each(
    'top bottom length',
    (request, window: Window, _, third) => extentOf(window, EXTENT.take(third ?? K.WINDOW, 3))[request as 'top'],
  ),
  ...each('blink_video bold_video reverse_video underline_video', (request, { video }: Window) =>
    video.has(request.slice(0, -6).toUpperCase() as 'BOLD'),
  ),
  ...each(
    'blink_status bold_status reverse_status underline_status special_graphics_status',
    (request, { statusVideo }: Window) => statusVideo.has(request.slice(0, -7).toUpperCase() as 'BOLD'),
  ),
  ...each(
    'next previous',
    (request, window: Window, { windows: { visible } }) =>
      visible[visible.indexOf(window) + (request === 'next' ? 1 : -1)],
  ),
  buffer: ({ buffer }) => buffer,
  current_column: (window, { display }) => display.cursorIn(window).column,
  current_row: (window, { display }) => display.cursorIn(window).row,
  display_value: ({ displayValue }) => displayValue,
  key_map_list: ({ keyMapList }) => keyMapList?.name,
  left: () => 1,
  no_video: ({ video }) => video.size === 0,
  no_video_status: ({ statusVideo }) => statusVideo.size === 0,
  original_bottom: (window) => extentOf(window, 'TEXT').bottom,
  original_length: ({ length }) => length,
  original_top: ({ top }) => top,
  pad: ({ pad }) => pad,
  right: (window, { display }) => display.widthOf(window),
  screen_update: (_, { settings }) => settings.screenUpdate,
  scroll: ({ scrolling }) => scrolling.on,
  scroll_amount: ({ scrolling }) => scrolling.amount,
  scroll_bottom: ({ scrolling }) => scrolling.bottom,
  scroll_top: ({ scrolling }) => scrolling.top,
  shift_amount: ({ shift }) => shift,
  status_line: (window) => (window.wantsStatus ? statusText(window) : 0),
  status_video: ({ statusVideo }) => videoOf(statusVideo),
  text: ({ textMode }) => K[textMode],
  video: ({ video }) => videoOf(video),
  visible: ({ isVisible }) => isVisible,
  visible_bottom: (window) => extentOf(window, 'VISIBLE_TEXT').bottom,
  visible_length: (window) => extentOf(window, 'VISIBLE_WINDOW').length,
  visible_top: ({ visibleTop }) => visibleTop,
  width: (window, { display }) => display.widthOf(window),
};

function buttonOf(key: Keyword): number {
  const button = /^M(\d)[A-Z]/.exec(key instanceof KeyName ? KeyName.of(key.code).name : '')?.[1];
  if (!button) throw TPU.BADKEY.with(key.name);
  return Number(button);
}

const KEYWORD: Requests<Keyword> = {
  name: ({ name }) => name,
  key_modifiers: (key) => key instanceof KeyName && key.modifiers & ~GOLD,
  key_type: (key) => key instanceof KeyName && K[key.modifiers & GOLD ? (`SHIFT_${key.kind}` as const) : key.kind],
  unmodified: (key) => (key instanceof KeyName ? KeyName.of(key.code) : key),
  mouse_button: buttonOf,
  window: (key, { keyboard }) => keyboard.drags.get(buttonOf(key)),
};

const STRING: Requests<string> = {
  journal: (spec, tpu) => describeJournal(tpu, spec),
  pre_key_procedure: (name, { keyMaps }) => keyMaps.list(name).preKey,
  post_key_procedure: (name, { keyMaps }) => keyMaps.list(name).postKey,
  undefined_key: (name, { keyMaps }) => keyMaps.list(name).undefinedKey,
  self_insert: (name, { keyMaps }) => keyMaps.list(name).selfInsert,
  shift_key: (name, { keyMaps }) => keyMaps.list(name).shiftKey,
};

export const VALUE_REQUESTS: { [Name in keyof Types]?: Requests<Types[Name]> } = {
  BUFFER,
  MARKER,
  RANGE,
  WINDOW,
  KEYWORD,
  STRING,
  WIDGET: WIDGET_REQUESTS,
  INTEGER: { name: (number) => keywordOfNumber(number)?.name ?? '' },
  PROCESS: { buffer: ({ buffer }) => buffer, pid: ({ pid }) => pid },
  ARRAY: {
    ...each('current first last next previous', (request, array: TpuArray) => array.step(request)),
    high_index: ({ low, high }) => (high < low ? null : high),
    low_index: ({ low, high }) => (high < low ? null : low),
  },
};
