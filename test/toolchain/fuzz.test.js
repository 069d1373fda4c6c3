// Damaged input, given to the product itself. Nothing that was damaged is ever run.
import { PassThrough } from 'node:stream';
import t from 'tap';
import { CC } from '../../src/generated/messages/cc.ts';
import { encodeMessage, serveChannel } from '../../src/image/channel.ts';
import { readFault } from '../../src/image/traceback.ts';
import { C_KINDS } from '../../src/toolchain/c/diagnostics.ts';
import { excerpt, toCondition } from '../../src/toolchain/compile/diagnostics.ts';
import { parseDiagnostics } from '../../src/toolchain/gnu/report.ts';
import { LinkingWorkspace } from '../services/workspace.js';
import { damaged, underCaps } from '../support/faults.js';

const MESSAGES = `.TITLE KILNMSG Messages
.IDENT 'V2'
.FACILITY KILN,77 /PREFIX=KILN__
.SEVERITY WARNING
HOT <reached !UL degrees> /FAO_COUNT=1/USER_VALUE=3
.BASE (10+^X10)*2
CRACKED "cracked" /FATAL/IDENTIFICATION=BROKEN
.LITERAL LIMIT=1@4,NEXT
.END
`;

const OPTIONS = `CLUSTER=FIRST,,,PART ! comment
PARTS/LIBRARY/INCLUDE=(PART),-
  TEXTS/SELECTIVE_SEARCH
GSMATCH=LEQUAL,1,%X20
IDENTIFICATION="V1"
SYMBOL=LIMIT,40
PSECT_ATTRIBUTE=TOTAL,NOWRT,QUAD
COLLECT=FIRST,$CODE$
SYMBOL_VECTOR=(WEIGH=PROCEDURE,SPARE,MASS/TOTAL=DATA)
`;

