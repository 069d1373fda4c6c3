/**
 * Help source as a tree. A key line is a level and a name. A line with a slash in column one is a qualifier: it stays
 * part of its topic's text, and can also be asked for, both under that topic and beside it.
 */
import { trim, upcase } from '../system/bytes.ts';
import { hasWildcard, matchesWildcard } from '../system/wildcard.ts';

export interface Topic {
  readonly key: string;
  readonly parent: Topic | undefined;
  /** As far as its first qualifier. */
  readonly text: string[];
  /** What "Additional information available" lists: the subtopics, each followed by the qualifiers in its text. */
  readonly children: Topic[];
  /** The qualifiers in its own text. */
  readonly qualifiers: Topic[];
  /** For such a qualifier, its line as it was written. */
  readonly line?: string;
}

export function isQualifier(topic: Topic): boolean {
  return topic.key.startsWith('/');
}

/** Whether it is a qualifier without a level number. */
export function isInText(topic: Topic): boolean {
  return topic.line !== undefined;
}

/** The topics from level 1 down to this one. */
export function pathOf(topic: Topic): Topic[] {
  return topic.parent ? [...pathOf(topic.parent), topic] : [];
}

function newTopic(key: string, parent: Topic | undefined): Topic {
  return { key, parent, text: [], children: [], qualifiers: [] };
}

/**
 * Returns the root, whose key is the library's `name`. With `merges`, a topic that comes again is added to, and its
 * subtopics are then sorted: that is how each option of SET gets into one list.
 */
export function parseTopics(source: Iterable<string>, name = '', merges = true): Topic {
  const root = newTopic(name, undefined);
  const merged = new Set([root]);
  const childrenByKey = new Map<Topic, Map<string, Topic>>();
  const open = [root];
  let current = root;
  for (const record of source) {
    const [, digit, title = ''] = /^([1-9])[ \t]+([^ \t].*)/.exec(record) ?? [];
    if (digit !== undefined) {
      open.length = Math.min(Number(digit), open.length);
      const parent = open.at(-1) as Topic;
      const key = trim(title);
      const siblings = childrenByKey.get(parent) ?? new Map<string, Topic>();
      const known = merges ? siblings.get(upcase(key)) : undefined;
      current = known ?? newTopic(key, parent);
      childrenByKey.set(parent, siblings.set(upcase(key), current));
      if (known) merged.add(known);
      else parent.children.push(current);
      open.push(current);
    } else if (record.startsWith('/') && open.length > 1) {
      current = addQualifier(record, open.at(-1) as Topic);
    } else if (!record.startsWith('!')) {
      current.text.push(record);
    }
  }
  for (const { children } of merged) {
    if (!children.some(isQualifier)) children.sort((a, b) => (upcase(a.key) < upcase(b.key) ? -1 : 1));
  }
  return root;
}

/** It stands beside its topic, which is usually "Qualifiers". Nothing can stand beside level 1, so there it goes below. */
function addQualifier(line: string, topic: Topic): Topic {
  const parent = topic.parent?.parent ? topic.parent : topic;
  const qualifier = { ...newTopic(trim(line).replace(/(?<=.)(?:[= \t]|(?<!^\/)\[).*/, ''), parent), line };
  parent.children.push(qualifier);
  if (parent !== topic) topic.qualifiers.push(qualifier);
  return qualifier;
}

/** The subtopics that a word abbreviates or matches. At level 1, one that it spells out in full hides the others. */
export function matchingTopics(parent: Topic, word: string): Topic[] {
  const wanted = upcase(word);
  if (wanted === '/') return [];
  const keyOf = (topic: Topic): string => upcase(topic.key).replace(/[ \t].*/, '');
  const candidates = wanted.startsWith('/')
    ? [...parent.qualifiers.map((qualifier) => ({ ...qualifier, parent })), ...parent.children]
    : parent.children.filter((child) => !isInText(child));
  const exact = parent.parent ? [] : candidates.filter((child) => keyOf(child) === wanted);
  if (exact.length > 0) return exact;
  return candidates.filter((child) => matchesWildcard(keyOf(child), hasWildcard(wanted) ? wanted : `${wanted}*`));
}
