import t from 'tap';
import { routineNames } from '../../src/toolchain/run-time-library.ts';
import { LinkingWorkspace } from './workspace.js';

/** These may wait for ever, end the image, take any value, or copy memory without a descriptor. */
const LEFT_OUT =
  /waitfr|wflor|wfland|hiber|dclast|dclexh|synch|exit|stop|signal|spawn|do_command|run_program|cli\$present|cli\$get_value|ots\$move|ots\$scopy_r/;
const BAD_ARGUMENTS = ['', 'WILD', 'zeros', 'ones', '&lost'];

t.test('every routine returns, whatever its arguments point at', async (t) => {
  const names = [...routineNames()].filter((name) => !LEFT_OUT.test(name));
  // An address of code is called as it is given, so the last few arguments, where those come, are left out.
  const calls = names.flatMap((name) => {
    const count = /^sys\$(parse|search|open|create|erase|close|connect|disconnect|get|put|rewind|flush|putmsg)$/.test(
      name,
    )
      ? 1
      : 2;
    return BAD_ARGUMENTS.map(
      (bad) =>
        `RESET; ${name}(${Array(bad ? count : 0)
          .fill(bad)
          .join(', ')});`,
    );
  });
  const work = new LinkingWorkspace(t, {
    'bad.c': `#include <stdio.h>
      #include <string.h>
      #include <descrip.h>
      #define WILD (void *)0x123456789abcL
      #define RESET reset()
      static char zeros[1024], ones[1024];
      static struct dsc$descriptor_s lost;
      static void reset(void) {
        memset(zeros, 0, sizeof zeros); memset(ones, 255, sizeof ones); lost = (struct dsc$descriptor_s){ 9, 14, 1, WILD };
      }
      int main(void) { ${calls.join('\n')}\nputs("all returned"); return 1; }`,
  });
  const output = await work.run('$ CC/NOOPTIMIZE BAD\n$ LINK/NOTRACEBACK BAD\n$ RUN BAD\n$ WRITE SYS$OUTPUT "alive"\n');
  t.match(output, /all returned\nalive\n$/);
});
