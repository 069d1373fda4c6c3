/** $INIT_STATE, $STATE, $TRAN and $END_STATE make the tables of LIB$TABLE_PARSE. docs/formats.md describes those. */
import type { Bindings, Macro } from '../assemble/macros.ts';
import type { Scope } from '../assemble/scope.ts';
import { Fault } from '../faults.ts';
import { define } from './definitions.ts';

const Flag = { EXTRA: 2, LAST: 4, SUBEXPRESSION: 8, TARGET: 16, MASK: 32, ADDRESS: 64, ACTION: 128 };
const SUBEXPRESSION = 0x1f8;
const KEYWORD = 0x100;
const MOST_KEYWORDS = 220;
const END_OF_KEYWORD = 255;

class Tables {
  private keyTable: string | undefined;
  private prefix = '';
  /** The present table's, for each state. */
  private keywords: string[][] = [];
  private transitions = 0;
  /** The symbol for the last transition's LAST flag, which the next macro settles. */
  private unsettled: string | undefined;

  start(states: string, keys: string, psect: string): string[] {
    const earlier = this.finish();
    this.keyTable = keys;
    this.prefix = psect || '_LIB';
    return [...earlier, ...this.inPsect('STATE', [`${states}::`])];
  }

  state(label: string): string[] {
    this.keywords.push([]);
    return [...this.settle(Flag.LAST), ...this.inPsect('STATE', label ? [`${label}:`] : [])];
  }

  transition(bindings: Bindings): string[] {
    const [type = '', target, action, mask, address, parameter] = bindings.values();
    const subexpression = type.startsWith('!') && type.slice(1);
    const isEnd = /^TPA\$_(EXIT|FAIL)$/i.test(target ?? '');
    const fields: [given: string | false | undefined, flag: number, line: string][] = [
      [parameter, Flag.EXTRA, '.BYTE 1'],
      [subexpression, Flag.SUBEXPRESSION, `.WORD ${subexpression}-.-2`],
      [parameter, 0, `.LONG ${parameter}`],
      [action, Flag.ACTION, `.LONG <${action}>-.-4`],
      [address, Flag.ADDRESS, `.LONG <${address}>-.-4`],
      [mask, Flag.MASK, `.LONG ${mask}`],
      [target, Flag.TARGET, `.WORD ${target}${isEnd ? '' : '-.-2'}`],
    ];
    const present = fields.filter(([given]) => given);
    const flags = present.reduce((sum, [, flag]) => sum + flag, 0);
    const settled = this.settle(0);
    this.unsettled = `$$LAST${this.transitions++}`;
    const head = `.WORD <${subexpression ? SUBEXPRESSION : this.codeOf(type)}>!<${flags}+${this.unsettled}@8>`;
    return [...settled, ...this.inPsect('STATE', [head, ...present.map(([, , line]) => line)])];
  }

  finish(): string[] {
    const { keyTable, keywords } = this;
    if (keyTable === undefined) return [];
    const offsets: string[] = [];
    const texts: string[] = [];
    let offset = 2 * keywords.flat().length;
    // An empty keyword ends those of a state.
    for (const keyword of keywords.flatMap((state) => (state.length > 0 ? [...state, ''] : []))) {
      if (keyword) offsets.push(`.WORD ${offset}`);
      texts.push(`.BYTE ${[...Buffer.from(keyword, 'latin1'), END_OF_KEYWORD]}`);
      offset += keyword.length + 1;
    }
    const lines = [...this.settle(Flag.LAST), ...this.inPsect('KEY0', [`${keyTable}::`, ...offsets, ...texts])];
    this.keyTable = undefined;
    this.keywords = [];
    return lines;
  }

  private codeOf(type: string): string | number {
    const text = /^'(.+)'$/s.exec(type)?.[1];
    if (text === undefined) return type;
    if (text.length === 1) return text.charCodeAt(0);
    const number = this.keywords.flat().length;
    if (number === MOST_KEYWORDS) throw new Fault('GENERR', `a table may have ${MOST_KEYWORDS} keywords`);
    // 'A*' is a keyword of one letter.
    this.keywords.at(-1)?.push(text.replace(/(?<=^.)\*$/, ''));
    return KEYWORD + number;
  }

  private settle(flag: number): string[] {
    const { unsettled } = this;
    this.unsettled = undefined;
    return unsettled ? [`${unsettled} = ${flag}`] : [];
  }

  private inPsect(name: string, lines: readonly string[]): string[] {
    if (this.keyTable === undefined) throw new Fault('GENERR', '$INIT_STATE must come first');
    return ['.SAVE LOCAL_BLOCK', `.PSECT ${this.prefix}_${name}$,NOWRT,WORD`, ...lines, '.RESTORE'];
  }
}

const tablesByScope = new WeakMap<Scope, Tables>();

function tableMacro(formals: string, expand: (tables: Tables, bindings: Bindings) => string[]): Macro {
  const names = formals.match(/\w+/g) ?? [];
  return {
    formals: names.map((name) => ({ name })),
    expand(bindings, scope) {
      const tables = tablesByScope.get(scope) ?? new Tables();
      tablesByScope.set(scope, tables);
      define('$TPADEF', scope);
      return expand(tables, new Map(names.map((name) => [name, bindings.get(name) ?? ''])));
    },
  };
}

export const STATE_TABLE_MACROS = new Map([
  [
    '$INIT_STATE',
    tableMacro('STATE_TABLE KEY_TABLE PSECT', (tables, bindings) => {
      const [states = '', keys = '', psect = ''] = bindings.values();
      return tables.start(states, keys, psect);
    }),
  ],
  ['$STATE', tableMacro('LABEL', (tables, bindings) => tables.state(bindings.get('LABEL') ?? ''))],
  ['$TRAN', tableMacro('TYPE LABEL ACTION MASK MSKADR ARGUMENT', (tables, bindings) => tables.transition(bindings))],
  ['$END_STATE', tableMacro('', (tables) => tables.finish())],
]);
