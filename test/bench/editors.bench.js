// The language server: from an edit in a 5,000-line procedure to its diagnostics.
import { Editor } from '../support/editor.js';
import { stanza } from './check.bench.js';
import { report } from './measure.js';

const EDITS = 21;

export default async function bench(work) {
  const editor = await Editor.start(work);
  await editor.show('long.com', Array.from({ length: 500 }, (_, n) => stanza(n)).join(''));
  const times = [];
  for (let edit = 0; edit < EDITS; edit++) {
    // A new line moves all that follow it.
    const start = { line: 10 * edit, character: 0 };
    const started = performance.now();
    await editor.change('long.com', { range: { start, end: start }, text: `$ new_${edit} = F$LENGHT(P1)\n` });
    times.push(performance.now() - started);
  }
  await editor.stop();
  times.sort((a, b) => a - b);
  report('an edit in 5,000 lines, median', times[EDITS >> 1], 100, 'the goal', '100 ms');
  report('the slowest of them', times.at(-1), 100, 'the goal', '100 ms');
}
