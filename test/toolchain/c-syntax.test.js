import fc from 'fast-check';
import t from 'tap';
import { SourceText } from '../../src/toolchain/c/source-text.ts';
import { lex } from '../../src/toolchain/c/syntax/lexer.ts';
import { translate } from '../../src/toolchain/c/translate/translate.ts';

const SEEDED = { seed: 7, numRuns: 400 };
const SETTINGS = { names: '', extern_model: '', extern_prefix: '', message: {}, member_alignment: '' };
const PIECES =
  `f(a, va_alist)|va_dcl|globalvalue A = 1,|B;|static |int |f()|{|}|;|(|)|(char *) p = |&1|va_count(n)|g(f(),|struct s {
|variant_union { int x; } u;|char c[];|globaldef {|"P"|_align(|/*|*/|"|'|\\|#pragma names save|#module M|\n|\n| `.split(
    '|',
  );
const source = fc.array(fc.constantFrom(...PIECES), { maxLength: 30 }).map((parts) => parts.join(''));
const linesIn = (text) => text.split('\n').length;

function holds(title, rule) {
  t.test(title, async (t) => t.doesNotThrow(() => fc.assert(fc.property(source, rule), SEEDED)));
}

holds('each token lies where it says', (text) =>
  lex(text).tokens.every((token) => token.text !== '' && text.startsWith(token.text, token.start)),
);

holds('a source keeps its lines for the preprocessor', (text) => {
  const { edits } = new SourceText(text, { isVaxC: true, hasVaxKeywords: true, hiddenMacros: new Set() });
  return linesIn(`${edits}`) === linesIn(text);
});

holds('a translated unit keeps its lines, and gets one more at its end', (raw) => {
  // The preprocessor has joined continued lines.
  const text = raw.replaceAll('\\', '');
  const request = { language: 'C', settings: SETTINGS, hidden: new Set(), isThorough: text.length % 2 === 0 };
  return linesIn(translate(text, request).text) === linesIn(text) + 2;
});
