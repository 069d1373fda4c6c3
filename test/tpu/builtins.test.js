import fc from 'fast-check';
import t from 'tap';
import { checkRows } from './run.js';

const look = (pattern, direction = 'FORWARD') => `say (SEARCH_QUIETLY (${pattern}, ${direction}));`;
const ALL = 'say (CURRENT_BUFFER)';

// biome-ignore format: a table
t.test('strings', (t) => checkRows(t, [
  ['characters, not bytes, are counted', 'say (LENGTH ("é😀x"), SUBSTR ("é😀x", 2, 1), INDEX ("é😀x", "x"), ASCII (233), ASCII ("œ"))', '3 😀 3 é 247'],
  ['radixes', 'say (STR (-2, 16), STR (8, 8), INT ("-1f", 16)); say (STR (1, 2))', 'FFFFFFFE 00000000010 -31\n%TPU-E-BADVALUE, integer value 2 is outside specified limits\n0'],
  ['EDIT leaves quoted text, unless told', `s := " a  'b  c' "; say (EDIT (s, UPPER, COMPRESS, NOT_IN_PLACE), EDIT (s, COLLAPSE, OFF), s)`, "A 'b  c'  a'bc' a'bc'"],
  ['CHANGE_CASE and TRANSLATE', 'say (CHANGE_CASE ("Straße É", INVERT), TRANSLATE ("a-b_c", "+", "-_"))', 'sTRAßE é a+b c'],
  ['FAO takes only strings and integers', 'say (FAO ("!3UL|!AS", 7, "x")); say (FAO ("!AS", ON))', '7|x\n%TPU-W-INVFAOPARAM, FAO parameter 1 must be string or integer'],
]));

// biome-ignore format: a table
t.test('editing', (t) => checkRows(t, [
  ['moving over line ends', 'start_with ("ab//cd"); MOVE_HORIZONTAL (5); say (CURRENT_CHARACTER); MOVE_HORIZONTAL (-3); say (CURRENT_OFFSET); MOVE_HORIZONTAL (9)', 'd\n2\n%TPU-W-ENDOFBUF, attempt to move past the end of buffer B0'],
  ['splitting and joining', `start_with ("one/two"); MOVE_HORIZONTAL (1); SPLIT_LINE; MOVE_VERTICAL (1); APPEND_LINE; say (ERASE_CHARACTER (-1), ERASE_CHARACTER (9)); ${ALL}`, 'e two\n<o/n/>'],
  ['a range holds to its characters', 'start_with ("abcd"); r := SEARCH ("bc", FORWARD); POSITION (r); COPY_TEXT ("1"); MOVE_HORIZONTAL (1); COPY_TEXT ("2"); MOVE_HORIZONTAL (1); COPY_TEXT ("3"); say (r, CURRENT_BUFFER)', '<b2c> <a1b2c3d/>'],
  ['an erased range is empty, and marks its place', `ERASE (r); POSITION (END_OF (r)); COPY_TEXT ("_"); say (LENGTH (r)); ${ALL}`, '0\n<a1_3d/>'],
  ['MOVE_TEXT', `start_with ("a/b/c"); r := CREATE_RANGE (LINE_BEGIN, LINE_END); POSITION (3); MOVE_TEXT (r); ${ALL}`, '<b/a/c/>'],
  ['MODIFY_RANGE', 'POSITION (BUFFER_BEGIN); MODIFY_RANGE (r, MARK (NONE), BUFFER_END, BOLD); say (r, GET_INFO (r, "video"))', '<b/a/c/> BOLD'],
  ['a selection ends when nothing refers to it', 'start_with ("abc"); s := SELECT (NONE); MOVE_HORIZONTAL (2); say (SELECT_RANGE); s2 := SELECT (BOLD); s := 0; say (SELECT_RANGE)', '<ab>\n%TPU-W-ONESELECT, select already active, maximum 1 per buffer\n%TPU-W-NOSELECT, no select active\n0'],
  ['FILL', `start_with ("one two/three four five//six"); FILL (CURRENT_BUFFER, " ", 3, 12, 2); say (STR (CURRENT_BUFFER, "/", ON))`, 'one two/  three four/  five//    six/'],
  ['unmodifiable lines', `start_with ("a/b"); SET (RECORD_ATTRIBUTE, MARK (NONE), MODIFIABLE, OFF); COPY_TEXT ("x"); POSITION (2); COPY_TEXT ("y"); ${ALL}`, '%TPU-W-LINENOTMOD, attempt to change unmodifiable line(s)\n<a/yb/>'],
  ['a large stretch is moved, and that is undone and redone', `start_with ("a"); big := CURRENT_BUFFER; LOOP EXITIF GET_INFO (big, "record_count") > 9000; POSITION (BUFFER_END); COPY_TEXT (CREATE_RANGE (BUFFER_BEGIN, BUFFER_END)); ENDLOOP;
    TPU$KEEP_HISTORY (big); POSITION (2); MOVE_HORIZONTAL (1); r := CREATE_RANGE (MARK (NONE), BUFFER_END); start_with ("z"); say (LENGTH (MOVE_TEXT (r)), big); say (TPU$UNDO (big), LENGTH (big), TPU$REDO (big), big)`, '16382 <a/a/>\n1 16384 1 <a/a/>'],
  ['MAX_LINES drops the oldest', `start_with ("a/b"); SET (MAX_LINES, CURRENT_BUFFER, 2); POSITION (BUFFER_END); COPY_TEXT ("c"); ${ALL}`, '<b/c/>'],
  ['a padded tab is overstruck a column at a time', 'start_with (ASCII (9) + "z"); SET (TAB_STOPS, CURRENT_BUFFER, 3); SET (OVERSTRIKE, CURRENT_BUFFER); SET (PAD_OVERSTRUCK_TABS, ON); COPY_TEXT ("ab"); say (LENGTH (CURRENT_LINE)); COPY_TEXT ("c"); say (CURRENT_LINE)', '4\nabcz'],
]));

