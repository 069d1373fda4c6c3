/** The HELP key: a diagram of the keypad, and a page about any key that is pressed while it shows. */

import { matchingTopics, type Topic } from '../../help/topics.ts';
import { DEC_KEYS } from '../../terminal/keys/key-table.ts';
import type { Key } from '../../terminal/keys/keys.ts';
import { REVERSE, type Screen } from '../../terminal/screen/screen.ts';
import { encodeText } from '../../text/characters.ts';
import { visible } from '../display.ts';
import type { Editor } from '../editor.ts';
import { helpLibrary } from '../help.ts';
import { keyName } from '../keys.ts';
import type { Keypad } from './keypad.ts';

const KEYPAD_LEFT = 35;

const DIAGRAM = `
┌──────┬──────┬──────┬──────┐      ┌──────────┬──────────┬──────────┬──────────┐
│  ^   │ DOWN │      │      │      │          │          │  FNDNXT  │  DEL L   │
│  |   │  |   │ <--- │ ---> │      │   GOLD   │   HELP   │          │          │
│  UP  │  v   │ LEFT │RIGHT │      │          │          │   FIND   │  UND L   │
└──────┴──────┴──────┴──────┘      ├──────────┼──────────┼──────────┼──────────┤
DELETE     Delete character        │   PAGE   │   SECT   │  APPEND  │  DEL W   │
CTRL/J     Delete to start of word │          │          │          │          │
CTRL/H     Back to start of line   │ COMMAND  │   FILL   │ REPLACE  │  UND W   │
CTRL/A     Compute tab level       ├──────────┼──────────┼──────────┼──────────┤
CTRL/D     Decrease tab level      │ ADVANCE  │  BACKUP  │   CUT    │  DEL C   │
CTRL/E     Increase tab level      │          │          │          │          │
CTRL/K     Define key              │  BOTTOM  │   TOP    │  PASTE   │  UND C   │
CTRL/R     Refresh screen          ├──────────┼──────────┼──────────┼──────────┤
CTRL/T     Adjust tabs             │   WORD   │   EOL    │   CHAR   │          │
CTRL/U     Delete to start of line │          │          │          │  ENTER   │
CTRL/W     Refresh screen          │ CHNGCASE │ DEL EOL  │ SPECINS  │          │
CTRL/Z     Exit to line mode       ├──────────┴──────────┼──────────┤          │
                                   │        LINE         │  SELECT  │          │
No keypad: F1-F4 are the top row;  │                     │          │   SUBS   │
Alt with 0-9 - , . Return the rest │      OPEN LINE      │  RESET   │          │
                                   └─────────────────────┴──────────┴──────────┘`
  .slice(1)
  .split('\n');

/** The functions that need GOLD, which are shown in reverse video. */
const AFTER_GOLD =
  /FIND|UND [LWC]|COMMAND|FILL|REPLACE|BOTTOM|TOP|PASTE|CHNGCASE|DEL EOL|SPECINS|SUBS|OPEN LINE|RESET/g;

function drawDiagram(screen: Screen): void {
  for (const [row, line] of DIAGRAM.entries()) {
    screen.put(row, 0, encodeText(line));
    for (const { 0: label, index } of line.slice(KEYPAD_LEFT).matchAll(AFTER_GOLD)) {
      screen.highlight(row, KEYPAD_LEFT + index, KEYPAD_LEFT + index + label.length, REVERSE);
    }
  }
}

/** What the help library says of a key, where to find it, and what it is defined as now. */
function pageAbout(editor: Editor, keys: Topic | undefined, key: Key): string[] {
  const name = key.name === 'TEXT' && /\d/.test(key.text) ? '' : (keyName(key) ?? '');
  const definition = (of: string): string => encodeText(visible(editor.keys.get(of) ?? 'No definition'));
  const text = keys?.children.find((topic) => topic.key === key.name)?.text ?? [];
  return [
    key.name === 'TEXT' ? key.text : key.name,
    '',
    ...text,
    ...(DEC_KEYS[key.name] ? [`  On this keyboard:  ${DEC_KEYS[key.name]?.replaceAll(' ', '  ')}`] : []),
    ...(key.name === 'TEXT' ? [] : [`  Defined as:        ${definition(name)}`]),
    `  After GOLD:        ${definition(`GOLD ${name}`)}`,
  ];
}

export async function keypadHelp(editor: Editor, screen: Screen, keypad: Keypad): Promise<void> {
  const [keys] = matchingTopics(await helpLibrary(editor), 'KEYPAD');
  for (let page: string[] | undefined; ; ) {
    const key = await keypad.readKey(() => {
      screen.clear();
      if (!page) drawDiagram(screen);
      for (const [row, line] of page?.entries() ?? []) screen.put(row, 0, line);
      screen.putLine(
        screen.rows - 2,
        `For help on a key, press the key.${page ? ' For the diagram, press Return.' : ''}`,
      );
      screen.moveCursor(screen.rows - 1, screen.put(screen.rows - 1, 0, 'To exit, press the spacebar.'));
      screen.paint();
    });
    if (key.text === ' ') return;
    page = page && key.name === 'RETURN' ? undefined : pageAbout(editor, keys, key);
  }
}
