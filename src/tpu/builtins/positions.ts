/** The built-ins that move the editing point, and that make markers and ranges. */

import { TPU } from '../../generated/messages/tpu.ts';
import { characterCount, stepCharacters } from '../../text/characters.ts';
import { comparePositions, type Position, TOP } from '../../text/mark.ts';
import type { EditBuffer } from '../buffer/edit-buffer.ts';
import { Marker, Range, type Video } from '../buffer/markers.ts';
import { K, Keyword } from '../keywords.ts';
import {
  ANYTHING,
  type Builtins,
  builtin,
  choice,
  INTEGER,
  oneOf,
  optional,
  STRETCH,
  VIDEO,
} from '../language/builtin.ts';
import type { Session } from '../session.ts';
import type { Types } from '../values.ts';

const DELIMITER = oneOf('MARKER', 'KEYWORD');

function moveHorizontal(buffer: EditBuffer, count: number): void {
  const { text } = buffer;
  let { line, offset } = buffer.point;
  // What lies past an end of the line is carried into the next, less one for the line break.
  for (offset = stepCharacters(text.line(line), offset, count); offset < 0; ) {
    if (line === 0) throw TPU.BEGOFBUF.with(buffer.name);
    const above = text.line(--line);
    offset = stepCharacters(above, above.length, offset + 1);
  }
  for (let { length } = text.line(line); offset > length; { length } = text.line(line)) {
    if (line === text.lineCount) throw TPU.ENDOFBUF.with(buffer.name);
    offset = stepCharacters(text.line(++line), 0, offset - length - 1);
  }
  buffer.moveTo(line, offset);
}

function moveVertical({ buffer, settings }: Session, count: number): void {
  const { text, point } = buffer;
  const line = point.line + count;
  if (line < 0) throw TPU.BEGOFBUF.with(buffer.name);
  if (line > text.lineCount) throw TPU.ENDOFBUF.with(buffer.name);
  if (settings.columnMoveVertical) {
    const column = buffer.verticalContext < 0 ? buffer.column : buffer.verticalContext;
    buffer.moveTo(line, buffer.offsetAt(line, column));
    buffer.verticalContext = column;
  } else {
    const characters = point.offset === 0 ? 0 : characterCount(text.line(point.line).slice(0, point.offset));
    buffer.moveTo(line, characters && Math.min(stepCharacters(text.line(line), 0, characters), text.line(line).length));
  }
}

/** The place that a keyword names, seen from `near`. */
function landmark(buffer: EditBuffer, keyword: Keyword, near: Position): Position {
  if (keyword === K.LINE_BEGIN) return { line: near.line, offset: 0 };
  if (keyword === K.LINE_END) return buffer.text.endOf(near.line);
  if (keyword === K.BUFFER_BEGIN) return TOP;
  if (keyword === K.BUFFER_END) return buffer.to;
  throw TPU.BADKEY.with(keyword.name);
}

function position(tpu: Session, target: Types['MARKER' | 'RANGE' | 'BUFFER' | 'WINDOW' | 'INTEGER' | 'KEYWORD']): void {
  if (typeof target === 'number') {
    const { buffer } = tpu;
    if (target < 0) throw TPU.BADVALUE.with(target);
    if (target > buffer.text.lineCount + 1) throw TPU.ENDOFBUF.with(buffer.name);
    if (target > 0) buffer.moveTo(target - 1, 0);
  } else if (target.type === 'WINDOW') {
    tpu.windows.enter(target);
  } else if (target === K.MOUSE) {
    tpu.windows.goToMouse();
  } else if (target === K.TEXT) {
    tpu.buffer.free = undefined;
  } else if (target.type === 'KEYWORD') {
    const { line, offset } = landmark(tpu.buffer, target, tpu.buffer.point);
    tpu.buffer.moveTo(line, offset);
  } else {
    const { buffer } = target;
    if (buffer !== tpu.currentBuffer) tpu.windows.enterBuffer(buffer);
    if (target.type === 'MARKER') buffer.moveTo(target.mark.line, target.mark.offset, target.free);
    else if (target.type === 'RANGE') buffer.moveTo(target.from.line, target.from.offset);
  }
}

