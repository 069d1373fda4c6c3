/** How HELP lays topics out. Each level is indented two columns more than the one above. */
import { upcase } from '../system/bytes.ts';
import { isQualifier, pathOf, type Topic } from './topics.ts';

const COLUMN = 11;

function indented(level: number, line: string): string {
  return line === '' ? '' : '  '.repeat(level) + line;
}

function headings(topic: Topic): string[] {
  return pathOf(topic).flatMap(({ key }, level) => ['', indented(level, key)]);
}

function withoutBlankEnds(text: readonly string[], keepsStart: boolean): string[] {
  const isText = (line: string): boolean => /[^ \t]/.test(line);
  return text.slice(keepsStart ? 0 : Math.max(0, text.findIndex(isText)), text.findLastIndex(isText) + 1);
}

/** The qualifiers that follow a topic are part of its text. */
function qualifiersAfter(topic: Topic): Topic[] {
  if (!/^\w*qualifiers?$/i.test(topic.key)) return [];
  const later = topic.parent?.children.slice(topic.parent.children.indexOf(topic) + 1) ?? [];
  const end = later.findIndex((sibling) => !isQualifier(sibling));
  return later.slice(0, end < 0 ? undefined : end);
}

export function topicLines(topic: Topic): string[] {
  const level = pathOf(topic).length;
  if (isQualifier(topic)) {
    return [...headings(topic), ...withoutBlankEnds(topic.text, true).map((line) => indented(level - 1, line)), ''];
  }
  const qualifiers = qualifiersAfter(topic).flatMap(({ key, text }) => [key, ...text]);
  const text = withoutBlankEnds(
    [...(qualifiers.length > 0 ? topic.text : withoutBlankEnds(topic.text, false)), ...qualifiers],
    false,
  );
  return [...headings(topic), '', ...text.map((line) => indented(level, line)), ''];
}

/** Nothing if there are no subtopics. Qualifiers and other keys never share a line. */
export function subtopicLines(topic: Topic, width: number, title = 'Additional information available:'): string[] {
  const level = Math.max(pathOf(topic).length, 1);
  const rows: string[] = [];
  for (const [index, child] of topic.children.entries()) {
    const previous = topic.children[index - 1];
    const row = rows.at(-1) ?? '';
    const start = (Math.floor(row.length / COLUMN) + 1) * COLUMN;
    const fits =
      previous &&
      isQualifier(previous) === isQualifier(child) &&
      2 * level + start + Math.max(child.key.length, COLUMN - 1) < width;
    if (fits) rows[rows.length - 1] = row.padEnd(start) + child.key;
    else rows.push(child.key);
  }
  return rows.length === 0 ? [] : ['', title, '', ...rows, ''].map((line) => indented(level, line));
}

/** `found` is as far as the words led. */
export function sorryLines(found: Topic, words: readonly string[]): string[] {
  const asked = upcase([...pathOf(found).map(({ key }) => key), ...words].join(' '));
  return [...headings(found), `  Sorry, no documentation on ${asked}`, ''];
}
