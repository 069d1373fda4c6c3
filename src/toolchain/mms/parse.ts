/** From records to the nodes of ./syntax.ts. */
import { MMS } from '../../generated/messages/mms.ts';
import { SyntaxError as GrammarError, parse } from '../../generated/toolchain/mms/grammar.ts';
import type { Expression, Item, Line, Rule, Text } from './syntax.ts';

const MAXIMUM_NESTING = 16;
const PLAIN_RULE = /^([\w[][\w$.[\], \t-]*) :([\w$.[\], \t-]*)$/;

interface StartRules {
  Line: Line;
  Rule: Rule;
  Text: Text;
  Expression: Expression;
}

export function parseAs<Start extends keyof StartRules>(startRule: Start, text: string): StartRules[Start] {
  checkNesting(text);
  try {
    return parse(text, { startRule }) as StartRules[Start];
  } catch (thrown) {
    if (!(thrown instanceof GrammarError || thrown instanceof RangeError)) throw thrown;
    throw MMS.SYNTAX.with(text.trim().slice(0, 100));
  }
}

/** Most rules only list plain names, and a description may have thousands. */
export function parseRule(text: string): Rule {
  const [, targets, sources = ''] = PLAIN_RULE.exec(text) ?? [];
  if (targets === undefined || /DEPENDS_ON/i.test(targets)) return parseAs('Rule', text);
  const itemsOf = (list: string): Item[] => (list.match(/[^ \t,]+/g) ?? []).map((file) => ({ file }));
  return { kind: 'dependency', targets: itemsOf(targets), sources: itemsOf(sources), isAdditional: false };
}

/** The parser tries each open parenthesis in more than one way. */
function checkNesting(text: string): void {
  if (!/\$[({]/.test(text)) return;
  let depth = 0;
  for (const [bracket] of text.matchAll(/[(){}]/g)) {
    depth = Math.max(0, depth + ('({'.includes(bracket) ? 1 : -1));
    if (depth > MAXIMUM_NESTING) throw MMS.TOODEEP.with('Parentheses');
  }
}

/** A line with its continuations. */
export interface LogicalLine {
  readonly number: number;
  readonly isIndented: boolean;
  /** Without its comment. */
  readonly text: string;
  /** With the comment of its last record, which in an action is DCL's to skip. */
  readonly whole: string;
}

function withoutComment(record: string, marks: string): string {
  if (!/[!#]/.test(record)) return record;
  let isQuoted = false;
  for (let at = 0; at < record.length; at++) {
    const character = record.charAt(at);
    if (character === '"') isQuoted = !isQuoted;
    else if (!isQuoted && marks.includes(character)) return record.slice(0, at);
  }
  return record;
}

/** A file that was copied by blocks ends in nulls, perhaps after a scrap of older text. */
function withoutPadding(record: string): string {
  const end = record.indexOf('\0');
  if (end < 0) return record;
  return /^[ \t]/.test(record) ? record.slice(0, end) : '';
}

export function* logicalLines(records: readonly string[]): Generator<LogicalLine> {
  for (let index = 0; index < records.length; index++) {
    const number = index + 1;
    const first = withoutPadding(records[index] ?? '').replaceAll('\f', '');
    const isIndented = /^[ \t]+[^ \t#]/.test(first);
    let joined = '';
    for (let record = first; ; record = records[++index] ?? '') {
      const text = withoutComment(record, isIndented ? '!' : '!#').trimEnd();
      if (!/[-\\]$/.test(text) || index >= records.length) {
        const whole = isIndented ? joined + record.trimEnd() : joined + text;
        if (whole.trim() !== '') yield { number, isIndented, text: joined + text, whole };
        break;
      }
      joined += text.slice(0, -1);
    }
  }
}

/** An indented line that is no action has the comments of any other. */
export function statementIn({ text }: LogicalLine): string {
  return withoutComment(text, '#').trim();
}
