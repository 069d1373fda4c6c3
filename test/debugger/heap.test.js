import t from 'tap';
import { buildPrograms, debug, transcript } from './support.js';

const work = await buildPrograms(t, 'leaks.c');

const COMMANDS = `
  RUN/HEAP_ANALYZER LEAKS
  SET BREAK/SILENT %LINE 20
  GO; GO
  SHOW HEAP
  SHOW HEAP kept + 3
  SHOW HEAP 8
  SHOW EXIT_HANDLERS
  GO
  SHOW HEAP/BLOCKS`;

const EXPECTED = transcript`
    break at routine LEAKS\main
        11:     int size = 100;
    routine                     allocator      calls     bytes not freed     bytes
    LEAKS\main                  LIB$GET_VM         1       100         1       100
    LEAKS\keep                  malloc             2        40         2        40
    LEAKS\main                  malloc             1         4         1         4
    LEAKS\churn                 realloc       100000   1000000         0         0
    LEAKS\churn                 calloc        100000    800000         0         0
    <*>
    allocations: 200004, frees: 200000, bytes in use: <*>
    block <*>, 30 bytes, by malloc
        called from LEAKS\keep\%LINE 5
        called from LEAKS\main\%LINE 16
    %DEBUG-E-NOBLOCK, address 0000000000000008 is in no block that the heap analyzer knows to be in use
    exit handler at LEAKS\farewell
    exit handler at LEAKS\cleanup
    %DEBUG-I-EXITSTATUS, is '%SYSTEM-S-NORMAL, normal successful completion'
    block <*> from LEAKS<*>
    block <*> from LEAKS<*>
    block <*> from LEAKS<*>
    block <*> from LEAKS<*>
    blocks not freed: 4
`;

t.test('the heap analyzer gives totals, tracebacks and the blocks that were never freed', async (t) => {
  const output = await debug(work, 'DEBUG/KEEP', COMMANDS);
  t.match(output, EXPECTED);
  t.match(output, /bytes in use: 192, at most: 192\b/, "the totals count LIB$GET_VM's header");
});

t.test('it starts in the middle of a run, and knows only what comes after', async (t) => {
  const commands = 'SHOW HEAP\nSET BREAK %LINE 16\nGO; GO\nSTART HEAP_ANALYZER\nSTEP\nSHOW HEAP/BLOCKS';
  t.match(
    await debug(work, 'RUN LEAKS', commands),
    /NOHEAP.*30 bytes, by malloc from LEAKS\\keep\\%LINE 5\nblocks not freed: 1\n/s,
  );
});

t.test('a 32-bit image gives the same', async (t) => {
  await work.run('$ DEFINE DCL$TARGET VMS\n$ CC/DEBUG LEAKS\n$ LINK/DEBUG LEAKS');
  const output = await debug(work, 'DEBUG/KEEP', COMMANDS);
  t.match(output, EXPECTED);
  t.match(output, /bytes in use: 176, at most: 176\b/, "the totals count LIB$GET_VM's header");
});

t.test('SHOW EXIT_HANDLERS has those of $DCLEXH after those of atexit, as they are called', async (t) => {
  const source = [
    '#include <starlet.h>\n#include <stdlib.h>',
    'static void first(void) {}\nstatic void last(void) {}',
    'static struct { void *link, *routine; long count; int *status; } block = { 0, last };',
    'int main(void) { atexit(first); sys$dclexh(&block);\nreturn 1; }\n',
  ];
  work.write('ends.c', source.join('\n'));
  const output = await debug(work, 'CC/DEBUG ENDS\n$ LINK/DEBUG ENDS\n$ RUN ENDS', 'GO; STEP\nSHOW EXIT_HANDLERS');
  t.match(output, /exit handler at ENDS\\first\nexit handler at ENDS\\last\n/);
});
