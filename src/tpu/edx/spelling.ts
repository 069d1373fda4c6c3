/** EDX's spelling checker, on the host's word list and the user's own. */

import { EDX } from '../../generated/messages/edx.ts';
import { LIB } from '../../generated/messages/lib.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import { openAtEnd } from '../../rms/open.ts';
import { readAllRecords } from '../../system/streams.ts';
import { decodeText, encodeText } from '../../text/characters.ts';
import { END_OF_FILE, FAILURE, type Reply, type Report, type Requests, SUCCESS } from './reply.ts';

const REQUEST = {
  PREVIOUS_PAGE: 0x60001,
  PAGE_OF_WORD: 0x60002,
  NEXT_PAGE: 0x60003,
  CHECK_LINE: 0x60004,
  GUESS: 0x60005,
  ACCEPT: 0x60006,
  ADD_TO_PERSONAL: 0x60007,
  COMMON_WORDS: 0x60008,
  SAVE_CORRECTION: 0x60009,
};

const WORD_LIST = 'EDX$WORD_LIST';
const HOST_WORD_LIST = '/usr/share/dict/words';
const PERSONAL = 'EDXPERSDIC';
const WORD = /\p{L}+(?:'\p{L}+)*/gu;
const VOWELS = 'aeiou';
const CONSONANTS = 'bcdfghjklmnpqrstvwxyz';
const COLUMN_WIDTH = 20;
/** A page of no width is one word, in a field of this size. */
const WORD_FIELD = 32;
const LONGEST_WORD = 64;
const LARGEST_PAGE = 65_000;

/** In the order of their likelihood: letters swapped, a wrong vowel, a letter too many, one too few, a wrong consonant. */
function variants(word: string): string[] {
  const places = Array.from({ length: word.length + 1 }, (_, at) => at);
  const edits = (letters: string, replaced: number): string[] =>
    places.flatMap((at) => [...letters].map((letter) => word.slice(0, at) + letter + word.slice(at + replaced)));
  const swaps = places.map((at) => word.slice(0, at) + word.charAt(at + 1) + word.charAt(at) + word.slice(at + 2));
  const shorter = places.map((at) => word.slice(0, at) + word.slice(at + 1));
  return [
    ...new Set([
      ...swaps,
      ...edits(VOWELS, 1),
      ...shorter,
      ...edits(`${VOWELS}${CONSONANTS}'`, 0),
      ...edits(CONSONANTS, 1),
    ]),
  ];
}

class Speller {
  readonly corrections = new Map<string, string>();
  /** The word that was last found misspelt. */
  private suspect = '';
  private guesses: string[] | undefined;
  private sorted: string[] | undefined;
  private pageStart = 0;
  private pageEnd = 0;

  constructor(readonly words: Set<string>) {}

  check(line: string): Reply {
    for (const { 0: found, index } of line.matchAll(WORD)) {
      const word = found.replace(/'s$/i, '');
      const lower = word.toLowerCase();
      if (this.words.has(lower)) continue;
      [this.suspect, this.guesses] = [lower, undefined];
      const place = [[...line.slice(0, index)].length, [...word].length].map((number) => `${number}`.padStart(5));
      return [LIB.NOTFOU.status, [...place, this.corrections.get(lower) ?? []].flat().join(' ')];
    }
    return LIB.NORMAL.status;
  }

  guess(): Reply {
    this.guesses ??=
      this.suspect.length > LONGEST_WORD ? [] : variants(this.suspect).filter((word) => this.words.has(word));
    const word = this.guesses.shift();
    return word === undefined ? END_OF_FILE : [LIB.NORMAL.status, word];
  }

  /** Without a word, the suspect is meant. */
  accept(given: string): string {
    const word = given.trim().toLowerCase() || this.suspect;
    if (word === '') throw EDX.SEQUENCE;
    this.words.add(word);
    return word;
  }

  /** The request has the rows and the columns in eight hexadecimal digits each, and then any word to put in the middle. */
  browse(request: string, step: -1 | 0 | 1): Reply {
    const [rows = 0, width = 0] = [0, 8].map((at) => Number.parseInt(request.slice(at, at + 8), 16));
    if (!(rows > 0 && width >= 0 && rows * width <= LARGEST_PAGE)) throw LIB.INVARG;
    this.sorted ??= [...this.words].filter((word) => !word.endsWith("'s")).sort();
    const { sorted } = this;
    const columns = Math.max(1, Math.floor(width / COLUMN_WIDTH));
    const wanted = request.slice(16).trim().toLowerCase();
    const nearest = (): number => sorted.findLastIndex((word) => word < wanted) + 1;
    const size = rows * columns;
    const onward = step > 0 ? this.pageEnd : this.pageStart - size;
    const start = step === 0 ? nearest() - rows * Math.floor(columns / 2) : onward;
    this.pageStart = Math.max(0, Math.min(start, sorted.length - (width === 0 ? 0 : size)));
    this.pageEnd = this.pageStart + size;
    if (width === 0) return [SUCCESS, (sorted[this.pageStart] ?? '').padEnd(WORD_FIELD)];
    const lines = Array.from({ length: rows }, (_, row) => {
      const cells = Array.from({ length: columns }, (_, column) => sorted[this.pageStart + column * rows + row] ?? '');
      return cells.map((word) => `${word} `.padEnd(COLUMN_WIDTH)).join('');
    });
    return [SUCCESS, lines.map((line) => line.padEnd(width).slice(0, width)).join('')];
  }
}

export function spellingRequests({ files, logicals, streams }: Process, report: Report): Requests {
  const personal = () => files.parse(PERSONAL, { default: 'SYS$LOGIN:.DAT' });
  const load = async (): Promise<Speller> => {
    const list = files.parse(logicals.translate(WORD_LIST) ? WORD_LIST : HOST_WORD_LIST);
    const words = new Set<string>();
    for (const name of personal().first() ? [list, personal()] : [list]) {
      const input = streams.openInput(name, name === list ? EDX.ERROPENDIC : EDX.ERROPEN);
      for (const record of await readAllRecords(input).finally(() => input.close()))
        words.add(decodeText(record).trim().toLowerCase());
    }
    words.delete('');
    return new Speller(words);
  };
  const addToPersonal = (word: string): Reply => {
    const name = personal();
    const writer = explainFailure(EDX.ERROPEN, name, () => {
      const entry = name.first();
      return entry ? openAtEnd(entry) : streams.openOutput(name, EDX.ERROPEN);
    });
    writer.put(encodeText(word));
    writer.close();
    report(EDX.WORDADD.with(word, `${name.find()}`));
    return SUCCESS;
  };
  let speller: Speller | undefined;
  const request = (answer: (speller: Speller, text: string) => Reply) => async (text: string) => {
    speller ??= await load();
    return answer(speller, text);
  };
  return {
    [REQUEST.PREVIOUS_PAGE]: request((own, text) => own.browse(text, -1)),
    [REQUEST.PAGE_OF_WORD]: request((own, text) => own.browse(text, 0)),
    [REQUEST.NEXT_PAGE]: request((own, text) => own.browse(text, 1)),
    [REQUEST.CHECK_LINE]: request((own, line) => own.check(line)),
    [REQUEST.GUESS]: request((own) => own.guess()),
    [REQUEST.ACCEPT]: request((own, word) => (own.accept(word) ? SUCCESS : FAILURE)),
    [REQUEST.ADD_TO_PERSONAL]: request((own, word) => addToPersonal(own.accept(word))),
    // EDX keeps these apart to find them sooner. Here every word is found at once, so the list is empty.
    [REQUEST.COMMON_WORDS]: () => SUCCESS,
    [REQUEST.SAVE_CORRECTION]: request((own, pair) => {
      const [wrong, right] = pair.trim().toLowerCase().split(/\s+/);
      if (wrong && right) own.corrections.set(wrong, right);
      return wrong && right ? SUCCESS : FAILURE;
    }),
  };
}
