/**
 * I/O statements become calls of the run-time library, in src/services/syslib/services/forrtl/:
 *
 *     READ (1, 10, KEY=K, END=9) N, A          CALL FOR$IO_BEGIN(read, 1, flags)
 *                                              CALL FOR$IO_TEXT('FMT', '(I3,A)')
 *                                              CALL FOR$IO_TEXT('KEY', K)
 *                                              CALL FOR$IO_START()
 *                                              READ (0,*) N, A
 *                                              CALL FOR$IO_END()
 *                                              IF (FOR$IO_STATUS() .EQ. -1) GOTO 9
 *
 * The READ that is left only has gfortran hand over each item with its type. Its calls are renamed in the object.
 */
import { Fault } from '../parse/lexer.ts';
import type { Expression, InputOutput, Item, Specifier } from '../parse/syntax.ts';
import { addressOf, byReference, byValue, invoke, longword, type Passed, sizeOf, textArgument } from './calls.ts';
import { isExpression, translate } from './expressions.ts';
import type { Scope } from './scope.ts';
import { asInteger, asNumber, asString, asTruth, integerType, isIntegral, type Value } from './values.ts';

/** In the order of `enum verb` in statement.h. */
const VERBS = 'READ WRITE REWRITE OPEN CLOSE INQUIRE REWIND BACKSPACE ENDFILE UNLOCK DELETE FIND FLUSH'.split(' ');
const SAME_AS: Record<string, string> = {
  ACCEPT: 'READ',
  DECODE: 'READ',
  PRINT: 'WRITE',
  TYPE: 'WRITE',
  ENCODE: 'WRITE',
};
/** The units that statements without a number use, and that of an internal file. */
const STAR_UNITS: Record<string, number> = { PRINT: -1, WRITE: -1, TYPE: -2, ACCEPT: -3, READ: -4 };
const INTERNAL_UNIT = -5;
const FLAGS: Record<string, number> = { ERR: 1, END: 2, IOSTAT: 4, EOR: 8 };
const IS_FORTRAN_90 = 16;
const SYNONYMS: Record<string, string> = {
  NAME: 'FILE',
  TYPE: 'STATUS',
  RECORDSIZE: 'RECL',
  DISP: 'DISPOSE',
  KEYEQ: 'KEY',
};
const SWITCHES = ['READONLY', 'SHARED', 'NOSHARED', 'NOSPANBLOCKS'];

const TRANSFER = 'FMT NML REC END EOR ADVANCE SIZE KEY KEYGE KEYGT KEYLE KEYLT KEYNXT KEYNXTNE KEYID DELIM BLANK PAD';
const CONNECTION =
  'ACCESS ACTION BLANK BLOCKSIZE BUFFERED CARRIAGECONTROL CONVERT DEFAULTFILE DELIM FILE FORM ORGANIZATION PAD POSITION RECL RECORDTYPE SHARE';
/** Besides UNIT, ERR, IOSTAT and IOMSG. */
const ALLOWED: Record<string, string> = {
  READ: TRANSFER,
  WRITE: TRANSFER,
  REWRITE: 'FMT',
  OPEN: `${CONNECTION} ${SWITCHES.join(' ')} ASSOCIATEVARIABLE BUFFERCOUNT DISPOSE EXTENDSIZE INITIALSIZE KEY MAXREC NEWUNIT STATUS USEROPEN`,
  CLOSE: 'STATUS DISPOSE',
  INQUIRE: `${CONNECTION} DIRECT EXIST FORMATTED KEYED NAME NAMED NEXTREC NUMBER OPENED READ READWRITE SEQUENTIAL SIZE UNFORMATTED WRITE`,
  DELETE: 'REC',
  FIND: 'REC',
};
/** The statement gives these a value. */
const RESULTS = ['IOMSG', 'SIZE', 'NEWUNIT', 'ASSOCIATEVARIABLE'];
const NAMES = [
  'FILE',
  'DEFAULTFILE',
  'STATUS',
  'DISPOSE',
  'ACCESS',
  'FORM',
  'CARRIAGECONTROL',
  'ORGANIZATION',
  'RECORDTYPE',
  'BLANK',
];

type Given = Map<string, Specifier['value']>;

function wordOf({ name, value }: Specifier): string {
  return !name && value.kind === 'reference' && value.selectors.length === 0 ? value.name : '';
}

