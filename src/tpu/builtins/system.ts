/** The built-ins that run programs, report, and end the session. */

import { TPU } from '../../generated/messages/tpu.ts';
import { asCondition, type Condition, severityOf, shown } from '../../system/condition.ts';
import { knownMessage } from '../../system/messages/catalog.ts';
import { parseDelta } from '../../system/time.ts';
import { matchesWildcard } from '../../system/wildcard.ts';
import { linesOf, textOf } from '../buffer/markers.ts';
import { userRoutinesOf } from '../call-user.ts';
import { readLine } from '../keys/read-line.ts';
import { Keyword, keywordNames, keywordOfCondition } from '../keywords.ts';
import {
  type Builtin,
  type Builtins,
  between,
  builtin,
  choice,
  INTEGER,
  KEY,
  ON_OFF,
  oneOf,
  optional,
  Signal,
  STRING,
  TEXT,
  VARIABLE,
} from '../language/builtin.ts';
import { Leave, type Session } from '../session.ts';
import { outputOf } from '../storage/files.ts';
import { saveSection } from '../storage/section.ts';
import { living, TpuArray, type Types, type Value } from '../values.ts';
import { writeFile } from './files.ts';
import { formatFao } from './strings.ts';

export const REQUIRES_DECWINDOWS: Builtin = builtin(
  [],
  () => {
    throw TPU.REQUIRESDECW;
  },
  { rest: true },
);

const DECWINDOWS_ONLY =
  'GET_DEFAULT GET_GLOBAL_SELECT LOWER_WIDGET RAISE_WIDGET READ_GLOBAL_SELECT SEND_CLIENT_MESSAGE WRITE_GLOBAL_SELECT'.split(
    ' ',
  );

const LARGEST_ARRAY = 2 ** 24;

function conditionFor(code: Keyword | number, args: Value[]): Condition {
  const condition = typeof code === 'number' ? knownMessage(code) : code.condition;
  if (!condition) throw TPU.MSGNOTFND;
  formatFao('', args);
  return args.length > 0 ? condition.with(...(args as (string | number)[])) : condition;
}

function message(
  tpu: Session,
  what: Types['STRING' | 'RANGE' | 'BUFFER' | 'KEYWORD' | 'INTEGER'],
  second: number | undefined,
  args: Value[],
): void {
  if (typeof what === 'number' || what instanceof Keyword) {
    const condition = conditionFor(what, args);
    for (const line of tpu.messages.format(condition, second)) tpu.messages.tell(line, severityOf(condition.status));
  } else if (typeof what === 'string') {
    tpu.messages.tell(args.length > 0 ? formatFao(what, args) : what, second);
  } else {
    const lines = linesOf(what);
    for (const line of lines.at(-1) === '' ? lines.slice(0, -1) : lines) tpu.messages.tell(line, second);
  }
}

function deleteObject(tpu: Session, variable: { value: Value }): void {
  const value = living(variable.value);
  if (typeof value === 'object' && value !== null && value.type !== 'KEYWORD') {
    if (value.type === 'BUFFER' && value.permanent) throw TPU.INVBUFDELETE;
    if (value.type === 'BUFFER') tpu.deleteBuffer(value);
    else if (value.type === 'PROCESS') value.stop();
    else if (value.type === 'WINDOW') tpu.windows.delete(value);
    else if (value.type === 'WIDGET') tpu.decwindows?.delete(value);
    else value.deleted = true;
  }
  variable.value = null;
}

/** Writes each modified buffer that may be written, and leaves unless one of them fails. */
export async function exit(tpu: Session): Promise<never> {
  for (const buffer of tpu.buffers.filter(({ modified, settings }) => modified && !settings.noWrite)) {
    if (buffer.system && !outputOf(buffer)) continue;
    try {
      await writeFile(tpu, buffer);
    } catch (thrown) {
      if (asCondition(thrown).is(TPU.CONTROLC)) throw thrown;
      tpu.messages.signal(asCondition(thrown));
      throw TPU.EXITFAIL.because(TPU.BADBUFWRITE.with(buffer.name));
    }
  }
  throw new Leave(shown(TPU.EXITING.status));
}

async function quit(tpu: Session, asks: boolean, severity: number): Promise<never> {
  const wouldLose = tpu.buffers.some(({ modified, system, settings }) => modified && !system && !settings.noWrite);
  if (asks && wouldLose && tpu.display.terminal && !/^\s*y/i.test(await readLine(tpu, TPU.REALLYQUIT.text)))
    throw TPU.CANCELQUIT;
  throw new Leave(shown(TPU.QUITTING.as(severity).status));
}

export function namesOf(
  { symbols, builtins }: Session,
  kind: 'ALL' | 'KEYWORDS' | 'PROCEDURES' | 'VARIABLES',
): string[] {
  const named = (wanted: 'procedure' | 'variable' | 'constant'): string[] =>
    symbols.named(wanted).map(({ name }) => name);
  return [
    ...(kind === 'ALL' || kind === 'KEYWORDS' ? keywordNames() : []),
    ...(kind === 'ALL' || kind === 'PROCEDURES' ? [...builtins.keys(), ...named('procedure')] : []),
    ...(kind === 'ALL' || kind === 'VARIABLES' ? [...named('variable'), ...named('constant')] : []),
  ];
}

