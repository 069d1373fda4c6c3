/** The built-ins that make buffers, and that read, write and look for files. */
import * as v from 'valibot';
import type { FileEntry } from '../../files/entry.ts';
import { fileCondition } from '../../files/host-errors.ts';
import type { FileName } from '../../files/names/file-name.ts';
import type { SpecFields } from '../../files/names/file-system.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { TPU } from '../../generated/messages/tpu.ts';
import { asCondition } from '../../system/condition.ts';
import type { Key } from '../../terminal/keys/keys.ts';
import { decodeText } from '../../text/characters.ts';
import { fingerprint } from '../../text/journal.ts';
import { type EditBuffer, LINES_AT_ONCE } from '../buffer/edit-buffer.ts';
import type { Stretch } from '../buffer/markers.ts';
import { readLine } from '../keys/read-line.ts';
import {
  BUFFER,
  type Builtin,
  type Builtins,
  builtin,
  choice,
  ON_OFF,
  oneOf,
  optional,
  Signal,
  STRETCH,
  STRING,
} from '../language/builtin.ts';
import type { Session } from '../session.ts';
import { recoverBuffer, setJournaling } from '../storage/change-journal.ts';
import { explained, nameOf, outputOf, parseName, readText, writeText } from '../storage/files.ts';
import {
  checkedStartingBytes,
  createJournal,
  journalContents,
  resumeJournal,
  startingBytes,
} from '../storage/journals.ts';
import type { Value } from '../values.ts';

const FIELD = choice('NODE', 'DEVICE', 'DIRECTORY', 'NAME', 'TYPE', 'VERSION', 'HEAD', 'TAIL');
const FIELD_GROUPS: Record<string, string> = { HEAD: 'node device directory', TAIL: 'name type version' };
const KEYSTROKES = 'TPU keystrokes';

async function createBuffer(tpu: Session, name: string, spec: string, template?: EditBuffer): Promise<EditBuffer> {
  if (tpu.findBuffer(name)) throw TPU.DUPBUFNAME.with(name.toUpperCase());
  try {
    const file = await readText(tpu, spec);
    tpu.messages.signal(TPU.FILEIN.with(file.text.lineCount, file.name));
    return Object.assign(tpu.createBuffer(name, file.text, template), { fileName: file.name });
  } catch (thrown) {
    const condition = asCondition(thrown);
    if (!condition.cause?.is(RMS.FNF)) throw condition;
    throw new Signal(condition, Object.assign(tpu.createBuffer(name, undefined, template), { outputFile: spec }));
  }
}

async function readFile(tpu: Session, spec: string): Promise<string> {
  const { buffer } = tpu;
  buffer.checkModifiable(0, -1);
  const { text, name } = await readText(tpu, spec);
  const place = buffer.text.mark(buffer.point.line, 0);
  for (let line = 0; line < text.lineCount; line += LINES_AT_ONCE) {
    buffer.replace(place, place, [...text.lines(line, Math.min(line + LINES_AT_ONCE, text.lineCount)), '']);
  }
  tpu.messages.signal(TPU.FILEIN.with(text.lineCount, name));
  return name;
}

/** Asks for a name if the buffer has none. Returns the new file's name; empty if none was given. */
export async function writeFile(tpu: Session, source: Stretch, given = '', pads = true): Promise<string> {
  const known = given || outputOf(source.buffer);
  const spec =
    known || (tpu.display.terminal ? await readLine(tpu, TPU.NEEDFILENAME.with(source.buffer.name).filledText) : '');
  return spec === '' ? '' : writeText(tpu, source, spec, pads);
}

/** The fields that were asked for, in their own order; all if none was. */
function chosenFields(tpu: Session, file: FileName, keywords: Value[]): string {
  const wanted = keywords
    .map((keyword, index) => FIELD.take(keyword, index + 4))
    .map((name) => FIELD_GROUPS[name] ?? name.toLowerCase());
  const fields: SpecFields = tpu.process.files.fields(file.spec);
  const chosen = Object.entries(fields).filter(([name]) => wanted.length === 0 || wanted.join(' ').includes(name));
  return decodeText(chosen.map(([, text]) => text).join(''));
}

/** The search that FILE_SEARCH goes on with for as long as it is given the same specification. */
const searches = new WeakMap<Session, { key: string; matches: Iterator<FileEntry> }>();

