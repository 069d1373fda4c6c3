import { TPU } from '../../generated/messages/tpu.ts';
import type { Key } from '../../terminal/keys/keys.ts';
import { KeyName } from '../keywords.ts';
import type { Program } from '../language/program.ts';

export interface LearnedKey {
  readonly key: Key;
  /** It was read by a built-in such as READ_LINE, and was not a command itself. */
  readonly isAnswer: boolean;
}

export class LearnSequence {
  readonly type = 'LEARN';
  deleted = false;

  /** If it is exact, it also replays the answers. */
  constructor(
    readonly keys: LearnedKey[],
    readonly exact: boolean,
  ) {}
}

export type Executable = Program | LearnSequence;

export interface KeyDefinition {
  readonly action: Executable;
  readonly comment: string;
}

export class KeyMap {
  readonly keys = new Map<KeyName, KeyDefinition>();

  constructor(readonly name: string) {}
}

export const LIST_ACTIONS = ['undefinedKey', 'preKey', 'postKey'] as const;

export class KeyMapList {
  selfInsert = true;
  shiftKey: KeyName | undefined = KeyName.named('PF1');
  undefinedKey: Executable | undefined = undefined;
  preKey: Executable | undefined = undefined;
  postKey: Executable | undefined = undefined;

  constructor(
    readonly name: string,
    public maps: KeyMap[],
  ) {}

  /** The first map that defines the key. */
  mapOf(key: KeyName): KeyMap | undefined {
    return this.maps.find(({ keys }) => keys.has(key));
  }

  find(key: KeyName): KeyDefinition | undefined {
    return this.mapOf(key)?.keys.get(key);
  }
}

/** All the key maps and lists, which programs know by name. */
export class KeyMaps {
  readonly maps = new Map<string, KeyMap>();
  readonly lists = new Map<string, KeyMapList>();
  readonly standard = this.createList('TPU$KEY_MAP_LIST', [this.createMap('TPU$KEY_MAP')]);

  createMap(given: string): KeyMap {
    const map = new KeyMap(given.toUpperCase());
    if (this.maps.has(map.name) || this.lists.has(map.name)) throw TPU.DUPKEYMAP.with(map.name);
    this.maps.set(map.name, map);
    return map;
  }

  createList(given: string, maps: KeyMap[]): KeyMapList {
    const list = new KeyMapList(given.toUpperCase(), maps);
    if (this.maps.has(list.name) || this.lists.has(list.name)) throw TPU.DUPKEYMAPLIST.with(list.name);
    this.lists.set(list.name, list);
    return list;
  }

  map(name: string): KeyMap {
    const map = this.maps.get(name.toUpperCase());
    if (!map) throw TPU.NOKEYMAP.with(name.toUpperCase());
    return map;
  }

  list(name: string): KeyMapList {
    const list = this.lists.get(name.toUpperCase());
    if (!list) throw TPU.NOKEYMAPLIST.with(name.toUpperCase());
    return list;
  }

  /** The maps of a list, or the one map, that has this name. */
  either(name: string): KeyMap[] {
    return this.lists.get(name.toUpperCase())?.maps ?? [this.map(name)];
  }
}
