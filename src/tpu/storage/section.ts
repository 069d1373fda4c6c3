/**
 * Section files. After the version mark and a checksum comes one line of JSON that lists the names and the keys, and then a line for each
 * program, which is not even parsed until it is first run. docs/tpu.md describes the format.
 */
import { readFileSync } from 'node:fs';
import * as v from 'valibot';
import { TPU } from '../../generated/messages/tpu.ts';
import { native, productFolder } from '../../system/host.ts';
import { parseStored } from '../../system/stored-json.ts';
import { fingerprint } from '../../text/journal.ts';
import { type Executable, type KeyMapList, type LearnedKey, LearnSequence, LIST_ACTIONS } from '../keys/key-maps.ts';
import { type KeyName, keywordOfNumber } from '../keywords.ts';
import { KEY } from '../language/builtin.ts';
import { type Code, Program, restoreConstant, storeConstant } from '../language/program.ts';
import { isSound } from '../language/verify.ts';
import type { Session } from '../session.ts';
import { explained, nameOf, notingFailure, parseName, readEntry, writePieces } from './files.ts';

const MARK = 'DCL-TPU-SECTION ';
const VERSION = '2';
/** The same, but without the checksum. */
const FIRST_VERSION = '1';
const TYPE = '.TPU$SECTION';
/** The names under which EVE is known. It looks at the name itself, to give EDTSECINI its keypad. */
const EVE_NAMES = ['EVE$SECTION', 'TPU$SECTION', 'TPUSECINI', 'EVESECINI', 'EDTSECINI'];

const LEARNED_KEY = v.object({ key: v.object({ name: v.string() }), isAnswer: v.boolean() });
/** A program's number, or a learn sequence. */
const ACTION = v.union([
  v.number(),
  v.object({ keys: v.array(v.custom<LearnedKey>((each) => v.is(LEARNED_KEY, each))), exact: v.boolean() }),
]);
const NAMES = v.array(v.string());

const CONTENTS = v.object({
  ident: v.string(),
  /** The length of all the programs' text. */
  length: v.number(),
  /** Their programs are the first, in this order. */
  procedures: NAMES,
  variables: NAMES,
  constants: v.array(v.tuple([v.string(), v.union([v.number(), v.string(), v.null(), v.tuple([v.number()])])])),
  equivalences: v.array(v.tuple([v.string(), v.string()])),
  /** A key is its number, its action and its comment. */
  maps: v.array(v.object({ name: v.string(), keys: v.array(v.tuple([v.number(), ACTION, v.string()])) })),
  lists: v.array(
    v.object({
      name: v.string(),
      maps: NAMES,
      selfInsert: v.boolean(),
      shiftKey: v.nullable(v.number()),
      actions: v.array(v.nullable(ACTION)),
    }),
  ),
});

type StoredAction = v.InferOutput<typeof ACTION>;
type Contents = v.InferOutput<typeof CONTENTS>;

/** The first line of a section, given the rest. */
function markFor(rest: Buffer): string {
  return `${MARK}${VERSION} ${fingerprint(rest)}`;
}

export function saveSection(tpu: Session, spec: string, ident: string): void {
  const { symbols, keyMaps } = tpu;
  const procedures = symbols.named('procedure');
  const programs = procedures.map(({ procedure }) => (procedure as Program).stored);
  const store = (action: Executable): StoredAction =>
    action.type === 'PROGRAM' ? programs.push(action.stored) - 1 : { keys: action.keys, exact: action.exact };
  const contents: Contents = {
    ident,
    length: 0,
    procedures: procedures.map(({ name }) => name),
    variables: symbols.named('variable').map(({ name }) => name),
    constants: symbols.named('constant').map(({ name, value }) => [name, storeConstant(value)]),
    equivalences: [...symbols.equivalences],
    maps: [...keyMaps.maps.values()].map(({ name, keys }) => ({
      name,
      keys: [...keys].map(([key, { action, comment }]) => [key.number, store(action), comment]),
    })),
    lists: [...keyMaps.lists.values()].map((list) => ({
      name: list.name,
      maps: list.maps.map(({ name }) => name),
      selfInsert: list.selfInsert,
      shiftKey: list.shiftKey?.number ?? null,
      actions: LIST_ACTIONS.map((name) => (list[name] ? store(list[name]) : null)),
    })),
  };
  // All in ASCII, which is quickest to read.
  const escaped = (text: string): string =>
    text.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const body = programs.map((program) => `${escaped(program)}\n`).join('');
  contents.length = body.length;
  const rest = Buffer.from(`${escaped(JSON.stringify(contents))}\n${body}`);
  const name = notingFailure(tpu, 'section', () =>
    writePieces(tpu, spec, [Buffer.from(`${markFor(rest)}\n`), rest], TYPE),
  );
  const keys = contents.maps.reduce((sum, map) => sum + map.keys.length, 0);
  tpu.messages.signal(TPU.CREATED.with(name));
  tpu.messages.signal(TPU.SECTSAVED.with(procedures.length, contents.variables.length, keys));
}

