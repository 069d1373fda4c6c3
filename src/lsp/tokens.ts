/** Semantic tokens: the colours that only a parse can give, such as whether a first word is a verb or a symbol. */
import { type SemanticTokens, SemanticTokensBuilder, type SemanticTokensLegend } from 'vscode-languageserver';
import { type Kind, occurrencesIn } from './occurrences.ts';
import type { Source } from './source.ts';

const TYPES: Record<Kind, string> = {
  verb: 'keyword',
  qualifier: 'property',
  keyword: 'enumMember',
  symbol: 'variable',
  lexical: 'function',
  label: 'label',
  subroutine: 'method',
  procedure: 'namespace',
  definition: 'type',
};

export const LEGEND: SemanticTokensLegend = { tokenTypes: Object.values(TYPES), tokenModifiers: ['definition'] };

export function tokensOf(source: Source): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  let reached = { line: 0, character: 0 };
  for (const { kind, range, defines } of occurrencesIn(source)) {
    const { start, end } = source.editorRange(range);
    // The protocol's tokens neither overlap nor span lines.
    const overlaps = start.line < reached.line || (start.line === reached.line && start.character < reached.character);
    if (overlaps || start.line !== end.line || end.character <= start.character) continue;
    const type = LEGEND.tokenTypes.indexOf(TYPES[kind]);
    builder.push(start.line, start.character, end.character - start.character, type, defines ? 1 : 0);
    reached = end;
  }
  return builder.build();
}
