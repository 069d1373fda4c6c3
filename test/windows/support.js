import { once } from 'node:events';
import { chromium } from 'playwright-core';
import { Workspace } from '../support/workspace.js';

/** No browser of the desktop's is to be opened. */
const NO_DESKTOP = { DISPLAY: '', WAYLAND_DISPLAY: '', TMUX: '' };

/** A shell that has made a display, and reads its commands from a pipe. */
export class DisplayShell {
  output = '';

  static async start(t, files) {
    const shell = new DisplayShell();
    t.teardown(() => shell.end());
    shell.workspace = new Workspace(t, files);
    shell.child = shell.workspace.start([], { env: NO_DESKTOP });
    shell.closed = once(shell.child, 'close');
    shell.child.stdin.on('error', () => {});
    shell.child.stdout.on('data', (bytes) => (shell.output += bytes));
    shell.type('SET DISPLAY/CREATE', 'SHOW DISPLAY');
    [shell.address] = await shell.waitFor(/http:\S+\/(?=\n)/);
    return shell;
  }

  type(...lines) {
    this.child.stdin.write(`${lines.join('\n')}\n`);
  }

  async waitFor(pattern) {
    while (!pattern.test(this.output)) {
      const hasEnded = await Promise.race([once(this.child.stdout, 'data').then(() => false), this.closed]);
      if (hasEnded && !pattern.test(this.output)) throw new Error(`${pattern} is not in: ${this.output}`);
    }
    return pattern.exec(this.output);
  }

  end() {
    this.child.kill('SIGHUP');
    this.child.stdin.end();
    return this.closed;
  }
}

/** One page of Chromium for a whole test file. `faults` gathers its errors, and what its policy has blocked. */
export async function openBrowser(t) {
  const browser = await chromium.launch({ executablePath: '/usr/bin/chromium', args: ['--disable-gpu'] });
  t.teardown(() => browser.close());
  const permissions = ['clipboard-read', 'clipboard-write'];
  const page = await browser.newPage({ viewport: { width: 1024, height: 700 }, permissions });
  page.setDefaultTimeout(Number(process.env.PAGE_TIMEOUT ?? 60_000));
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  return {
    page,
    faults,
    button: (name) => page.getByRole('button', { name, exact: true }),
    async choose(menu, item) {
      await page.getByRole('menubar').getByRole('menuitem', { name: menu, exact: true }).click();
      await page.getByRole('menu').getByRole('menuitem', { name: item, exact: true }).click();
    },
    /** With PICTURES=folder the tests leave a screenshot of each view there. */
    picture: (name) => process.env.PICTURES && page.screenshot({ path: `${process.env.PICTURES}/${name}.png` }),
  };
}
