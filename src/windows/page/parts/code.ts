/** What the source view and the editor have in common. */
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { cpp } from '@codemirror/legacy-modes/mode/clike';
import { fortran } from '@codemirror/legacy-modes/mode/fortran';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, highlightActiveLine, highlightSpecialChars } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.meta], class: 'token-keyword' },
  { tag: tags.typeName, class: 'token-type' },
  { tag: tags.string, class: 'token-string' },
  { tag: [tags.number, tags.atom], class: 'token-number' },
  { tag: tags.comment, class: 'token-comment' },
]);

/** In fixed form a C or an asterisk in the first column begins a comment. */
const FIXED_FORM: typeof fortran = {
  ...fortran,
  token: (stream, state) => (stream.sol() && stream.match(/^[C*].*/i) ? 'comment' : fortran.token(stream, state)),
};

const LANGUAGES = [
  { types: /\.(c|h|cc|cpp|cxx|hpp|hxx)(;\d+)?$/i, language: StreamLanguage.define(cpp) },
  { types: /\.(f|for|ftn|f77)(;\d+)?$/i, language: StreamLanguage.define(FIXED_FORM) },
  { types: /\.f(90|95|03)(;\d+)?$/i, language: StreamLanguage.define(fortran) },
];

export function codeExtensions(spec: string, label: string): Extension {
  return [
    LANGUAGES.find(({ types }) => types.test(spec))?.language ?? [],
    syntaxHighlighting(COLOURS),
    highlightSpecialChars(),
    highlightActiveLine(),
    EditorState.tabSize.of(8),
    EditorState.lineSeparator.of('\n'),
    EditorView.contentAttributes.of({ 'aria-label': label }),
  ];
}

/** Puts the cursor on a line, which goes to the middle of the view unless it is well within it already. */
export function goToLine(view: EditorView, number: number): void {
  const { from } = view.state.doc.line(Math.max(1, Math.min(number, view.state.doc.lines)));
  const top = view.lineBlockAt(from).top - view.scrollDOM.scrollTop;
  const isInSight = top >= 0 && top < view.scrollDOM.clientHeight - 3 * view.defaultLineHeight;
  const effects = EditorView.scrollIntoView(from, { y: isInSight ? 'nearest' : 'center' });
  view.dispatch({ selection: { anchor: from }, effects });
}
