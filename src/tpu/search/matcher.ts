/**
 * Matches a pattern at one place. Each element becomes a function that tries itself and then all that follows it, so
 * backtracking is just returning false. Alternatives and UNANCHOR backtrack; SPAN and SCAN take all they can, as in DECTPU.
 */
import type { TextBuffer } from '../../text/buffer.ts';
import type { Position } from '../../text/mark.ts';
import type { Cell } from '../values.ts';
import type { Element } from './patterns.ts';

/** One search: where it may look, and what the match that succeeded found. */
export class Attempt {
  endLine = 0;
  endOffset = 0;
  readonly captures: { cell: Cell; from: Position; to: Position }[] = [];
  /** For what follows each UNANCHOR, the place from which it is known not to match. */
  hopeless: Map<Step, Position> | undefined = undefined;
  /** How many sets of alternatives have been tried since the match last started afresh. */
  forks = 0;
  /** For each set of alternatives, the places where it has failed, once `forks` has passed FORKS_WITHOUT_MEMORY. */
  deadEnds: Map<Step[], Set<string>> | undefined = undefined;

  constructor(
    readonly text: TextBuffer<unknown>,
    readonly lastLine: number,
    readonly lastOffset: number,
  ) {}

  /** As much of a line as is being searched. */
  line(line: number): string {
    const text = this.text.line(line);
    return line === this.lastLine ? text.slice(0, this.lastOffset) : text;
  }
}

export type Step = (attempt: Attempt, line: number, offset: number) => boolean;

const FORKS_WITHOUT_MEMORY = 100;

const DONE: Step = (attempt, line, offset) => {
  attempt.endLine = line;
  attempt.endOffset = offset;
  return true;
};

