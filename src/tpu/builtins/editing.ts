/** The built-ins that read and change the text at the editing point. */

import { TPU } from '../../generated/messages/tpu.ts';
import { stepCharacters } from '../../text/characters.ts';
import { comparePositions, type Position, startOf } from '../../text/mark.ts';
import { type EditBuffer, LINES_AT_ONCE } from '../buffer/edit-buffer.ts';
import { fill } from '../buffer/fill.ts';
import { Range, type Stretch } from '../buffer/markers.ts';
import { UndoHistory } from '../buffer/undo.ts';
import {
  BUFFER,
  type Builtins,
  builtin,
  INTEGER,
  optional,
  Signal,
  STRETCH,
  STRING,
  TEXT,
} from '../language/builtin.ts';
import type { Session } from '../session.ts';

const GIVES_STRING = { failure: '' };

function currentLine(buffer: EditBuffer): string {
  if (buffer.atEnd) throw TPU.NOEOBSTR;
  return buffer.text.line(buffer.point.line);
}

function copyText(tpu: Session, source: string | Stretch): Range {
  const { buffer } = tpu;
  if (source === buffer) throw TPU.NOCOPYBUF;
  const { overstrike } = buffer.settings;
  if (typeof source !== 'string') return copyStretch(buffer, source, overstrike);
  const { from, to } = buffer.insert([source], overstrike, tpu.settings.padOverstruckTabs);
  return new Range(buffer, from, to);
}

function copyStretch(target: EditBuffer, { buffer, from, to }: Stretch, overstrike: boolean): Range {
  let start: Position | undefined;
  for (let rest = from; ; rest = startOf(rest.line + LINES_AT_ONCE)) {
    const isLast = buffer === target || to.line - rest.line <= LINES_AT_ONCE;
    const lines = buffer.text.slice(rest, isLast ? to : startOf(rest.line + LINES_AT_ONCE));
    const records = buffer.hasRecords ? lines.slice(1).map((_, index) => buffer.record(rest.line + index)) : [];
    const copy = target.insert(lines, overstrike && !start);
    start ??= copy.from;
    // Whole lines bring their left margins along.
    for (const [index, { leftMargin }] of records.entries()) {
      if (index > 0 || copy.from.offset === 0) target.setRecord(copy.from.line + index, { leftMargin });
    }
    if (isLast) return new Range(target, start, copy.to);
  }
}

function moveText(tpu: Session, source: string | Stretch): Range {
  if (typeof source === 'string') return copyText(tpu, source);
  const { buffer, from, to } = source;
  const { point } = tpu.buffer;
  const isInside = buffer === tpu.buffer && comparePositions(from, point) < 0 && comparePositions(point, to) < 0;
  if (isInside && source !== buffer) throw TPU.OVERLAPRANGE;
  const copy = copyText(tpu, source);
  if (!buffer.settings.modifiable) throw new Signal(TPU.MOVETOCOPY.with(buffer.name), copy);
  buffer.erase(source.from, source.to);
  return copy;
}

function eraseCharacters(buffer: EditBuffer, count: number): string {
  const { line, offset } = buffer.point;
  const text = buffer.text.line(line);
  const other = Math.max(0, Math.min(stepCharacters(text, offset, count), text.length));
  const [start, end] = count < 0 ? [other, offset] : [offset, other];
  buffer.erase({ line, offset: start }, { line, offset: end });
  if (end > start) buffer.moveTo(line, start);
  return text.slice(start, end);
}

export const EDITING_BUILTINS: Builtins = {
  CURRENT_LINE: builtin([], ({ buffer }) => currentLine(buffer), GIVES_STRING),
  CURRENT_OFFSET: builtin([], ({ buffer }) => buffer.characterOffset(buffer.point)),
  CURRENT_CHARACTER: builtin(
    [],
    ({ buffer }) => {
      const code = currentLine(buffer).codePointAt(buffer.point.offset);
      return code === undefined ? '' : String.fromCodePoint(code);
    },
    GIVES_STRING,
  ),

  COPY_TEXT: builtin([TEXT], copyText),
  MOVE_TEXT: builtin([TEXT], moveText),

  SPLIT_LINE: builtin([], ({ buffer }) => {
    buffer.insert(['', ''], false);
  }),

  APPEND_LINE: builtin([], ({ buffer }) => {
    const { line } = buffer.point;
    if (line === 0) return;
    const joint = buffer.text.endOf(line - 1);
    const { atEnd } = buffer;
    buffer.erase(joint, startOf(line));
    buffer.moveTo(joint.line, atEnd ? joint.offset : buffer.point.offset);
  }),

  ERASE: builtin([STRETCH], (_, { buffer, from, to }) => buffer.erase(from, to)),
  ERASE_CHARACTER: builtin([INTEGER], ({ buffer }, count) => eraseCharacters(buffer, count), GIVES_STRING),

  ERASE_LINE: builtin(
    [],
    ({ buffer }) => {
      const { line } = buffer.point;
      const text = buffer.text.line(line);
      buffer.erase(startOf(line), buffer.atEnd ? startOf(line) : startOf(line + 1));
      buffer.moveTo(line, 0);
      return text;
    },
    GIVES_STRING,
  ),

  FILL: builtin(
    [STRETCH, optional(STRING), optional(INTEGER), optional(INTEGER), optional(INTEGER)],
    (
      _,
      stretch,
      separators = ' ',
      left = stretch.buffer.settings.leftMargin,
      right = stretch.buffer.settings.rightMargin,
      indent = 0,
    ) => {
      if (left < 1 || left >= right || left + indent < 1 || left + indent >= right) throw TPU.BADMARGINS;
      fill(stretch, { separators, left, right, indent });
    },
  ),

  // These three are not DECTPU's. Their names cannot clash with a program's own.
  TPU$KEEP_HISTORY: builtin([BUFFER], (tpu, buffer) => {
    buffer.history = new UndoHistory(buffer, () => tpu.keyboard.pressed);
    buffer.watchChanges();
  }),
  TPU$UNDO: builtin([BUFFER], (_, { history }) => Number(history?.undo() ?? false)),
  TPU$REDO: builtin([BUFFER], (_, { history }) => Number(history?.redo() ?? false)),
};