// biome-ignore format: a table
t.test('patterns', (t) => checkRows(t, [
  ['one UNANCHOR may serve twice', 'start_with ("a b y"); far := "a" + UNANCHOR; say (SEARCH ((far + "x") | (far + "y"), FORWARD))', '<a b y>'],
  ['alternatives backtrack', `start_with ("abcd"); ${look('("a" | "ab") + ("c" | "x")')}`, '<abc>'],
  ['SPAN does not', `start_with ("aaa"); ${look('SPAN ("a") + "a"')}`, '0'],
  ['NOTANY takes a string, a range or a buffer, within one line', `start_with ("XY"); other := CURRENT_BUFFER; start_with ("XaY/bc"); ${look('NOTANY (other)')}${look('NOTANY (CREATE_RANGE (BEGINNING_OF (other), END_OF (other)), 2)')}${look('NOTANY ("XY", 3)')}`, '<a>\n<bc>\n0'],
  ['the L forms cross lines', `start_with ("a1/2b/c"); ${look('SPANL ("12")')}${look('"a" + SCANL ("c")')}${look('ANYL ("12", 2)')}${look('"1" + MATCHL ("c")')}`, '<1/2>\n<a1/2b/>\n<1/2>\n<1/2b/c>'],
  ['a reverse SPAN can reach back', `start_with ("x 123 y"); POSITION (LINE_END); ${look('SPAN ("123")', 'REVERSE')}${look('SPAN ("123", REVERSE)', 'REVERSE')}`, '<3>\n<123>'],
  ['an empty part gives a marker', 'start_with ("k="); SEARCH ((ARB (1) @ k) + "=" + (REMAIN @ v), FORWARD); say (k, v)', '<k> MARKER'],
  ['patterns that look alike keep their own variables', 'SEARCH (ARB (1) @ one, FORWARD); SEARCH (ARB (1) @ other, FORWARD); say (one, other, SEARCH_QUIETLY ("LINE_END", FORWARD), SEARCH (LINE_END, FORWARD))', '<k> <k> 0 </>'],
  ['a search keeps to its range', 'start_with ("ab/ab"); r := CREATE_RANGE (LINE_BEGIN, LINE_END); say (SEARCH_QUIETLY ("b" + LINE_END + "a", FORWARD, EXACT, r), SEARCH_QUIETLY ("B", REVERSE, NO_EXACT, r))', '0 <b>'],
  ['the ends of the buffer', `start_with ("a/" + ASCII (12)); ${look('BUFFER_BEGIN + "a"')}${look('PAGE_BREAK + LINE_END + BUFFER_END')}`, '<a>\n<\f/>'],
]));

