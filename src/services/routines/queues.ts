/** $GETQUI, which is F$GETQUI with an item list, and $SNDJBC, which is SUBMIT, DELETE/ENTRY and SYNCHRONIZE with one. */
import { JBC } from '../../generated/messages/jbc.ts';
import { SS } from '../../generated/messages/ss.ts';
import { parseOwner, uicOf } from '../../process/identity.ts';
import { Subprocess } from '../../process/job/subprocess.ts';
import { trim, upcase } from '../../system/bytes.ts';
import { asCondition, type Status } from '../../system/condition.ts';
import { quoted } from '../../system/quoting.ts';
import { NULL_DEVICE } from '../../system/streams.ts';
import { formatDelta, formatTime, parseTime } from '../../system/time.ts';
import { toInteger, toText, type Value } from '../../system/values.ts';
import { bytesOf, type Call } from '../call.ts';
import { andWait, Completion } from '../completion.ts';
import { namesByValue } from '../definition.ts';
import { QUI_FLAGS, QUI_FUNCTIONS, QUI_ITEMS, SJC_FUNCTIONS, SJC_ITEMS } from '../definitions/queues.ts';
import { type Fact, factOf, giveFact } from '../facts.ts';
import { providers } from '../providers.ts';
import {
  ADDRESS,
  answerItem,
  ITEMS,
  type Item,
  LONGWORD,
  optional,
  PROCEDURE,
  RESULT,
  type Routines,
  readQuadword,
  routine,
  STRING,
  ticksOf,
  timeOf,
  USER_VALUE,
  VALUE,
  WORD_RESULT,
} from '../routine.ts';

const [QUESTIONS, ANSWERS, ORDERS, OPTIONS] = [
  namesByValue(QUI_FUNCTIONS),
  namesByValue(QUI_ITEMS),
  namesByValue(SJC_FUNCTIONS),
  namesByValue(SJC_ITEMS),
];
const NORMAL = 0x40001;

/** By function: the item that every such object has, and the statuses for a name not found and for a search's end. */
const SUBJECTS: Record<string, [key: string, absent: Status, ended: Status]> = {
  DISPLAY_QUEUE: ['QUEUE_NAME', JBC.NOSUCHQUE.status, JBC.NOMOREQUE.status],
  TRANSLATE_QUEUE: ['QUEUE_NAME', JBC.NOSUCHQUE.status, JBC.NOSUCHQUE.status],
  DISPLAY_JOB: ['ENTRY_NUMBER', JBC.NOSUCHJOB.status, JBC.NOMOREJOB.status],
  DISPLAY_ENTRY: ['ENTRY_NUMBER', JBC.NOSUCHENT.status, JBC.NOMOREENT.status],
  DISPLAY_FILE: ['FILE_SPECIFICATION', JBC.NOMOREFILE.status, JBC.NOMOREFILE.status],
};

function queueFact(item: string, value: Value): Fact {
  if (item.endsWith('UIC') && value !== '') return factOf(value, uicOf(parseOwner(toText(value))));
  if (item === 'JOB_PID') return factOf(value, Number.parseInt(toText(value) || '0', 16));
  const time = item.endsWith('_TIME') ? parseTime(toText(value)) : undefined;
  return factOf(value, time === undefined ? undefined : ticksOf(time));
}

/** Moves on to the next object. Gives the status, and what answers for its items. One that has no answer here is empty. */
async function ask(
  { process }: Call,
  code: number,
  object: Value | undefined,
  mask: number,
): Promise<[Status, ((item: number) => Fact)?]> {
  const { answerQueueQuestion } = await providers.queues();
  const name = QUESTIONS.get(code & 0xffff) ?? '';
  const flags = Object.entries(QUI_FLAGS.SEARCH_FLAGS).flatMap(([flag, bit]) =>
    mask & bit ? flag.slice('SEARCH_'.length) : [],
  );
  const answer = (item: string, ...more: string[]): Value =>
    answerQueueQuestion(process, { function: name, item, object, flags: [...flags, ...more].join() });
  if (name === 'CANCEL_OPERATION') return [toInteger(answer('')) || NORMAL];
  const [key, absent, ended] = SUBJECTS[name] ?? [];
  if (!key || !absent || !ended) throw SS.UNSUPPORTED;
  const isSearch =
    !flags.includes('THIS_JOB') && (object === undefined || flags.includes('WILDCARD') || /[*%]/.test(toText(object)));
  if (answer(key) === '') return [isSearch ? ended : absent];
  const fact = (item: number): Fact => {
    const itemName = ANSWERS.get(item);
    if (itemName === undefined) throw SS.BADPARAM;
    try {
      return queueFact(itemName, answer(itemName, ...(isSearch ? ['FREEZE_CONTEXT'] : [])));
    } catch (thrown) {
      asCondition(thrown);
      return factOf('');
    }
  };
  return [NORMAL, fact];
}

const getQueueInformation = routine(
  '[efn], func, [context], itmlst, [iosb], [astadr], [astprm]',
  'Gives facts about a queue, a job or a file of one.',
  [VALUE, VALUE, ADDRESS, optional(ITEMS), ADDRESS, PROCEDURE, USER_VALUE],
  async (call, efn, func, _context, items = [], iosb, astadr, astprm) => {
    const [name, number, flags] = [QUI_ITEMS.SEARCH_NAME, QUI_ITEMS.SEARCH_NUMBER, QUI_ITEMS.SEARCH_FLAGS].map(
      (wanted) => items.find(({ code }) => code === wanted),
    );
    const object = await call.reading(() =>
      number ? call.number(number.buffer, 4) : name && call.read(name.buffer, name.size),
    );
    const [status, fact] = await ask(
      call,
      func,
      object,
      await call.reading(() => (flags ? call.number(flags.buffer, 4) : 0)),
    );
    for (const item of items)
      if (fact && !ANSWERS.get(item.code)?.startsWith('SEARCH_')) answerItem(call, item, fact(item.code).bytes);
    new Completion(call, { efn, iosb, astadr, astprm }).complete(status);
  },
);