function searchFile(tpu: Session, spec: string, defaults: string, related: string, keywords: Value[]): string {
  const key = [spec, defaults, related].join('\n');
  let search = searches.get(tpu);
  searches.delete(tpu);
  if (spec === '' && defaults === '') return '';
  try {
    if (search?.key !== key)
      search = { key, matches: parseName(tpu, spec, defaults, related, TPU.SEARCHFAIL).search() };
    const { done, value } = search.matches.next();
    if (done) return '';
    searches.set(tpu, search);
    return keywords.length === 0 ? nameOf(value) : chosenFields(tpu, parseName(tpu, nameOf(value)), keywords);
  } catch (thrown) {
    const cause = fileCondition(thrown);
    if (cause.is(RMS.FNF)) return '';
    throw cause.facility === 'TPU' ? cause : TPU.SEARCHFAIL.with(spec).because(cause);
  }
}

function onSpecs(
  run: (tpu: Session, spec: string, defaults: string, related: string, keywords: Value[]) => string,
): Builtin {
  return builtin(
    [STRING, optional(STRING), optional(STRING)],
    (tpu, spec, defaults = '', related = '', keywords) => run(tpu, spec, defaults, related, keywords),
    { failure: '', rest: true },
  );
}

const JOURNALED_KEY = v.object({ name: v.string(), text: v.string(), label: v.string() });

/** Starts a keystroke journal; or, for a recovery, presses the keys that it has and then goes on with it. */
function openKeystrokeJournal(tpu: Session, spec: string): string {
  const { keyboard, commandLine, settings } = tpu;
  if (keyboard.journal) throw TPU.JNLOPEN;
  const file = parseName(tpu, spec, 'TPU.TJL');
  if (settings.keystrokeRecovery) {
    const entry = explained(TPU.JRNLOPENERR, nameOf(file), () => file.find());
    const contents = journalContents(entry, KEYSTROKES, (value): value is Key => v.is(JOURNALED_KEY, value));
    checkedStartingBytes(tpu, contents.header, entry);
    keyboard.journal = resumeJournal(tpu, entry, contents);
    keyboard.recovering = contents.records.reverse();
    tpu.messages.signal(TPU.RECOVERBEG);
  } else {
    const input = commandLine.files[0] ?? '';
    keyboard.journal = createJournal(tpu, file, {
      editor: KEYSTROKES,
      file: input,
      fingerprint: fingerprint(startingBytes(tpu, input)),
    });
    tpu.messages.signal(TPU.JOURNALBEG);
  }
  return nameOf(keyboard.journal.entry);
}

export const FILE_BUILTINS: Builtins = {
  CREATE_BUFFER: builtin(
    [STRING, optional(STRING), optional(BUFFER), optional(STRING)],
    (tpu, name, spec, template, journal) => {
      const journaled = (buffer: EditBuffer): EditBuffer => {
        if (journal !== undefined) setJournaling(tpu, buffer, true, journal);
        return buffer;
      };
      return spec
        ? createBuffer(tpu, name, spec, template).then(journaled)
        : journaled(tpu.createBuffer(name, undefined, template));
    },
  ),
  CURRENT_BUFFER: builtin([], (tpu) => tpu.buffer),
  CURRENT_DIRECTION: builtin([], (tpu) => tpu.buffer.settings.direction),

  READ_FILE: builtin([STRING], readFile, { failure: '' }),
  WRITE_FILE: builtin(
    [STRETCH, optional(oneOf('STRING', 'UNSPECIFIED')), optional(ON_OFF)],
    (tpu, source, spec, pads) => writeFile(tpu, source, spec ?? '', pads),
    { failure: '' },
  ),
  FILE_PARSE: onSpecs((tpu, spec, defaults, related, keywords) =>
    chosenFields(tpu, parseName(tpu, spec, defaults, related), keywords),
  ),
  FILE_SEARCH: onSpecs(searchFile),

  RECOVER_BUFFER: builtin(
    [STRING, optional(oneOf('STRING', 'BUFFER')), optional(BUFFER)],
    (tpu, name, second, template) =>
      typeof second === 'object' ? recoverBuffer(tpu, name, '', second) : recoverBuffer(tpu, name, second, template),
  ),
  JOURNAL_OPEN: builtin([STRING], openKeystrokeJournal, { failure: '' }),
  JOURNAL_CLOSE: builtin([], ({ keyboard, messages }) => {
    if (!keyboard.journal) throw TPU.NOJOURNAL;
    keyboard.journal.close();
    keyboard.journal = undefined;
    messages.signal(TPU.JOURNALCLOSE);
  }),
};
