import { DisplayShell, openBrowser } from '../windows/support.js';

const MAIN = `#include <stdlib.h>
long sum(long);
int main(int argc, char **argv)
{
    sum(1);
    for (int i = 0; i < 1000000; i++) malloc(8 + i % 64);
    return 0;
}
`;
const STEPS = 21;

/** Runs in the page: milliseconds from a click until the frame after some element has changed. */
async function timeClick([label, selector]) {
  const look = () => document.querySelector(selector)?.outerHTML;
  const before = look();
  const started = performance.now();
  [...document.querySelectorAll('button')].find((button) => button.textContent === label).click();
  do await new Promise(requestAnimationFrame);
  while (look() === before || !look());
  return performance.now() - started;
}

export default async function bench(_, scale) {
  const endings = [];
  const owner = { teardown: (end) => endings.push(end) };
  const big = `long sum(long total)\n{\n${'    total += 3; /* one of many */\n'.repeat(20_000 * scale)}    return total;\n}\n`;
  const { page, button, picture } = await openBrowser(owner);
  const time = (label, selector) => page.evaluate(timeClick, [label, selector]);
  const median = async (measure) => {
    const times = [];
    for (let run = 0; run < STEPS; run++) times.push(await measure(run));
    return times.sort((a, b) => a - b)[STEPS >> 1];
  };
  const show = (name, milliseconds, goal) =>
    console.log(`${name.padEnd(44)}${milliseconds.toFixed(0).padStart(6)} ms  goal: ${goal}`);
  try {
    const shell = await DisplayShell.start(owner, { 'main.c': MAIN, 'big.c': big });
    shell.type('CC/DEBUG/NOOPTIMIZE MAIN', 'CC/DEBUG/NOOPTIMIZE BIG', 'LINK/DEBUG MAIN, BIG', 'DEBUG/KEEP MAIN');
    await page.goto(shell.address);
    await page.getByText('Paused').waitFor();
    await button('Go').click();
    await page.locator('.pointer.filled').waitFor();
    show('a step into a source of 20,000 lines', await time('Step In', '.spec'), '1000 ms');
    show("a step, with gdb's own time", await median(() => time('Step', '.pointer')), '100 ms');
    await page.getByLabel('Command', { exact: true }).fill('START HEAP_ANALYZER; SET BREAK MAIN\\%LINE 7; GO');
    await page.keyboard.press('Enter');
    await page.getByText('1,000,000').first().waitFor();
    show(
      'a zoom among 1,000,000 blocks',
      await median((run) => time(run % 2 ? 'Zoom Out' : 'Zoom In', '[aria-label=Scale]')),
      'none',
    );
    await picture('million');
  } finally {
    for (const end of endings.reverse()) await end();
  }
}
