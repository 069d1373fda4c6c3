/** The directives that make program sections and fill them. */
import { upcase } from '../../../system/bytes.ts';
import { Fault } from '../faults.ts';
import { parse } from '../parse/parse.ts';
import type { Directive } from './directives.ts';
import { Psect } from './module.ts';
import { BLANK_PSECT, type Scope } from './scope.ts';
import { floatBytes, type Term } from './terms.ts';

const POWERS: Record<string, number> = { BYTE: 0, WORD: 1, LONG: 2, QUAD: 3, OCTA: 4, PAGE: 9 };
const ATTRIBUTE = /^((NO)?(PIC|SHR|EXE|RD|WRT|VEC|MIX)|USR|LIB|CON|OVR|REL|ABS|GBL|LCL)$/;
const MOST_STORES = 4_000_000;
/** A fixed-length string of text. */
const DESCRIPTOR_KIND = 0x010e0000;

function alignmentOf(text: string, scope: Scope): number {
  const power = POWERS[upcase(text)] ?? scope.absolute(scope.term(text));
  if (power < 0 || power > 16) throw new Fault('ALIGNXCEED');
  return 2 ** power;
}

const psect: Directive = (rest, { scope }) => {
  const [name = '', ...words] = parse('Arguments', rest).map(({ text }) => upcase(text));
  if (!/^[\w$.]*$/.test(name)) throw new Fault('DIRSYNX');
  const { psects } = scope.module;
  const attributes = new Set(words.filter((word) => ATTRIBUTE.test(word)));
  const alignments = words.filter((word) => word !== '' && !attributes.has(word));
  const strange = alignments.find((word) => !(word in POWERS) && !/^[\d^<]/.test(word) && !scope.isDefined(word));
  if (strange) throw new Fault('NOTPSECOPT', strange);
  const alignment = Math.max(1, ...alignments.map((word) => alignmentOf(word, scope)));
  scope.psect = psects.get(name || BLANK_PSECT) ?? new Psect(name, attributes, alignment);
  psects.set(scope.psect.name, scope.psect);
  scope.startBlock();
};

const savePsect: Directive = (rest, { scope, savedPsects }) => {
  const keepsBlock = parse('Arguments', rest).length > 0;
  savedPsects.push({ psect: scope.psect, block: keepsBlock ? scope.block : undefined, holdsBlock: scope.holdsBlock });
};

const restorePsect: Directive = (_rest, { scope, savedPsects }) => {
  const saved = savedPsects.pop();
  if (!saved) throw new Fault('PSECBUFUND');
  scope.psect = saved.psect;
  if (saved.block === undefined) scope.startBlock();
  else Object.assign(scope, { block: saved.block, holdsBlock: saved.holdsBlock });
};

function skip(scope: Scope, size: number): void {
  const { location, gaps } = scope.psect;
  if (size > 0) gaps.set(location, location + size);
  scope.advance(size);
}

/** The section's own alignment is raised to suit. */
const align: Directive = (rest, { scope }) => {
  const [boundary, fill] = parse('Arguments', rest);
  const alignment = alignmentOf(boundary?.text ?? '', scope);
  const { psect } = scope;
  const size = -psect.location & (alignment - 1);
  psect.alignment = Math.max(psect.alignment, alignment);
  if (fill && size > 0) {
    scope.store(size, Buffer.alloc(size, scope.absolute(scope.term(fill.text))));
    scope.advance(-size);
  }
  skip(scope, size);
};

function data(size: number, convert: (term: Term) => Term | Buffer = (term) => term): Directive {
  return (rest, { scope }) => {
    const items = parse('Data', rest);
    if (items.length === 0) scope.store(size, { offset: 0 });
    for (const { value, repeat } of items) {
      const term = convert(scope.evaluate(value));
      const count = repeat ? scope.absolute(scope.evaluate(repeat)) : 1;
      if (count + scope.psect.stores.length > MOST_STORES) throw new Fault('TOOBIG', 'it has too much data');
      for (let done = 0; done < count; done++) scope.store(size, term, value.kind === 'mask');
    }
  };
}

function floats(size: number): Directive {
  return data(size, (term) => floatBytes(term, size));
}

function block(size: number): Directive {
  return (rest, { scope }) => {
    const [count] = parse('Data', rest);
    scope.advance(size * (count ? scope.absolute(scope.evaluate(count.value)) : 1));
  };
}

function text(kind: string): Directive {
  return (rest, { scope }) => {
    const parts = parse('Text', rest).map((part) =>
      typeof part === 'string' ? Buffer.from(part, 'latin1') : scope.evaluate(part),
    );
    const sizeOf = (part: Buffer | Term): number => (Buffer.isBuffer(part) ? part.length : 1);
    const length = parts.reduce((sum, part) => sum + sizeOf(part), 0);
    if (kind === 'C') scope.store(1, { offset: length });
    if (kind === 'D') {
      scope.store(4, { offset: DESCRIPTOR_KIND + length });
      scope.store(4, { base: scope.psect, offset: scope.psect.location + 4 });
    }
    for (const part of parts) scope.store(sizeOf(part), part);
    if (kind === 'Z') scope.store(1, { offset: 0 });
  };
}

const packed: Directive = (rest, { scope }) => {
  const [number, symbol] = parse('Arguments', rest);
  const [, sign, digits] = /^([-+]?)(\d{1,31})$/.exec(number?.text ?? '') ?? [];
  if (!digits) throw new Fault('DIRSYNX');
  const bytes = Buffer.from(`${digits.length % 2 ? '' : '0'}${digits}${sign === '-' ? 'd' : 'c'}`, 'hex');
  if (symbol) scope.assign(upcase(symbol.text), { offset: digits.length });
  scope.store(bytes.length, bytes);
};

const BLOCK_SIZES = { A: 4, B: 1, D: 8, F: 4, G: 8, H: 16, L: 4, O: 16, Q: 8, W: 2 };

export const STORAGE: Record<string, Directive> = {
  PSECT: psect,
  'SAVE SAVE_PSECT': savePsect,
  'RESTORE RESTORE_PSECT': restorePsect,
  ALIGN: align,
  EVEN: (_rest, { scope }) => skip(scope, scope.psect.location & 1),
  ODD: (_rest, { scope }) => skip(scope, ~scope.psect.location & 1),
  'BYTE SIGNED_BYTE': data(1),
  'WORD SIGNED_WORD': data(2),
  'LONG ADDRESS': data(4),
  QUAD: data(8),
  OCTA: data(16),
  'FLOAT F_FLOATING S_FLOATING': floats(4),
  'DOUBLE D_FLOATING G_FLOATING T_FLOATING': floats(8),
  PACKED: packed,
  ...Object.fromEntries([...'ICDZ'].map((kind) => [`ASCI${kind}`, text(kind)])),
  ...Object.fromEntries(Object.entries(BLOCK_SIZES).map(([letter, size]) => [`BLK${letter}`, block(size)])),
};
