import xterm from '@xterm/headless';
import fc from 'fast-check';
import t from 'tap';
import { fromUnicode, toUnicode } from '../../src/system/bytes.ts';
import { displayWidth, forDisplay } from '../../src/terminal/characters.ts';
import { REVERSE, Screen } from '../../src/terminal/screen/screen.ts';

function makeScreen(rows, columns) {
  let sent = '';
  const screen = new Screen({ size: () => ({ rows, columns }), show() {}, send: (text) => (sent = text) });
  const paint = () => {
    screen.paint();
    return sent;
  };
  return { screen, paint };
}

t.test('only what changed is sent', async (t) => {
  const { screen, paint } = makeScreen(24, 80);
  const draw = (first) => {
    for (let row = 0; row < 21; row++) screen.putLine(row, `${first + row} `.repeat(20));
    screen.putLine(21, 'status', REVERSE);
  };
  draw(100);
  paint();
  screen.clear();
  draw(100);
  t.equal(paint(), '');
  screen.put(3, 40, 'x');
  t.equal(paint(), '\x1b[4;41Hx\x1b[1;1H');
  draw(101);
  t.ok(paint().length < 150, 'a scroll is found');
});

t.test('a terminal shows what was drawn, after any drawing', async (t) => {
  const [rows, columns] = [6, 40];
  const unit = fc.constantFrom('a', 'b', ' ', 'long run of text', '日', 'é', 'e\u0301', '\t', '\x1b');
  const row = fc.nat(rows - 1);
  const column = fc.integer({ min: -2, max: columns });
  const step = fc.oneof(
    fc.tuple(fc.constant('put'), row, column, fc.string({ unit }).map(fromUnicode), fc.nat(15)),
    fc.tuple(fc.constant('erase'), row, column, column),
    fc.tuple(fc.constant('highlight'), row, column, column, fc.nat(15)),
    fc.tuple(fc.constant('scroll'), fc.nat(1), row, fc.integer({ min: -2, max: 2 })),
  );
  const cells = (terminal) =>
    Array.from({ length: rows * columns }, (_, index) => {
      const cell = terminal.buffer.active.getLine(Math.floor(index / columns)).getCell(index % columns);
      return `${cell.getChars() || ' '}${cell.getWidth() && [cell.isBold(), cell.isInverse()]}`;
    }).join();
  const show = async (output) => {
    const terminal = new xterm.Terminal({ rows, cols: columns, scrollback: 0, allowProposedApi: true });
    await new Promise((resolve) => terminal.write(`\x1b[?7l${toUnicode(output)}`, resolve));
    return terminal;
  };
  const agrees = fc.asyncProperty(fc.array(fc.array(step), { minLength: 3 }), async (frames) => {
    const { screen, paint } = makeScreen(rows, columns);
    let output = '';
    for (const steps of frames) {
      for (const [method, ...args] of steps) screen[method](...args);
      output += paint();
    }
    screen.invalidate();
    const [stepwise, atOnce] = await Promise.all([show(output), show(paint())]);
    const text = (row) => stepwise.buffer.active.getLine(row).translateToString();
    return cells(stepwise) === cells(atOnce) && [0, 3, 5].every((row) => text(row) === toUnicode(screen.text(row)));
  });
  t.same((await fc.check(agrees, { seed: 1, numRuns: 200 })).counterexample, null);
});

t.test('bytes that are not UTF-8 are DEC MCS', async (t) => {
  t.equal(toUnicode(forDisplay(`caf\xe9 \xf7 \x9b1m ${fromUnicode('é日')}`)), 'café œ \x1b[1m é日');
  t.equal(displayWidth(`\xe9\t${fromUnicode('日e\u0301')}`), 11);
});
