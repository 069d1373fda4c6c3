import fc from 'fast-check';
import t from 'tap';
import { parseFdl } from '../../src/rms/fdl/parser.ts';
import { applyEdits } from '../../src/verbs/sum/merge.ts';
import { parseScript } from '../../src/verbs/sum/script.ts';
import { Workspace } from '../support/workspace.js';

t.test('FDL as people write it', async (t) => {
  const { definition, faults } = parseFdl([
    'IDENT\tFDL_VERSION 02 "then"',
    "title 'It''s; here'",
    'SYSTEM; SOURCE VAX/VMS',
    'FILE  ! the whole',
    '  org -',
    '    ind',
    '  PROT (system:RWED, o:RW, world)',
    'ACL; ENTRY "(A)"; ENTRY "(B)"',
    'KEY 0; PROLOGUE 3; DUP true',
  ]);
  t.same(faults, []);
  t.same(definition.lines().filter(Boolean), [
    `TITLE\t"It's; here"`,
    'IDENT\tFDL_VERSION 02\t"then"',
    'SYSTEM',
    '\tSOURCE\t\t\t"VAX/VMS"',
    '! the whole',
    'FILE',
    '\tORGANIZATION\t\tindexed',
    '\tPROTECTION\t\t(system:RWED, owner:RW, world:)',
    'ACL',
    '\tENTRY\t\t\t"(A)"\n\tENTRY\t\t\t"(B)"',
    'KEY 0',
    '\tDUPLICATES\t\tyes',
    '\tPROLOG\t\t\t3',
  ]);
});

t.test('any text parses, and what is written back means the same', async (t) => {
  const words = 'FILE|KEY 0|KEY|AREA 0|TITLE|NAME|ORG|rel|OWNER|[1,4]|LENGTH|7|DUP|no|"|\'|"a b"|;|!|-|\n|\n|__proto__';
  const text = fc.array(fc.constantFrom(...words.split('|')), { maxLength: 30 }).map((list) => list.join(' '));
  const isStable = (source) => {
    const lines = parseFdl([source]).definition.lines();
    const again = parseFdl(lines);
    return again.faults.length === 0 && again.definition.lines().join() === lines.join();
  };
  t.doesNotThrow(() => fc.assert(fc.property(text, isStable), { seed: 3, numRuns: 1000 }));
});

t.test('--check gives the line and column of a faulty statement', async (t) => {
  const work = new Workspace(t, { 'a.fdl': '\ufeffRECORD\r\n  SIZE 99999\r\nKEY 1\r\n' });
  const { output, code } = await work.dcl(['--check', 'a.fdl']);
  t.match(output, /a\.fdl:2:8.*out of legal range.*\n.*a\.fdl:3:5.*out of order/);
  t.not(code, 0);
});

t.test('whatever the update file, the lines that SUMSLP keeps stay in order', async (t) => {
  const original = ['1', '2', '3', '4', '5'];
  const line = fc.constantFrom('-', '-.', '-0', '-2', '-2,4', '-3,3', '-5,5', '-4,1', '-,,/x/', 'new', '\\', '<-');
  const isOrdered = (first, second) => {
    const edits = [first, second].flatMap((records) => parseScript(records, 'F'));
    const kept = [...applyEdits(original, edits)].filter(({ text, label }) => text && text === label);
    const isDeleted = (number) => edits.some((edit) => edit.first <= number && number <= (edit.last ?? 0));
    const untouched = original.filter((text) => !isDeleted(Number(text)));
    const texts = kept.map(({ text }) => text);
    return (
      texts.every((text, at) => at === 0 || text > texts[at - 1]) && untouched.every((text) => texts.includes(text))
    );
  };
  t.doesNotThrow(() => fc.assert(fc.property(fc.array(line), fc.array(line), isOrdered), { seed: 4, numRuns: 300 }));
});
