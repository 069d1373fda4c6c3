/** Access control entries as they are typed. */
import type { Ace, Identifier } from '../../files/acl/translation.ts';
import { CATEGORIES, parseProtection } from '../../files/protection.ts';
import { SET } from '../../generated/messages/set.ts';
import { SS } from '../../generated/messages/ss.ts';
import { SyntaxError as ParseFailure, parse } from '../../generated/verbs/acl/grammar.ts';
import { identifierValue, parseOwner } from '../../process/identity.ts';
import { groups, users } from '../../system/accounts.ts';
import { upcase } from '../../system/bytes.ts';
import { asCondition, type Condition } from '../../system/condition.ts';

export const ACE_TYPES = ['IDENTIFIER', 'ALARM', 'AUDIT', 'DEFAULT_PROTECTION', 'CREATOR', 'SUBSYSTEM'];
export const OPTIONS = ['NONE', 'DEFAULT', 'PROTECTED', 'NOPROPAGATE'];
export const ACCESS = ['NONE', 'READ', 'WRITE', 'EXECUTE', 'DELETE', 'CONTROL'];
export const OUTCOMES = ['SUCCESS', 'FAILURE'];

const FIELDS = ['ACCESS', 'OPTIONS', 'IDENTIFIER', 'ATTRIBUTES'];

/** Where in the text a fault is. */
export class AceFault {
  constructor(
    readonly offset: number,
    readonly cause: Condition,
  ) {}
}

interface Word {
  readonly text: string;
  readonly offset: number;
}

/** `NAME=A+B`, or a name alone. */
interface Field {
  readonly name: Word;
  readonly values: readonly Word[] | null;
  readonly end: number;
}

type Entry = readonly [Field, ...Field[]];

/** One entry, or several in a second pair of parentheses. Throws an AceFault. */
export function scanAces(text: string): Ace[] {
  try {
    return (parse(upcase(text), {}) as Entry[]).map(aceOf);
  } catch (thrown) {
    if (!(thrown instanceof ParseFailure)) throw thrown;
    return fail((thrown as unknown as { location: { start: { offset: number } } }).location.start);
  }
}

/** The same with the message of the SET commands, which quotes the text from the fault on. */
export function parseAces(text: string): Ace[] {
  try {
    return scanAces(text);
  } catch (thrown) {
    if (!(thrown instanceof AceFault)) throw thrown;
    throw thrown.cause === SET.NOHIDDEN
      ? thrown.cause
      : SET.SYNTAX.with(text.slice(thrown.offset)).because(thrown.cause);
  }
}

function fail({ offset }: { offset: number }, cause: Condition = SS.IVACL): never {
  throw new AceFault(offset, cause);
}

function keyword(word: Word, choices: readonly string[]): string {
  const start = word.text.replace(/_JOURNAL$/, '');
  const [choice, rival] = choices.filter((each) => each.startsWith(start));
  return choice !== undefined && rival === undefined ? choice : fail(word);
}

function valuesOf({ values, end }: Field): readonly Word[] {
  return values?.length ? values : fail({ offset: end });
}

function aceOf([first, ...fields]: Entry): Ace {
  const type = keyword(first.name, ACE_TYPES);
  const isWatch = type === 'ALARM' || type === 'AUDIT';
  const identifiers: Identifier[] = [];
  if (type === 'IDENTIFIER') identifiers.push(...valuesOf(first).map(identifierOf));
  else if (isWatch) for (const value of valuesOf(first)) keyword(value, ['SECURITY']);
  else if (first.values) fail({ offset: first.name.offset + first.name.text.length });

  const choices = isWatch ? [...ACCESS, ...OUTCOMES] : ACCESS;
  const access: string[] = [];
  const options: string[] = [];
  const codes: string[] = [];
  for (const field of fields) {
    if (type === 'DEFAULT_PROTECTION' && isProtectionCode(field)) {
      codes.push(field.values ? `${field.name.text}:${field.values[0]?.text ?? ''}` : field.name.text);
      continue;
    }
    const name = keyword(field.name, type === 'SUBSYSTEM' ? FIELDS : FIELDS.slice(0, 2));
    for (const value of valuesOf(field)) {
      if (name === 'ACCESS') access.push(keyword(value, choices));
      else if (name === 'OPTIONS') options.push(optionOf(value));
      else if (name === 'IDENTIFIER') identifiers.push(identifierOf(value));
      else keyword(value, ['RESOURCE']);
    }
  }
  return {
    type,
    identifiers,
    options: OPTIONS.slice(1).filter((option) => options.includes(option)),
    access: choices.slice(1).filter((word) => access.includes(word)),
    protection: type === 'DEFAULT_PROTECTION' ? parseProtection(codes).map((letters) => letters ?? '') : undefined,
  };
}

function isProtectionCode({ name, values }: Field): boolean {
  const letters = values?.map(({ text }) => text).join('+') ?? '';
  return CATEGORIES.some((category) => upcase(category).startsWith(name.text)) && /^[RWED]*$/.test(letters);
}

function optionOf(word: Word): string {
  const option = keyword(word, [...OPTIONS, 'HIDDEN']);
  return option === 'HIDDEN' ? fail(word, SET.NOHIDDEN) : option;
}

/** A bare name is a user's if it can be, and else a group's. */
function identifierOf(word: Word): Identifier {
  const text = word.text.replace(/[ \t]/g, '');
  if (/^(\*|\[\*(,\*)?\])$/.test(text)) return {};
  const [, whole] = /^\[(.*),\*\]$/.exec(text) ?? [];
  const name = text.replace(/^\[([^,]*)\]$/, '$1');
  const gid = whole && /^[0-7]{1,10}$/.test(whole) ? Number.parseInt(whole, 8) : undefined;
  if (whole !== undefined) return { gid: gid ?? groups.find(whole)?.id ?? fail(word, SS.NOSUCHID) };
  if (!name.startsWith('[') && !users.find(name)) {
    const group = groups.find(name);
    return group ? { gid: group.id } : identifierValue(name) === undefined ? fail(word, SS.NOSUCHID) : { name };
  }
  try {
    return parseOwner(text);
  } catch (thrown) {
    return fail(word, asCondition(thrown).is(SS.NOSUCHID) ? SS.NOSUCHID : SS.IVACL);
  }
}
