import t from 'tap';
import { KeyTable } from '../../src/terminal/keys/key-table.ts';
import { decodeKey } from '../../src/terminal/keys/keys.ts';
import { LineEditor } from '../../src/terminal/line/line-editor.ts';
import { RecallBuffer } from '../../src/terminal/line/recall.ts';

const table = new KeyTable();
const recall = new RecallBuffer();
for (const line of ['first', 'second', 'second', ' ']) recall.add(line);

function complete(line) {
  const start = line.lastIndexOf(' ') + 1;
  return { start, candidates: ['SHOW ', 'SHOWER ', 'SET '].filter((word) => word.startsWith(line.slice(start))) };
}

/** The line after these keys, with | for the cursor. */
function edit(input) {
  const editor = new LineEditor({ recall, complete }, { insert: true, lineEditing: true });
  for (let offset = 0; offset < input.length; ) {
    const key = decodeKey(input, offset, table);
    editor.press(key);
    offset += key.sequence.length;
  }
  return `${editor.text.slice(0, editor.cursor)}|${editor.text.slice(editor.cursor)}`;
}

for (const [title, input, expected] of [
  ['Ctrl/H and Ctrl/E', 'bc\ba\x05d', 'abcd|'],
  ['Ctrl/D and Ctrl/F', 'abc\x04\x04\x06', 'ab|c'],
  ['Ctrl/A', 'abc\b\x01x\x01y', 'xy|bc'],
  ['Ctrl/J stops at punctuation', 'type a$b.lis\n', 'type a$b.|'],
  ['Ctrl/J passes blanks', 'type a$b  \n', 'type |'],
  ['Ctrl/U', 'abc\x04\x15', '|c'],
  ['Ctrl/V', '\x16\x02', '\x02|'],
  ['Ctrl/B stops at the oldest line', '\x02\x02\x02', 'first|'],
  ['Down returns to the new line', 'new\x1b[A\x1b[B', 'new|'],
  ['Home, Delete and End', 'abc\x1b[H\x1b[3~\x1b[F', 'bc|'],
  ['an undefined keypad types its engraving', '\x1bOq\x1bOk\x1bOn', '1+.|'],
  ['Delete takes a whole character', 'a\xe6\x97\xa5\x7f', 'a|'],
  ['Tab finishes the only candidate', 'x SE\t', 'x SET |'],
  ['Tab adds what the candidates share', 'SH\t', 'SHOW|'],
]) {
  t.equal(edit(input), expected, title);
}
