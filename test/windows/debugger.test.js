import t from 'tap';
import { DisplayShell, openBrowser } from './support.js';

const BILL = `#include <stdio.h>
/* <img src=x onerror=alert(1)> costs 5 € */
struct item { char name[8]; int price; };
struct item order[2] = { { "tea", 3 }, { "cake", 4 } };
volatile int waits;

static int add(int sum, struct item *item)
{
    return sum + item->price;
}

int main(int argc, char **argv)
{
    int total = 0;
    for (int i = 0; i < 2; i++)
        total = add(total, &order[i]);
    printf("total %d %s\\n", total, argc > 1 ? argv[1] : "");
    fflush(stdout);
    while (waits) continue;
    return 0;
}
`;

const LEAK = `#include <stdlib.h>
static void *node(int size) { return malloc(size); }
int main(void)
{
    for (int i = 0; i < 3000; i++) {
        void *kept = i % 300 ? node(16 + i % 90) : calloc(40, 100);
        if (i % 7 == 0) free(kept);
    }
}
`;

t.setTimeout(300_000);
const { page, faults, button, choose, picture } = await openBrowser(t);
const shell = await DisplayShell.start(t, { 'bill.c': BILL, 'leak.c': LEAK });
const log = page.getByRole('log');
const pointer = (kind, line) => page.locator(`.pointer.${kind}[data-line="${line}"]`).waitFor();
const says = (text) => log.getByText(text).last().waitFor();

async function command(line) {
  await page.getByLabel('Command', { exact: true }).fill(line);
  await page.keyboard.press('Enter');
}

await t.test('Run Image shows the source, as text', async (t) => {
  await page.goto(shell.address);
  await page.getByText('has no windows').waitFor();
  await picture('welcome');
  shell.type('CC/DEBUG/NOOPTIMIZE LEAK', 'LINK/DEBUG LEAK');
  shell.type('CC/DEBUG/NOOPTIMIZE BILL', 'LINK/DEBUG BILL', 'PAY :== $SYS$DISK:[]BILL', 'DEBUG/KEEP');
  await choose('File', 'Run Image...');
  await page.getByLabel('Files').selectOption('BILL.EXE');
  await page.getByLabel('Arguments').fill('"a;b"');
  await picture('run-image');
  await button('OK').click();
  await page.locator('.pointer').waitFor();
  t.match(await page.getByLabel('Source').innerText(), '<img src=x onerror=alert(1)> costs 5 €');
  t.match(await log.innerText(), /Language: C, Module: BILL/i);
  t.notMatch(shell.output, /Debug64/);
});

await t.test('breakpoints, the call stack and steps', async (t) => {
  await page.locator('.breakpoint[data-line="9"]').click();
  await page.locator('.breakpoint.set[data-line="9"]').waitFor();
  await command('GO');
  await says(/break at/);
  await button('Go').click();
  await pointer('filled', 9);
  await page.getByLabel('Call Stack').selectOption('1');
  await pointer('clear', 16);
  await button('Call Stack:').click();
  await pointer('filled', 9);
  await page.keyboard.press('F10');
  await pointer('filled', 10);
  t.match(await log.innerText(), 'stepped to BILL\\add\\%LINE 10');
});

await t.test('a structure opens, a value changes, and a reload loses nothing', async (t) => {
  await page.getByLabel('Expression to monitor').fill('order[1]');
  await page.keyboard.press('Enter');
  await button('Open order[1]').click();
  await page.getByLabel('Value of price').fill('20 * 2');
  await page.keyboard.press('Enter');
  await command('EXAMINE order[1].price');
  await says(/price:\s+40/);
  await page.reload();
  await page.locator('.breakpoint.set[data-line="9"]').waitFor();
  t.equal(await page.getByLabel('Value of price').inputValue(), '40');
  await picture('debugger');
});

await t.test('registers, instructions and threads', async (t) => {
  await page.getByLabel('Theme').selectOption('Dark');
  for (const [name, text] of Object.entries({ Registers: /%[ER]?SP/, Instructions: /RET/i, Threads: /%TASK 1/ })) {
    await page.getByRole('tab', { name }).click();
    const panel = page.getByRole('tabpanel', { name });
    await panel.getByText(text).first().waitFor();
    t.match(await panel.innerText(), text);
    await picture(name);
  }
  await page.getByLabel('Theme').selectOption('Light');
  await page.getByRole('tab', { name: 'Breakpoints' }).click();
});