function specifiersOf({ verb, specifiers }: InputOutput, scope: Scope): Given {
  const kind = SAME_AS[verb] ?? verb;
  const isCoding = verb === 'ENCODE' || verb === 'DECODE';
  const places = isCoding ? ['COUNT', 'FMT', 'UNIT'] : ['UNIT', 'FMT'];
  const allowed = `UNIT ERR IOSTAT IOMSG ${isCoding ? 'COUNT ' : ''}${ALLOWED[kind] ?? ''}`.split(' ');
  const given: Given = new Map();
  for (const [index, specifier] of specifiers.entries()) {
    const word = wordOf(specifier);
    const isSwitch = kind === 'OPEN' && index > 0 && SWITCHES.includes(word);
    const written = specifier.name || (isSwitch ? word : (places[index] ?? ''));
    const isGroup = written === 'FMT' && scope.find(wordOf({ ...specifier, name: '' }))?.attributes.has('NAMELIST');
    const name = isGroup ? 'NML' : kind === 'INQUIRE' && written === 'NAME' ? written : (SYNONYMS[written] ?? written);
    if (!allowed.includes(name) || !name)
      throw new Fault('BADSPEC', `${written || 'this'} is not a specifier of the ${verb} statement`);
    if (given.has(name)) throw new Fault('BADSPEC', `${name} is specified twice`);
    given.set(name, isSwitch ? { kind: 'string', value: 'YES' } : specifier.value);
  }
  if (!['UNIT', 'NEWUNIT', kind === 'INQUIRE' ? 'FILE' : ''].some((name) => given.has(name)))
    throw new Fault('BADSPEC', 'no unit is specified');
  return given;
}

function expressionIn(value: Specifier['value'], name: string): Expression {
  if (!isExpression(value)) throw new Fault('BADSPEC', `${name} has an invalid value`);
  return value;
}

class Translation {
  readonly texts: string[] = [];
  private readonly kind: string;
  /** The statements that give a format the values of its expressions. */
  private variables: string[] = [];
  private isListDirected = false;

  constructor(
    private readonly verb: string,
    private readonly given: Given,
    private readonly scope: Scope,
  ) {
    this.kind = SAME_AS[verb] ?? verb;
  }

  run(items: readonly Item[]): string[] {
    const { given, texts } = this;
    this.begin();
    for (const [name, value] of given)
      if (!(name in FLAGS) && name !== 'UNIT' && name !== 'COUNT') this.specify(name, value);
    texts.push(...this.variables, this.call('START'));
    const group = given.get('NML');
    if (group?.kind === 'reference') texts.push(`${this.carrier}(0,NML=${group.name})`);
    if (items.length > 0 && !['READ', 'WRITE', 'REWRITE'].includes(this.kind))
      throw new Fault('SYNTAX', `${this.verb} takes no list`);
    this.items(items);
    texts.push(this.call('END'));
    this.conclude();
    return texts;
  }

  private get carrier(): string {
    return this.kind === 'READ' ? 'READ' : 'WRITE';
  }

  private call(name: string, ...args: Passed[]): string {
    return invoke(`FOR$IO_${name}`, args, this.scope).text;
  }

  private get status(): string {
    return invoke('FOR$IO_STATUS', [], this.scope, integerType()).text;
  }

  private value(name: string): Value {
    return translate(expressionIn(this.given.get(name) as Specifier['value'], name), this.scope);
  }

  private text(name: string, value: Value | string): void {
    const { scope } = this;
    this.texts.push(
      this.call(
        'TEXT',
        textArgument(name, scope),
        typeof value === 'string' ? textArgument(value, scope) : byReference(value),
      ),
    );
  }

  private number(name: string, value: Value): void {
    const { scope } = this;
    this.texts.push(this.call('NUMBER', textArgument(name, scope), byReference(asInteger(value, scope, 8))));
  }

  /** A size of 0 stands for all that lies before a null. */
  private place(name: string, value: Value, size: Value | number = sizeOf(value, this.scope)): void {
    const { scope } = this;
    if (!value.variable && value.type.base !== 'unknown') throw new Fault('BADSPEC', `${name} must be a variable`);
    scope.needsBits(value);
    const letter = value.type.base === 'character' ? 's' : value.type.base === 'truth' ? 't' : '-';
    this.texts.push(
      this.call(
        'PLACE',
        textArgument(name, scope),
        byReference(value),
        longword(size, scope),
        longword(letter.charCodeAt(0), scope),
      ),
    );
  }

