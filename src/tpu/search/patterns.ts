/** The PATTERN type: a tree that the operators and the pattern built-ins make, and that search.ts matches. */

import { TPU } from '../../generated/messages/tpu.ts';
import { Keyword } from '../keywords.ts';
import { Signal } from '../language/builtin.ts';
import { Global } from '../language/symbols.ts';
import { type Cell, typeOf, type Value } from '../values.ts';

const ANCHORS = [
  'ANCHOR',
  'UNANCHOR',
  'LINE_BEGIN',
  'LINE_END',
  'BUFFER_BEGIN',
  'BUFFER_END',
  'PAGE_BREAK',
  'REMAIN',
] as const;

export type Element =
  | { kind: (typeof ANCHORS)[number] }
  | { kind: 'literal'; text: string }
  /** `count` characters that are in the set, or with `negated` not in it. */
  | { kind: 'any'; set: string; negated: boolean; count: number; overLines: boolean }
  /** As many such characters as there are, and at least one. */
  | { kind: 'span'; set: string; negated: boolean; overLines: boolean; reachesBack: boolean }
  /** Any number of such characters, giving back or taking more until the rest matches. */
  | { kind: 'run'; set: string; negated: boolean; longestFirst: boolean }
  | { kind: 'match'; text: string; overLines: boolean }
  | { kind: 'sequence' | 'alternatives'; parts: Element[] }
  | { kind: 'capture'; inner: Element; cell: Cell };

/** Without a limit, `p := p + p` in a loop would take all memory between two looks at it. */
const LARGEST_PATTERN = 20_000;

export class Pattern {
  readonly type = 'PATTERN';
  deleted = false;
  private knownSignature: string | undefined = undefined;

  /** `size` counts the strings, keywords, built-ins and captures that it is made of. */
  constructor(
    readonly element: Element,
    readonly size = 1,
  ) {
    if (size > LARGEST_PATTERN) throw new Signal(TPU.EXPCOMPLEX, null);
  }

  /** The same for patterns that match alike and assign to the same variables. */
  get signature(): string {
    this.knownSignature ??= signatureOf(this.element);
    return this.knownSignature;
  }
}

const cellNumbers = new WeakMap<Cell, number>();
let cellsSeen = 0;

function signatureOf(element: Element): string {
  switch (element.kind) {
    case 'literal':
      return `"${element.text.length} ${element.text}`;
    case 'sequence':
    case 'alternatives':
      return `(${element.parts.map(signatureOf).join(element.kind === 'sequence' ? '+' : '|')})`;
    case 'capture':
      if (!cellNumbers.has(element.cell)) cellNumbers.set(element.cell, ++cellsSeen);
      return `(${signatureOf(element.inner)}@${cellNumbers.get(element.cell)})`;
    case 'any':
      return `any${+element.negated}${+element.overLines}${element.count}"${element.set.length} ${element.set}`;
    case 'span':
      return `span${+element.negated}${+element.overLines}${+element.reachesBack}"${element.set.length} ${element.set}`;
    case 'run':
      return `run${+element.negated}${+element.longestFirst}"${element.set.length} ${element.set}`;
    case 'match':
      return `match${+element.overLines}"${element.text.length} ${element.text}`;
    default:
      return element.kind;
  }
}

/** Undefined for a value that cannot be part of a pattern. */
export function elementOf(value: Value): Element | undefined {
  if (typeof value === 'string') return { kind: 'literal', text: value };
  if (value instanceof Pattern) return value.element;
  const kind = value instanceof Keyword && ANCHORS.find((name) => name === value.name);
  return kind ? { kind } : undefined;
}

function sizeOf(value: Value): number {
  return value instanceof Pattern ? value.size : 1;
}

function partsOf(kind: 'sequence' | 'alternatives', element: Element): Element[] {
  return element.kind === kind ? element.parts : [element];
}

export function isAnchored(element: Element): boolean {
  if (element.kind === 'sequence') return isAnchored(element.parts[0] as Element);
  if (element.kind === 'alternatives') return element.parts.every(isAnchored);
  return element.kind === 'capture' ? isAnchored(element.inner) : element.kind === 'ANCHOR';
}

/** The operator is `+`, `&`, `|`, or `& ` for a link to a variable, whose pattern may start anywhere further on. */
export function combinePatterns(operator: string, leftValue: Value, rightValue: Value): Pattern | undefined {
  const left = elementOf(leftValue);
  const right = elementOf(rightValue);
  if (!left || !right || !['+', '&', '& ', '|'].includes(operator)) return undefined;
  const kind = operator === '|' ? 'alternatives' : 'sequence';
  const floats = operator === '& ' && rightValue instanceof Pattern && !isAnchored(right);
  const gap: Element[] = floats ? [{ kind: 'UNANCHOR' }] : [];
  return new Pattern(
    { kind, parts: [...partsOf(kind, left), ...gap, ...partsOf(kind, right)] },
    sizeOf(leftValue) + sizeOf(rightValue),
  );
}

export function capture(value: Value, cell: Cell): Pattern {
  const inner = elementOf(value);
  if (!inner) throw new Signal(TPU.BINARYOPER.with(typeOf(value), '@', typeOf(cell.value)), null);
  if (cell instanceof Global) cell.kind = 'variable';
  return new Pattern({ kind: 'capture', inner, cell }, sizeOf(value) + 1);
}
