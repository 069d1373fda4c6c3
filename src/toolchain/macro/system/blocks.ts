/** RMS's control blocks: $FAB, $RAB, $NAM and the $XABs lay one out, and $FAB_STORE and its kin change one. */
import { upcase } from '../../../system/bytes.ts';
import type { Field, Structure } from '../../system-definitions.ts';
import type { Bindings, Macro } from '../assemble/macros.ts';
import type { Scope } from '../assemble/scope.ts';
import { parse } from '../parse/parse.ts';
import { define, systemModule } from './definitions.ts';

const DIRECTIVES: Record<number, string> = { 1: '.BYTE', 2: '.WORD', 4: '.LONG', 8: '.QUAD' };
/** The keywords that take a name's text, with the fields for its address and size. */
const NAMES: Record<string, [string, string]> = { FNM: ['FNA', 'FNS'], DNM: ['DNA', 'DNS'] };
/** The fields whose values are words such as VAR, which stands for FAB$C_VAR. */
const CODED = ['ORG', 'RFM', 'RAC', 'DTP', 'ALN', 'MODE'];
/** Keywords of RMS on the PDP-11, which old sources still give. */
const IDLE = ['LCH', 'BPA', 'BPS'];
const DEFAULTS: Record<string, Record<string, string>> = { FAB: { FAC: 'GET' }, XABPRO: { PRO: '65535' } };

function keywordOf({ name }: Field): string {
  return name.replace(/^\w+\$[A-Z]+_/, '');
}

function itemsIn(text: string): string[] {
  return parse('Arguments', text).map((item) => item.text);
}

/** Each class of user is denied what its letters leave out. */
function protectionOf(classes: readonly string[]): number {
  let mask = 0xffff;
  for (const [place, letters] of classes.entries()) {
    for (const letter of upcase(letters)) mask &= ~(1 << (4 * place + 'RWED'.indexOf(letter)));
  }
  return mask;
}

class Block {
  readonly prefix: string;
  readonly fields: Map<string, Field>;

  constructor(readonly structure: Structure) {
    this.prefix = structure.fields[0]?.name.replace(/\$.*/, '$') ?? '';
    this.fields = new Map(structure.fields.map((field) => [keywordOf(field), field]));
  }

  define(scope: Scope): void {
    define(`$${this.structure.name}DEF`, scope);
    if (this.prefix === 'XAB$') define('$XABDEF', scope);
  }

  /** The expression that the words for a field's options stand for; undefined if the text is no such words. */
  symbolic(field: Field, text: string, scope: Scope): string | undefined {
    const keyword = keywordOf(field);
    const items = itemsIn(text).map(upcase);
    if (keyword === 'PRO' && items.every((item) => /^[RWED]*$/.test(item))) return `${protectionOf(items)}`;
    if (keyword === 'UIC' && items.length === 2) return `<^O${items[0]}@16>+^O${items[1]}`;
    if (field.bits.length === 0 && !CODED.includes(keyword)) return undefined;
    const kinds = CODED.includes(keyword) ? ['C_', 'K_'] : keyword === 'SHR' ? ['M_SHR', 'M_'] : ['M_'];
    const symbols = items
      .filter((item) => item !== '')
      .map((item) => kinds.map((kind) => this.prefix + kind + item).find((name) => scope.isDefined(name)));
    return symbols.every(Boolean) ? symbols.join('!') || '0' : undefined;
  }

  *layOut(bindings: Bindings, scope: Scope): Generator<string> {
    const { name, size } = this.structure;
    const given = new Map([...Object.entries(DEFAULTS[name] ?? {}), ...[...bindings].filter(([, text]) => text)]);
    yield '$$.TAB = .';
    for (const [keyword, [address, length]] of Object.entries(NAMES)) {
      const text = given.get(keyword);
      if (!text) continue;
      const bytes = [...text].map((character) => character.charCodeAt(0));
      yield* ['.SAVE LOCAL_BLOCK', '.PSECT $RMSNAM', `$$.${keyword} = .`, `.BYTE ${bytes}`, '.RESTORE'];
      given.set(address, `$$.${keyword}`).set(length, `${text.length}`);
    }
    for (const [keyword, field] of this.fields) {
      const text = given.get(keyword) ?? (keyword === 'BLN' ? size : field.initial)?.toString();
      if (!text) continue;
      yield* [`. = $$.TAB + ${field.offset}`, `${DIRECTIVES[field.size]} ${this.symbolic(field, text, scope) ?? text}`];
    }
    yield `. = $$.TAB + ${size}`;
  }

  *change(bindings: Bindings, own: string, scope: Scope): Generator<string> {
    const block = bindings.get(own) || 'R0';
    const base = /^(R\d+|AP)$/i.test(block) ? block : 'R0';
    if (base !== block) yield `MOVAL ${block},R0`;
    for (const [keyword, field] of this.fields) {
      const text = keyword === own ? '' : bindings.get(keyword);
      if (!text) continue;
      const symbolic = this.symbolic(field, text, scope);
      const items = symbolic ? [`#<${symbolic}>`] : field.count > 1 ? itemsIn(text) : [text];
      const bytes = field.size * field.count;
      // An identification is given by its address, or in a pair of registers.
      if (/^(RFA|[FD]ID|RFI)$/.test(keyword)) yield* copying(text, field.offset, base);
      else if (keyword === 'DVI') yield* [0, 8].map((at) => `MOVQ ${at}+${text},${field.offset + at}(${base})`);
      else {
        const isAddress = field.type === 'address' && !/^(R\d+$|#)/i.test(text);
        const move = isAddress ? 'MOVAB' : `MOV${DIRECTIVES[field.size]?.[1]}`;
        yield* items
          .slice(0, bytes)
          .map((item, place) => `${move} ${item},${field.offset + place * field.size}(${base})`);
      }
    }
  }
}

function copying(source: string, offset: number, base: string): string[] {
  const register = /^R(\d+)$/i.exec(source)?.[1];
  const rest = register ? `R${Number(register) + 1}` : `4${source.startsWith('(') ? '' : '+'}${source}`;
  return [`MOVL ${source},${offset}(${base})`, `MOVW ${rest},${offset + 4}(${base})`];
}

export function blockMacro(name: string): Macro | undefined {
  const [, kind = '', isStore] = /^\$(FAB|RAB|NAML?|XAB[A-Z]{3})(_STORE)?$/.exec(name) ?? [];
  if (!kind) return undefined;
  const modules = [kind, kind.slice(0, 3)].map((each) => systemModule(`$${each}DEF`));
  const structure = modules.flatMap((module) => module?.structures ?? []).find((each) => each.name === kind);
  if (!structure) return undefined;
  const block = new Block(structure);
  const own = kind === 'NAML' ? kind : kind.slice(0, 3);
  const keywords = isStore ? [own, ...block.fields.keys()] : [...block.fields.keys(), ...Object.keys(NAMES), ...IDLE];
  return {
    formals: keywords.map((keyword) => ({ name: keyword })),
    expand(bindings, scope) {
      block.define(scope);
      return [...(isStore ? block.change(bindings, own, scope) : block.layOut(bindings, scope))];
    },
  };
}
