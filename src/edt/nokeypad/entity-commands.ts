/** The nokeypad commands that act on an entity: moving, D, CUT, APPEND, the changes of case, FILL and TADJ. */
import { type CaseChange, changeCase } from '../../text/characters.ts';
import { comparePositions, type Position, startOf } from '../../text/mark.ts';
import type { EditBuffer } from '../buffer.ts';
import type { Editor } from '../editor.ts';
import { fillLines } from '../fill.ts';
import { Complaint, NO_SELECTION } from '../messages.ts';
import type { Direction, Match } from '../search.ts';
import { adjustIndentation } from '../tabs.ts';
import { Walker } from './entities.ts';
import type { Entity, EntityVerb, Prefix, Unit } from './syntax.ts';

const UNITS = ['W', 'L', 'SEN', 'PAR', 'PAGE'];
const UNDELETED_BY: Record<string, 'C' | 'W' | 'L'> = {
  C: 'C',
  W: 'W',
  BW: 'W',
  EW: 'W',
  L: 'L',
  BL: 'L',
  EL: 'L',
  NL: 'L',
};

/** The text that a command acts on. */
interface Extent extends Match {
  /** Where moving over it would leave the cursor. */
  readonly far: Position;
  /** Its last character, word or line alone, which is all that can be undeleted. */
  readonly last: Match;
  /** What stopped the count short, to be thrown when the rest has been done. */
  readonly complaint?: Complaint | undefined;
}

function between(one: Position, other: Position): Match {
  return comparePositions(one, other) <= 0 ? { from: one, to: other } : { from: other, to: one };
}

function directionOf(editor: Editor, { name, sign }: Entity): Direction {
  if (name.startsWith('B')) return -1;
  if (name.startsWith('E') && name !== 'EL') return 1;
  return sign ?? editor.direction;
}

/** The select range, which this ends; or with none, the search string if the cursor is on it. */
function selection(editor: Editor): Match | undefined {
  const { buffer, selection, searchText, settings } = editor;
  const { cursor } = buffer;
  if (selection?.buffer === buffer) {
    editor.selection = undefined;
    return between({ line: selection.mark.line, offset: selection.mark.offset }, cursor);
  }
  const offset = cursor.offset - (settings.searchCursor === 'end' ? searchText.length : 0);
  return searchText && !selection ? editor.searchFor('').at(buffer, { ...cursor, offset }) : undefined;
}

async function measure(editor: Editor, verb: EntityVerb, entity: Entity): Promise<Extent> {
  const { cursor } = editor.buffer;
  if (entity.name === 'SR') {
    const range = selection(editor);
    if (range) return { ...range, far: cursor, last: range };
    // With nothing selected, a change of case takes a character.
    if (!verb.startsWith('CHG')) throw NO_SELECTION;
  }
  const walker = new Walker(editor);
  const direction = directionOf(editor, entity);
  const isWhole = verb !== 'move' && UNITS.includes(entity.name);
  const start = isWhole ? walker.startOfUnit(entity.name as Unit, cursor) : cursor;
  let previous = start;
  let far = start;
  let complaint: Complaint | undefined;
  for (let done = 0; done < (entity.count ?? 1) && !complaint; done++) {
    if (done % 64 === 63) await editor.checkpoint();
    try {
      [previous, far] = [far, walker.step(entity, far, direction)];
    } catch (thrown) {
      if (!(thrown instanceof Complaint) || done === 0) throw thrown;
      complaint = thrown;
    }
  }
  return { ...between(start, far), far, last: between(previous, far), complaint };
}

function changeCaseOf(buffer: EditBuffer, { from, to }: Match, how: CaseChange): void {
  for (let line = from.line; line <= Math.min(to.line, buffer.length - 1); line++) {
    const text = buffer.text.line(line);
    const start = line === from.line ? from.offset : 0;
    const end = line === to.line ? to.offset : text.length;
    const changed = changeCase(text.slice(start, end), how);
    if (changed !== text.slice(start, end)) buffer.text.setLine(line, text.slice(0, start) + changed + text.slice(end));
  }
}

function remove(buffer: EditBuffer, { from, to }: Match): void {
  buffer.replace(from, to, ['']);
  buffer.cursor = from;
}

/** A buffer holds cut text with an empty last line for a final line break, so that PASTE gives back just what was cut. */
function cut(editor: Editor, extent: Match, target: EditBuffer, isAdded: boolean): void {
  const lines = editor.buffer.text.slice(extent.from, extent.to);
  if (!isAdded) target.deleteLines(0, target.length);
  if (target.length === 0) target.insertLines(0, lines);
  else target.replace(target.text.endOf(target.length - 1), target.text.endOf(target.length - 1), lines);
  target.cursor = startOf(0);
  remove(editor.buffer, extent);
}

/** The line after the last one that has some of the text. */
function endLine({ from, to }: Match): number {
  return to.offset > 0 || comparePositions(from, to) === 0 ? to.line + 1 : to.line;
}

export async function actOnEntity(
  editor: Editor,
  verb: EntityVerb,
  written: Entity,
  prefix: Prefix,
  bufferName = 'PASTE',
): Promise<void> {
  const { buffer } = editor;
  // The count of TADJ is of levels. Any other multiplies the entity's.
  const count = (verb === 'TADJ' ? 1 : (prefix.count ?? 1)) * (written.count ?? 1);
  const entity = { ...written, count, sign: written.sign ?? (verb === 'TADJ' ? undefined : prefix.sign) };
  const isCut = verb === 'CUT' || verb === 'APPEND';
  if (isCut && bufferName === buffer.name) throw new Complaint('Attempt to CUT or APPEND to current buffer');
  const extent = await measure(editor, verb, entity);
  const { from, far, last } = extent;
  const end = Math.min(endLine(extent), buffer.length);
  switch (verb) {
    case 'D': {
      const kind = UNDELETED_BY[entity.name];
      const direction = directionOf(editor, entity);
      if (kind) editor.deleted[kind] = { lines: buffer.text.slice(last.from, last.to), direction };
      remove(buffer, extent);
      break;
    }
    case 'CUT':
    case 'APPEND':
      cut(editor, extent, editor.bufferNamed(bufferName), verb === 'APPEND');
      break;
    case 'FILL': {
      const after = await fillLines(editor, buffer, from.line, end);
      buffer.cursor = extent.to.offset > 0 ? buffer.text.endOf(after - 1) : startOf(after);
      break;
    }
    case 'TADJ': {
      const columns = (prefix.sign ?? 1) * (prefix.count ?? 1) * (editor.settings.tabSize ?? 0);
      for (let line = from.line; line < end; line++) adjustIndentation(buffer, line, columns);
      buffer.cursor = startOf(far.line);
      break;
    }
    default: {
      const wanted = ({ move: editor.moveCase, CHGC: 'INVERT', CHGL: 'LOWER', CHGU: 'UPPER' } as const)[verb];
      if (wanted) changeCaseOf(buffer, extent, wanted);
      buffer.cursor = far;
    }
  }
  if (extent.complaint) throw extent.complaint;
}
