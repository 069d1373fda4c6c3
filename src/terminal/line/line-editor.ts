import { upcase } from '../../system/bytes.ts';
import { glyphs } from '../characters.ts';
import type { Key } from '../keys/keys.ts';
import type { ReadOptions, Settings } from '../terminal.ts';

/** What a key asks of whoever shows the line, beyond showing it as it now is. */
export type Outcome =
  | { kind: 'edited' | 'refused' | 'redisplay' | 'end-of-file' }
  /** `hidden` is the end of the line, which came from a key defined /NOECHO. */
  | { kind: 'entered'; hidden: string }
  | { kind: 'choices'; choices: string[] };

const EDITED: Outcome = { kind: 'edited' };
const REFUSED: Outcome = { kind: 'refused' };

/** Ctrl/J deletes back to one of these, as the terminal driver does. */
const WORD_DELIMITER = /[\0- !"#&'()+,\-./:;<=>?@[\\\]^{|~]/;
const KEYPAD_CHARACTERS: Record<string, string> = { MINUS: '-', COMMA: ',', PERIOD: '.' };
/** Where DEC's meaning for a PC key has no use on a command line, the engraved one applies. */
const PC_MEANINGS: Record<string, string> = {
  Home: 'CTRL_H',
  End: 'CTRL_E',
  Insert: 'CTRL_A',
  Delete: 'DELETE_RIGHT',
  'Ctrl+Left': 'WORD_LEFT',
  'Ctrl+Right': 'WORD_RIGHT',
};
const PC_CHARACTERS: Record<string, string> = { 'Keypad+': '+', 'Keypad*': '*', 'Keypad/': '/' };
const ALWAYS_ON = ['TEXT', 'PASTE', 'RETURN', 'ENTER', 'TAB', 'DELETE', 'CTRL_U', 'CTRL_X', 'CTRL_R', 'CTRL_Z'];

/** One line being typed, with the editing keys of the VMS terminal driver. It knows nothing of the screen. */
export class LineEditor {
  text: string;
  /** An offset in bytes. */
  cursor: number;
  private insert: boolean;
  /** How many lines back the recalled one is; 0 for the new line, which `draft` keeps meanwhile. */
  private recalled = 0;
  private draft = '';
  private quoting = false;

  constructor(
    private readonly options: ReadOptions,
    private readonly settings: Pick<Settings, 'insert' | 'lineEditing'> & Partial<Settings>,
  ) {
    this.text = options.initial ?? '';
    this.cursor = this.text.length;
    this.insert = settings.insert;
  }

  press(key: Key): Outcome {
    if (this.quoting) {
      this.quoting = false;
      return this.type(key.text || key.sequence);
    }
    if (this.options.terminator?.(key)) return { kind: 'entered', hidden: '' };
    const definition = this.options.keys?.press(key.name);
    if (definition) {
      if (definition.erase) this.replace(0, this.text.length, '');
      if (definition.terminate && !definition.echo) return { kind: 'entered', hidden: definition.equivalence };
      this.type(definition.equivalence);
      return definition.terminate ? { kind: 'entered', hidden: '' } : EDITED;
    }
    const character = PC_CHARACTERS[key.label] ?? KEYPAD_CHARACTERS[key.name] ?? /^KP(\d)/.exec(key.name)?.[1];
    if (character) return this.type(character);
    if (!this.settings.lineEditing && !ALWAYS_ON.includes(key.name)) return EDITED;
    return this.obey(PC_MEANINGS[key.label] ?? key.name, key.text);
  }

  private obey(name: string, text: string): Outcome {
    switch (name) {
      case 'TEXT':
      case 'PASTE':
      case 'CTRL_L':
        return this.type(this.settings.lowercase === false ? upcase(text) : text);
      case 'RETURN':
      case 'ENTER':
        return { kind: 'entered', hidden: '' };
      case 'CTRL_Z':
      case 'F10':
        return { kind: 'end-of-file' };
      case 'TAB':
        return this.options.complete ? this.complete(this.options.complete) : this.type(text);
      case 'DELETE':
        return this.replace(this.previous(), this.cursor, '');
      case 'DELETE_RIGHT':
        return this.replace(this.cursor, this.next(), '');
      case 'CTRL_J':
      case 'F13':
        return this.replace(this.wordStart(), this.cursor, '');
      case 'CTRL_U':
      case 'CTRL_X':
        return this.replace(0, this.cursor, '');
      case 'LEFT':
      case 'CTRL_D':
        return this.move(this.previous());
      case 'RIGHT':
      case 'CTRL_F':
        return this.move(this.next());
      case 'WORD_LEFT':
        return this.move(this.wordStart());
      case 'WORD_RIGHT':
        return this.move(this.cursor + (/^.?[\w$\x80-\xff]*/.exec(this.text.slice(this.cursor))?.[0].length ?? 0));
      case 'CTRL_H':
      case 'F12':
        return this.move(0);
      case 'CTRL_E':
        return this.move(this.text.length);
      case 'UP':
      case 'CTRL_B':
        return this.recall(this.recalled + 1);
      case 'DOWN':
        return this.recall(this.recalled - 1);
      case 'CTRL_A':
      case 'F14':
        this.insert = !this.insert;
        return EDITED;
      case 'CTRL_V':
        this.quoting = true;
        return EDITED;
      case 'CTRL_R':
        return { kind: 'redisplay' };
      default:
        return EDITED;
    }
  }

  private type(text: string): Outcome {
    const struck = this.insert ? [] : glyphs(this.text.slice(this.cursor)).slice(0, glyphs(text).length);
    return this.replace(this.cursor, this.cursor + struck.map((glyph) => glyph.bytes).join('').length, text);
  }

  private replace(start: number, end: number, text: string): Outcome {
    this.text = this.text.slice(0, start) + text + this.text.slice(end);
    return this.move(start + text.length);
  }

  private move(cursor: number): Outcome {
    this.cursor = cursor;
    return EDITED;
  }

  private previous(): number {
    return this.cursor - (glyphs(this.text.slice(0, this.cursor)).at(-1)?.bytes.length ?? 0);
  }

  private next(): number {
    return this.cursor + (glyphs(this.text.slice(this.cursor))[0]?.bytes.length ?? 0);
  }

  private wordStart(): number {
    let start = this.cursor;
    while (start > 0 && this.text[start - 1] === ' ') start--;
    const isWord = (offset: number): boolean => !WORD_DELIMITER.test(this.text.charAt(offset));
    if (start > 0 && !isWord(start - 1)) start--;
    while (start > 0 && isWord(start - 1)) start--;
    return start;
  }

  private recall(back: number): Outcome {
    const lines = this.options.recall?.lines ?? [];
    if (back < 0 || back > lines.length) return EDITED;
    if (this.recalled === 0) this.draft = this.text;
    this.recalled = back;
    return this.replace(0, this.text.length, lines[lines.length - back] ?? this.draft);
  }

  /** Puts in as much as all the candidates share. If that is nothing new, they are listed. */
  private complete(complete: NonNullable<ReadOptions['complete']>): Outcome {
    const { start, candidates } = complete(this.text.slice(0, this.cursor));
    const [first] = candidates;
    if (first === undefined) return REFUSED;
    let shared = '';
    for (const { bytes } of glyphs(first)) {
      const longer = upcase(shared + bytes);
      if (!candidates.every((candidate) => upcase(candidate).startsWith(longer))) break;
      shared += bytes;
    }
    if (candidates.length > 1 && shared.length <= this.cursor - start) return { kind: 'choices', choices: candidates };
    return this.replace(start, this.cursor, shared);
  }
}
