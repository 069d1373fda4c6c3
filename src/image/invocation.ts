/** Finding the programs that RUN, MCR, foreign commands, DCL$PATH and users' verbs name. */
import type { Command } from '../cld/command.ts';
import { splitWords } from '../cld/scanner.ts';
import type { FileEntry } from '../files/entry.ts';
import { CLI } from '../generated/messages/cli.ts';
import { RMS } from '../generated/messages/rms.ts';
import { cannotActivate } from '../process/host/cannot-activate.ts';
import type { Process } from '../process/process.ts';
import { upcase } from '../system/bytes.ts';
import type { Condition } from '../system/condition.ts';
import type { RecordInput } from '../system/streams.ts';

export interface Invocation {
  /** What followed the verb or the image's name, as it was typed. */
  readonly commandLine: string;
  /** The parsed RUN, or the parsed verb from SET COMMAND. */
  readonly command?: Command;
  readonly supervisor?: Supervisor;
  /** Starts the debugger for an image that signals SS$_DEBUG, with these commands. The image waits for it. */
  summonDebugger?(commands: string): Promise<void>;
}

/** The debugger, for an image under its control. It lends the terminal and answers Ctrl/Y itself. */
export interface Supervisor {
  readonly input: RecordInput;
  /** Called before any of the program's own code has run. The image waits for it. */
  hold(): Promise<void>;
  /** Takes a warning or worse that the program has signalled, in place of its being printed with a traceback. */
  signal(condition: Condition): void;
}

function isExecutable(entry: FileEntry): boolean {
  return !entry.isDirectory && (entry.status.mode & 0o111) !== 0;
}

export function checkExecutable(image: FileEntry): void {
  if (!isExecutable(image)) throw cannotActivate(image.fileName, CLI.IMGNAME.with(`${image}`).because(RMS.PRV));
}

/** Looks for NAME.EXE, and then for the bare NAME that a host program has. */
export function findImage({ files }: Process, spec: string, defaultPlace = ''): FileEntry {
  const name = files.parse(spec, { default: `${defaultPlace}.EXE` });
  if (name.isWild) throw cannotActivate(upcase(spec), RMS.WLD);
  // In `MCR []PROGRAM` the directory is meant to be on the default disk, not under the system's root.
  const defaults = name.spec.given.directory?.relative ? [defaultPlace, '.EXE', ''] : [defaultPlace];
  const entry = defaults.reduce((found, each) => found ?? files.parse(spec, { default: each }).first(), name.first());
  if (entry && !entry.isDirectory) return entry;
  throw cannotActivate(upcase(spec), CLI.IMAGEFNF.with(files.format(name.spec)));
}

/** The procedure or program that a word names in a search list such as DCL$PATH. */
export function findInPath({ files, logicals }: Process, path: string, word: string): FileEntry | undefined {
  if (!/^[\w$][\w$.+-]*$/.test(word) || !logicals.translate(path)) return undefined;
  for (const element of files.parse(`${path}:`).elements) {
    const place = files.formatPlace(element, false);
    const procedure = files.parse(`${place}${word}.COM;`).first();
    const programs = [`${word}.EXE;`, `${word};`].map((name) => files.parse(place + name).first());
    const found = procedure ?? programs.find((entry) => entry && isExecutable(entry));
    if (found) return found;
  }
  return undefined;
}

/** A command line as a host program's arguments: blanks part them, quotes group, and case stays. */
export function splitArguments(commandLine: string): string[] {
  return splitWords(commandLine).map((word) =>
    word.replace(/"((?:[^"]|"")*)"?/g, (_, quoted: string) => quoted.replaceAll('""', '"')),
  );
}