t.test('patterns agree with regular expressions', async (t) => {
  const atom = fc.constantFrom(
    ['"a"', 'a'],
    ['"ab"', 'ab'],
    ['ANY ("bc")', '[bc]'],
    ['NOTANY ("a")', '[^a/]'],
    ['ARB (2)', '[^/]{2}'],
    ['SPAN ("a")', 'a+(?!a)'],
    ['LINE_END', '/'],
  );
  const { pattern } = fc.letrec((tie) => ({
    pattern: fc.oneof(
      { maxDepth: 3 },
      atom,
      fc
        .tuple(tie('pattern'), tie('pattern'))
        .map(([left, right]) => [`(${left[0]} | ${right[0]})`, `(?:${left[1]}|${right[1]})`]),
      fc
        .tuple(tie('pattern'), tie('pattern'))
        .map(([left, right]) => [`(${left[0]} + ${right[0]})`, left[1] + right[1]]),
      fc
        .tuple(tie('pattern'), atom)
        .map(([left, right]) => [`(${left[0]} + UNANCHOR + ${right[0]})`, `${left[1]}.*?${right[1]}`]),
    ),
  }));
  const text = fc.string({ unit: fc.constantFrom(...'aabc/'), maxLength: 10 }).map((lines) => `c${lines}c`);
  const samples = fc.sample(fc.tuple(pattern, text), { seed: 1, numRuns: 400 });
  const program = samples.map(([[source], lines]) => `start_with ("${lines}"); ${look(source)}`).join('\n');
  const expected = samples.map(([[, source], lines]) => new RegExp(source).exec(`${lines}/`)?.[0]);
  await checkRows(t, [['all of them', program, expected.map((found) => (found ? `<${found}>` : '0')).join('\n')]]);
});

// biome-ignore format: a table
t.test('windows, which work without a screen', (t) => checkRows(t, [
  ['a later window covers an earlier', 'start_with ("a/b/c/d/e/f/g/h"); w := CREATE_WINDOW (1, 10, ON); v := CREATE_WINDOW (5, 6, OFF); MAP (w, CURRENT_BUFFER); MAP (v, CURRENT_BUFFER); say (GET_INFO (w, "visible_bottom"), GET_INFO (w, "original_bottom"), GET_INFO (w, "next") = v)', '3 9 1'],
  ['each has its own cursor', 'POSITION (6); POSITION (w); say (CURRENT_LINE, CURRENT_ROW); POSITION (v); say (CURRENT_LINE, CURRENT_ROW)', 'a 1\nf 10'],
  ['SCROLL moves the text under the cursor', 'POSITION (w); say (SCROLL (w, 2), CURRENT_LINE, CURRENT_ROW)', '2 c 1'],
  ['the cursor crosses windows', 'say (CURSOR_VERTICAL (3), CURRENT_WINDOW = v)', '3 1'],
  ['a free cursor pads when text is put there', 'UNMAP (v); POSITION (1); CURSOR_HORIZONTAL (3); say (CURRENT_COLUMN, GET_INFO (CURRENT_BUFFER, "beyond_eol")); COPY_TEXT ("!"); say (CURRENT_LINE)', '4 1\na  !'],
  ['ADJUST_WINDOW, SHIFT and CONVERT', 'ADJUST_WINDOW (w, 2, -1); x := 0; y := 0; CONVERT (w, CHARACTERS, 4, 2, SCREEN, CHARACTERS, x, y); say (GET_INFO (w, "length"), SHIFT (w, 5), x, y); ADJUST_WINDOW (w, 9, 0)', '7 5 4 4\n%TPU-W-BADWINDADJUST, attempt to make window less than 1 line long, no adjustment'],
  ['lines with a higher display value are hidden', 'POSITION (2); SET (RECORD_ATTRIBUTE, MARK (NONE), DISPLAY_VALUE, 1); POSITION (3); say (CURRENT_ROW)', '4'],
  ['a window must fit', 'w := CREATE_WINDOW (20, 9, ON)', '%TPU-W-BADWINDLEN, window length = 9, must be between 1 and 5'],
  ['SHOW', 'show_buffer := CREATE_BUFFER ("show"); SHOW ("text"); say (show_buffer)', '<Variable is a string with value "text"/>'],
]));

