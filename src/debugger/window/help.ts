/** The Help menu: the debugger's topics, with each of its messages under Messages. */
import { DEBUG } from '../../generated/messages/debug.ts';
import { shippedHelp } from '../../help/libraries.ts';
import { entryLines, MessageHelp } from '../../help/messages.ts';
import type { Topic } from '../../help/topics.ts';
import type { HelpPage } from '../../windows/protocol/debugger.ts';

function textOf({ text, qualifiers }: Topic): string {
  return [...text, ...qualifiers.flatMap(({ line = '', text }) => [line, ...text])].join('\n');
}

export function helpPage(path: string[]): HelpPage {
  const [first, ident] = path;
  const message = first === 'Messages' && Object.values(DEBUG).find((each) => each.ident === ident);
  if (message) return { text: entryLines(new MessageHelp().explain(message), false).join('\n'), subtopics: [] };
  let topic = shippedHelp('procedures/syshlp/dbg$help.hlp');
  for (const key of path) topic = topic.children.find((child) => child.key === key) ?? topic;
  const subtopics =
    first === 'Messages'
      ? [...new Set(Object.values(DEBUG).map((each) => each.ident))].sort()
      : topic.children.filter((child) => !topic.qualifiers.includes(child)).map(({ key }) => key);
  return { text: textOf(topic), subtopics };
}
