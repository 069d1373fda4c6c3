/** From the keys that the user presses to requests: definitions, GOLD, counts, and the prompts within definitions. */
import type { Key } from '../../terminal/keys/keys.ts';
import { decodeText } from '../../text/characters.ts';
import type { Editor } from '../editor.ts';
import { GOLD, keyName, RESET } from '../keys.ts';
import type { Request } from '../session.ts';
import type { Prompt, View } from './view.ts';

/** A question mark, a star if Return may end the reply, and the prompt. */
const QUESTION = /\?(\*?)(?:'([^']*)'|"([^"]*)")?/g;
const HAS_CONTROL_Z = /\x1a|\^Z/i;

interface Stroke {
  readonly key: Key;
  /** With GOLD before it, if that was pressed. */
  readonly name: string | undefined;
  /** The digits, and perhaps a sign, that were typed after GOLD. */
  readonly count: string;
}

interface Reply {
  readonly text: string;
  /** The definition of the key that ended it. */
  readonly terminator: string | undefined;
}

function textOf(key: Key): string {
  return decodeText(key.text).replaceAll('\n', '\r');
}

function isText(key: Key): boolean {
  return key.name === 'TEXT' || key.name === 'PASTE';
}

function withoutLastCharacter(text: string): string {
  return [...text].slice(0, -1).join('');
}

export class Keypad {
  /** Definitions that had no period, and wait for one that has. */
  private pending = '';

  constructor(
    private readonly editor: Editor,
    private readonly view: View,
  ) {}

  /** Shows the screen, unless another key is there already, and waits for one. */
  async readKey(paint: () => void): Promise<Key> {
    const { terminal, interrupts } = this.editor.process;
    this.editor.journal.flush();
    for (;;) {
      const key = await interrupts.wait((signal) => {
        if (!terminal.hasTypeAhead()) paint();
        return terminal.readKey({ signal });
      });
      if (key && key.name !== 'RESIZE' && key.name !== 'MOUSE') return key;
    }
  }

  /** Undefined for keys that come to nothing yet. */
  async request(): Promise<Request | undefined> {
    const { key, name, count } = await this.stroke();
    if (isText(key) && !name?.startsWith(`${GOLD} `)) {
      const text = textOf(key);
      if (this.pending === '') return ['text', text.repeat(Math.abs(Number(count || 1)) || 0)];
      this.pending += text;
      return undefined;
    }
    const definition = this.definitionOf(name);
    if (definition?.toUpperCase() === RESET) {
      this.pending = '';
      return ['change', 'DESEL ADV DMOV'];
    }
    if (!definition) {
      if (!this.editor.settings.quiet) this.view.screen.bell();
      return undefined;
    }
    const isFinal = definition.trimEnd().endsWith('.');
    const commands = await this.answered(isFinal ? definition.trimEnd().slice(0, -1) : definition);
    const whole = commands === undefined ? '' : this.pending + count + commands;
    this.pending = isFinal ? '' : whole;
    // A count with ENTER is a count of nothing.
    return isFinal && whole !== count && whole !== '' ? ['change', whole] : undefined;
  }

  /** Nokeypad mode: a command at the foot of the screen, or the text of an I or R. */
  async nokeypadRequest(): Promise<Request | undefined> {
    const { editor } = this;
    if (!editor.isInserting) {
      const reply = await this.reply(editor.settings.prompts.NOKEYPAD, true);
      this.view.messages = [];
      return reply && ['change', reply.text];
    }
    const key = await this.keyAt();
    if (key.name === 'CTRL_Z') editor.isInserting = false;
    else if (key.name === 'DELETE') return ['change', 'D-C'];
    else if (key.text !== '') return ['text', textOf(key)];
    return undefined;
  }

