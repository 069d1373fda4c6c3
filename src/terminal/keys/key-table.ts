/** Which keys of the user's keyboard stand for which DEC keys. docs/terminal.md shows this table, and how to change it. */
import { fileCondition } from '../../files/host-errors.ts';
import { RecordReader } from '../../rms/reader.ts';
import { trim, upcase } from '../../system/bytes.ts';
import { stateFolder } from '../../system/host.ts';

/** Each DEC key, and the labels of the keys that give it. */
export const DEC_KEYS: Readonly<Record<string, string>> = {
  PF1: 'F1 Alt+G Alt+Q',
  PF2: 'F2 Keypad/ Alt+W',
  PF3: 'F3 Keypad* Alt+E',
  PF4: 'F4 Alt+R',
  KP0: 'Keypad0 Alt+0',
  KP1: 'Keypad1 Alt+1',
  KP2: 'Keypad2 Alt+2',
  KP3: 'Keypad3 Alt+3',
  KP4: 'Keypad4 Alt+4',
  KP5: 'Keypad5 Alt+5',
  KP6: 'Keypad6 Alt+6',
  KP7: 'Keypad7 Alt+7',
  KP8: 'Keypad8 Alt+8',
  KP9: 'Keypad9 Alt+9',
  MINUS: 'Keypad- Alt+-',
  COMMA: 'Keypad+ Keypad, Alt+,',
  PERIOD: 'Keypad. Alt+.',
  ENTER: 'KeypadEnter Alt+Return Alt+=',
  UP: 'Up',
  DOWN: 'Down',
  LEFT: 'Left',
  RIGHT: 'Right',
  E1: 'Home Alt+F',
  E2: 'Insert Alt+I',
  E3: 'Delete Alt+K',
  E4: 'End Alt+S',
  E5: 'PageUp Alt+P',
  E6: 'PageDown Alt+N',
  F6: 'F6',
  F7: 'F7',
  F8: 'F8',
  F9: 'F9',
  F10: 'F10 Alt+X',
  F11: 'F11 Shift+F1 Alt+!',
  F12: 'F12 Shift+F2 Alt+@',
  F13: 'F13 Shift+F3 Alt+#',
  F14: 'F14 Shift+F4 Alt+$',
  HELP: 'F15 Shift+F5 Alt+H',
  DO: 'F16 Shift+F6 F5 Alt+D',
  F17: 'F17 Shift+F7 Alt+&',
  F18: 'F18 Shift+F8 Alt+*',
  F19: 'F19 Shift+F9 Alt+(',
  F20: 'F20 Shift+F10 Alt+)',
};

const SYNONYMS: Readonly<Record<string, string>> = {
  FIND: 'E1',
  INSERT_HERE: 'E2',
  REMOVE: 'E3',
  SELECT: 'E4',
  PREV_SCREEN: 'E5',
  NEXT_SCREEN: 'E6',
  F15: 'HELP',
  F16: 'DO',
};

/** The name that `Key.name` has for a DEC key that a user has named, such as E1 for FIND. */
export function decKeyName(name: string): string | undefined {
  const upper = upcase(name);
  return upper in DEC_KEYS ? upper : SYNONYMS[upper];
}

const VERSION_LINE = /^VERSION\s+1$/i;
const OTHER_KEYS = /^(?:RETURN|TAB|DELETE|ESCAPE|CTRL_[@-_])$/;
const LABEL =
  /^(?:(?:CTRL\+)?(?:ALT\+)?(?:SHIFT\+)?(?:F\d\d?|KEYPAD(?:[*-9]|ENTER)|UP|DOWN|LEFT|RIGHT|HOME|END|INSERT|DELETE|PAGEUP|PAGEDOWN|RETURN|TAB|BACKSPACE|ESC)|(?:ALT\+)?CTRL\+[@-_]|ALT\+[!-~]+)$/;

export class KeyTable {
  /** The lines of the user's file that mean nothing. */
  readonly faults: string[] = [];
  private readonly names = new Map<string, string>();
  /** Escape sequences that the user gave as they are, for keys that have no label. */
  private readonly sequences = new Map<string, string>();

  constructor(changes = '') {
    for (const [name, labels] of Object.entries(DEC_KEYS)) {
      for (const label of labels.split(' ')) this.set(label, name);
    }
    for (const line of changes.split('\n')) this.change(trim(line.replace(/[\r\f]/g, ' ')));
  }

  set(label: string, name: string): void {
    this.names.set(upcase(label), name);
  }

  find(label: string): string | undefined {
    return this.sequences.get(label) ?? this.names.get(upcase(label));
  }

  sequenceAt(input: string, offset: number): string | undefined {
    for (const sequence of this.sequences.keys()) if (input.startsWith(sequence, offset)) return sequence;
    return undefined;
  }

  private change(line: string): void {
    if (line === '' || line.startsWith('!') || VERSION_LINE.test(line)) return;
    const [, label = '', given = ''] = /^([^ \t]+)[ \t]+([^ \t]+)(?:[ \t]+!.*)?$/.exec(line) ?? [];
    const name = OTHER_KEYS.test(upcase(given)) ? upcase(given) : decKeyName(given);
    if (name && /^<ESC>./i.test(label)) this.sequences.set(label.replace(/<ESC>/gi, '\x1b'), name);
    else if (name && LABEL.test(upcase(label))) this.set(label, name);
    else this.faults.push(line);
  }
}

export function keyTablePath(): string {
  return `${stateFolder()}/keys.txt`;
}

/** The standard table with the user's changes. */
export function loadKeyTable(): KeyTable {
  let reader: RecordReader | undefined;
  let changes = '';
  try {
    reader = RecordReader.open(keyTablePath());
    for (let block = reader.readBlock(); block !== null; block = reader.readBlock()) changes += block;
  } catch (thrown) {
    // As a rule there is no such file.
    fileCondition(thrown);
  } finally {
    reader?.close();
  }
  return new KeyTable(changes);
}
