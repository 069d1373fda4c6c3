/** Help source as a tree. A key line is a level and a name, or a qualifier in column one. */
import { trim, upcase } from '../system/bytes.ts';
import { hasWildcard, matchesWildcard } from '../system/wildcard.ts';

export interface Topic {
  readonly key: string;
  readonly parent: Topic | undefined;
  readonly text: string[];
  readonly children: Topic[];
}

export function isQualifier(topic: Topic): boolean {
  return topic.key.startsWith('/');
}

/** The topics from level 1 down to this one. */
export function pathOf(topic: Topic): Topic[] {
  return topic.parent ? [...pathOf(topic.parent), topic] : [];
}

/**
 * Returns the root, whose key is the library's `name`. A topic that comes again is added to, and its subtopics are then
 * sorted: that is how each option of SET gets into one list.
 */
export function parseTopics(source: Iterable<string>, name = ''): Topic {
  const root: Topic = { key: name, parent: undefined, text: [], children: [] };
  const merged = new Set([root]);
  const unnumbered = new Set<Topic>();
  const childrenByKey = new Map<Topic, Map<string, Topic>>();
  const open = [root];
  let qualifierLevel = 2;
  for (const record of source) {
    const [, digit, title] = /^(?:([1-9])[ \t]+([^ \t].*)|\/)/.exec(record) ?? [];
    const isKey = digit !== undefined || (record.startsWith('/') && open.length > 1);
    if (!isKey) {
      if (!record.startsWith('!')) open.at(-1)?.text.push(record);
      continue;
    }
    // A qualifier stands beside the numbered key before it, which is usually "Qualifiers".
    const level = Math.min(digit === undefined ? qualifierLevel : Number(digit), open.length);
    const isBelowQualifier = open.slice(0, level).some((topic) => unnumbered.has(topic));
    if (digit !== undefined && !isBelowQualifier) qualifierLevel = Math.max(level, 2);
    open.length = level;
    const parent = open[level - 1] as Topic;
    const key = title === undefined ? trim(record).replace(/[=[ \t].*/, '') : trim(title);
    const siblings = childrenByKey.get(parent) ?? new Map<string, Topic>();
    const known = siblings.get(upcase(key));
    const topic = known ?? { key, parent, text: [], children: [] };
    childrenByKey.set(parent, siblings.set(upcase(key), topic));
    if (known) merged.add(known);
    else parent.children.push(topic);
    if (digit === undefined) unnumbered.add(topic);
    open.push(topic);
  }
  for (const { children } of merged) {
    if (!children.some(isQualifier)) children.sort((a, b) => (upcase(a.key) < upcase(b.key) ? -1 : 1));
  }
  return root;
}

/** The subtopics that a word asks for: the one that it is, or all that it abbreviates or matches. */
export function matchingTopics(parent: Topic, word: string): Topic[] {
  const wanted = upcase(word);
  const keyOf = (topic: Topic): string => upcase(topic.key).replace(/[ \t].*/, '');
  const candidates = parent.children.filter((child) => isQualifier(child) === wanted.startsWith('/'));
  const exact = candidates.filter((child) => keyOf(child) === wanted);
  if (exact.length > 0) return exact;
  return candidates.filter((child) => matchesWildcard(keyOf(child), hasWildcard(wanted) ? wanted : `${wanted}*`));
}
