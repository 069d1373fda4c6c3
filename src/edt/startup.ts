/** Start-up command files. Their lines are journaled, so a recovery is not misled by a file that has changed since. */

import { fileCondition } from '../files/host-errors.ts';
import type { FileName } from '../files/names/file-name.ts';
import { EDT } from '../generated/messages/edt.ts';
import type { Process } from '../process/process.ts';
import { decodeText, encodeText } from '../text/characters.ts';
import type { Editor } from './editor.ts';
import { readLines } from './files.ts';
import { Abort, fileComplaint } from './messages.ts';

const LONGEST_CHAIN = 100;

/** The file's name, and then its lines. */
export type CommandFile = string[];

async function readCommandFile(process: Process, name: FileName): Promise<CommandFile> {
  return [decodeText(`${name.first() ?? name}`), ...(await readLines(process, name))];
}

/** A logical name that leads nowhere is no fault: most users have no start-up file. */
function ifThere({ files, streams }: Process, spec: string, defaults: string): FileName | undefined {
  try {
    const name = files.parse(spec, { default: defaults });
    return streams.device(name) || name.first() ? name : undefined;
  } catch (thrown) {
    fileCondition(thrown);
    return undefined;
  }
}

function standardFile(process: Process): FileName | undefined {
  const isNamed = process.logicals.value('EDTSYS') !== undefined;
  return (
    ifThere(process, 'EDTSYS', 'SYS$LIBRARY:.EDT') ??
    (isNamed ? ifThere(process, 'EDTSYS', '.EDT') : undefined) ??
    ifThere(process, 'EDTINI', '.EDT')
  );
}

/** The file that /COMMAND names, or else the system's, or else the user's. */
export async function findStartupFile(process: Process, spec: string | undefined): Promise<CommandFile | null> {
  const name = spec ? process.streams.parse(spec, { default: '.EDT' }, EDT.OPENIN) : standardFile(process);
  try {
    return name ? await readCommandFile(process, name) : null;
  } catch (thrown) {
    throw EDT.OPENIN.with(`${name}`).because(fileCondition(thrown));
  }
}

/** SET COMMAND: in a start-up file, goes on with another in its place, if that exists. */
export async function chainTo(editor: Editor, spec: string): Promise<void> {
  const { process } = editor;
  const script = editor.scripts.at(-1);
  if (!script?.isStartup) return;
  if (editor.commandFiles.length >= LONGEST_CHAIN) throw new Abort('SET COMMAND leads round in a circle');
  const file = await editor.journal.input('file', async () => {
    const name = ifThere(process, encodeText(spec), '.EDT');
    try {
      return name ? await readCommandFile(process, name) : null;
    } catch (thrown) {
      editor.say(fileComplaint(`Error opening command file ${spec}`, fileCondition(thrown)).text);
      return null;
    }
  });
  if (!file) return;
  editor.commandFiles.push(file[0] ?? '');
  script.lines = file;
  script.next = 1;
}
