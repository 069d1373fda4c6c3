// Holds HELP against the command definitions and the lexical functions.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { keywordsOf } from '../../src/cld/definition.ts';
import { parseCommandLine } from '../../src/cld/parser.ts';
import { CommandTable } from '../../src/cld/table.ts';
import { LEXICALS } from '../../src/dcl/lexicals/table.ts';
import { builtInVerbs } from '../../src/generated/main/tables.ts';
import { parseTopics, pathOf } from '../../src/help/topics.ts';
import { projectRoot } from '../support/workspace.js';

const root = parseTopics(readFileSync(join(projectRoot, 'dist/help.hlp'), 'latin1').split('\n'));
const { verbs, syntaxes } = builtInVerbs;

/** Verbs whose help sends the reader to another's for the qualifiers that they share. */
const AS_FOR = { MMK: 'MMS', CXX: 'CC', ATG_EDT: 'EDIT' };

const below = (topic) => (topic ? [topic, ...topic.children.flatMap(below)] : []);
const child = (topic, key) => topic?.children.find((each) => each.key.toUpperCase() === key);
const examplesIn = (topic) => below(topic).flatMap(({ text }) => text.filter((line) => /^\s+\$ /.test(line)));

/** Each command that can be given: its name, its topic, and the qualifiers of all the syntaxes that it can switch to. */
function* commands() {
  const qualifiersOf = (syntax, seen = new Set()) => {
    if (!syntax || seen.has(syntax)) return [];
    seen.add(syntax);
    const own = (syntax.qualifiers ?? []).filter(({ support }) => support !== 'UNSUPPORTED');
    return [...own, ...own.flatMap((qualifier) => qualifiersOf(syntaxes[qualifier.syntax], seen))];
  };
  for (const verb of Object.values(verbs)) {
    if (verb.routine === 'UNSUPPORTED' && !verb.qualifiers) continue;
    const topic = child(root, verb.name);
    yield { name: verb.name, topic, qualifiers: qualifiersOf(verb) };
    for (const option of (verb.parameters?.[0] && keywordsOf(verb.parameters[0], builtInVerbs)) ?? []) {
      const syntax = syntaxes[option.syntax];
      if (syntax && syntax.routine !== 'UNSUPPORTED') {
        yield {
          name: `${verb.name} ${option.name}`,
          topic: child(topic, option.name),
          qualifiers: qualifiersOf(syntax),
        };
      }
    }
  }
}

t.test('every command has a topic with an example, and so has every qualifier that does something', async (t) => {
  const gaps = new Set();
  for (const { name, topic, qualifiers } of commands()) {
    if (examplesIn(topic).length === 0) gaps.add(name);
    const pages = [...below(topic), ...below(child(root, AS_FOR[name]))];
    for (const qualifier of topic ? qualifiers : []) {
      const topics = pages.filter(({ key }) => key === `/${qualifier.name}`);
      const isCovered =
        qualifier.support === 'IGNORED'
          ? new RegExp(`/(NO)?${qualifier.name}\\b`).test(pages.flatMap(({ key, text }) => [key, ...text]).join('\n'))
          : topics.flatMap(examplesIn).length > 0;
      if (!isCovered) gaps.add(`${name}/${qualifier.name}`);
    }
  }
  t.same([...gaps], []);
});

t.test('every lexical function has a topic with an example', async (t) => {
  const gaps = Object.keys(LEXICALS).filter((name) => examplesIn(child(child(root, 'LEXICALS'), name)).length === 0);
  t.same(gaps, []);
});

t.test('every example is a command that parses', async (t) => {
  const table = new CommandTable(builtInVerbs);
  const faults = [];
  for (const topic of below(root)) {
    const joined = topic.text.join('\n').replace(/-\n\s*(_\$)?/g, '');
    for (const [, example] of joined.matchAll(/^\s+\$ (.*?)(?: {3,}.*| !.*)?$/gm)) {
      if (
        !table.match(/^\w*/.exec(example)[0].toUpperCase() || '?') ||
        /^\w+\s*(:|=|\[.*\]\s*:?=)|^\w+\*/.test(example)
      )
        continue;
      try {
        parseCommandLine(table, example.replace(/'+\w+'/g, 'X'));
      } catch (thrown) {
        faults.push(
          `${pathOf(topic)
            .map(({ key }) => key)
            .join(' ')}: ${example}: ${thrown.ident}`,
        );
      }
    }
  }
  t.same(faults, []);
});
