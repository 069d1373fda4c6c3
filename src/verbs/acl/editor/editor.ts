/** The ACL editor's screen and keys. */
import type { Ace } from '../../../files/acl/translation.ts';
import type { Process } from '../../../process/process.ts';
import { upcase } from '../../../system/bytes.ts';
import type { Key } from '../../../terminal/keys/keys.ts';
import { REVERSE, type Screen } from '../../../terminal/screen/screen.ts';
import { AceFault } from '../parse.ts';
import type { AclBuffer } from './buffer.ts';

/** The rows for the status line and for messages. */
const FOOT = 3;

// biome-ignore format: a picture
const KEYPAD_HELP = [
  '+----------+----------+----------+----------+  Arrows       move',
  '|   GOLD   |   HELP   |  FNDNXT  | DEL ACE  |  Return       ends an entry',
  '|          | HELP FMT |   FIND   | UND ACE  |  Tab          FIELD',
  '+----------+----------+----------+----------+  Ctrl/N       ITEM',
  '|  FIELD   |   MOVE   |          |  DEL W   |  Insert Here  INSERT',
  '|ADV FIELD |  SCREEN  |          |  UND W   |  Remove       DEL ACE',
  '+----------+----------+----------+----------+  Ctrl/A       insert or overstrike',
  '| ADVANCE  |  BACKUP  |          |  DEL C   |  Ctrl/H       start of line',
  '|  BOTTOM  |   TOP    |          |  UND C   |  Ctrl/E       end of line',
  '+----------+----------+----------+----------+  Ctrl/J       deletes a word back',
  '|   WORD   |   EOL    |          |          |  Ctrl/U       deletes to the start',
  '|          | DEL EOL  |          |          |  Ctrl/W       repaints',
  '+----------+----------+----------+  ENTER   |  Ctrl/Z       saves and leaves',
  '|      OVER ACE       |   ITEM   |          |  GOLD Ctrl/Z  quits',
  '|       INSERT        |          |          |',
  '+---------------------+----------+----------+  The lower function needs GOLD.',
  '',
  'FIELD offers the next field of an entry, and ITEM the next choice for it.',
];

const FORMAT_HELP = [
  '(IDENTIFIER=who[,OPTIONS=option+...],ACCESS=access+...)',
  '(DEFAULT_PROTECTION,SYSTEM:RWED,OWNER:RWED,GROUP:RE,WORLD:)',
  '(ALARM=SECURITY,ACCESS=access+...+SUCCESS+FAILURE)      and likewise AUDIT',
  '',
  'who      a user, a group, [group,user], [group,*] or [*,*]',
  'option   DEFAULT, PROTECTED or NOPROPAGATE',
  'access   READ, WRITE, EXECUTE, DELETE, CONTROL or NONE',
  '',
  'The first entry that matches a user decides.',
];

type Action = (buffer: AclBuffer, editor: AclEditor) => unknown;

function step({ row, isForward }: AclBuffer, count: number): number {
  return row + (isForward ? count : -count);
}

/** Under each name, or several, what the key does. */
const KEYS: Record<string, Action> = {
  UP: (buffer) => buffer.goTo(buffer.row - 1),
  'DOWN RETURN ENTER DO': (buffer) => buffer.goTo(buffer.row + 1),
  LEFT: (buffer) => buffer.moveBy(-1),
  RIGHT: (buffer) => buffer.moveBy(1),
  'CTRL_H F12': (buffer) => buffer.moveBy(-buffer.column),
  'KP2 CTRL_E': (buffer) => buffer.moveBy(buffer.line.length),
  KP1: (buffer) => buffer.moveBy(buffer.wordEdge(buffer.isForward) - buffer.column),
  KP0: (buffer) => buffer.goTo(step(buffer, 1)),
  KP8: (buffer, { page }) => buffer.goTo(step(buffer, page)),
  E5: (buffer, { page }) => buffer.goTo(buffer.row - page),
  E6: (buffer, { page }) => buffer.goTo(buffer.row + page),
  KP4: (buffer) => Object.assign(buffer, { isForward: true }),
  KP5: (buffer) => Object.assign(buffer, { isForward: false }),
  GOLD_KP4: (buffer) => buffer.goTo(buffer.lines.length),
  GOLD_KP5: (buffer) => buffer.goTo(0),
  'CTRL_A F14': (buffer) => Object.assign(buffer, { isInserting: !buffer.isInserting }),
  'KP7 GOLD_KP7 TAB': (buffer) => buffer.nextField(),
  'PERIOD CTRL_N': (buffer) => buffer.nextItem(),
  'GOLD_KP0 E2': (buffer) => buffer.insertEntry(),
  DELETE: (buffer) => buffer.remove('character', buffer.column - 1),
  COMMA: (buffer) => buffer.remove('character', buffer.column + 1),
  GOLD_COMMA: (buffer) => buffer.restore('character'),
  MINUS: (buffer) => buffer.remove('word', buffer.wordEdge(true)),
  'CTRL_J F13': (buffer) => buffer.remove('word', buffer.wordEdge(false)),
  GOLD_KP2: (buffer) => buffer.remove('word', buffer.line.length),
  CTRL_U: (buffer) => buffer.remove('word', 0),
  'GOLD_MINUS GOLD_CTRL_U': (buffer) => buffer.restore('word'),
  'PF4 E3': (buffer) => buffer.removeEntry(),
  GOLD_PF4: (buffer) => buffer.restore('entry'),
  PF3: (_, editor) => editor.findNext(),
  'GOLD_PF3 E1': (_, editor) => editor.askAndFind(),
  'PF2 HELP': (_, editor) => editor.showHelp(KEYPAD_HELP),
  'GOLD_PF2 GOLD_HELP': (_, editor) => editor.showHelp(FORMAT_HELP),
  'CTRL_R CTRL_W RESIZE': (_, editor) => editor.screen.invalidate(),
};

