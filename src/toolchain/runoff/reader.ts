/** Takes a source line by line: commands, conditions, literals and text. */
import { RUNOFF } from '../../generated/messages/runoff.ts';
import { asCondition, type Condition } from '../../system/condition.ts';
import { takeCommand } from './commands.ts';
import type { Document } from './document.ts';
import { plainCells } from './flags.ts';
import { Parameters } from './parameters.ts';

const END_LITERAL = /^.\s*(END\s*LI?T[A-Z]*|EL)(?![A-Z])/i;

export class Reader {
  /** The .IF commands that are open. */
  private readonly conditions: { name: string; holds: boolean }[] = [];
  private isParagraphDue = false;

  constructor(
    private readonly document: Document,
    private readonly variants: ReadonlySet<string>,
  ) {}

  private get isSkipping(): boolean {
    return this.conditions.some(({ holds }) => !holds);
  }

  /** Gives the fault in a command, after which the rest of the line is dropped. */
  read(line: string): Condition | undefined {
    const { document } = this;
    const isCommand = line !== '' && line.charAt(0) === document.flags.recognized.get('CONTROL');
    try {
      if (document.isLiteral && !(isCommand && END_LITERAL.test(line))) document.filler.addWhole(plainCells(line));
      else if (isCommand) this.readCommands(new Parameters(line));
      else if (!this.isSkipping) this.readText(line, true);
      return undefined;
    } catch (thrown) {
      return asCondition(thrown);
    }
  }

  private readCommands(parameters: Parameters): void {
    const { recognized } = this.document.flags;
    this.isParagraphDue = false;
    while (parameters.rest !== '') {
      const command = parameters.rest;
      const mark = command.charAt(0);
      parameters.rest = command.slice(1);
      const isComment = (character: string): boolean => character === recognized.get('COMMENT');
      if (isComment(mark) || (mark === recognized.get('CONTROL') && isComment(parameters.rest.charAt(0)))) {
        // A comment ends at a semicolon only if a command follows.
        parameters.take(/^.*?(?=;\.|$)/s);
      } else if (mark === ';') {
        if (parameters.rest.charAt(0) === recognized.get('CONTROL') || isComment(parameters.rest.charAt(0))) continue;
        if (parameters.rest.trim() !== '' && !this.isSkipping) this.readText(parameters.rest, false);
        return;
      } else if (mark !== recognized.get('CONTROL')) throw RUNOFF.JEC.with(command);
      else if (parameters.rest.startsWith(';')) return;
      else if (!this.readCondition(parameters)) {
        if (this.isSkipping) return;
        const action = takeCommand(parameters);
        if (!action) throw RUNOFF.ILC.with(command);
        action(this.document, parameters);
      }
      parameters.rest = parameters.rest.trimStart();
    }
  }

  private readCondition(parameters: Parameters): boolean {
    const word = parameters.take(/^\s*(IF\s*NOT|IF|IN|ELSE|END\s*IF|EI)(?![A-Z])(?=\s+[A-Z]|\s*$)/i)?.toUpperCase();
    if (word === undefined) return false;
    const name = parameters.word() ?? '';
    const open = this.conditions.at(-1);
    if (word.startsWith('I')) this.conditions.push({ name, holds: this.variants.has(name) === (word === 'IF') });
    else if (!open) throw RUNOFF.NOTOPEN.with('IF');
    else if (word === 'ELSE') open.holds = !open.holds;
    else this.conditions.pop();
    return true;
  }

  private readText(line: string, isWholeLine: boolean): void {
    const { document } = this;
    const { takeLine, automatic, settings, filler, flags } = document;
    document.takeLine = undefined;
    if (takeLine) takeLine(flags.cellsOf(line.trimEnd()));
    else if (line.trim() === '') {
      this.isParagraphDue = settings.fills && automatic !== undefined;
      if (!settings.fills && document.keepsBlankLines) filler.addWhole([]);
      return;
    } else {
      const isMarked = isWholeLine && automatic === (/^[ \t]/.test(line) ? 'INDENTED' : 'FLUSH');
      const begins = settings.fills && (isMarked || (this.isParagraphDue && isWholeLine));
      if (begins) document.beginParagraph();
      filler.add(flags.cellsOf(begins ? line.trimStart() : line));
    }
    this.isParagraphDue = false;
    document.isAfterHeader = false;
  }
}
