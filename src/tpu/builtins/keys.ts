import { TPU } from '../../generated/messages/tpu.ts';
import { decodeText } from '../../text/characters.ts';
import type { KeyMap } from '../keys/key-maps.ts';
import { readLine } from '../keys/read-line.ts';
import { K, KeyName, type Keyword, keywordOfNumber, MODIFIERS } from '../keywords.ts';
import {
  type Builtins,
  between,
  builtin,
  choice,
  KEY,
  oneOf,
  optional,
  Signal,
  SOURCE,
  STRING,
  VARIABLE,
} from '../language/builtin.ts';
import type { Session } from '../session.ts';
import type { Value } from '../values.ts';

const MODIFIER = choice(
  'SHIFT_KEY',
  'SHIFT_MODIFIED',
  'CTRL_MODIFIED',
  'ALT_MODIFIED',
  'HELP_MODIFIED',
  'FUNCTION',
  'KEYPAD',
);

function mapsNamed(tpu: Session, name: string | undefined): KeyMap[] {
  const maps = name === undefined ? tpu.keyboard.list.maps : tpu.keyMaps.either(name);
  if (maps.length === 0) throw TPU.EMPTYKMLIST.with(name?.toUpperCase() ?? tpu.keyboard.list.name);
  return maps;
}

function keyName(base: string | number | Keyword, options: Value[]): Keyword {
  if (typeof base === 'string' && [...base].length !== 1) throw TPU.MUSTBEONE;
  let key = typeof base === 'number' ? keywordOfNumber(base) : base;
  if (typeof key === 'string') key = KeyName.of(key.codePointAt(0) ?? 0);
  if (!key) throw TPU.BADVALUE.with(base as number);
  if (options.length === 0 && typeof base === 'number') return key;
  if (!(key instanceof KeyName)) throw TPU.NOTDEFINABLE;
  let named = key;
  for (const [index, option] of options.entries()) {
    const name = MODIFIER.take(option, index + 2);
    if (name !== 'FUNCTION' && name !== 'KEYPAD') named = named.with(MODIFIERS[name]);
  }
  return named;
}

function mapList(tpu: Session, names: Value[], firstPlace: number): KeyMap[] {
  return names.map((name, index) => tpu.keyMaps.map(STRING.take(name, firstPlace + index)));
}

export const KEY_BUILTINS: Builtins = {
  KEY_NAME: builtin([oneOf('STRING', 'KEYWORD', 'INTEGER')], (_, base, options) => keyName(base, options), {
    pure: true,
    rest: true,
  }),
  LAST_KEY: builtin([], ({ keyboard }) => keyboard.lastKey ?? 0),

  DEFINE_KEY: builtin([SOURCE, KEY, optional(STRING), optional(STRING)], (tpu, source, key, comment = '', mapName) => {
    const { keys } = mapsNamed(tpu, mapName)[0] as KeyMap;
    const action = tpu.executable(source);
    if (keys.has(key)) tpu.messages.signal(TPU.KEYSUPERSEDED.with(key.name));
    keys.set(key, { action, comment });
  }),

  UNDEFINE_KEY: builtin([KEY, optional(STRING)], (tpu, key, mapName) => {
    if (!mapsNamed(tpu, mapName).some(({ keys }) => keys.delete(key))) throw TPU.NODEFINITION.with(key.name);
  }),

  LOOKUP_KEY: builtin([KEY, choice('COMMENT', 'KEY_MAP', 'PROGRAM'), optional(STRING)], (tpu, key, wanted, mapName) => {
    const map = mapsNamed(tpu, mapName).find(({ keys }) => keys.has(key));
    const definition = map?.keys.get(key);
    if (wanted === 'PROGRAM') return definition?.action ?? 0;
    return (wanted === 'COMMENT' ? definition?.comment : map?.name) ?? '';
  }),

  CREATE_KEY_MAP: builtin([STRING], ({ keyMaps }, name) => keyMaps.createMap(name).name),
  CREATE_KEY_MAP_LIST: builtin(
    [STRING, STRING],
    (tpu, name, first, others) => tpu.keyMaps.createList(name, mapList(tpu, [first, ...others], 2)).name,
    { rest: true },
  ),

  ADD_KEY_MAP: builtin(
    [STRING, STRING, STRING],
    (tpu, name, end, first, others) => {
      const list = tpu.keyMaps.list(name);
      const maps = mapList(tpu, [first, ...others], 3);
      if (!/^(first|last)$/i.test(end)) throw TPU.ILLREQUEST.with(end.toUpperCase());
      list.maps = /first/i.test(end) ? [...maps, ...list.maps] : [...list.maps, ...maps];
    },
    { rest: true },
  ),

  REMOVE_KEY_MAP: builtin([STRING, STRING, optional(choice('ALL'))], ({ keyMaps }, listName, mapName, all) => {
    const list = keyMaps.list(listName);
    const map = keyMaps.map(mapName);
    const first = list.maps.indexOf(map);
    if (first < 0) throw TPU.KEYMAPNOTFND.with(map.name, list.name);
    list.maps = list.maps.filter((other, index) => (all ? other !== map : index !== first));
  }),

  LEARN_BEGIN: builtin([choice('EXACT', 'NO_EXACT')], ({ keyboard }, how) => keyboard.beginLearning(how === 'EXACT')),
  LEARN_END: builtin([], ({ keyboard }) => keyboard.endLearning()),
  LEARN_ABORT: builtin([], ({ keyboard }) => Number(keyboard.abortReplays())),

  READ_KEY: builtin([], async ({ keyboard }) => {
    const key = await keyboard.readName();
    if (!key) throw new Signal(TPU.UNKESCAPE, K.NONE);
    return key;
  }),

  READ_CHAR: builtin(
    [],
    async ({ keyboard }) => {
      const key = await keyboard.read();
      keyboard.lastKey = keyboard.nameOf(key) ?? keyboard.lastKey;
      if (key.text === '') throw TPU.NOCHARREAD;
      return decodeText(key.name === 'PASTE' ? key.text.replaceAll('\n', '') : key.text);
    },
    { failure: '' },
  ),

  // The third parameter, text that is there already, is not DECTPU's.
  READ_LINE: builtin(
    [optional(STRING), optional(between(0, 65_535)), optional(STRING)],
    (tpu, prompt = '', limit, initial) => readLine(tpu, prompt, limit, initial),
    { failure: '' },
  ),

  LOCATE_MOUSE: builtin([VARIABLE, VARIABLE, VARIABLE], ({ windows }, window, column, row) => {
    const place = windows.locateMouse();
    if (!place) return 0;
    [window.value, column.value, row.value] = [place.window, place.column, place.row];
    return 1;
  }),
};