const ACTIONS = new Map(
  Object.entries(KEYS).flatMap(([names, action]) => names.split(' ').map((name) => [name, action])),
);

export class AclEditor {
  readonly screen: Screen;
  message = 'Ctrl/Z saves and leaves. PF2 or Help shows the keys.';
  private wanted = '';
  private top = 0;

  /** `onChange` is called after each key, before its effect is shown. */
  constructor(
    private readonly process: Process,
    private readonly buffer: AclBuffer,
    private readonly title: string,
    private readonly onChange: () => void,
  ) {
    this.screen = process.terminal.openScreen();
  }

  get page(): number {
    return Math.max(1, this.screen.rows - FOOT);
  }

  /** The list to be saved; undefined if the user quits. */
  async run(): Promise<Ace[] | undefined> {
    const { buffer } = this;
    buffer.prompt();
    for (let prefix = ''; ; ) {
      this.draw();
      const key = await this.readKey();
      const name = prefix + (key?.name ?? 'CTRL_Z');
      prefix = name === 'PF1' ? 'GOLD_' : '';
      if (name === 'GOLD_CTRL_Z' || name === 'GOLD_F10') return undefined;
      this.message = '';
      try {
        if (name === 'CTRL_Z' || name === 'F10') return buffer.entries();
        if (key && prefix === '') await this.perform(name, key.text);
      } catch (thrown) {
        if (!(thrown instanceof AceFault)) throw thrown;
        // Where nobody types, nobody can mend it.
        if (!this.process.terminal.interactive) throw thrown.cause.at(buffer.line.slice(thrown.offset));
        buffer.column = Math.min(thrown.offset, buffer.line.length);
        this.message = thrown.cause.formatLine();
        this.screen.bell();
      }
      this.onChange();
    }
  }

  findNext(): void {
    if (this.wanted === '' || !this.buffer.find(this.wanted)) this.message = 'String was not found';
  }

  async askAndFind(): Promise<void> {
    for (let text = ''; ; ) {
      this.message = `Search for: ${text}`;
      this.draw(true);
      const key = await this.readKey();
      if (key?.name === 'TEXT') text += upcase(key.text);
      else if (key?.name === 'DELETE') text = text.slice(0, -1);
      else if (key?.name !== 'RESIZE') {
        if (key?.name === 'KP4' || key?.name === 'KP5') this.buffer.isForward = key.name === 'KP4';
        this.wanted = text || this.wanted;
        this.message = '';
        return this.findNext();
      }
    }
  }

  async showHelp(lines: readonly string[]): Promise<void> {
    const { screen } = this;
    screen.clear();
    for (const [row, line] of lines.entries()) screen.putLine(row, line);
    screen.moveCursor(screen.rows - 1, screen.put(screen.rows - 1, 0, 'Press any key to go back', REVERSE));
    screen.paint();
    await this.readKey();
  }

  private async perform(name: string, text: string): Promise<void> {
    const { buffer } = this;
    const isLineEnd = name === 'CTRL_J' && !this.process.terminal.interactive;
    if (name === 'TEXT' || name === 'PASTE' || isLineEnd) {
      for (const [at, piece] of text.split('\n').entries()) {
        if (at > 0) buffer.goTo(buffer.row + 1);
        const isWhole = piece.startsWith('(') && buffer.column === 0 && !buffer.isBlank && buffer.line.startsWith('(');
        if (isWhole) buffer.insertEntry();
        buffer.type(piece);
      }
    } else if (ACTIONS.has(name)) {
      await ACTIONS.get(name)?.(buffer, this);
    } else {
      this.message = 'That key has no function. PF2 or Help shows the keys.';
    }
  }

  private async readKey(): Promise<Key | null> {
    const { terminal, interrupts } = this.process;
    return interrupts.wait((signal) => terminal.readKey({ signal }));
  }

  /** A long entry goes on in the next row. */
  private draw(isAsking = false): void {
    const { screen, buffer, page } = this;
    const width = Math.max(1, screen.columns);
    const rows: string[] = [];
    let cursor = 0;
    for (const [row, line] of buffer.lines.entries()) {
      if (row === buffer.row) cursor = rows.length + Math.floor(buffer.column / width);
      for (let at = 0; at <= line.length; at += width) rows.push(line.slice(at, at + width));
    }
    this.top = Math.max(Math.min(this.top, cursor), cursor - page + 1);
    screen.clear();
    for (const [row, text] of rows.slice(this.top, this.top + page).entries()) screen.putLine(row, text);
    const modes = ` | ${buffer.isInserting ? 'Insert' : 'Overstrike'} | ${buffer.isForward ? 'Forward' : 'Reverse'}`;
    const room = Math.max(1, width - modes.length);
    screen.putLine(page, this.title.slice(-room).padEnd(room) + modes, REVERSE);
    screen.putLine(page + 1, this.message);
    if (isAsking) screen.moveCursor(page + 1, this.message.length);
    else screen.moveCursor(cursor - this.top, buffer.column % width);
    screen.paint();
  }
}
