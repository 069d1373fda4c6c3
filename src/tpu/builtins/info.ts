/** GET_INFO, and what it tells when its first argument is a keyword such as SYSTEM. */

import { TPU } from '../../generated/messages/tpu.ts';
import { decodeText } from '../../text/characters.ts';
import { WIDGET_KEYWORD_REQUESTS } from '../decwindows/builtins.ts';
import { K, Keyword, type KeywordName } from '../keywords.ts';
import { ANYTHING, type Builtin, builtin, optional, STRING } from '../language/builtin.ts';
import type { Session } from '../session.ts';
import { typeOf, type Value } from '../values.ts';
import { DEBUG_INFO } from './debug.ts';
import { each, type Requests, requiresDecwindows, VALUE_REQUESTS } from './info-values.ts';

/** DECTPU V3.2, as on OpenVMS V8.4. */
export const VERSION = { major: 3, update: 2 };

const STEPS = 'first last next previous';

/** The requests that step through a list. */
function walking(
  list: (tpu: Session, third: Value) => Value[],
  current?: (tpu: Session) => Value | undefined,
): Requests<Session> {
  return each(current ? `current ${STEPS}` : STEPS, (request, tpu: Session, _, third) => {
    const now = current?.(tpu);
    if (request === 'current' && now === undefined) return 0;
    const walk = tpu.walk<Value>(list);
    let item = walk.step(request, () => list(tpu, third), now);
    while (typeof item === 'object' && item?.deleted) item = walk.step(request, () => []);
    return item;
  });
}

const fileNames = (tpu: Session): Value[] => tpu.commandLine.files;

const COMMAND_LINE: Requests<Session> = {
  ...each(
    'command create initialization journal output read_only recover section work',
    (request, { commandLine }: Session) => commandLine.command.has(request.toUpperCase()),
  ),
  ...each(
    'command_file initialization_file journal_file output_file section_file work_file',
    (request, { commandLine }: Session) => commandLine.file(request.slice(0, -5).toUpperCase()),
  ),
  ...each('line start_record', (_, { commandLine }: Session) => commandLine.start[0]),
  ...each('character start_character', (_, { commandLine }: Session) => commandLine.start[1]),
  character_set: ({ commandLine }) => K[(commandLine.command.value('CHARACTER_SET') ?? 'DEC_MCS') as KeywordName],
  display: ({ commandLine }) => commandLine.display,
  file_name: ({ commandLine }) => commandLine.files[0] ?? '',
  first_file_name: (tpu) => tpu.walk<Value>(fileNames).step('first', () => fileNames(tpu)),
  next_file_name: (tpu) => tpu.walk<Value>(fileNames).step('next', () => []),
  init_file: ({ commandLine }) => commandLine.file('INITIALIZATION'),
  modify: ({ commandLine }) => commandLine.command.flag('MODIFY') === true,
  nomodify: ({ commandLine }) => commandLine.command.flag('MODIFY') === false,
  write: ({ commandLine: { command } }) => command.flag('WRITE') ?? !command.has('READ_ONLY'),
};

const SCREEN: Requests<Session> = {
  ...requiresDecwindows(
    'active_area client_message client_message_routine event first_input first_input_routine global_select grab_routine ' +
      'icon_name input_focus pixel_length pixel_width pop_up_parent_widget read_routine screen_limits time ungrab_routine',
  ),
  ...each(
    'ansi_crt avo dec_crt dec_crt2 edit_mode eightbit scroll vt200',
    (_, { display }: Session) => display.terminal !== undefined,
  ),
  ...each('decwindows motif', (_, { decwindows }: Session) => decwindows !== undefined),
  ...each('dec_crt3 dec_crt4 xui vk100 vt100 vt300 vt400', () => false),
  ...each('new_length new_width old_length old_width original_length original_width', (request, { sizes }: Session) => {
    const [when, what] = request.split('_') as [keyof Session['sizes'], string];
    return what === 'length' ? sizes[when].rows : sizes[when].columns;
  }),
  ...each('length visible_length', (_, { display }: Session) => display.rows),
  auto_repeat: ({ settings }) => settings.autoRepeat,
  cross_window_bounds: ({ settings }) => settings.crossWindowBounds,
  detached_action: ({ settings }) => settings.detachedAction ?? null,
  detached_reason: ({ windows }) => windows.detachedReason,
  jump_scroll: ({ settings }) => settings.jumpScroll,
  line_editing: ({ process: { terminal } }) =>
    terminal.settings.lineEditing && (terminal.settings.insert ? K.INSERT : K.OVERSTRIKE),
  mouse: ({ settings, display }) => settings.mouse && display.terminal !== undefined,
  prompt_length: ({ display }) => display.promptArea?.length,
  prompt_row: ({ display }) => display.promptArea?.row,
  screen_update: ({ settings }) => settings.screenUpdate,
  width: ({ display }) => display.columns,
};