/** Looks in SYS$SHARE, and then in the default directory. With no name, it is EVE. */
export function loadSection(tpu: Session, spec: string): void {
  const file = spec === '' ? undefined : parseName(tpu, spec, `SYS$SHARE:${TYPE}`, '', TPU.OPENIN);
  const entry = file && (file.first() ?? parseName(tpu, spec, TYPE).first());
  const name = file?.spec.name.toUpperCase() ?? 'EVE$SECTION';
  tpu.sectionFile = entry ? nameOf(entry) : `SYS$SHARE:${name}${TYPE}`;
  const isOwn = !entry && EVE_NAMES.includes(name);
  const bytes = explained(TPU.OPENIN, file && !entry ? nameOf(file) : tpu.sectionFile, () =>
    file && !isOwn ? readEntry(entry ?? file.find()) : readFileSync(native(`${productFolder()}/dist/eve.tpu$section`)),
  );
  const [mark = '', index = '', ...programs] = bytes.toString('latin1').split('\n');
  const isKnown = mark === MARK + FIRST_VERSION || mark.startsWith(`${MARK}${VERSION} `);
  const fault = mark.startsWith(MARK) && !isKnown ? TPU.IDMISMATCH : TPU.BADSECTION;
  const refusal = fault.because(TPU.TEXT.with(`${tpu.sectionFile} must be built again from its TPU source, with SAVE`));
  // Damage may show as any error at all.
  const refusing = <Result>(step: () => Result): Result => {
    try {
      return step();
    } catch {
      throw refusal;
    }
  };
  const verified = (stored: string): Code =>
    refusing(() => {
      const code = JSON.parse(stored) as Code;
      if (!isOwn && !isSound(code, tpu.builtins)) throw refusal;
      return code;
    });
  refusing(() => {
    // EVE's own comes from the build, and starts sooner unchecked.
    const isWhole = isOwn || mark === MARK + FIRST_VERSION || mark === markFor(bytes.subarray(mark.length + 1));
    if (!isWhole) throw refusal;
    const contents = isOwn ? (JSON.parse(index) as Contents) : parseStored(CONTENTS, index);
    if (contents?.length !== bytes.length - mark.length - index.length - 2) throw refusal;
    const unparsed = programs.slice(0, -1).map((stored) => new Program(stored, verified));
    restore(tpu, contents, unparsed);
  });
}

function existing<Part>(part: Part | undefined): Part {
  if (part === undefined) throw TPU.BADSECTION;
  return part;
}

function restore({ symbols, keyMaps }: Session, contents: Contents, programs: Program[]): void {
  const action = (stored: StoredAction): Executable =>
    typeof stored === 'number' ? existing(programs[stored]) : new LearnSequence(stored.keys, stored.exact);
  const key = (number: number): KeyName => KEY.take(existing(keywordOfNumber(number)), 1);
  for (const [index, name] of contents.procedures.entries()) symbols.define(name, existing(programs[index]));
  for (const name of contents.variables) symbols.global(name).kind = 'variable';
  for (const [name, value] of contents.constants)
    Object.assign(symbols.global(name), { kind: 'constant', value: restoreConstant(value) });
  for (const [name, other] of contents.equivalences) symbols.equivalences.set(name, other);
  for (const { name, keys } of contents.maps) {
    const map = keyMaps.maps.get(name) ?? keyMaps.createMap(name);
    for (const [number, stored, comment] of keys) map.keys.set(key(number), { action: action(stored), comment });
  }
  for (const { name, maps, selfInsert, shiftKey, actions } of contents.lists) {
    const list: KeyMapList = keyMaps.lists.get(name) ?? keyMaps.createList(name, []);
    list.maps = maps.map((map) => keyMaps.map(map));
    list.selfInsert = selfInsert;
    list.shiftKey = shiftKey === null ? undefined : key(shiftKey);
    for (const [index, stored] of actions.entries())
      list[LIST_ACTIONS[index] ?? 'preKey'] = stored === null ? undefined : action(stored);
  }
}