/** Running out of stack or memory has a message too, but no small file should come to that. */
const JAVASCRIPT = /.*(INTERNAL|COMPLX|INSFMEM|NaN|\[object |undefined\b(?! symbol| reference)).*/g;

t.setTimeout(1_800_000);

const work = new LinkingWorkspace(t, {
  'part.c': 'int total, tare = 2;\nint weigh(void) { return total + tare; }\n',
  'main.c': 'int weigh(void);\nint main(void) { return weigh(); }\n',
  'texts.msg': MESSAGES,
});
await work.run(`$ CC PART,MAIN
$ MESSAGE TEXTS
$ LIBRARY/CREATE PARTS PART,TEXTS
$ LINK/SHAREABLE=SHARED PART,TEXTS,SYS$INPUT/OPTIONS
UNIVERSAL=WEIGH`);

/** Most cuts move all that follows, and so are found at once. These leave the length as it was. */
function overwritten(name, count) {
  const sound = work.read(name, 'latin1');
  return damaged([sound], { count, noise: ['\x7f\xff\xff\xff', '\0\0\0\0', '\x01', 'null', '1e99'] }).map(
    (text, index) => {
      const start = [...text].findIndex((byte, at) => byte !== sound[at]);
      return index % 4 === 0 ? text : sound.slice(0, start) + text.slice(start, start + 2) + sound.slice(start + 2);
    },
  );
}

function survives(title, type, texts, commands) {
  t.test(title, async (t) => {
    for (const [index, text] of texts.entries()) work.write(`bad${index}.${type}`, Buffer.from(text, 'latin1'));
    const lines = texts.flatMap((_, index) => commands.map((command) => `$ ${command.replaceAll('#', `BAD${index}`)}`));
    const procedure = ['$ SET NOON', ...lines, '$ WRITE SYS$OUTPUT "the end"'].join('\n');
    const output = underCaps(work, procedure, { seconds: 20 + texts.length });
    t.same(output.match(JAVASCRIPT) ?? [], []);
    t.match(output, /the end\n$/);
  });
}

survives('message sources', 'msg', damaged([MESSAGES], { count: 60 }), ['MESSAGE/LIST=NL:/OBJECT=NL: #']);

survives('options files', 'opt', damaged([OPTIONS], { count: 10 }), ['LINK/SHAREABLE=NL:/MAP=NL:/FULL #/OPTIONS']);

survives('objects', 'obj', overwritten('part.obj', 6), [
  'LINK/EXECUTABLE=NL:/MAP/FULL=ALL/CROSS_REFERENCE/MAP=SYS$OUTPUT MAIN,#',
  'LIBRARY/CREATE/LIST/FULL/NAMES # #',
]);

survives('object libraries', 'olb', overwritten('parts.olb', 6), [
  'LINK/EXECUTABLE=NL:/MAP=SYS$OUTPUT MAIN,#/LIBRARY',
  'LIBRARY/LIST/FULL/NAMES/CROSS_REFERENCE/OUTPUT=NL: #',
  'LIBRARY # MAIN',
]);

survives('shareable images', 'exe', overwritten('shared.exe', 4), [
  'LINK/EXECUTABLE=NL:/MAP=SYS$OUTPUT/FULL MAIN,SYS$INPUT/OPTIONS\n#/SHAREABLE',
  'SET MESSAGE #',
  'WRITE SYS$OUTPUT F$MESSAGE(%X084D8008)',
]);

t.test('a header that is JSON but holds the wrong things is refused', async (t) => {
  const replaced = (name, pattern, value) =>
    Buffer.from(
      work.read(name, 'latin1').replace(pattern, (old) => value.padEnd(old.length)),
      'latin1',
    );
  work.write('a.obj', replaced('part.obj', /(?<="created":)\d+/, '1e99'));
  work.write('b.exe', replaced('shared.exe', /(?<="linked":)\d+/, '{}'));
  work.write('c.exe', replaced('shared.exe', /"EQUAL"/, '"OTHER"'));
  work.write('d.exe', replaced('shared.exe', /"reached !UL degrees"/, '7'));
  const shareable = (name) => `$ LINK/MAP/FULL MAIN,SYS$INPUT/OPTIONS\n${name}/SHAREABLE`;
  const output = await work.run(`$ SET NOON\n$ LINK/MAP MAIN,A\n${shareable('B')}\n${shareable('C')}\n$ SET MESSAGE D`);
  t.same(output.match(/^%[\w-]+/gm), ['%ILINK-F-NOTOBJ', '%ILINK-F-NOTSHR', '%ILINK-F-NOTSHR', '%SET-E-OPENIN']);
});

t.test("the host compiler's reports", async (t) => {
  const report = `/w/a.c: In function 'main':
/w/a.c:3:9: error: 'x' undeclared (first use in this function)
/w/a.c:3:9: note: each undeclared identifier is reported only once
/w/a.c:4:1: warning: implicit declaration of function 'f' [-Wimplicit-function-declaration]
<command-line>: warning: "A" redefined
/w/b.for:2:13: Error: Label 99 referenced at (1) is never defined
cc1: fatal error: !AS $1 $&.h: No such file or directory\n`;
  const location = { file: 'A.C', record: '\tint x;' };
  const lines = damaged([report], { count: 500 })
    .flatMap((text) => parseDiagnostics(text, C_KINDS))
    .flatMap((each) => [...excerpt(each, location), ...toCondition(CC, each, location).format()]);
  t.ok(lines.length > 500);
  t.same(lines.join('\n').match(JAVASCRIPT) ?? [], []);
});

t.test("an image's channel", async (t) => {
  const faults = [12, 0x4ac, 0x1098, 0x18292, 0x380a0].map((status) => ['FAULT', status, 4, 0, 4096, 27, '', 16, 4096]);
  const lines = [];
  const services = new Map([['FAULT', (fields) => [lines.push(...readFault(fields).condition.format())]]]);
  const requests = faults.map((fields) => encodeMessage(fields).toString('latin1').repeat(3));
  for (const text of damaged(requests, { count: 500 })) {
    const socket = Object.assign(new PassThrough(), { write: () => true });
    serveChannel(socket, services);
    for (const part of [text.slice(0, 7), text.slice(7)]) socket.emit('data', Buffer.from(part, 'latin1'));
  }
  t.ok(lines.length > 100);
  t.same(lines.join('\n').match(JAVASCRIPT) ?? [], []);
});
