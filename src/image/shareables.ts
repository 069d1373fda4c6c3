/** Finds the shareable images that an image needs, as the image activator does: by logical name, then in SYS$SHARE. */
import type { FileEntry } from '../files/entry.ts';
import { fileCondition } from '../files/host-errors.ts';
import { CLI } from '../generated/messages/cli.ts';
import { IMGACT } from '../generated/messages/imgact.ts';
import { SS } from '../generated/messages/ss.ts';
import { TOOL } from '../generated/messages/tool.ts';
import { cannotActivate } from '../process/host/cannot-activate.ts';
import type { Process } from '../process/process.ts';
import { readBytes } from '../utility/whole-files.ts';
import { describeFile } from './elf/identify.ts';
import { Elf } from './elf/reader.ts';
import { type ImageHeader, identsMatch, inspectImage, type ShareableUse } from './header.ts';

export interface LinkedImage {
  readonly entry: FileEntry;
  readonly header: ImageHeader;
}

function check(entry: FileEntry, use: ShareableUse): ImageHeader {
  const { start, header } = inspectImage(entry.path);
  if (!header?.match) throw TOOL.CONTENT.with(describeFile(start));
  if (!identsMatch(use.match, header.match)) throw SS.SHRIDMISMAT;
  const exported = new Set(new Elf(readBytes(entry)).exports().map(({ name }) => name));
  const missing = use.symbols.find((name) => !exported.has(name));
  if (missing) throw SS.SHRIDMISMAT.because(IMGACT.NOSYMBOL.with(missing));
  return header;
}

function findShareable({ files }: Process, use: ShareableUse): LinkedImage {
  const name = files.parse(use.name, { default: 'SYS$SHARE:.EXE' });
  const entry = name.first();
  if (!entry) throw cannotActivate(use.name, CLI.IMAGEFNF.with(`${name}`));
  try {
    return { entry, header: check(entry, use) };
  } catch (thrown) {
    const cause = fileCondition(thrown);
    throw cannotActivate(use.name, CLI.IMGNAME.with(`${entry}`).because(cause)).leaving(cause.status);
  }
}

/** With those that they need in turn, by the names that the host's loader will ask for. */
export function findShareables(
  process: Process,
  { shareables }: ImageHeader,
  found = new Map<string, LinkedImage>(),
): Map<string, LinkedImage> {
  for (const use of shareables) {
    const image = findShareable(process, use);
    if (found.has(use.hostName)) continue;
    found.set(use.hostName, image);
    findShareables(process, image.header, found);
  }
  return found;
}
