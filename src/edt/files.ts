/** The files that a session reads and writes. Specifications are bytes here, as everywhere outside the editor. */

import type { FileEntry } from '../files/entry.ts';
import { fileCondition } from '../files/host-errors.ts';
import type { FileName } from '../files/names/file-name.ts';
import type { FileSpec } from '../files/names/spec.ts';
import { EDT } from '../generated/messages/edt.ts';
import { RMS } from '../generated/messages/rms.ts';
import type { Process } from '../process/process.ts';
import { explainFailure } from '../process/streams/streams.ts';
import { upcase } from '../system/bytes.ts';
import { TextBuffer } from '../text/buffer.ts';
import { readDevice, readFile, type SizeLimit, writeDevice, writeVersion } from '../text/files.ts';

/** A line of a larger file could outgrow a JavaScript string. */
const LARGEST: SizeLimit = { bytes: 500 * 1024 * 1024, refusal: EDT.TEXT.with('the file is larger than 500 MB') };

/** Undefined if the directory is there but the file is not. */
function findFile(name: FileName): FileEntry | undefined {
  try {
    return name.find();
  } catch (thrown) {
    if (fileCondition(thrown).is(RMS.FNF)) return undefined;
    throw thrown;
  }
}

/** The lines of a file or device, as Unicode. */
export async function readLines({ streams }: Process, name: FileName): Promise<string[]> {
  const bytes = streams.device(name)
    ? await readDevice(streams.openInput(name, EDT.OPENIN))
    : readFile(name.find(), LARGEST);
  return new TextBuffer(bytes).lines();
}

/** Makes a new version, and returns its name. For a device it returns nothing. */
export function writeFile({ streams }: Process, name: FileName, pieces: Buffer[], durable: boolean): string {
  if (!streams.device(name)) return `${writeVersion(name.create(), pieces, { durable })}`;
  writeDevice(streams.openOutput(name, EDT.OPENOUT), pieces);
  return '';
}

/** The input file, and where EXIT writes. */
export class EditedFiles {
  private constructor(
    private readonly process: Process,
    /** As they were typed. The output is false for /NOOUTPUT. */
    readonly input: string,
    readonly output: string | false | undefined,
    private readonly inputName: FileName,
    readonly entry: FileEntry | undefined,
    /** Undefined if there is no such file yet. */
    readonly contents: Buffer | undefined,
  ) {}

  static async open(process: Process, input: string, output: string | false | undefined): Promise<EditedFiles> {
    const name = process.streams.parse(input, {}, EDT.OPENIN);
    const isDevice = process.streams.device(name) !== undefined;
    const entry = isDevice ? undefined : explainFailure(EDT.OPENIN, name, () => findFile(name));
    const contents = isDevice
      ? await readDevice(process.streams.openInput(name, EDT.OPENIN))
      : entry && explainFailure(EDT.OPENIN, entry.toString(), () => readFile(entry, LARGEST));
    const files = new EditedFiles(process, input, output, name, entry, contents);
    if (output) explainFailure(EDT.OPENOUT, upcase(output), () => files.outputName(output));
    return files;
  }

  get nameAndType(): FileSpec {
    const { name, type } = this.inputName.spec;
    return this.entry?.nameAndType ?? { name, type, keepsCase: this.process.files.parseSyntax(this.input).keepsCase };
  }

  /** Where EXIT writes, given what follows it. A specification that names only a place takes the input's name. */
  outputName(spec = this.output): FileName | undefined {
    const { files } = this.process;
    if (spec === false) return undefined;
    if (spec === undefined) {
      const found = this.entry && { ...files.parseSyntax(this.entry.folderName), ...this.entry.nameAndType };
      return files.parse({ ...(found ?? files.parseSyntax(this.input)), version: '' });
    }
    const name = files.parse(spec);
    const isNamed = name.spec.name !== '' && !name.isWild;
    return isNamed ? name : files.parse(spec, { related: this.nameAndType, isOutput: true });
  }
}
