/** The dialogue of HELP, which other utilities run over help of their own. */

import { compress } from '../cld/scanner.ts';
import type { Process } from '../process/process.ts';
import type { RecordOutput } from '../system/streams.ts';
import { sorryLines, subtopicLines, topicLines } from './layout.ts';
import { isQualifier, matchingTopics, pathOf, type Topic } from './topics.ts';

interface BrowserOptions {
  /** Whether to go on asking for topics. */
  prompts?: boolean;
  /** Whether to pause after each screenful, where a person is reading. */
  pages?: boolean;
  /** Whether an empty request shows the topic HELP above the list. */
  instructs?: boolean;
  /** Whether that list takes in the other libraries' topics. */
  listsLibraries?: boolean;
  output?: RecordOutput;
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

class Browser {
  private readonly output: RecordOutput;
  private readonly root: Topic;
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
    return this.process.streams.input.read({ prompt: path.length > 0 ? `${path.join(' ')} Subtopic? ` : 'Topic? ' });
  }

  private get width(): number {
    return this.output.isTerminal ? this.process.terminal.columns : FILE_WIDTH;
  }

  /** The lines for a request. It also moves the prompt to where the request leads. */
  private answer(words: readonly string[]): string[] {
    const [first] = words;
    if (first === undefined) return this.current.parent ? this.describe(this.current) : this.overview();
    const start = this.current.parent
      ? this.current
      : (this.libraries.find((library) => matchingTopics(library, first).length > 0) ?? this.root);
    return this.descend(start, words);
  }

  private overview(): string[] {
    const [instructions] =
      this.options.instructs === false ? [] : this.root.children.filter(({ key }) => key === 'HELP');
    const title = instructions ? undefined : 'Information available:';
    const others = this.libraries
      .slice(1, this.options.listsLibraries === false ? 1 : undefined)
      .flatMap((library) => subtopicLines(library, this.width, `In ${library.key}:`));
    return [
      ...(instructions ? topicLines(instructions) : []),
      ...subtopicLines(this.root, this.width, title),
      ...others,
    ];
  }

  private descend(topic: Topic, words: readonly string[], mayComplain = true): string[] {
    const [word, ...rest] = words;
    if (word === undefined) return this.describe(topic);
    if (word === '...') return this.everything(topic);
    const matches = matchingTopics(topic, word);
    const lines = matches.flatMap((match) => this.descend(match, rest, mayComplain && matches.length === 1));
    if (lines.length > 0 || !mayComplain) return lines;
    this.moveTo(topic);
    const choices = isQualifier(topic) ? (topic.parent ?? topic) : topic;
    return [...sorryLines(topic, words), ...subtopicLines(choices, this.width)];
  }

  private describe(topic: Topic): string[] {
    this.moveTo(topic);
    return [...topicLines(topic), ...subtopicLines(topic, this.width)];
  }

  private everything(topic: Topic): string[] {
    const below = topic.children.filter((child) => !isQualifier(child)).flatMap((child) => this.everything(child));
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