function rangeBetween(tpu: Session, one: Marker | Keyword, other: Marker | Keyword, video: Video): Range {
  const [marker, second] = [one, other].filter((end) => end instanceof Marker);
  if (marker && second && marker.buffer !== second.buffer) throw TPU.NOTSAMEBUF;
  const buffer = marker?.buffer ?? tpu.buffer;
  const place = (end: Marker | Keyword): Position =>
    end instanceof Marker ? end.mark : landmark(buffer, end, marker?.mark ?? buffer.point);
  return Range.through(buffer, place(one), place(other), video);
}

/** The selection runs from its marker up to the editing point, and leaves out the character at its later end. */
export function selectedStretch(buffer: EditBuffer): [from: Position, to: Position] | undefined {
  const { selection, point } = buffer;
  if (!selection || selection.deleted) return undefined;
  return comparePositions(selection.mark, point) <= 0 ? [selection.mark, point] : [point, selection.mark];
}

export const POSITION_BUILTINS: Builtins = {
  POSITION: builtin([oneOf('MARKER', 'RANGE', 'KEYWORD', 'BUFFER', 'WINDOW', 'INTEGER')], position),
  MOVE_HORIZONTAL: builtin([INTEGER], ({ buffer }, count) => moveHorizontal(buffer, count)),
  MOVE_VERTICAL: builtin([INTEGER], moveVertical),

  BEGINNING_OF: builtin([STRETCH], (_, { buffer, from }) => buffer.marker(from)),
  END_OF: builtin([STRETCH], (_, stretch) =>
    stretch.buffer.marker(stretch.type === 'RANGE' ? stretch.last : stretch.to),
  ),

  MARK: builtin(
    [
      choice('NONE', 'FREE_CURSOR', 'BOLD', 'BLINK', 'REVERSE', 'UNDERLINE'),
      optional(oneOf('BUFFER', 'WINDOW')),
      optional(INTEGER),
      optional(INTEGER),
    ],
    (tpu, kind, owner, column, record) => {
      const buffer = owner?.type === 'WINDOW' ? owner.mappedBuffer : (owner ?? tpu.buffer);
      const cursor = owner?.type === 'WINDOW' ? tpu.windows.cursorOf(owner) : { mark: buffer.point, free: buffer.free };
      const line = record === undefined ? cursor.mark.line : Math.max(0, Math.min(record - 1, buffer.text.lineCount));
      const place = column === undefined ? cursor.mark : { line, offset: buffer.offsetAt(line, column - 1) };
      if (kind !== 'FREE_CURSOR') return tpu.highlights.add(buffer.marker(place, kind));
      const isFree = column !== undefined && buffer.columnOf(place) !== column - 1;
      return buffer.marker(
        place,
        'NONE',
        column === undefined ? cursor.free : isFree ? { column: column - 1, rows: 0 } : undefined,
      );
    },
  ),

  CREATE_RANGE: builtin([DELIMITER, DELIMITER, optional(VIDEO)], (tpu, one, other, video = 'NONE') =>
    tpu.highlights.add(rangeBetween(tpu, one, other, video)),
  ),

  MODIFY_RANGE: builtin(
    [oneOf('RANGE'), optional(ANYTHING), optional(ANYTHING), optional(VIDEO)],
    (tpu, range, one, other, video) => {
      if (one != null && other != null)
        range.become(rangeBetween(tpu, DELIMITER.take(one, 2), DELIMITER.take(other, 3), 'NONE'));
      else if (one instanceof Keyword && other === undefined) range.video = VIDEO.take(one, 2);
      else if (one != null || other != null) throw TPU.MODRANGEMARKS;
      range.video = video ?? range.video;
      tpu.highlights.add(range);
    },
  ),

  SELECT: builtin([VIDEO], (tpu, video) => {
    const { buffer } = tpu;
    tpu.highlights.prune();
    if (selectedStretch(buffer)) throw TPU.ONESELECT;
    buffer.selection = buffer.marker(buffer.point, video);
    return tpu.highlights.add(buffer.selection, true);
  }),

  SELECT_RANGE: builtin([], (tpu) => {
    tpu.highlights.prune();
    const ends = selectedStretch(tpu.buffer);
    if (!ends) throw TPU.NOSELECT;
    if (comparePositions(...ends) === 0) throw TPU.SELRANGEZERO;
    return new Range(tpu.buffer, ...ends);
  }),
};
