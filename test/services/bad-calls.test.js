import { readdirSync } from 'node:fs';
import t from 'tap';
import { findSystemModule, SHIPPED_LIBRARY } from '../../src/toolchain/system-definitions.ts';
import { LinkingWorkspace } from './workspace.js';

/** These may wait for ever, end the image, or take any value. */
const NEVER_RETURN =
  /waitfr|wflor|wfland|hiber|dclexh|synch|exit|stop|signal|spawn|do_command|run_program|attach|pause/;
/** These act on other processes, or on the handler that the test itself needs. */
const UNSAFE = /delprc|forcex|creprc|suspnd|resume|wake|schdwk|setpri|establish|revert|unwind|sig_to|callg/;
/** These write to memory, or unmap it, without a descriptor. */
const OVERWRITE = /\$(move|movc|movt|scopy_r|ins[qv]|remq|crc_table|free_vm|deltva|cretva|setprt|crmpsc|mgblsc)/;
const SIGNAL = /cli\$present|cli\$get_value/;
const BAD_ARGUMENTS = ['', 'WILD', 'zeros', 'ones', '&lost'];

const routines = readdirSync(`${SHIPPED_LIBRARY}/definitions`)
  .flatMap((file) => findSystemModule(file.replace('.json', ''), 'HOST').routines)
  .map(({ name, parameters }) => [name.toLowerCase(), parameters])
  .filter(([name]) => ![NEVER_RETURN, UNSAFE, OVERWRITE, SIGNAL].some((pattern) => pattern.test(name)));

t.test('every routine gives a status or signals one, whatever its arguments point at', async (t) => {
  const calls = [...new Map(routines)].flatMap(([name, parameters]) => {
    // An address of code is called as it is given, so the arguments stop short of the first.
    const firstCode = parameters.findIndex(({ type }) => type === 'procedure');
    const count = Math.min(2, firstCode < 0 ? 2 : firstCode);
    return BAD_ARGUMENTS.map((bad) => `${name}(${Array(bad ? count : 0).fill(bad)})`);
  });
  const work = new LinkingWorkspace(t, {
    'bad.c': `#include <stdio.h>
      #include <string.h>
      #include <descrip.h>
      #include <lib$routines.h>
      #define WILD (void *)0x123456789abcL
      static char zeros[1024], ones[1024];
      static struct dsc$descriptor_s lost;
      static int attempt(int which) {
        lib$establish(lib$sig_to_ret);
        memset(zeros, 0, sizeof zeros); memset(ones, 255, sizeof ones); lost = (struct dsc$descriptor_s){ 9, 14, 1, WILD };
        switch (which) { ${calls.map((call, which) => `case ${which}: ${call}; break;`).join('\n')} }
        return 1;
      }
      int main(void) {
        for (int which = 0; which < ${calls.length}; which++) printf("<%d>\\n", which), fflush(stdout), attempt(which);
        puts("all returned");
        return 1;
      }`,
  });
  const output = await work.run(
    '$ CC/NOOPTIMIZE/NOWARNINGS BAD\n$ LINK/NOTRACEBACK BAD\n$ RUN BAD\n$ WRITE SYS$OUTPUT "alive"\n',
  );
  const last = calls[output.match(/(?<=^<)\d+(?=>$)/gm)?.at(-1)];
  t.match(output.slice(-600), /all returned\nalive\n$/, `up to ${last}`);
  t.notMatch(output, 'INTERNAL');
});
