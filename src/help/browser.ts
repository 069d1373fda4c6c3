/** The dialogue of HELP, which other utilities run over help of their own. */

import { compress } from '../cld/scanner.ts';
import type { Process } from '../process/process.ts';
import { upcase } from '../system/bytes.ts';
import type { RecordOutput } from '../system/streams.ts';
import { libraryLines, sorryLines, subtopicLines, topicLines } from './layout.ts';
import { isInText, matchingTopics, pathOf, type Topic } from './topics.ts';

interface BrowserOptions {
  /** Whether to go on asking for topics. */
  prompts?: boolean;
  /** Whether to pause after each screenful, where a person is reading. */
  pages?: boolean;
  /** Whether an empty request shows the topic HELP above the list. */
  instructs?: boolean;
  /** Whether the other libraries are named below that list. */
  listsLibraries?: boolean;
  output?: RecordOutput;
  /** For a program that has its own width, and its own way to ask. */
  width?: number;
  ask?: (prompt: string) => Promise<string | null>;
}

const FILE_WIDTH = 132;

/** Shows what `request` asks for. A word that the first library lacks is sought in the others. */
export function browseHelp(
  process: Process,
  libraries: readonly Topic[],
  request: string,
  options: BrowserOptions = {},
): Promise<void> {
  return new Browser(process, libraries, options).run(request);
}

function wordsOf(request: string): string[] {
  return request.replaceAll('"', '').match(/\.\.\.|\/?(?:(?!\.\.\.)[^ \t/])+/g) ?? [];
}

/** By a name that may be shortened. */
export function findLibrary(libraries: readonly Topic[], name: string): Topic | undefined {
  return libraries.find(({ key }) => key === upcase(name)) ?? libraries.find(({ key }) => key.startsWith(upcase(name)));
}

/** A topic of level 1 that is named in full is headed by the word asked for, which DCL has put in upper case. */
function asTyped(topic: Topic, word: string): Topic {
  const key = upcase(word);
  if (topic.parent?.parent || key === topic.key || key !== upcase(topic.key)) return topic;
  const under = (each: Topic, parent: Topic | undefined): Topic => {
    const copy = { ...each, parent, key: each === topic ? key : each.key, children: [] as Topic[] };
    copy.children = each.children.map((child) => under(child, copy));
    return copy;
  };
  return under(topic, topic.parent);
}

class Browser {
  private readonly output: RecordOutput;
  /** The library that is being read, which `@name` changes. */
  private root: Topic;
  /** The topic whose subtopics are being asked for. */
  private current: Topic;

  constructor(
    private readonly process: Process,
    private readonly libraries: readonly Topic[],
    private readonly options: BrowserOptions,
  ) {
    this.output = options.output ?? process.streams.output;
    this.root = libraries[0] as Topic;
    this.current = this.root;
  }

  async run(first: string): Promise<void> {
    let request = await this.show(this.answer(wordsOf(first)));
    while (request !== null) {
      if (request === '') request = this.options.prompts === false ? null : await this.ask();
      if (request === null) return;
      const words = wordsOf(request);
      if (words.length > 0) {
        request = await this.show(this.answer(words[0] === '?' ? [] : words));
      } else {
        request = this.current.parent ? '' : null;
        this.current = this.current.parent?.parent ? this.current.parent : this.root;
      }
    }
  }

  private async ask(): Promise<string | null> {
    const path = pathOf(this.current).map(({ key }) => key);
    const prompt = path.length > 0 ? `${path.join(' ')} Subtopic? ` : 'Topic? ';
    return this.options.ask ? this.options.ask(prompt) : this.process.streams.input.read({ prompt });
  }

  private get width(): number {
    return this.options.width ?? (this.output.isTerminal ? this.process.terminal.columns : FILE_WIDTH);
  }

  /** The lines for a request. It also moves the prompt to where the request leads. */
  private answer(words: readonly string[]): string[] {
    const [first, ...rest] = words;
    if (first === undefined) return this.current.parent ? this.describe(this.current) : this.overview();
    const asked = [...pathOf(this.current).map(({ key }) => key), ...words];
    if (this.current.parent) return this.descend(this.current, words, asked);
    const named = /^@\w/.test(first) && findLibrary(this.libraries, first.slice(1));
    if (named) {
      this.root = this.current = named;
      return this.answer(rest);
    }
    const start = [this.root, ...this.libraries].find((library) => matchingTopics(library, first).length > 0);
    return this.descend(start ?? this.root, words, asked);
  }

  private overview(): string[] {
    const { instructs } = this.options;
    const instructions = instructs === false ? undefined : this.root.children.find(({ key }) => upcase(key) === 'HELP');
    if (instructions) return [...topicLines(instructions), ...this.topLevel()];
    return instructs
      ? [...sorryLines(this.root, ['HELP']), ...this.topLevel()]
      : this.topLevel('Information available:');
  }

  private topLevel(title?: string): string[] {
    const others = this.options.listsLibraries === false ? [] : this.libraries.slice(1);
    return [...subtopicLines(this.root, this.width, title), ...libraryLines(others.map(({ key }) => key))];
  }

  /** `asked` is the whole request, for the apology. There is none where several topics have matched. */
  private descend(topic: Topic, words: readonly string[], asked?: readonly string[]): string[] {
    const [word, ...rest] = words;
    if (word === undefined) return this.describe(topic);
    if (word === '...') return this.everything(topic);
    const matches = matchingTopics(topic, word).map((match) => asTyped(match, word));
    const lines = matches.flatMap((match) => this.descend(match, rest, matches.length === 1 ? asked : undefined));
    if (lines.length > 0 || !asked) return lines;
    this.moveTo(topic);
    if (!topic.parent && rest[0] === '...') return sorryLines(topic, [word]);
    const choices = isInText(topic) ? (topic.parent ?? topic) : topic;
    return [...sorryLines(topic, asked), ...(topic.parent ? subtopicLines(choices, this.width) : this.topLevel())];
  }

  private describe(topic: Topic): string[] {
    this.moveTo(topic);
    return [...topicLines(topic), ...subtopicLines(topic, this.width)];
  }

  private everything(topic: Topic): string[] {
    const below = topic.children.filter((child) => !isInText(child)).flatMap((child) => this.everything(child));
    return [...(topic.parent ? topicLines(topic) : []), ...below];
  }

  private moveTo(topic: Topic): void {
    const place = topic.children.length > 0 ? topic : topic.parent;
    this.current = place?.parent ? place : this.root;
  }

  /** Gives what was typed at a pause in place of Return: a new request, or null for Ctrl/Z. */
  private async show(lines: readonly string[]): Promise<string | null> {
    const { terminal, streams, interrupts } = this.process;
    const pages = this.options.pages !== false && this.output.isTerminal && terminal.interactive;
    const page = Math.max(terminal.rows - 3, 1);
    for (const [index, line] of lines.entries()) {
      if (pages && index > 0 && index % page === 0 && index < lines.length - 1) {
        this.output.put('');
        const reply = await streams.terminal.input.read({ prompt: 'Press RETURN to continue ... ' });
        if (reply === null || compress(reply) !== '') return reply;
      }
      this.output.put(line);
      await interrupts.checkpoint();
    }
    return '';
  }
}
