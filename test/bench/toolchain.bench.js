// LINK against gcc's own link, and a build procedure against the same gcc calls from sh.
import { dclPath } from '../support/workspace.js';
import { report, timeOnce, timeSideBySide } from './measure.js';

/** What CC passes by default, as far as it affects the time. */
const GCC = 'gcc -c -pipe -O2 -g1 -fPIC -fcommon -fwrapv -fno-strict-aliasing -fno-optimize-sibling-calls';

function numbers(count) {
  return Array.from({ length: count }, (_, index) => index);
}

/** The modules are written in assembler, which is many times quicker to translate than C. */
function linkMany(work, count) {
  const names = numbers(count).map((index) => `m${index}`);
  work.write(
    'model.c',
    'int value_THIS = 1;\nint step_NEXT(int);\nint step_THIS(int n) { return step_NEXT(n) + value_THIS; }\n',
  );
  work.write(
    'last.c',
    `int step_0(int);\nint step_${count}(int n) { return n; }\nint main(void) { return step_0(0) != ${count}; }\n`,
  );
  timeOnce(work, ['sh', '-c', `${GCC} last.c -o last.obj && ${GCC} -S model.c`]);
  const model = work.read('model.s');
  for (const [index, name] of names.entries()) {
    work.write(
      `${name}.s`,
      model
        .replaceAll('THIS', index)
        .replaceAll('NEXT', index + 1)
        .replaceAll('model', name),
    );
  }
  timeOnce(work, ['sh', '-c', 'for file in m[0-9]*.s; do as $file -o $(basename $file .s).obj; done; rm *.s']);
  work.write('modules.opt', names.join('\n'));
  const link = [dclPath, '-c', 'LINK/MAP/FULL LAST,MODULES/OPTIONS'];
  timeOnce(work, link);
  timeOnce(work, [work.path('last.exe')]);
  const gcc = ['gcc', '-o', 'host', '-Wl,-Map=host.map', 'last.obj', ...names.map((name) => `${name}.obj`)];
  const [ours, theirs] = timeSideBySide(work, [link, gcc], { runs: 7 });
  report(`LINK/MAP/FULL, ${count} modules`, ours, theirs, 'gcc', 'within 1.5 times');
}

function buildMany(work, count) {
  const names = numbers(count).map((index) => `part${index}`);
  work.write('build/parts.h', '#include <stdio.h>\n#include <string.h>\n');
  for (const name of names) {
    work.write(
      `build/${name}.c`,
      `#include "parts.h"\nint ${name}(const char *text) { return printf("%zu\\n", strlen(text)); }\n`,
    );
  }
  work.write('build/main.c', 'int main(void) { return 0; }\n');
  const all = ['main', ...names];
  work.write(
    'build.com',
    ['$ SET DEFAULT [.BUILD]', ...all.map((name) => `$ CC ${name}`), `$ LINK ${all.join(',')}`].join('\n'),
  );
  const objects = all.map((name) => `${name}.o`).join(' ');
  work.write(
    'build.sh',
    ['cd build', ...all.map((name) => `${GCC} ${name}.c`), `gcc -o main ${objects} -lm`].join('\n'),
  );
  const [ours, theirs] = timeSideBySide(work, [
    [dclPath, 'build.com'],
    ['sh', 'build.sh'],
  ]);
  report(`CC and LINK, ${count} files`, ours, theirs, 'sh and gcc', 'within 1.15 times');
}

function makeNothing(work, count) {
  const names = numbers(count).map((index) => `part${index}`);
  for (const type of ['c', 'obj']) for (const name of names) work.write(`current/${name}.${type}`, '');
  const rules = names.map((name) => `${name}.obj : ${name}.c\n\tcc ${name}.c\n`).join('');
  work.write('current/descrip.mms', `all : ${names.map((name) => `${name}.obj`).join(' ')}\n${rules}`);
  work.write('current.com', '$ SET DEFAULT [.CURRENT]\n$ MMS\n');
  const [ours, theirs] = timeSideBySide(work, [
    [dclPath, 'current.com'],
    ['sh', '-c', 'node -e 0; make -C current -f descrip.mms'],
  ]);
  report(`MMS, nothing to do among ${count} targets`, ours, theirs, "GNU make and node's start", 'within 1.5 times');
}

export default function bench(work, scale) {
  makeNothing(work, 2000 * scale);
  linkMany(work, 2000 * scale);
  buildMany(work, 100 * scale);
}
