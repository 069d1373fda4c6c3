import t from 'tap';
import { Workspace } from '../support/workspace.js';

t.test('what programs need, and qualifiers without effect', async (t) => {
  const work = new Workspace(t, {
    'a.c': `#include <ucbdef.h>
#include ssdef
int lib$own(void) { return 1; }
int main(void) {
  long time[2]; /* sys$unseen(1) */
  sys$gettim(time);
  return sys$cmkrnl(0) + lib$own() + lib$no_such(2);
}`,
    'b.for':
      "      INCLUDE '($UCBDEF)'\n      INCLUDE '($SSDEF)'\nC     CALL LIB$UNSEEN\n      CALL SMG$NO_SUCH\n      END\n",
    'c.com': '$ CC/FLOAT=D_FLOAT/POINTER_SIZE=32 A\n$ FORTRAN/G_FLOAT B\n$ CXX/DEBUG A\n',
  });
  const { files } = JSON.parse((await work.dcl(['--check', '--format', 'json', '.'])).output);
  t.same(
    files.flatMap(({ path, diagnostics }) =>
      diagnostics.map(({ line, column, code }) => `${path}:${line}:${column} ${code}`),
    ),
    [
      'a.c:1:10 UNSUPHEADER',
      'a.c:6:14 NEEDTARGET',
      'a.c:7:10 UNSUPKERNEL',
      'a.c:7:38 UNSUPROUT',
      'b.for:1:17 UNSUPHEADER',
      'b.for:4:12 UNSUPROUT',
      'c.com:1:3 NOEFFECT',
      'c.com:1:3 NOEFFECT',
      'c.com:2:3 NOEFFECT',
    ],
  );
});
