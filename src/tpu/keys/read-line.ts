/** READ_LINE: a line typed in the prompt area, or with /NODISPLAY a record of SYS$INPUT. */
import { LineEditor } from '../../terminal/line/line-editor.ts';
import { characterCount, decodeText, encodeText } from '../../text/characters.ts';
import { KeyName } from '../keywords.ts';
import type { Session } from '../session.ts';

/** The keys that edit the line. Any other that is no character ends it, and LAST_KEY then tells which it was. */
const EDITING_KEYS = new Set('TEXT PASTE TAB DELETE LEFT RIGHT F12 F13 F14 UNKNOWN MOUSE'.split(' '));
for (const letter of 'ADEFHJLRUVWX') EDITING_KEYS.add(`CTRL_${letter}`);
const EDITING_LABELS = new Set(['Delete']);
/** These are Find and Select, but on a line that has text they are more use as what they say. */
const MOVING_LABELS = new Set(['Home', 'End']);

export async function readLine(
  tpu: Session,
  prompt: string,
  limit = Number.POSITIVE_INFINITY,
  initial = '',
): Promise<string> {
  const { display, keyboard } = tpu;
  if (!display.terminal) {
    const record = limit > 0 ? await tpu.readInput(prompt) : '';
    keyboard.lastKey = KeyName.named(record === null ? 'CTRL_Z_KEY' : 'RET_KEY');
    return (record ?? '').slice(0, limit);
  }
  const editor: LineEditor = new LineEditor(
    {
      initial: encodeText(initial),
      terminator: ({ name, label }) =>
        !(EDITING_KEYS.has(name) || EDITING_LABELS.has(label) || (MOVING_LABELS.has(label) && editor.text !== '')),
    },
    { insert: true, lineEditing: true },
  );
  const line = (): string => decodeText(editor.text);
  const show = (): void => {
    display.prompt = { prompt: encodeText(prompt), text: editor.text, cursor: editor.cursor };
  };
  try {
    for (show(); characterCount(line()) < limit; show()) {
      const key = await keyboard.read();
      keyboard.lastKey = keyboard.nameOf(key) ?? keyboard.lastKey;
      const typed = key.name === 'PASTE' ? { ...key, text: key.text.replace(/\n$/, '').replaceAll('\n', ' ') } : key;
      if (editor.press(typed).kind === 'entered') break;
    }
    return line();
  } finally {
    // A read of nothing is how a program shows a prompt for READ_KEY.
    if (limit > 0) display.prompt = undefined;
  }
}
