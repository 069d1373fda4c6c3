import fc from 'fast-check';
import t from 'tap';
import { compileCld } from '../../src/cld/compiler.ts';
import { CommandTable } from '../../src/cld/table.ts';
import { complete } from '../../src/dcl/prompt/completion.ts';
import { builtInVerbs } from '../../src/generated/main/tables.ts';
import { Process } from '../../src/process/process.ts';
import { createJobNames } from '../../src/process/standard-names.ts';
import { SUPERVISOR } from '../../src/system/logicals/table.ts';
import { PipedTerminal } from '../../src/terminal/piped.ts';

const folder = t.testdir({
  'alpha.com': '',
  'alpha.txt': '',
  'two words.txt': '',
  Makefile: '',
  source: { deep: {}, 'main.c': '' },
});
process.env.DCL_HOME = `${folder}/.state`;

const commandTable = new CommandTable(builtInVerbs);
const vms = new Process({ terminal: new PipedTerminal(), logicals: createJobNames(), commandTable });
vms.files.setHostDefault(folder);
vms.symbols.set('ZBREW', 'ZYMURGY/STRONG', 'global');
vms.symbols.set('ZED', '$/bin/ed', 'global');
vms.logicals.define({ name: 'ZSOURCE', mode: SUPERVISOR, equivalences: [{ text: '[.source]' }] });
commandTable.add(
  compileCld(`
DEFINE VERB ZYMURGY
  PARAMETER P1, VALUE(LIST, TYPE=$FILE)
  PARAMETER P2, VALUE(TYPE=GRAINS)
  QUALIFIER STRONG
  QUALIFIER LOG, VALUE(TYPE=$OUTFILE)
  QUALIFIER MASH, VALUE(REQUIRED, LIST, TYPE=STEPS)
  QUALIFIER BOTTLE, SYNTAX=BOTTLING
DEFINE SYNTAX BOTTLING
  QUALIFIER CORK
DEFINE TYPE STEPS
  KEYWORD GRAIN, VALUE(REQUIRED, LIST, TYPE=GRAINS)
  KEYWORD BOIL, NEGATABLE
DEFINE TYPE GRAINS
  KEYWORD BARLEY
  KEYWORD RYE
`),
);

function offers(line) {
  const { start, candidates } = complete(vms, line);
  return candidates.map((candidate) => line.slice(0, start) + candidate);
}

for (const [line, ...expected] of [
  ['zy', 'zymurgy '],
  ['$ Z', '$ ZBREW ', '$ ZED ', '$ ZYMURGY '],
  ['if x then zy', 'if x then zymurgy '],
  ['set term', 'set terminal '],
  ['set terminal/overs', 'set terminal/overstrike'],
  ['zym/nos', 'zym/nostrong'],
  ['zbrew/m', 'zbrew/mash='],
  ['zym/mash=(nob', 'zym/mash=(noboil'],
  ['zym/mash=(gr=(rye, b', 'zym/mash=(gr=(rye, barley'],
  ['zym/mash=(gr=rye,b', 'zym/mash=(gr=rye,boil'],
  ['zym/bottle/', 'zym/bottle/cork'],
  ['zym/log=al', 'zym/log=alpha.com ', 'zym/log=alpha.txt '],
  ['zym a, b,MAK', 'zym a, b,MAKEFILE. '],
  ['zym a, b r', 'zym a, b rye '],
  ['zym tw', 'zym two^_words.txt '],
  ['zym sou', 'zym [.source]'],
  ['zym [.s', 'zym [.source.', 'zym [.source]'],
  ['zym [.source.', 'zym [.source.deep]'],
  ['zym [.source]m', 'zym [.source]main.c '],
  ['zym zs', 'zym zsource:'],
  ['zym zsource:m', 'zym zsource:main.c '],
  ['zym "./source/m', 'zym "./source/main.c" '],
  ['zym nowhere:[at.all]'],
  ['@al', '@alpha.com '],
  ['zed -s Ma', 'zed -s Makefile '],
  ['zed tw', 'zed "two words.txt" '],
  ['zed so', 'zed source/'],
  ['show symbol zb', 'show symbol zbrew '],
  ['show logical zs', 'show logical zsource '],
  ['x = f$leng', 'x = f$length('],
  ['write sys$output zb', 'write sys$output zbrew'],
  ["zym 'zb", "zym 'zbrew'"],
]) {
  t.same(offers(line), expected, line);
}

t.test('no line is an error', async (t) => {
  const unit = fc.constantFrom('zym', 'set ', 'zed ', 'mash', 'source', '\0', '\xe9', ...' /=(),"\'[].:;*^@&-+<');
  const answers = fc.property(fc.string({ unit, maxLength: 12 }), (line) => complete(vms, line).start >= 0);
  t.same(fc.check(answers, { seed: 1, numRuns: 2000 }).counterexample, null);
});
