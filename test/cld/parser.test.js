import fc from 'fast-check';
import t from 'tap';
import { compileCld, parseStatements } from '../../src/cld/compiler.ts';
import { MissingParameter, parseCommandLine } from '../../src/cld/parser.ts';
import { CommandTable } from '../../src/cld/table.ts';
import { Condition } from '../../src/system/condition.ts';

const SOURCE = `
MODULE POST IDENT "V1"
DEFINE VERB POST
    SYNONYM SEND, IMAGE "POSTER"
    PARAMETER P1, LABEL=PARCELS, PROMPT="What", VALUE(REQUIRED, LIST, TYPE=$FILE)
    PARAMETER P2, LABEL=TOWN, PROMPT="Where", VALUE(DEFAULT="Ely")
    QUALIFIER INSURE, DEFAULT
    QUALIFIER WEIGHT, VALUE(TYPE=$NUMBER, DEFAULT="10")
    QUALIFIER WRAP, VALUE(LIST, TYPE=WRAPPINGS)
    QUALIFIER FRAGILE, PLACEMENT=POSITIONAL
    QUALIFIER NOTE, LABEL=MESSAGE, VALUE(LIST)
    QUALIFIER AFTER, VALUE(TYPE=$DATETIME)
    QUALIFIER CANCEL, SYNTAX=POST_CANCEL
    DISALLOW NEG INSURE AND WRAP.CRATE   ! a comment
DEFINE SYNTAX POST_CANCEL
    PARAMETER P1, LABEL=REASON, VALUE(TYPE=$REST_OF_LINE)
    QUALIFIER WEIGHT, VALUE
DEFINE TYPE WRAPPINGS
    KEYWORD PAPER, DEFAULT, NEGATABLE
    KEYWORD CRATE
    KEYWORD LAYERS, VALUE(REQUIRED, TYPE=$NUMBER)`;

const table = new CommandTable(compileCld(SOURCE));
const parse = (line, options) => parseCommandLine(table, line, options);

function failure(line, options) {
  try {
    parse(line, options);
  } catch (thrown) {
    return thrown instanceof Condition ? `${thrown.ident}${thrown.format()[1] ?? ''}` : thrown;
  }
}

t.test('presence and defaults', async (t) => {
  const command = parse('send/weight/noins a');
  t.same(
    ['WEIGHT', 'INSURE', 'WRAP', 'TOWN'].map((label) => command.presence(label)),
    ['present', 'negated', 'absent', 'defaulted'],
  );
  t.same([command.integer('WEIGHT'), command.value('TOWN'), command.verb], [10, 'Ely', 'POST']);
  t.equal(parse('post/wrap a').presence('WRAP.PAPER'), 'defaulted');
  t.equal(parse('post/insure/noinsure a').has('INSURE'), false);
});

t.test('values, lists and keywords', async (t) => {
  const command = parse('post /note = (a, "b,""c""", d=(1,2)) /wrap=(nopap, lay:3) One.txt + [1,2]two, "x y" diss');
  t.same(command.values('MESSAGE'), ['A', 'b,"c"', 'D=(1,2)']);
  t.same([command.values('WRAP'), command.integer('LAYERS')], [['NOPAPER', 'LAYERS'], 3]);
  t.same(
    command.items('PARCELS').map(({ text, separator }) => text + separator),
    ['One.txt+', '[1,2]two,', '"x y"'],
  );
  t.equal(command.value('TOWN'), 'DISS');
  t.equal(parse('post/after=1-JAN-2030:10:00+1- a').time('AFTER'), Date.UTC(2030, 0, 2, 10));
});

t.test("a positional qualifier after a value is that value's alone", async (t) => {
  const fragile = (line) =>
    parse(line)
      .items('PARCELS')
      .map((item) => item.has('FRAGILE'));
  t.same(fragile('post a/fragile, b'), [true, false]);
  t.same(fragile('post/fragile a, b/nofragile'), [true, false]);
});

