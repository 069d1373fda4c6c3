/** FILL. It only joins and splits lines, so markers stay with their characters, and blanks inside a line stay too. */
import type { EditBuffer } from './edit-buffer.ts';
import type { Stretch } from './markers.ts';

interface Margins {
  /** A line may be broken after any of these. A blank at the break is dropped. */
  separators: string;
  left: number;
  right: number;
  /** The first line of each paragraph starts this far from the left margin. */
  indent: number;
}

const BLANK_LINE = /^[ \t\f]*$/;

export function fill({ buffer, from, to }: Stretch, layout: Margins): void {
  const { text } = buffer;
  const lastLine = to.offset === 0 && to.line > from.line ? to.line - 1 : to.line;
  buffer.checkModifiable(from.line, lastLine);
  const beyond = text.mark(Math.min(lastLine + 1, text.lineCount), 0);
  const isText = (line: number): boolean => line < beyond.line && !BLANK_LINE.test(text.line(line));
  let startsParagraph = true;
  for (let line = from.line; line < beyond.line; line++) {
    if (!isText(line)) {
      startsParagraph = true;
      continue;
    }
    const leftMargin = layout.left + (startsParagraph ? layout.indent : 0);
    if (leftMargin !== buffer.record(line).leftMargin) buffer.setRecord(line, { leftMargin });
    startsParagraph = false;
    while (!split(buffer, line, layout) && isText(line + 1)) join(buffer, line);
  }
}

function join(buffer: EditBuffer, line: number): void {
  const kept = buffer.text.line(line).search(/(?<![ \t])[ \t]*$/);
  const skipped = buffer.text.line(line + 1).search(/[^ \t]/);
  buffer.replace({ line, offset: kept }, { line: line + 1, offset: skipped }, [' ']);
}

/** Breaks a line that passes the right margin, at the last place that fits or else the first there is. */
function split(buffer: EditBuffer, line: number, { separators, right }: Margins): boolean {
  const text = buffer.text.line(line);
  const fitting = buffer.offsetAt(line, right);
  if (BLANK_LINE.test(text.slice(fitting))) return false;
  const firstWord = text.search(/[^ \t]/);
  const isBreak = (offset: number): boolean => separators.includes(text.charAt(offset));
  const isBlank = (offset: number): boolean => text[offset] === ' ' || text[offset] === '\t';
  let at = isBlank(fitting) ? fitting : fitting - 1;
  while (at > firstWord && !isBreak(at)) at--;
  if (at <= firstWord) for (at = Math.max(fitting, firstWord); at < text.length && !isBreak(at); ) at++;
  let next = at + 1;
  while (isBlank(next)) next++;
  if (next >= text.length) return false;
  buffer.replace({ line, offset: isBlank(at) ? at : at + 1 }, { line, offset: next }, ['', '']);
  return true;
}