export function quote(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

/** A regular expression for one character of a set. */
export function characterClass(set: string, negated: boolean): string {
  return `[${negated ? '^' : ''}${set.replace(/[\\^\]-]/g, '\\$&')}]`;
}

export function compilePattern(element: Element, exact: boolean): Step {
  const step = compileElement(element, exact, DONE);
  return (attempt, line, offset) => {
    attempt.forks = 0;
    attempt.deadEnds = undefined;
    return step(attempt, line, offset);
  };
}

function compileElement(element: Element, exact: boolean, next: Step): Step {
  const sticky = (source: string): RegExp => new RegExp(source, exact ? 'suy' : 'suyi');
  switch (element.kind) {
    case 'literal':
      if (!exact) return inLine(sticky(quote(element.text)), next);
      return (attempt, line, offset) =>
        attempt.line(line).startsWith(element.text, offset) && next(attempt, line, offset + element.text.length);
    case 'any': {
      const one = characterClass(element.set, element.negated);
      return element.overLines
        ? anyOverLines(sticky(one), element.count, next)
        : inLine(sticky(`${one}{${element.count}}`), next);
    }
    case 'span': {
      const one = characterClass(element.set, element.negated);
      return element.overLines ? spanOverLines(sticky(`${one}*`), next) : inLine(sticky(`${one}+`), next);
    }
    case 'run':
      return backtrackingRun(sticky(`${characterClass(element.set, element.negated)}*`), element.longestFirst, next);
    case 'match':
      return through(new RegExp(quote(element.text), exact ? 'gu' : 'gui'), element.overLines, next);
    case 'sequence':
      return element.parts.reduceRight((rest, part) => compileElement(part, exact, rest), next);
    case 'alternatives':
      return firstMatching(element.parts.map((part) => compileElement(part, exact, next)));
    case 'capture':
      return capturing(element, exact, next);
    case 'UNANCHOR':
      return anywhere(next);
    case 'PAGE_BREAK':
      return inLine(sticky('\f'), next);
    case 'REMAIN':
      return (attempt, line) => line < attempt.text.lineCount && next(attempt, line, attempt.line(line).length);
    case 'LINE_END':
      return (attempt, line, offset) =>
        line < attempt.lastLine && offset === attempt.text.line(line).length && next(attempt, line + 1, 0);
    case 'LINE_BEGIN':
      return (attempt, line, offset) => offset === 0 && line < attempt.text.lineCount && next(attempt, line, 0);
    case 'BUFFER_BEGIN':
      return (attempt, line, offset) => line === 0 && offset === 0 && next(attempt, 0, 0);
    case 'BUFFER_END':
      return (attempt, line) => line === attempt.text.lineCount && next(attempt, line, 0);
    case 'ANCHOR':
      return next;
  }
}

/** The offset after what the expression matches, or -1. */
function reach(expression: RegExp, text: string, offset: number): number {
  expression.lastIndex = offset;
  return expression.test(text) ? expression.lastIndex : -1;
}

function inLine(expression: RegExp, next: Step): Step {
  return (attempt, line, offset) => {
    const end = reach(expression, attempt.line(line), offset);
    return end >= 0 && next(attempt, line, end);
  };
}

/** A row of alternatives such as `("a" | "aa") + ("a" | "aa")...` comes to one place in exponentially many ways. */
function firstMatching(steps: Step[]): Step {
  return (attempt, line, offset) => {
    if (++attempt.forks > FORKS_WITHOUT_MEMORY) {
      attempt.deadEnds ??= new Map();
      const tried = attempt.deadEnds.get(steps) ?? new Set();
      // A place that is reached again has failed, since a success ends the match.
      if (tried.has(`${line} ${offset}`)) return false;
      attempt.deadEnds.set(steps, tried.add(`${line} ${offset}`));
    }
    return steps.some((step) => step(attempt, line, offset));
  };
}

function anyOverLines(one: RegExp, count: number, next: Step): Step {
  return (attempt, startLine, startOffset) => {
    let line = startLine;
    let offset = startOffset;
    for (let left = count; left > 0 && offset >= 0; left--) {
      for (; offset === attempt.line(line).length && line < attempt.lastLine; line++) offset = 0;
      offset = reach(one, attempt.line(line), offset);
    }
    return offset >= 0 && next(attempt, line, offset);
  };
}

function spanOverLines(run: RegExp, next: Step): Step {
  return (attempt, startLine, startOffset) => {
    let line = startLine;
    let offset = reach(run, attempt.line(line), startOffset);
    let matched = offset > startOffset;
    while (offset === attempt.line(line).length && line < attempt.lastLine) {
      offset = reach(run, attempt.line(++line), 0);
      matched ||= offset > 0;
    }
    return matched && next(attempt, line, offset);
  };
}

function backtrackingRun(run: RegExp, longestFirst: boolean, next: Step): Step {
  // Remembering where the rest has failed keeps several runs in one pattern from multiplying their work.
  let failed = { attempt: undefined as Attempt | undefined, line: 0, from: 0, to: 0 };
  return (attempt, line, offset) => {
    if (failed.attempt === attempt && failed.line === line && offset >= failed.from && offset <= failed.to)
      return false;
    const end = reach(run, attempt.line(line), offset);
    for (let taken = 0; taken <= end - offset; taken++) {
      if (next(attempt, line, longestFirst ? end - taken : offset + taken)) return true;
    }
    failed = { attempt, line, from: offset, to: end };
    return false;
  };
}

function through(expression: RegExp, overLines: boolean, next: Step): Step {
  return (attempt, startLine, offset) => {
    let line = startLine;
    let end = reach(expression, attempt.line(line), offset);
    while (end < 0 && overLines && line < attempt.lastLine) end = reach(expression, attempt.line(++line), 0);
    return end >= 0 && next(attempt, line, end);
  };
}

function capturing({ inner, cell }: Extract<Element, { kind: 'capture' }>, exact: boolean, next: Step): Step {
  let from: Position = { line: 0, offset: 0 };
  const step = compileElement(inner, exact, (attempt, line, offset) => {
    const found = { cell, from, to: { line, offset } };
    return next(attempt, line, offset) && attempt.captures.unshift(found) > 0;
  });
  return (attempt, line, offset) => {
    from = { line, offset };
    return step(attempt, line, offset);
  };
}

function anywhere(next: Step): Step {
  return (attempt, startLine, startOffset) => {
    const known = attempt.hopeless?.get(next);
    for (let line = startLine; line <= (known?.line ?? attempt.lastLine); line++) {
      const last = line === known?.line ? known.offset - 1 : attempt.line(line).length;
      for (let offset = line === startLine ? startOffset : 0; offset <= last; offset++) {
        if (next(attempt, line, offset)) return true;
      }
    }
    const isEarlier = !known || startLine < known.line || (startLine === known.line && startOffset < known.offset);
    attempt.hopeless ??= new Map();
    if (isEarlier) attempt.hopeless.set(next, { line: startLine, offset: startOffset });
    return false;
  };
}
