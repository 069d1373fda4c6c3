/** A small shell on the terminal layer alone, for the tests to drive. Its arguments, then each line read, are commands. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { RecallBuffer } from '../../src/terminal/line/recall.ts';
import { openTerminal } from '../../src/terminal/open.ts';
import { REVERSE } from '../../src/terminal/screen/screen.ts';

const terminal = openTerminal();
const recall = new RecallBuffer();
const say = (text) => terminal.write(`${text}\n`);
let attended = () => {};

terminal.onAttention = (attention) => {
  terminal.writeError(attention === 'HANGUP' ? '' : `${attention}\n`);
  if (attention === 'HANGUP') process.exit(3);
  attended();
};

const commands = {
  sh: (script) => terminal.lend(() => once(spawn('sh', ['-c', script], { stdio: 'inherit' }), 'exit')),
  crash: () => new Promise(() => setImmediate(() => JSON.parse('crash'))),
  async busy() {
    say('working');
    const timer = setInterval(() => {}, 1000);
    await new Promise((resolve) => (attended = resolve));
    clearInterval(timer);
  },
  async timed(timeout) {
    try {
      say(await terminal.readLine({ timeout: Number(timeout) }));
    } catch (condition) {
      say(condition.ident);
    }
  },
  async count() {
    let count = 0;
    for (let lines = await terminal.readLines(); lines; lines = await terminal.readLines()) count += lines.length;
    say(count);
  },
  async spin() {
    for (;;) await terminal.readLine();
  },
  flood() {
    for (;;) say('y');
  },
  async screen() {
    const screen = terminal.openScreen({ mouse: true, onBroadcast: (text) => screen.putLine(2, text.trim()) });
    for (let key = { name: 'START', text: '' }; key.name !== 'CTRL_Z'; key = await terminal.readKey()) {
      screen.putLine(0, `${key.name} ${key.mouse ? Object.values(key.mouse) : key.text}`);
      screen.putLine(screen.rows - 1, `${screen.rows}x${screen.columns}`, REVERSE);
      screen.paint();
    }
    screen.close();
  },
};

async function obey(line) {
  const [, name, rest] = /^(\w*) ?(.*)$/s.exec(line);
  if (name === 'exit') process.exit(0);
  await (Object.hasOwn(commands, name) ? commands[name](rest) : say(`[${line}]`));
}

for (const line of process.argv.slice(2)) await obey(line);
const options = { prompt: terminal.interactive ? '> ' : '', recall };
for (let line = await terminal.readLine(options); line !== null; line = await terminal.readLine(options))
  await obey(line);
terminal.close();