await t.test('a condition, Stop, and output on the terminal', async (t) => {
  await page.getByRole('button', { name: /^Modify/ }).click();
  await page.getByLabel('Condition').fill('sum > 100');
  await page.keyboard.press('Enter');
  await command('SPAWN');
  await says(/not available in the DECwindows/);
  await command('DEPOSIT waits = 1; GO');
  t.ok(await shell.waitFor(/total 43 a;b/));
  await button('Stop').click();
  await command('DEPOSIT waits = 0; GO');
  await says(/Normal successful completion/i);
});

await t.test('Rerun Same and Run Foreign Command', async (t) => {
  await choose('File', 'Rerun Same...');
  await button('OK').click();
  await page.getByText(/Paused/).waitFor();
  t.match(await page.getByRole('tabpanel', { name: 'Breakpoints' }).innerText(), 'sum > 100');
  await choose('File', 'Run Foreign Command...');
  await page.getByLabel('Foreign Command', { exact: true }).fill('PAY');
  await page.keyboard.press('Enter');
  await page.getByText('Click a button beside the source').waitFor();
});

await t.test('the source browser and Help, by keyboard', async (t) => {
  await page.getByText(/Paused/).waitFor();
  await choose('File', 'Browse Sources...');
  await page.getByRole('treeitem').first().focus();
  for (const key of ['ArrowRight', 'ArrowDown', 'ArrowRight', 'ArrowDown']) await page.keyboard.press(key);
  await picture('browser');
  await page.keyboard.press('Enter');
  await page.locator('.cm-activeLine', { hasText: /^\{$/ }).waitFor();
  await page.keyboard.press('Alt+M');
  await page.getByRole('menu').waitFor();
  await picture('menu');
  for (const key of ['ArrowLeft', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
  await page.getByLabel('Topics').selectOption('NOSYMBOL');
  await page
    .getByRole('dialog')
    .getByText(/symbol table/)
    .waitFor();
  await picture('help');
  await page.keyboard.press('Escape');
  t.equal(await page.getByRole('dialog').count(), 0);
});

await t.test('Edit File keeps its changes over a reload, and saves a new version', async (t) => {
  await choose('Commands', 'Edit File');
  await page.getByLabel('Text').getByText('stdio').waitFor();
  await page.getByLabel('Find').fill('cake');
  await page.getByLabel('Replace with').fill('crêpe');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');
  await page.getByLabel('Buffer').getByText('changed').waitFor({ state: 'attached' });
  await page.reload();
  await page.getByLabel('Text').getByText('crêpe').waitFor();
  await choose('File', 'Close Editor');
  await picture('editor');
  await button('Cancel').click();
  await choose('File', 'Save');
  await page.getByText(/Saved as .*BILL.C;2/).waitFor();
  t.equal(shell.workspace.read('bill.c'), BILL.replace('cake', 'crêpe'));
  await choose('File', 'Close Editor');
});

await t.test("the heap analyzer's map zooms, and a traceback leads to the source", async (t) => {
  await command('RUN/HEAP_ANALYZER LEAK; SET BREAK %LINE 9; GO; GO');
  await page.getByRole('button', { name: /LEAK.node malloc/ }).click();
  const scale = await page.getByLabel('Scale').innerText();
  await button('Zoom In').click();
  await page.getByLabel('Scale').filter({ hasNotText: scale }).waitFor();
  t.match(await page.getByLabel('Traceback').innerText(), /by malloc.*%LINE 2.*%LINE 6/s);
  const points = await page.locator('.history polyline').getAttribute('points');
  t.match(points, /^\S+,100 .* 100,4$/, 'use rises from nothing, though one line started the analyzer and ran');
  await picture('heap');
  await page.getByRole('tab', { name: 'By Size' }).click();
  t.match(await page.getByRole('row', { name: /4,096/ }).innerText(), /\s8\s+32,000/);
  await button('LEAK\\main\\%LINE 6').click();
  await page.locator('.cm-activeLine', { hasText: 'calloc(40' }).waitFor();
});

await t.test('Exit Debugger asks first, and the page says when the shell has ended', async (t) => {
  await page.getByRole('log').waitFor();
  await choose('File', 'Exit Debugger');
  await button('Exit').click();
  await page.getByText('has no windows').waitFor();
  shell.type('DEFINE DBG$DECW$DISPLAY " "', 'DEBUG/KEEP', 'EXIT', 'LOGOUT');
  t.ok(await shell.waitFor(/Debug64/));
  t.match(await page.getByRole('alert').innerText(), 'The shell has ended, or has deleted');
  t.same(faults, []);
});
