import type { Command } from '../../cld/command.ts';
import type { FileEntry } from '../../files/entry.ts';
import { fileCondition } from '../../files/host-errors.ts';
import type { FileName } from '../../files/names/file-name.ts';
import type { Destination } from '../../files/versions/draft.ts';
import { RENAME } from '../../generated/messages/rename.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Utility } from '../../process/utility.ts';
import { lowercase } from '../../system/bytes.ts';
import { type Input, Selection } from '../../utility/selection.ts';
import { QUIET_SUCCESS } from './messages.ts';
import { OutputName, Products } from './output-name.ts';

export const rename: Utility = async (command, process) => {
  const outputName = new OutputName(process, command.required('OUTPUT'), RENAME.OPENOUT);
  const products = new Products();
  const selection = new Selection(command, process, {
    notFound: RENAME.SEARCHFAIL,
    diskOnly: true,
    skipsDirectories: false,
    accept: (entry) => !products.has(entry),
    question: (input) => `RENAME ${input} to ${outputName.for(input, true)} ?`,
  });
  for await (const input of selection) {
    const name = outputName.for(input, true);
    await selection.attempt(RENAME.OPENOUT, name, () => {
      const oldName = `${input}`;
      const entry = move(input.file, destinationOf(command, input, name));
      if (input.name.isWild) products.add(entry);
      if (command.has('LOG')) selection.report(RENAME.RENAMED.with(oldName, `${entry}`));
    });
  }
  return selection.status ?? QUIET_SUCCESS;
};

function move(file: FileEntry, destination: Destination): FileEntry {
  try {
    return file.moveTo(destination);
  } catch (thrown) {
    const cause = fileCondition(thrown);
    if (cause.is(RMS.RMV)) throw RENAME.OPENIN.with(`${file}`).because(cause);
    throw cause.is(RMS.FEX) ? RMS.ENT.because(SS.DUPFILENAME) : cause;
  }
}

function destinationOf(command: Command, { file, name: inputName }: Input, name: FileName): Destination {
  const { spec } = name;
  const destination = name.destination();
  if (file.isDirectory) {
    if (lowercase(spec.type) !== 'dir' || spec.name === '' || (destination.number ?? 1) !== 1) throw RMS.IOP;
    return { ...destination, hostName: spec.newHostName.slice(0, -'.DIR'.length) };
  }
  // A quoted name may differ from the old one in its case alone.
  const isRespelt =
    spec.given.keepsCase && destination.hostName === file.hostName && destination.folder.path === file.folder.path;
  const number =
    destination.number ?? (inputName.spec.version === '*' && !spec.given.version ? file.version : undefined);
  const mustBeFirst = number === undefined && !command.has('NEW_VERSION');
  if (mustBeFirst && name.first()) throw RMS.FEX;
  return { ...destination, number, mustBeFirst, hostName: isRespelt ? spec.newHostName : destination.hostName };
}
