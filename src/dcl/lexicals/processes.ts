/** Lexical functions about processes, their owners and their privileges. */

import { CLI } from '../../generated/messages/cli.ts';
import { SS } from '../../generated/messages/ss.ts';
import { currentOwner, formatOwner, identifierName, identifierValue } from '../../process/identity.ts';
import { processItems } from '../../process/information/process-items.ts';
import { ProcessScan, type Relation, selectors } from '../../process/information/process-scan.ts';
import { entryFor, parsePid } from '../../process/information/process-table.ts';
import { changePrivileges, type PrivilegeState, parsePrivileges, privilegesOf } from '../../process/privileges.ts';
import { type Process, perProcess } from '../../process/process.ts';
import { hex, trim, upcase } from '../../system/bytes.ts';
import { toInteger, toText, truth, type Value } from '../../system/values.ts';
import { item, keyword, type Lexicals, lexical } from './lexical.ts';

export const PROCESS_LEXICALS: Lexicals = {
  F$PROCESS: lexical([], ({ name }) => name),
  F$USER: lexical([], () => formatOwner(currentOwner())),
  F$GETJPI: lexical(['string?', 'string'], (process, pid = '', name) => {
    const answer = item(processItems(), name);
    const number = parsePid(pid);
    if (number === undefined) throw CLI.IVCHAR.at(pid);
    const entry = entryFor(process, number);
    if (!entry) throw SS.NONEXPR.at(upcase(name));
    return answer(entry);
  }),
  F$PID: lexical(['symbol'], nextPid),
  F$CONTEXT: lexical(['string', 'symbol', 'string', 'value?', 'string?'], select),
  F$IDENTIFIER: lexical(['value', 'string'], (_, identifier, conversion) =>
    keyword({ NAME_TO_NUMBER: true, NUMBER_TO_NAME: false }, conversion)
      ? (identifierValue(trim(toText(identifier))) ?? 0)
      : (identifierName(toInteger(identifier)) ?? ''),
  ),
  F$PRIVILEGE: lexical(['string'], (process, list) =>
    truth(privilegesIn(list).every(({ name, isOn }) => privilegesOf(process).has(name) === isOn)),
  ),
  F$SETPRV: lexical(['string'], (process, list) => {
    const held = privilegesOf(process);
    const states = privilegesIn(list);
    const before = new Set(states.map(({ name }) => (held.has(name) ? name : `NO${name}`)));
    changePrivileges(held, states);
    return [...before].join(',');
  }),
};

function privilegesIn(list: string): PrivilegeState[] {
  return trim(list) === '' ? [] : parsePrivileges(list.split(','));
}

/** A context symbol holds a key to one of these. Those that a procedure abandons make way for new ones in time. */
const scansOf = perProcess(() => ({ open: new Map<Value, ProcessScan>(), serial: 0 }));
const MAXIMUM_SCANS = 256;

/** Whether F$TYPE should call a symbol with this value a PROCESS_CONTEXT. */
export function isProcessContext(process: Process, value: string): boolean {
  return Boolean(scansOf(process).open.get(value)?.criteria.length);
}

/** The scan that a symbol stands for. One that is undefined, empty or zero is given a new scan. */
function scanIn(process: Process, symbol: string): ProcessScan {
  const scans = scansOf(process);
  const value = process.symbols.get(symbol) ?? '';
  const open = scans.open.get(value);
  if (open) return open;
  if (!/^[0 ]*$/.test(toText(value))) throw CLI.NOTCTX.at(symbol);
  const key = `PID$${hex(++scans.serial)}`;
  const scan = new ProcessScan();
  store(process, symbol, key);
  scans.open.set(key, scan);
  const [oldest = ''] = scans.open.keys();
  if (scans.open.size > MAXIMUM_SCANS) scans.open.delete(oldest);
  return scan;
}

function store({ symbols }: Process, symbol: string, value: string): void {
  symbols.set(symbol, value, symbols.find(symbol)?.table ?? 'local');
}

function close(process: Process, symbol: string): '' {
  scansOf(process).open.delete(process.symbols.get(symbol) ?? '');
  store(process, symbol, '');
  return '';
}

function nextPid(process: Process, symbol: string): string {
  const entry = scanIn(process, symbol).next(process);
  return entry ? hex(entry.pid) : close(process, symbol);
}

const RELATIONS: Record<string, Relation> = {
  EQL: 'EQL',
  NEQ: 'NEQ',
  LSS: 'LSS',
  LEQ: 'LEQ',
  GTR: 'GTR',
  GEQ: 'GEQ',
  ALL: 'ALL',
  ANY: 'ANY',
};

function select(process: Process, type: string, symbol: string, word: string, value?: Value, relation?: string): '' {
  keyword({ PROCESS: true }, type);
  const name = upcase(trim(word));
  if (name === 'CANCEL') return close(process, symbol);
  const selector = keyword(selectors(), name);
  if (value === undefined || relation === undefined) throw CLI.ARGREQ;
  const criterion = selector(name, value, keyword(RELATIONS, relation));
  const scan = scanIn(process, symbol);
  if (scan.hasStarted) throw CLI.FRZNCTX;
  scan.criteria.push(criterion);
  return '';
}