  private begin(): void {
    const { given, scope, verb, kind } = this;
    const { carriageControl, countsBytes } = scope.program.settings;
    const written = given.get('UNIT');
    const value = written && written.kind !== 'star' ? this.value('UNIT') : undefined;
    const isInternal = given.has('COUNT') || value?.type.base === 'character';
    // Only gfortran knows whether such a unit is a number or a string, and says so by the type of an item.
    const isUnknown = value?.type.base === 'unknown' && !isInternal;
    const unit = isInternal || !written || isUnknown ? INTERNAL_UNIT : (value ?? STAR_UNITS[verb] ?? -1);
    const flags = Object.entries(FLAGS).reduce(
      (sum, [name, bit]) => sum + (given.has(name) ? bit : 0),
      scope.unit.isModern ? IS_FORTRAN_90 : 0,
    );
    this.texts.push(
      this.call('BEGIN', longword(VERBS.indexOf(kind), scope), longword(unit, scope), longword(flags, scope)),
    );
    if (isUnknown) this.texts.push(`WRITE(0,*)${value.text}`);
    if (carriageControl && (kind === 'WRITE' || kind === 'OPEN')) this.text('CCDEFAULT', carriageControl);
    if (countsBytes && (kind === 'OPEN' || kind === 'INQUIRE')) this.text('BYTERECL', 'YES');
    if (!isInternal || !value) return;
    if (!value.variable) this.text('INTERNAL', asString(value, scope));
    else if (given.has('COUNT')) this.place('BUFFER', value, this.value('COUNT'));
    else if (value.elements === undefined) this.place('INTERNAL', value);
    else {
      this.place('INTERNAL', value, { text: scope.intrinsic('LEN', value.text), type: integerType() });
      this.number('RECORDS', { text: scope.intrinsic('SIZE', value.text), type: integerType() });
    }
  }

  private specify(name: string, given: Specifier['value']): void {
    const { scope, kind } = this;
    if (name === 'FMT') this.format(given);
    else if (name === 'NML') this.text(name, wordOf({ name: '', value: given }));
    else if (given.kind === 'keys') for (const key of given.keys) this.key(key);
    else if (name === 'USEROPEN') {
      const routine = expressionIn(given, name);
      if (routine.kind === 'reference') scope.variable(routine.name).attributes.add('EXTERNAL');
      this.texts.push(this.call('ROUTINE', byValue(addressOf(routine, scope))));
    } else {
      const value = this.value(name);
      const isResult = RESULTS.includes(name) || (kind === 'INQUIRE' && name !== 'FILE' && name !== 'DEFAULTFILE');
      const isText = value.type.base === 'character' || value.bytes !== undefined;
      const isBytes = NAMES.includes(name) || (name.startsWith('KEY') && value.elements !== undefined);
      if (isResult) this.place(name, value);
      else if (isText || (value.type.base === 'unknown' && NAMES.includes(name))) this.text(name, value);
      else if (isBytes) this.place(name, value, NAMES.includes(name) ? 0 : undefined);
      else this.number(name, value);
    }
  }

  /** `first:last:type:direction` of OPEN's KEY. */
  private key([first, last, ...words]: readonly Expression[]): void {
    const { scope } = this;
    const names = words.map((value) => wordOf({ name: '', value }));
    if (names.some((each) => !['CHARACTER', 'INTEGER', 'ASCENDING', 'DESCENDING'].includes(each))) {
      throw new Fault('BADSPEC', 'a key is CHARACTER or INTEGER, and ASCENDING or DESCENDING');
    }
    this.number('KEYSTART', translate(first as Expression, scope));
    this.number('KEYEND', translate(last as Expression, scope));
    this.text('KEYTYPE', `${names.includes('DESCENDING') ? 'D' : ''}${names.includes('INTEGER') ? 'INT' : 'STRING'}`);
  }

  private format(given: Specifier['value']): void {
    const { texts } = this;
    if (given.kind === 'star') {
      this.isListDirected = true;
      this.text('FMT', '*');
    } else if (given.kind === 'integer') this.variables = this.labelledFormat(Number(given.text));
    else {
      const value = this.value('FMT');
      if (value.type.base === 'character' && value.elements !== undefined) this.place('FMT', value);
      else if (value.type.base === 'character' || value.type.base === 'unknown' || value.bytes !== undefined)
        this.text('FMT', value);
      else {
        const labels =
          value.elements === undefined && isIntegral(value.type) ? this.assignedFormats(value.variable?.name) : [];
        if (labels.length === 0) this.place('FMT', value, 0);
        for (const label of labels) {
          texts.push(`IF(${value.text}.EQ.${label})THEN`);
          texts.push(...this.labelledFormat(label), 'ENDIF');
        }
      }
    }
  }

