// Does what docs/tutorial.md says.
import t from 'tap';
import { QueueWorkspace } from './batch/support.js';
import { examplesOf } from './support/docs.js';

t.test('from a save set to a nightly job', async (t) => {
  const [save, restore, build, readings, debugging, nightly, submit] = examplesOf('docs/tutorial.md');
  const isCommand = (line) => line.startsWith('$ ');
  const session = debugging.trimEnd().split('\n');
  const work = new QueueWorkspace(t, { 'weather/nightly.com': nightly }, [
    'gcc',
    'gfortran',
    'as',
    'ld',
    'ar',
    'objcopy',
    'gdb',
  ]);
  const output = await work.run(
    [save, restore, build, readings, session.filter(isCommand).join('\n'), submit.replaceAll('MAIL> ', '')]
      .join('\n')
      .replace(/\n+/g, '\n'),
    { input: session.flatMap((line) => (line.startsWith('DBG> ') ? `${line.slice(5)}\n` : [])).join('') },
  );
  await work.killAll();
  t.notMatch(output, /%\w+-[WEF]-/);
  for (const line of session.filter((each) => !isCommand(each) && !each.startsWith('DBG>'))) t.match(output, line);
  t.match(output, /NIGHTLY .*Holding until .* 02:00.*Subj:\tThe weather\n\nMean 18.6, from 11.0 to 27.5\n/s);
});