  /** Ctrl/K. Within the definition, a keypad key stands for its own. */
  async askDefinition(): Promise<string[] | null> {
    const { key, name } = await this.stroke({ text: 'Press the key you wish to define', reply: '' });
    if (name === undefined || (isText(key) && !name.startsWith(`${GOLD} `))) {
      this.editor.say('That key is not definable');
      return null;
    }
    let text = '';
    for (;;) {
      const reply = await this.reply('Now enter the definition terminated by ENTER ', false, text);
      if (!reply) return null;
      if (reply.terminator === '.') return [name, reply.text];
      text = reply.text + (reply.terminator ?? '').replace(/\.$/, '');
    }
  }

  private definitionOf(name: string | undefined): string | undefined {
    return name === undefined ? undefined : this.editor.keys.get(name);
  }

  private async keyAt(prompt?: Prompt): Promise<Key> {
    const key = await this.readKey(() => this.view.paint(prompt));
    this.view.messages = [];
    return key;
  }

  private isGold(key: Key): boolean {
    return !isText(key) && this.definitionOf(keyName(key))?.toUpperCase() === GOLD;
  }

  /** One key, with the GOLD and the count before it. */
  private async stroke(prompt?: Prompt): Promise<Stroke> {
    let isGold = false;
    let count = '';
    for (;;) {
      const key = await this.keyAt(prompt ?? (count ? { text: '', reply: count, isAside: true } : undefined));
      const isCounting = !prompt && key.name === 'TEXT' && this.editor.settings.repeat && (isGold || count !== '');
      const isDefinedSign = /[+-]/.test(key.text) && this.definitionOf(`${GOLD} ${key.text}`);
      if (this.isGold(key)) {
        isGold = true;
      } else if (isCounting && /^[+-]?\d{0,5}$/.test(count + key.text) && !isDefinedSign) {
        count += key.text;
        isGold = false;
      } else if (count !== '' && !isGold && (key.name === 'DELETE' || key.name === 'CTRL_U')) {
        count = key.name === 'DELETE' ? count.slice(0, -1) : '';
      } else {
        // A digit is no name: GOLD 7 is the keypad's.
        const name = key.name === 'TEXT' && /\d/.test(key.text) ? undefined : keyName(key);
        return { key, name: isGold && name ? `${GOLD} ${name}` : name, count };
      }
    }
  }

  /** Reads up to a keypad or function key. Undefined if Ctrl/U or RESET takes the question back. */
  private async reply(prompt: string, endsAtReturn: boolean, initial = ''): Promise<Reply | undefined> {
    for (let text = initial; ; ) {
      const { key, name } = await this.stroke({ text: prompt, reply: text });
      const terminator = this.definitionOf(name);
      if (key.name === 'CTRL_U' || terminator === RESET) return undefined;
      if (key.name === 'DELETE') text = withoutLastCharacter(text);
      else if (key.text === '' || (key.name === 'RETURN' && endsAtReturn)) return { text, terminator };
      else text += textOf(key);
    }
  }

  /** A definition with the user's replies in the place of its questions. */
  private async answered(definition: string): Promise<string | undefined> {
    const marked = closeXlate(definition);
    let commands = '';
    let done = 0;
    for (const { 0: question, 1: star, 2: single, 3: double, index } of marked.matchAll(QUESTION)) {
      commands += marked.slice(done, index);
      done = index + question.length;
      // A line break is of no use in a command, and a laptop has no ENTER key.
      const reply = await this.reply(single ?? double ?? '', star !== '' || /EXT|XLATE/i.test(marked.slice(0, index)));
      if (!reply) return undefined;
      // ADVANCE or BACKUP may end a search string, and sets the direction first.
      if (reply.terminator === 'ADV.' || reply.terminator === 'BACK.')
        commands = `${reply.terminator.slice(0, -1)} ${commands}`;
      commands += reply.text;
    }
    return commands + marked.slice(done);
  }
}

/** Start-up files that were passed round as text have often lost the Ctrl/Z that ends XLATE's string. */
function closeXlate(definition: string): string {
  if (HAS_CONTROL_Z.test(definition)) return definition;
  return definition.replace(new RegExp(`XLATE(?:${QUESTION.source}|(?= ))`, 'i'), '$&\x1a');
}