t.test('files and subprocesses', async (t) => {
  const files = {
    'dos.txt': '\ufeffun\r\ndeux',
    'mcs.txt': Buffer.from('caf\xe9\n', 'latin1'),
    'sub/x.dat': '',
    'own.hlp': '1 KNOTS\n  Bowline\n',
  };
  // biome-ignore format: a table
  const work = await checkRows(t, [
    ['a file is written as it was found', 'b := CREATE_BUFFER ("dos", "dos.txt"); POSITION (b); COPY_TEXT ("1"); say (WRITE_FILE (b), GET_INFO (b, "modified"))', 'DKA0:[WORK]DOS.TXT;2 0'],
    ['a version that exists is not overwritten', 'say (WRITE_FILE (b, GET_INFO (b, "file_name")))', 'DKA0:[WORK]DOS.TXT;3'],
    ['8-bit text stays so in a new buffer', 'b := CREATE_BUFFER ("mcs", "mcs.txt"); start_with ("x"); COPY_TEXT (b); WRITE_FILE (CURRENT_BUFFER, "copy.txt")', ''],
    ['a left margin is written as blanks', 'start_with ("a"); SET (LEFT_MARGIN, CURRENT_BUFFER, 3); POSITION (LINE_END); SPLIT_LINE; COPY_TEXT ("b"); WRITE_FILE (CURRENT_BUFFER, "margin.txt"); say (CURRENT_LINE)', 'b'],
    ['a record mode sets the line ends', 'SET (RECORD_MODE, CURRENT_BUFFER, STREAM); WRITE_FILE (CURRENT_BUFFER, "crlf.txt", OFF)', ''],
      ['HELP_TEXT', 'HELP_TEXT ("sys$disk:[]own", "knots", OFF, CURRENT_BUFFER); say (SEARCH ("bowline", FORWARD))', '<Bowline>'],
      ['READ_FILE, and a file that is missing', 'start_with ("z"); READ_FILE ("dos.txt"); say (CURRENT_BUFFER); READ_FILE ("none.txt")', '<1un/deux/z/>\n%TPU-E-OPENIN, error opening DKA0:[WORK]NONE.TXT; as input\n-RMS-E-FNF, file not found'],
    ['logical names and defaults', 'say (FILE_SEARCH ("PLACE:*", ".DAT", "", TAIL), FILE_PARSE ("a", "[.sub].b", "", DIRECTORY, TYPE))', 'X.DAT;1 [WORK.SUB].B'],
    ['a subprocess sees the symbols, and keeps its own', `start_with (""); p := CREATE_PROCESS (CURRENT_BUFFER, "N = LEGS + 1"); SEND ("WRITE SYS$OUTPUT N", p); ${ALL}`, '<5/>'],
    ['SEND_EOF ends what is reading', 'SEND ("CREATE MADE.TXT", p); SEND ("typed", p); SEND_EOF (p); DELETE (p); SEND ("EXIT", p)', '%TPU-W-NOPROCESS, no subprocess to interact with'],
    ['SPAWN', 'SPAWN ("WRITE SYS$OUTPUT LEGS"); ATTACH', '4\n%TPU-W-NOPARENT, there is no parent process to attach to'],
    ['CALL_USER', 'say (CALL_USER (%X40002, " "))', '000000001@'],
    ['SLEEP', 'SLEEP ("0 00:00:00.01"); SLEEP ("soon")', '%TPU-W-INVTIME, invalid time interval'],
  ], { files, setup: '$ LEGS = 4\n$ DEFINE PLACE [.SUB]\n' });
  t.equal(work.read('crlf.txt'), 'a\r\nb\r\n');
  const written = ['dos.txt', 'margin.txt', 'made.txt'].map((name) => work.read(name));
  t.same([...written, work.read('copy.txt', 'latin1')], ['\ufeff1un\r\ndeux', 'a\n  b\n', 'typed\n', 'caf\xe9\nx\n']);
});
