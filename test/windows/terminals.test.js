import t from 'tap';
import { projectRoot } from '../support/workspace.js';
import { DisplayShell, openBrowser } from './support.js';

t.setTimeout(300_000);
const { page, faults, button, choose, picture } = await openBrowser(t);
const shell = await DisplayShell.start(t, { 'notes.txt': 'alpha <b>beta</b>\n', 'sub/other.txt': 'from below\n' });
const shows = (text) => page.locator('.xterm-rows:visible').getByText(text).first().waitFor();
const closed = () => page.getByText('has no windows').waitFor();
await page.goto(shell.address);

await t.test("the example's widgets call back, and outlast a reload", async (t) => {
  shell.type(`EDIT/TPU/INTERFACE=DECWINDOWS/COMMAND="${projectRoot}/procedures/demo/widgets.tpu" NOTES.TXT`);
  await shows('alpha <b>beta</b>');
  await page.getByLabel('Greeting', { exact: true }).selectOption('Welcome');
  await shows('Greeting 3 is Welcome');
  await page.getByLabel('Whom').fill('Ann');
  await page.getByLabel('Loudly').check();
  await button('Insert Greeting').click();
  await shows('WELCOME, ANN');
  await page.reload();
  await shows('WELCOME, ANN');
  t.equal(await page.getByLabel('Whom').inputValue(), 'Ann');
  await button('Keypad').click();
  await picture('widgets');
  await button('Dismiss').click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
});

await t.test("EVE's mouse, clipboard, keypad and file dialog", async (t) => {
  const { x, y, height } = await page.locator('.xterm-rows > div').first().boundingBox();
  await page.mouse.click(x + 2, y + height / 2);
  await page.keyboard.type('>');
  await shows('>WELCOME');
  await choose('Edit', 'Select All');
  await choose('Edit', 'Copy');
  await page.waitForFunction(async () => (await navigator.clipboard.readText()).includes('alpha'));
  await shows('Copy completed');
  await page.evaluate(() => navigator.clipboard.writeText('pasted €\n'));
  await choose('Search', 'Top');
  await choose('Edit', 'Paste');
  await shows('pasted €');
  await choose('Options', 'Set Keypad EDT');
  // GOLD and KP4 go to the bottom.
  await page.keyboard.press('NumLock');
  await button('4').click();
  await choose('File', 'Include File...');
  await page.getByLabel('Directories').getByText('[.SUB]').dblclick();
  await page.getByLabel('Files').getByText('OTHER.TXT').dblclick();
  await shows('from below');
  await choose('File', 'Exit');
  await closed();
  t.equal(shell.workspace.read('notes.txt'), 'pasted €\n>WELCOME, ANN\nalpha <b>beta</b>\nfrom below\n');
});

await t.test('CREATE/TERMINAL runs a shell in the page, or gives a device', async (t) => {
  shell.type('CREATE/TERMINAL/WINDOW_ATTRIBUTES=(TITLE="Second")');
  await shows('$');
  await page.keyboard.type('WRITE SYS$OUTPUT 6 * 7\n');
  await shows('42');
  await page.reload();
  await shows('42');
  await picture('terminal');
  t.match(await page.title(), 'Second');
  await choose('File', 'Close Terminal');
  await closed();
  shell.type('CREATE/TERMINAL/NOPROCESS/DEFINE_LOGICAL=SIDE', 'OPEN/WRITE out SIDE:', 'WRITE out "to the side"');
  await shows('to the side');
  t.same(faults, []);
});
