// The map against what the host's own tools say of the same image.
import { execFileSync } from 'node:child_process';
import t from 'tap';
import { LinkingWorkspace } from '../services/workspace.js';

const PSECTS = { $CODE$: '.text', $DATA$: '.data', $BSS$: '.bss', $READONLY$: '.rodata' };

function hex(text) {
  return Number.parseInt(text, 16);
}

function tool(work, ...command) {
  return execFileSync(command[0], command.slice(1), { cwd: work.folder, encoding: 'latin1' });
}

function part(map, title) {
  return map.split(`! ${title} !`)[1].split(/! [A-Z][a-z]+ [A-Za-z ]+ !\n {30}/)[0];
}

function readPsects(map) {
  const psects = [];
  const extent = /^(\S*)\s+(?:(\S+)\s+)?([\dA-F]{8}) ([\dA-F]{8}) ([\dA-F]{8}) \( *(\d+)\.\)/gm;
  for (const [, name, module, base, end, size, decimal] of part(map, 'Program Section Synopsis')
    .replace(/\n+/g, '\n')
    .matchAll(extent)) {
    const entry = { base: hex(base), end: hex(end), size: hex(size), decimal: Number(decimal) };
    if (name) psects.push({ name, ...entry, parts: [] });
    else psects.at(-1).parts.push({ module, ...entry });
  }
  return psects;
}

function compare(t, work, name, leastSymbols) {
  const [map, image] = [work.read(`${name}.map`), `${name}.exe`];
  const lines = [...tool(work, 'nm', image).matchAll(/^(\w+) \w (.+)$/gm)];
  const values = new Map(lines.map(([, value, symbol]) => [symbol.toUpperCase(), hex(value)]));
  const crossReferences = [...part(map, 'Symbol Cross Reference').matchAll(/^(\S+)\s+([\dA-F]{8})-RU? +(\S+)/gm)];
  const listed = crossReferences.map(([, symbol, value, module]) => ({
    symbol: symbol.toUpperCase(),
    value: hex(value),
    module,
  }));
  t.ok(listed.length >= leastSymbols, 'symbols are listed');
  t.same(
    listed.filter(({ symbol, value }) => values.get(symbol) !== value),
    [],
    'each has the value that nm gives',
  );
  const byValue = [...part(map, 'Symbols By Value').matchAll(/^([\dA-F]{8}) +RU?-(\S+)/gm)];
  t.same(
    byValue.map(([, value]) => hex(value)),
    byValue.map(([, , symbol]) => values.get(symbol.toUpperCase())),
  );

  const psects = readPsects(map);
  const sections = [...tool(work, 'readelf', '-SW', image).matchAll(/\] (\.\S+) +\w+ +(\w{16}) \w+ (\w+) \w+ +\w*A/g)];
  const found = (section) =>
    psects.find((psect) => (PSECTS[psect.name] ?? psect.name.toLowerCase()) === section.toLowerCase());
  const filled = sections.filter(([, section, , size]) => hex(size) > 0 && section !== '.data.rel.ro');
  t.same(
    filled.map(([, section]) => [section, found(section)?.base, found(section)?.size]),
    filled.map(([, section, address, size]) => [section, hex(address), hex(size)]),
    'each section is where readelf has it',
  );
  const parts = psects.flatMap((psect) => psect.parts);
  t.same(
    parts.filter(({ base, end, size, decimal }) => size !== decimal || (size > 0 && end !== base + size - 1)),
    [],
  );
  const isWithin = ({ value, module }) =>
    parts.some((each) => each.module === module && value >= each.base && value <= each.end);
  t.same(
    listed.filter((symbol) => !isWithin(symbol)),
    [],
    "each symbol lies in its module's share",
  );

  const segments = [
    ...tool(work, 'readelf', '-lW', image).matchAll(/^ +(LOAD|DYNAMIC) +\w+ (\w+) \w+ \w+ (\w+) R(W?)/gm),
  ];
  const rows = [...part(map, 'Image Segment Synopsis').matchAll(/(LOAD|DYNAMIC) +(\d+) +(\w+) .* READ (\w+)/g)];
  t.same(
    rows.map(([, type, pagelets, base, access]) => [type, Number(pagelets), hex(base), access]),
    segments.map(([, type, address, size, writes]) => [
      type,
      Math.ceil(hex(size) / 512),
      hex(address),
      writes ? 'WRITE' : 'ONLY',
    ]),
    'the segments are those of the image',
  );
  t.same(
    map.split('\n').filter((line) => line.length > 132),
    [],
    'no line is too wide',
  );
}