const SYSTEM: Requests<Session> = {
  bell: ({ settings }) => (settings.bellOnAll ? K.ALL : settings.bellOnBroadcast && K.BROADCAST),
  column_move_vertical: ({ settings }) => settings.columnMoveVertical,
  default_directory: ({ process }) => decodeText(process.files.defaultText),
  display: ({ commandLine }) => commandLine.display,
  enable_resize: () => true,
  facility_name: ({ settings }) => settings.facilityName,
  informational: ({ settings }) => settings.informational,
  journal_file: ({ keyboard }) => keyboard.journalName,
  journaling_frequency: ({ settings }) => settings.journalingFrequency,
  line_number: ({ settings }) => settings.lineNumber,
  message_action_level: ({ settings }) => settings.messageActionLevel,
  message_action_type: ({ settings }) => K[settings.messageActionType],
  message_flags: ({ settings }) => settings.messageFlags,
  operating_system: () => K.OPENVMS_AXP,
  pad_overstruck_tabs: ({ settings }) => settings.padOverstruckTabs,
  record_mode: ({ settings }) => settings.recordMode,
  recover: ({ keyboard }) => keyboard.recovering.length > 0,
  resize_action: ({ settings }) => settings.resizeAction,
  section_file: ({ sectionFile }) => sectionFile,
  shift_key: ({ keyboard }) => keyboard.list.shiftKey,
  success: ({ settings }) => settings.success,
  system_default: () => K.STREAM_LF,
  timed_message: ({ settings }) => settings.timedMessage,
  timer: ({ settings }) => settings.timer,
  traceback: ({ settings }) => settings.traceback,
  update: () => VERSION.update,
  version: () => VERSION.major,
  work_file: () => '',
};

const PROCEDURES: Requests<Session> = each(
  'defined minimum_parameters maximum_parameters',
  (request, { symbols }: Session, _, name) => {
    const procedure = symbols.globals.get(STRING.take(name, 3).toUpperCase())?.procedure;
    if (request === 'defined') return procedure !== undefined;
    if (!procedure) throw TPU.NONAMES;
    return request === 'minimum_parameters' ? procedure.code.required : procedure.code.parameters;
  },
);

const BUFFERS: Requests<Session> = {
  ...walking(
    ({ buffers }) => [...buffers],
    ({ currentBuffer }) => currentBuffer,
  ),
  find_buffer: (tpu, _, name) => tpu.findBuffer(STRING.take(name, 3)),
};
const WINDOWS = walking(
  ({ windows }) => windows.visible,
  ({ windows }) => windows.current,
);
const KEY_MAPS = walking(({ keyMaps }, name) => keyMaps.either(STRING.take(name, 3)).map((map) => map.name));
const KEY_MAP_LISTS = walking(
  ({ keyMaps }) => [...keyMaps.lists.keys()],
  ({ keyboard }) => keyboard.list.name,
);

const KEYWORD_REQUESTS: Partial<Record<KeywordName, Requests<Session>>> = {
  COMMAND_LINE,
  SCREEN,
  SYSTEM,
  PROCEDURES,
  BUFFERS,
  BUFFER: BUFFERS,
  WINDOWS,
  WINDOW: WINDOWS,
  KEY_MAPS,
  KEY_MAP: KEY_MAPS,
  KEY_MAP_LISTS,
  KEY_MAP_LIST: KEY_MAP_LISTS,
  DEBUG: each(Object.keys(DEBUG_INFO).join(' '), (request, tpu: Session, _, third) =>
    DEBUG_INFO[request]?.(tpu, third),
  ),
  PROCESS: walking(
    ({ subprocesses }) => [...subprocesses],
    ({ subprocesses }) => subprocesses.at(-1),
  ),
  ARRAY: walking(
    ({ symbols }) =>
      symbols
        .named('variable')
        .map(({ value }) => value)
        .filter((value) => typeOf(value) === 'ARRAY'),
    () => undefined,
  ),
  DEFINED_KEY: walking(({ keyMaps }, name) => [
    ...new Set(keyMaps.either(STRING.take(name, 3)).flatMap(({ keys }) => [...keys.keys()])),
  ]),
  WIDGET: { ...WIDGET_KEYWORD_REQUESTS, ...requiresDecwindows('menu_position widget_resource_types') },
};

/** A request may be abbreviated. */
function answerer<Subject>(
  requests: Requests<Subject> | undefined,
  given: string,
): Requests<Subject>[string] | undefined {
  if (!requests) return undefined;
  if (Object.hasOwn(requests, given)) return requests[given];
  const [name, rival] = Object.keys(requests).filter((other) => other.startsWith(given));
  return name && !rival ? requests[name] : undefined;
}

export const GET_INFO: Builtin = builtin(
  [optional(ANYTHING), STRING, optional(ANYTHING), optional(ANYTHING)],
  (tpu, subject = null, given, third = null, fourth) => {
    const request = given.toLowerCase();
    const type = typeOf(subject);
    if (request === 'type') return K[type];
    const ofSession =
      subject instanceof Keyword ? answerer(KEYWORD_REQUESTS[subject.name as KeywordName], request) : undefined;
    const ofValue = ofSession ? undefined : answerer(VALUE_REQUESTS[type] as Requests<Value> | undefined, request);
    if (!ofSession && !ofValue)
      throw TPU.BADREQUEST.with(given.toUpperCase(), subject instanceof Keyword ? subject.name : type);
    const answer = ofSession ? ofSession(tpu, tpu, third, fourth) : ofValue?.(subject, tpu, third, fourth);
    return answer === undefined || typeof answer === 'boolean' ? Number(answer ?? 0) : answer;
  },
);