export const SYSTEM_BUILTINS: Builtins = {
  ...Object.fromEntries(DECWINDOWS_ONLY.map((name) => [name, REQUIRES_DECWINDOWS])),

  MESSAGE: builtin([oneOf('STRING', 'RANGE', 'BUFFER', 'KEYWORD', 'INTEGER'), optional(INTEGER)], message, {
    rest: true,
  }),
  MESSAGE_TEXT: builtin(
    [oneOf('STRING', 'KEYWORD', 'INTEGER'), optional(INTEGER)],
    ({ messages }, what, flags, args) =>
      typeof what === 'string' ? formatFao(what, args) : messages.format(conditionFor(what, args), flags).join(''),
    { rest: true, failure: '' },
  ),
  ERROR: builtin([], ({ machine }) => keywordOfCondition(machine.lastError?.condition ?? TPU.SUCCESS)),
  ERROR_LINE: builtin([], ({ machine }) => machine.lastError?.line ?? 0),
  ERROR_TEXT: builtin([], ({ machine, messages }) =>
    machine.lastError ? messages.format(machine.lastError.condition).join('; ') : '',
  ),
  DEBUG_LINE: builtin([], ({ debugging }) => debugging.stopped?.lineInProcedure ?? 0),

  COMPILE: builtin([TEXT], (tpu, source) => tpu.compile(source) ?? 0),
  EXECUTE: builtin(
    [oneOf('STRING', 'PROGRAM', 'RANGE', 'BUFFER', 'LEARN', 'KEYWORD'), optional(STRING)],
    (tpu, source, mapName) => {
      if (!(source instanceof Keyword)) {
        const action = typeof source === 'string' || 'buffer' in source ? tpu.compile(source) : source;
        if (!action) throw TPU.EXECUTEFAIL;
        return tpu.execute(action);
      }
      const key = KEY.take(source, 1);
      const list = mapName === undefined ? tpu.keyboard.list : tpu.keyMaps.lists.get(mapName.toUpperCase());
      const action = list ? list.find(key)?.action : tpu.keyMaps.map(mapName ?? '').keys.get(key)?.action;
      if (action) return tpu.execute(action);
      if (!key.types || !list?.selfInsert) throw TPU.NODEFINITION.with(key.name);
      return tpu.keyboard.type(key).then(() => 0);
    },
  ),

  SAVE: builtin(
    [STRING],
    (tpu, spec, rest) => {
      const words = rest.map((word, index) => STRING.take(word, index + 2));
      const identAt = words.findIndex((word) => /^ident$/i.test(word));
      const unknown = words.find(
        (word, index) =>
          !/^(ident|no_debug_names|no_procedure_names)$/i.test(word) && (identAt < 0 || index !== identAt + 1),
      );
      if (unknown !== undefined) throw TPU.ILLREQUEST.with(unknown.toUpperCase());
      saveSection(tpu, spec, (identAt >= 0 && words[identAt + 1]) || '');
    },
    { rest: true },
  ),

  EXPAND_NAME: builtin(
    [TEXT, choice('ALL', 'KEYWORDS', 'PROCEDURES', 'VARIABLES')],
    (tpu, start, kind) => {
      const pattern = `${textOf(start).toUpperCase()}*`;
      const literal = /[^*%]+/.exec(pattern)?.[0] ?? '';
      const names = namesOf(tpu, kind).filter((name) => name.includes(literal) && matchesWildcard(name, pattern));
      if (names.length !== 1)
        throw new Signal(names.length > 0 ? TPU.MULTIPLENAMES : TPU.NONAMES, names.sort().join(' '));
      return names[0];
    },
    { failure: '' },
  ),

  CREATE_ARRAY: builtin(
    [optional(between(0, LARGEST_ARRAY)), optional(INTEGER)],
    (_, count = 0, first = 1) => new TpuArray(first, first + count - 1),
  ),
  DELETE: builtin([VARIABLE], deleteObject),

  SLEEP: builtin([oneOf('INTEGER', 'STRING')], (tpu, time) => {
    // $BINTIM's form has a blank between the days and the hours.
    const milliseconds = typeof time === 'number' ? time * 1000 : parseDelta(time.trim().replace(/^(\d+) +/, '$1-'));
    if (milliseconds === undefined || milliseconds < 0) throw TPU.INVTIME;
    return tpu.sleep(milliseconds);
  }),

  CALL_USER: builtin([INTEGER, STRING], async (tpu, code, text) => (await userRoutinesOf(tpu)).callUser(code, text), {
    failure: '',
  }),
  // This product's own: CALL_USER's built-in services, whatever image is named.
  TPU$EDX: builtin([INTEGER, STRING], async (tpu, code, text) => (await userRoutinesOf(tpu)).callServices(code, text), {
    failure: '',
  }),

  EXIT: builtin([], exit),
  QUIT: builtin([optional(ON_OFF), optional(between(0, 7))], (tpu, asks = true, severity = 1) =>
    quit(tpu, asks, severity),
  ),
};