  private assignedFormats(name: string | undefined): number[] {
    const { unit, formats } = this.scope;
    const actions = unit.statements.map(({ node }) =>
      !(node instanceof Fault) && node.kind === 'if' ? node.action : node,
    );
    const labels = actions.flatMap((node) =>
      !(node instanceof Fault) && node.kind === 'assign' && node.name === name ? node.label : [],
    );
    return [...new Set(labels)].filter((label) => formats.has(label));
  }

  /** An expression in angle brackets leaves its number there. */
  private labelledFormat(label: number): string[] {
    const { scope } = this;
    const format = scope.formats.get(label);
    if (!format) throw new Fault('UNDLABEL', `there is no FORMAT statement with the label ${label}`);
    const expressions = format.parts.filter((part) => typeof part !== 'string');
    this.text(
      'FORMAT',
      format.parts.map((part) => (typeof part === 'string' ? part : `<${expressions.indexOf(part)}>`)).join(''),
    );
    return expressions.map((each, index) =>
      this.call('VARIABLE', longword(index, scope), longword(translate(each, scope), scope)),
    );
  }

  private items(items: readonly Item[]): void {
    const { scope, texts } = this;
    for (const item of items) {
      if (item.kind === 'group') this.items(item.items);
      else if (item.kind === 'loop') {
        const bounds = item.bounds.map((bound) => asNumber(translate(bound, scope), scope).text);
        texts.push(`DO ${translate(item.variable, scope).text}=${bounds}`);
        this.items(item.items);
        texts.push(`IF(${invoke('FOR$IO_FAILED', [], scope, integerType()).text}.NE.0)EXIT`, 'ENDDO');
      } else if (item.kind === 'parentheses' && this.kind === 'READ') this.items([item.inner]);
      else this.item(translate(item, scope));
    }
  }

  private item(value: Value): void {
    const { scope, texts, kind } = this;
    const { base } = value.type;
    if (kind === 'READ' && !value.variable && base !== 'unknown')
      throw new Fault('BADTARGET', 'only a variable can be read into');
    if (kind === 'READ' || !this.isListDirected) scope.needsBits(value);
    if (base === 'record') texts.push(this.call('BYTES', byReference(value), longword(sizeOf(value, scope), scope)));
    else {
      const isShownAsTruth = base === 'logical' && kind !== 'READ' && this.isListDirected;
      const { text } = isShownAsTruth ? asTruth(value, scope) : value;
      const carried = `${this.carrier}(0,*)`;
      const joins = texts.at(-1)?.startsWith(carried) && this.variables.length === 0;
      texts.push(joins ? `${texts.pop()},${text}` : carried + text);
    }
    texts.push(...this.variables);
  }

  /** Unlike the standard, DEC lets ERR= take the end of a file too. */
  private conclude(): void {
    const { given, texts } = this;
    if (given.has('IOSTAT')) texts.push(`${this.value('IOSTAT').text}=${this.status}`);
    if (given.has('IOSTAT')) this.scope.needsBits(this.value('IOSTAT'));
    const errors = given.has('IOSTAT') ? 'GT.0' : 'NE.0';
    for (const [name, test] of [
      ['END', 'EQ.-1'],
      ['EOR', 'EQ.-2'],
      ['ERR', errors],
    ] as const) {
      const label = given.get(name);
      if (label && label.kind !== 'integer') throw new Fault('BADSPEC', `${name} must be a label`);
      if (label) texts.push(`IF(${this.status}.${test})GOTO ${label.text}`);
    }
  }
}

/** DEFINE FILE is an older OPEN, whose record size is in words of two bytes. */
function defineFile([unit, count, size, next]: readonly Expression[], scope: Scope): string[] {
  const text = (value: string): Expression => ({ kind: 'string', value });
  const bytes: Expression = {
    kind: 'binary',
    operator: '*',
    left: { kind: 'integer', text: '2' },
    right: { kind: 'parentheses', inner: size as Expression },
  };
  const given = {
    UNIT: unit,
    MAXREC: count,
    RECL: bytes,
    BYTERECL: text('YES'),
    ACCESS: text('DIRECT'),
    ASSOCIATEVARIABLE: next,
  };
  return new Translation('OPEN', new Map(Object.entries(given)) as Given, scope).run([]);
}

export function inputOutput(node: InputOutput, scope: Scope): string[] {
  if (node.verb !== 'DEFINEFILE') return new Translation(node.verb, specifiersOf(node, scope), scope).run(node.items);
  return node.items.flatMap((_, index) =>
    index % 4 ? [] : defineFile(node.items.slice(index) as Expression[], scope),
  );
}