t.test('an executable and a shareable image', async (t) => {
  const work = new LinkingWorkspace(t, {
    'main.c': 'int puts(const char *), total, weigh(void);\nint main(void) { return puts("sum") + weigh() + total; }\n',
    'scale.c': `const int grams[] = { 1, 2, 3 };\nint tare = 5, total;\nstatic int uses;
      __attribute__((section("a_section_with_a_long_name"))) int apart = 1;
      int weigh(void) { return grams[uses++] + tare; }\n`,
    'vector.opt': 'SYMBOL_VECTOR=(WEIGH=PROCEDURE,TARE=DATA)\n',
  });
  const output = await work.run(`$ CC MAIN,SCALE
$ LIBRARY/CREATE PARTS SCALE
$ LINK/MAP/FULL/CROSS_REFERENCE MAIN,PARTS/LIBRARY
$ LINK/MAP/FULL/CROSS_REFERENCE/SHAREABLE SCALE,VECTOR/OPTIONS`);
  t.equal(output, '');
  compare(t, work, 'main', 6);
  compare(t, work, 'scale', 5);
  t.match(work.read('main.map'), /^TOTAL +\w{8} .*OVR,REL,GBL.*\n +MAIN .*\n +SCALE /m, 'common storage is overlaid');
  t.same(tool(work, 'nm', '-D', '--defined-only', '-j', 'scale.exe').split('\n'), ['tare', 'weigh', '']);
  t.match(tool(work, 'nm', '-s', 'parts.olb'), 'weigh in SCALE.o', 'the host reads the library');
});

t.test('hundreds of modules, some of which only the full search can find', async (t) => {
  const work = new LinkingWorkspace(t, {
    'main.c': 'int main(void) { return 0; }\n',
    'model.c': 'int item_000 = 1;\n',
  });
  tool(work, 'gcc', '-c', 'model.c');
  const model = work.read('model.o', 'latin1');
  const numbers = Array.from({ length: 220 }, (_, index) => `${index}`.padStart(3, '0'));
  const object = (number) =>
    Buffer.from(model.replace('item_000', `item_${number}`).replace('model', `it${number}`), 'latin1');
  const hostNames = { '050': 'IT050.OBJ', '060': 'it060.obj;7', '070': 'elsewhere.obj' };
  for (const number of numbers) work.write(`obj/${hostNames[number] ?? `it${number}.obj`}`, object(number));
  work.write('all.opt', `[.OBJ]${numbers.map((number) => `IT${number}`).join('\n')}\n`);
  const output = await work.run(
    '$ CC MAIN\n$ DEFINE IT070 ELSEWHERE\n$ LINK/MAP/FULL/CROSS MAIN,ALL/OPTIONS\n$ RUN MAIN',
  );
  t.equal(output, '');
  compare(t, work, 'main', 221);
  t.match(work.read('main.map'), /IT060\.OBJ;7/);
  work.write('all.opt', work.read('all.opt').replace('IT070', 'GHOST'));
  t.match(await work.run('$ LINK MAIN,ALL/OPTIONS'), /^%ILINK-F-OPENIN, error opening DKA0:\[WORK.OBJ\]GHOST.OBJ;/);
});
