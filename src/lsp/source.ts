/** One state of a file in the editor. The product's places count bytes from 1; the protocol's count UTF-16 units from 0. */
import { fileURLToPath } from 'node:url';
import type * as Lsp from 'vscode-languageserver';
import type { ProcedureCommand, ProcedureModel } from '../check/model/procedure.ts';
import type { Range } from '../dcl/source-map.ts';
import { fromUnicode, isAscii, toUnicode } from '../system/bytes.ts';
import type { Position } from '../system/span.ts';

export class Source {
  /** Only a procedure has one. */
  model: ProcedureModel | undefined;

  /** `type` is a file type, such as `COM`. */
  constructor(
    readonly uri: string,
    readonly type: string,
    readonly records: readonly string[],
  ) {}

  get path(): string | undefined {
    return pathOf(this.uri);
  }

  position({ line, character }: Lsp.Position): Position {
    const before = toUnicode(this.records[line] ?? '').slice(0, character);
    return { line: line + 1, column: fromUnicode(before).length + 1 };
  }

  editorPosition({ line, column }: Position): Lsp.Position {
    const before = (this.records[line - 1] ?? '').slice(0, column - 1);
    return { line: Math.max(line - 1, 0), character: isAscii(before) ? before.length : toUnicode(before).length };
  }

  editorRange({ start, end }: Range): Lsp.Range {
    return { start: this.editorPosition(start), end: this.editorPosition(end) };
  }

  /** Whole lines, counted from 1. */
  lines(first: number, last = first): Range {
    return {
      start: { line: first, column: 1 },
      end: { line: last, column: (this.records[last - 1] ?? '').length + 1 },
    };
  }

  /** Of a range within one line. */
  textOf({ start, end }: Range): string {
    return (this.records[start.line - 1] ?? '').slice(start.column - 1, end.column - 1);
  }

  /** The command at a place, and its text up to there. Undefined in a comment, a label or data. */
  typedBefore(position: Position): { command: ProcedureCommand; typed: string } | undefined {
    const command = this.model?.commandAt(position.line);
    const offset = command && this.model?.mapOf(command).offsetAt(position);
    return command && offset !== undefined ? { command, typed: command.entry.text.slice(0, offset) } : undefined;
  }
}

/** Undefined for a text that has no file on this host. */
export function pathOf(uri: string): string | undefined {
  return uri.startsWith('file:///') ? fromUnicode(fileURLToPath(uri)) : undefined;
}

export function recordsOf(text: string): string[] {
  const records = fromUnicode(text.replace(/^\ufeff/, ' ')).split(/\r\n?|\n/);
  if (records[0]?.startsWith('#!')) records[0] = '';
  return records;
}

export function contains({ start, end }: Range, { line, column }: Position): boolean {
  const isAfterStart = line > start.line || (line === start.line && column >= start.column);
  return isAfterStart && (line < end.line || (line === end.line && column <= end.column));
}