const SWITCHES: Record<string, string> = {
  ...{
    HOLD: '/HOLD',
    NO_HOLD: '/NOHOLD',
    NOTIFY: '/NOTIFY',
    NO_NOTIFY: '/NONOTIFY',
    RESTART: '/RESTART',
    NO_RESTART: '/NORESTART',
  },
  ...{ DELETE_FILE: '/DELETE', NO_DELETE_FILE: '/NODELETE', LOG_DELETE: '/NOKEEP', NO_LOG_DELETE: '/KEEP' },
  ...{ LOG_SPOOL: '/PRINTER', NO_LOG_SPOOL: '/NOPRINTER', NO_LOG_SPECIFICATION: '/NOLOG_FILE' },
  ...{ ENTRY_NUMBER: '', ENTRY_NUMBER_OUTPUT: '', FILE_SPECIFICATION: '' },
};
const TEXTS: Record<string, string> = { QUEUE: 'QUEUE', JOB_NAME: 'NAME', NOTE: 'NOTE', LOG_SPECIFICATION: 'LOG_FILE' };

/** For use within `call.reading`. Every text goes in quotes. */
function commandFor(call: Call, func: number, items: readonly Item[]): string {
  const named = new Map(items.map((item) => [OPTIONS.get(item.code) ?? '', item]));
  const text = ({ buffer, size }: Item): string => call.read(buffer, size);
  const required = (name: string): Item => named.get(name) ?? fail();
  const parameters = [1, 2, 3, 4, 5, 6, 7, 8].map((place) => named.get(`PARAMETER_${place}`));
  const qualifiers = [...named].map(([name, item]) => {
    if (name.startsWith('PARAMETER_')) return '';
    if (name in TEXTS)
      return `/${TEXTS[name]}=${quoted(name === 'QUEUE' ? upcase(trim(text(item))) : trim(text(item)))}`;
    if (name === 'PRIORITY') return `/PRIORITY=${call.number(item.buffer, 1)}`;
    const ticks = name === 'AFTER_TIME' ? readQuadword(call, item.buffer) : undefined;
    if (ticks !== undefined)
      return `/AFTER="${ticks < 0n ? `+${trim(formatDelta(Number(-ticks / 10_000n))).replace(' ', '-')}` : trim(formatTime(timeOf(ticks)))}"`;
    if (!(name in SWITCHES)) throw SS.UNSUPPORTED;
    return SWITCHES[name];
  });
  if (parameters.some(Boolean))
    qualifiers.push(`/PARAMETERS=(${parameters.map((item) => quoted(item ? text(item) : ''))})`);
  const order = ORDERS.get(func & 0xffff);
  if (order === 'ENTER_FILE')
    return `SUBMIT${qualifiers.join('')} ${quoted(trim(text(required('FILE_SPECIFICATION'))))}`;
  if (order !== 'DELETE_JOB' && order !== 'SYNCHRONIZE_JOB') throw SS.UNSUPPORTED;
  return `${order === 'DELETE_JOB' ? 'DELETE' : 'SYNCHRONIZE'}/ENTRY=${call.number(required('ENTRY_NUMBER').buffer, 4)}`;
}

function fail(): never {
  throw JBC.MISREQPAR;
}

const sendToJobController = routine(
  '[efn], func, [nullarg], itmlst, [iosb], [astadr], [astprm]',
  'Submits a batch job, deletes a job, or waits for one.',
  [VALUE, VALUE, VALUE, optional(ITEMS), ADDRESS, PROCEDURE, USER_VALUE],
  async (call, efn, func, _, items = [], iosb, astadr, astprm) => {
    const line = await call.reading(() => commandFor(call, func, items));
    const completion = new Completion(call, { efn, iosb, astadr, astprm });
    call.image.refreshFiles();
    const { process, ended } = new Subprocess(call.process, {
      command: ({ cli }) => cli.run(line),
      input: NULL_DEVICE,
      output: NULL_DEVICE,
      withheld: ['symbols'],
    });
    void ended.then((status) => {
      const output = items.find(({ code }) => code === SJC_ITEMS.ENTRY_NUMBER_OUTPUT);
      if (output) answerItem(call, output, bytesOf(toInteger(process.symbols.get('$ENTRY') ?? 0), 4));
      completion.complete(status & 1 ? NORMAL : status & 0x0fffffff);
    });
  },
);

export const QUEUE_ROUTINES: Routines = {
  SYS$GETQUI: getQueueInformation,
  SYS$GETQUIW: andWait(getQueueInformation, 'Gives facts about a queue or a job, and returns when it has them.'),
  SYS$SNDJBC: sendToJobController,
  SYS$SNDJBCW: andWait(sendToJobController, 'Submits, deletes or waits for a job, and returns when that is done.'),
  LIB$GETQUI: routine(
    'function_code, item_code, search_number, search_name, search_flags, [resultant_value], resultant_string, resultant_length',
    'Gives one fact about a queue or a job, as a number or as text.',
    [
      LONGWORD,
      optional(LONGWORD),
      optional(LONGWORD),
      optional(STRING),
      optional(LONGWORD),
      ADDRESS,
      optional(RESULT),
      optional(WORD_RESULT),
    ],
    async (call, func, item, number, name, flags = 0, value, result, length) => {
      const [status, fact] = await ask(call, func, number ?? name, flags);
      return fact && item ? giveFact(call, fact(item), value, result, length) : status;
    },
  ),
};
