import { TPU } from '../../generated/messages/tpu.ts';
import { type Range, textOf } from '../buffer/markers.ts';
import { K, type Keyword } from '../keywords.ts';
import {
  type Builtin,
  type Builtins,
  between,
  builtin,
  DIRECTION,
  ON_OFF,
  oneOf,
  optional,
  STRETCH,
  TEXT,
} from '../language/builtin.ts';
import { elementOf, Pattern } from '../search/patterns.ts';
import { Searcher } from '../search/search.ts';

const COUNT = between(0, 65_535);
const PURE = { pure: true };
const MOST_KEPT = 64;

function any(negated: boolean, overLines: boolean): Builtin {
  return builtin(
    [TEXT, optional(COUNT)],
    (_, set, count = 1) => new Pattern({ kind: 'any', set: textOf(set), negated, count, overLines }),
    PURE,
  );
}

function span(negated: boolean, overLines: boolean): Builtin {
  return builtin(
    [TEXT, optional(DIRECTION)],
    (_, set, direction) =>
      new Pattern({ kind: 'span', set: textOf(set), negated, overLines, reachesBack: direction === 'REVERSE' }),
    PURE,
  );
}

function match(overLines: boolean): Builtin {
  return builtin([TEXT], (_, text) => new Pattern({ kind: 'match', text: textOf(text), overLines }), PURE);
}

/** The latest searchers: for strings and for the rest, each ignoring case or exact. */
const searchers = Array.from({ length: 4 }, () => new Map<string, Searcher>());

/** A loop often makes its pattern afresh each round, so patterns are told apart by their signatures. */
function searcherFor(wanted: string | Pattern | Keyword, exact: boolean): Searcher {
  const kept = searchers[(typeof wanted === 'string' ? 0 : 2) + Number(exact)] as Map<string, Searcher>;
  const key = typeof wanted === 'string' ? wanted : wanted instanceof Pattern ? wanted.signature : wanted.name;
  let searcher = kept.get(key);
  if (!searcher) {
    const element = elementOf(wanted);
    if (!element) throw TPU.BADKEY.with(key);
    searcher = new Searcher(element, exact);
    if (kept.size >= MOST_KEPT) kept.clear();
    kept.set(key, searcher);
  }
  return searcher;
}

function search(missing: () => 0): Builtin {
  return builtin(
    [oneOf('STRING', 'PATTERN', 'KEYWORD'), DIRECTION, optional(oneOf('KEYWORD', 'INTEGER')), optional(STRETCH)],
    (tpu, wanted, direction, exactness = K.NO_EXACT, area): Range | 0 => {
      if (typeof exactness !== 'number' && exactness !== K.EXACT && exactness !== K.NO_EXACT)
        throw TPU.BADKEY.with(exactness.name);
      // As an integer, it says which differences matter: bit 0 is case.
      const searcher = searcherFor(
        wanted,
        typeof exactness === 'number' ? (exactness & 1) === 1 : exactness === K.EXACT,
      );
      const forward = direction === 'FORWARD';
      if (!area) return searcher.find(tpu.buffer, tpu.buffer.point, forward) ?? missing();
      const last = area.type === 'RANGE' && !forward ? area.last : area.to;
      return searcher.find(area, forward ? area.from : last, forward) ?? missing();
    },
  );
}

export const PATTERN_BUILTINS: Builtins = {
  ANY: any(false, false),
  ANYL: any(false, true),
  NOTANY: any(true, false),
  NOTANYL: any(true, true),
  SPAN: span(false, false),
  SPANL: span(false, true),
  SCAN: span(true, false),
  SCANL: span(true, true),
  MATCH: match(false),
  MATCHL: match(true),
  ARB: builtin(
    [COUNT],
    (_, count) => new Pattern({ kind: 'any', set: '', negated: true, count, overLines: false }),
    PURE,
  ),
  // Not DECTPU's: the repetition that wildcards need.
  TPU$RUN: builtin(
    [TEXT, ON_OFF, ON_OFF],
    (_, set, negated, longestFirst) => new Pattern({ kind: 'run', set: textOf(set), negated, longestFirst }),
    PURE,
  ),
  SEARCH_QUIETLY: search(() => 0),
  SEARCH: search(() => {
    throw TPU.STRNOTFOUND;
  }),
};
