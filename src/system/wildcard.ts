/**
 * Whether the whole candidate matches a pattern in which `*` is any run and `%` any one character. A caret makes the
 * next character ordinary if `escapes` is set.
 */
export function matchesWildcard(candidate: string, pattern: string, escapes = false): boolean {
  let at = 0;
  let patternAt = 0;
  let afterStar = -1;
  let starEnd = 0;
  let stepsToSpare = 4 * (candidate.length + pattern.length) + 1000;
  while (at < candidate.length) {
    const escaped = escapes && pattern[patternAt] === '^';
    const wanted = pattern[escaped ? patternAt + 1 : patternAt];
    if (wanted === '*' && !escaped) {
      afterStar = ++patternAt;
      starEnd = at;
    } else if (wanted === candidate[at] || (wanted === '%' && !escaped)) {
      patternAt += escaped ? 2 : 1;
      at++;
    } else if (afterStar < 0) {
      return false;
    } else {
      // Going back is quickest for everyday patterns, but its worst case is the product of the lengths.
      stepsToSpare -= at - starEnd;
      if (stepsToSpare < 0) return matchesPieces(candidate, piecesOf(pattern, escapes));
      patternAt = afterStar;
      at = ++starEnd;
    }
  }
  while (pattern[patternAt] === '*') patternAt++;
  return patternAt === pattern.length;
}

/** Character codes, with ANY for `%`. */
type Piece = number[];
const ANY = -1;

/** What lies between the stars. */
function piecesOf(pattern: string, escapes: boolean): Piece[] {
  let piece: Piece = [];
  const pieces = [piece];
  for (let at = 0; at < pattern.length; at++) {
    if (pattern[at] === '*') {
      piece = [];
      pieces.push(piece);
    } else if (pattern[at] === '%') piece.push(ANY);
    else piece.push(pattern.charCodeAt(escapes && pattern[at] === '^' ? ++at : at));
  }
  return pieces;
}

/** There are two pieces at least. The outer ones have their places, and each other is best taken where it first fits. */
function matchesPieces(candidate: string, pieces: Piece[]): boolean {
  const first = pieces[0] as Piece;
  const last = pieces.at(-1) as Piece;
  const limit = candidate.length - last.length;
  const fitsAt = (piece: Piece, start: number): boolean =>
    piece.every((code, at) => code === ANY || code === candidate.charCodeAt(start + at));
  if (limit < first.length || !fitsAt(first, 0) || !fitsAt(last, limit)) return false;
  let at = first.length;
  for (const piece of pieces.slice(1, -1)) {
    if (piece.length > 0) at = (piece.includes(ANY) ? endOfMasked : endOfPlain)(candidate, at, piece);
    if (at > limit) return false;
  }
  return true;
}

/** Where the piece's first match from `start` ends, by Knuth, Morris and Pratt's method. */
function endOfPlain(text: string, start: number, piece: Piece): number {
  const borders = new Int32Array(piece.length + 1);
  const extend = (matched: number, code: number | undefined): number => {
    while (matched > 0 && piece[matched] !== code) matched = borders[matched] as number;
    return piece[matched] === code ? matched + 1 : 0;
  };
  for (let at = 1; at < piece.length; at++) borders[at + 1] = extend(borders[at] as number, piece[at]);
  for (let at = start, matched = 0; at < text.length; at++) {
    matched = extend(matched, text.charCodeAt(at));
    if (matched === piece.length) return at + 1;
  }
  return Infinity;
}

/** The same for a piece with `%`, by the shift-and method: bit n of the state says that n + 1 characters have matched. */
function endOfMasked(text: string, start: number, piece: Piece): number {
  const maskOf = (code: number): bigint =>
    BigInt(
      `0b${piece
        .map((each) => (each === ANY || each === code ? 1 : 0))
        .reverse()
        .join('')}`,
    );
  const masks: bigint[] = [];
  const whole = 1n << BigInt(piece.length - 1);
  for (let at = start, state = 0n; at < text.length; at++) {
    const code = text.charCodeAt(at);
    masks[code] ??= maskOf(code);
    state = ((state << 1n) | 1n) & masks[code];
    if (state >= whole) return at + 1;
  }
  return Infinity;
}

export function hasWildcard(text: string): boolean {
  return /[*%]/.test(text);
}
