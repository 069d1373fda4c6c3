import t from 'tap';
import { underCaps } from '../support/faults.js';
import { Workspace } from '../support/workspace.js';

t.test('a procedure that fills the heap is ended with a message, even under SET NOON', async (t) => {
  const work = new Workspace(t);
  work.env.NODE_OPTIONS = '--max-old-space-size=300';
  const procedure = `$ SET NOON
$ i = 0
$ again: s'i' = F$EDIT(F$FAO("!8000*a!UL", i), "UPCASE")
$ i = i + 1
$ GOTO again
`;
  t.match(underCaps(work, procedure, { megabytes: 2000 }), /^%SYSTEM-F-INSFMEM, [^\n]*\n$/);
});