t.test('a change of syntax keeps the image, and drops the qualifiers before it', async (t) => {
  const command = parse('post/weight=2/insure/cancel  too   "Far  away"');
  t.same(
    [command.syntax.image, command.value('WEIGHT'), command.value('REASON')],
    ['POSTER', undefined, 'TOO "Far  away"'],
  );
  t.ok(command.ignoredQualifiers);
});

t.test('faults', async (t) => {
  const faults = {
    'post/noinsure/wrap=crate a': 'CONFLICT \\NOINSURE\\',
    'post/weight=(1,2) a': 'ONEVAL \\2)\\',
    'post/note=(a b) a': 'NOPAREN',
    'post/w a': 'ABKEYW \\W\\',
    'post a b,c': 'NOLIST \\B,C\\',
    'post a b c.d': 'MAXPARM \\C\\',
    'post/ ,': 'NOKEYW',
    'post/after=never a': 'IVATIME \\NEVER\\',
    'post [a': 'DIRECT \\[A\\',
    post: 'INSFPRM',
  };
  for (const [line, expected] of Object.entries(faults)) t.equal(failure(line), expected, line);
  t.same(failure('post', { prompting: 'required' }), new MissingParameter('What', true));
  t.same(failure('post a', { prompting: 'all' }), new MissingParameter('Where', false));
});

t.test('any command, and any damaged definition, gives a result or a message', async (t) => {
  const isHandled = (attempt) => {
    try {
      return attempt() !== undefined;
    } catch (thrown) {
      return thrown instanceof Condition;
    }
  };
  const words = [...' ,+/=:()["^a1', '/wrap', '/note', '/cancel', '/after', 'layers', 'no'];
  const commands = fc.property(fc.array(fc.constantFrom(...words)), (line) =>
    isHandled(() => parse(`post ${line.join('')}`)),
  );
  const sources = fc.property(
    fc.nat(SOURCE.length),
    fc.nat(20),
    fc.constantFrom('', '(', '"', ','),
    (at, length, text) => isHandled(() => compileCld(SOURCE.slice(0, at) + text + SOURCE.slice(at + length))),
  );
  t.equal(fc.check(commands, { seed: 1, numRuns: 3000 }).counterexample, null);
  t.equal(fc.check(sources, { seed: 1, numRuns: 500 }).counterexample, null);
});

t.test('the nodes of a definition file have their places, and the table has none', async (t) => {
  const source =
    'define verb v ! why\n  qualifier q, -\n value(type=t), negatable\n disallow neg q\ndefine type t keyword k\n';
  const cut = ({ start, end }) => source.slice(start, end);
  const [verb, type] = parseStatements(source);
  const [qualifier, disallow] = verb.clauses;
  t.same([verb.nameSpan, qualifier.nameSpan, ...qualifier.attributes, disallow, ...verb.references, type].map(cut), [
    ...['v', 'q', 'value(type=t)', 'negatable', 'disallow neg q', 't', 'q', 'define type t keyword k'],
  ]);
  t.notMatch(JSON.stringify(compileCld(source)), 'start');
});

t.test('what a file brings into a command has the place of its name', async (t) => {
  const line = 'post @list /insure';
  const { verb, parameters, qualifiers } = parse(line, { indirect: () => 'a_long_name, b/fragile' }).parts;
  t.same(
    [verb, ...parameters, ...qualifiers].map(({ start, end }) => line.slice(start, end)),
    ['post', '@list', '@list', '/insure'],
  );
});

t.test('a name that yields leaves a shared abbreviation to the other', async (t) => {
  const verbs = new CommandTable(compileCld('define verb v qualifier symlink, yields qualifier symbol'));
  t.ok(parseCommandLine(verbs, 'v/sym').has('SYMBOL'));
  t.ok(parseCommandLine(verbs, 'v/syml').has('SYMLINK'));
});
