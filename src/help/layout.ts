/** How HELP lays topics out. Each level is indented two columns more than the one above. */
import { upcase } from '../system/bytes.ts';
import { isInText, pathOf, type Topic } from './topics.ts';

const COLUMN = 11;

function indented(level: number, line: string): string {
  return /^[ \t]*$/.test(line) ? '' : '  '.repeat(level) + line;
}

function headings(topic: Topic): string[] {
  return pathOf(topic).flatMap(({ key }, level) => ['', indented(level, key)]);
}

export function topicLines(topic: Topic): string[] {
  const level = pathOf(topic).length;
  if (isInText(topic)) return [...headings(topic), ...topic.text.map((line) => indented(level - 1, line)), ''];
  const text = [...topic.text, ...topic.qualifiers.flatMap(({ line = '', text }) => [line, ...text])];
  return [...headings(topic), '', ...text.map((line) => indented(level, line)), ''];
}

/** Nothing if there are no subtopics. Qualifiers from the text and numbered keys never share a line. */
export function subtopicLines(topic: Topic, width: number, title = 'Additional information available:'): string[] {
  const level = Math.max(pathOf(topic).length, 1);
  const rows: string[] = [];
  for (const [index, child] of topic.children.entries()) {
    const previous = topic.children[index - 1];
    const row = rows.at(-1) ?? '';
    const start = (Math.floor(row.length / COLUMN) + 1) * COLUMN;
    const fits =
      previous &&
      isInText(previous) === isInText(child) &&
      2 * level + start + Math.max(child.key.length, COLUMN - 1) < width;
    if (fits) rows[rows.length - 1] = row.padEnd(start) + child.key;
    else rows.push(child.key);
  }
  return rows.length === 0 ? [] : ['', title, '', ...rows, ''].map((line) => indented(level, line));
}

/** `found` is as far as the words led, and `asked` has them all, from level 1 on. */
export function sorryLines(found: Topic, asked: readonly string[]): string[] {
  const apology = `Sorry, no documentation on ${upcase(asked.join(' '))}`;
  if (isInText(found)) return ['', found.key, indented(1, apology), ''];
  return [...headings(found), indented(Math.max(pathOf(found).length, 1), apology), ''];
}

export function libraryLines(names: readonly string[]): string[] {
  const title = 'Additional help libraries available (type @name for topics):';
  return names.length === 0 ? [] : [title, '', names.join('  '), ''].map((line) => indented(1, line));
}
