/** INSTALL. The host already shares and caches every image, so what is left is to keep the list that procedures ask about. */
import { closeSync, openSync } from 'node:fs';
import type { Command } from '../cld/command.ts';
import { parseCommand } from '../cld/parser.ts';
import { Scanner } from '../cld/scanner.ts';
import { CommandTable } from '../cld/table.ts';
import type { FileEntry } from '../files/entry.ts';
import { fileCondition } from '../files/host-errors.ts';
import { installVerbs } from '../generated/install/verbs.ts';
import { CLI } from '../generated/messages/cli.ts';
import { INSTALL } from '../generated/messages/install.ts';
import { SS } from '../generated/messages/ss.ts';
import { PRIVILEGES } from '../process/privileges.ts';
import type { Process } from '../process/process.ts';
import { explainFailure } from '../process/streams/streams.ts';
import type { Utility } from '../process/utility.ts';
import { trim, upcase } from '../system/bytes.ts';
import { readAt } from '../system/descriptors.ts';
import { groupBy } from '../system/group-by.ts';
import { native } from '../system/host.ts';
import { changeKnownImages, type KnownImage, knownImages, knownPath } from './known-images.ts';

const table = new CommandTable(installVerbs);
const DEFAULTS = { default: 'SYS$SYSTEM:.EXE' };

/** Each qualifier, and its word in a listing. */
const ATTRIBUTES = {
  OPEN: 'Open',
  HEADER_RESIDENT: 'Hdr',
  SHARED: 'Shar',
  PRIVILEGED: 'Prv',
  PROTECTED: 'Prot',
  NOPURGE: 'Nopurg',
};

export const install: Utility = async (command, process) => {
  const given = command.value('COMMAND');
  if (given) {
    perform(process, parse(given));
    return SS.NORMAL.status;
  }
  for (let status = SS.NORMAL.status; ; ) {
    const line = trim((await process.streams.input.read({ prompt: 'INSTALL> ' })) ?? 'EXIT');
    try {
      if (line === '' || line.startsWith('!')) continue;
      const next = parse(line);
      if (next.verb === 'EXIT') return status;
      perform(process, next);
    } catch (thrown) {
      status = process.signal(fileCondition(thrown));
    }
  }
};

function parse(line: string): Command {
  const scanner = new Scanner(line);
  const word = scanner.word();
  const verb = word === '' ? undefined : table.match(word);
  if (!verb) throw CLI.IVVERB.at(word || line);
  return parseCommand(verb, scanner.remaining);
}

function perform(process: Process, command: Command): void {
  const { verb } = command;
  if (verb === 'ADD' || verb === 'REPLACE') enter(process, command);
  if (verb === 'LIST') for (const line of listing(process, command)) process.print(line);
  if (verb === 'PURGE')
    changeKnownImages((images) => images.filter(({ attributes }) => attributes.includes('NOPURGE')));
  if (verb === 'REMOVE') {
    const { path } = entryFor(process, command);
    changeKnownImages((images) => images.filter((image) => image.path !== path));
  }
}

/** Its file may have been deleted since. */
function entryFor({ streams }: Process, command: Command): KnownImage {
  const name = streams.parse(command.required('IMAGE'), DEFAULTS, INSTALL.OPENIN);
  const file = name.first();
  const path = file
    ? knownPath(file)
    : explainFailure(INSTALL.OPENIN, name, () => `${name.folder().path}/${name.spec.name}.${name.spec.type}`);
  const image = knownImages().find((each) => upcase(each.path) === upcase(path));
  if (!image) throw INSTALL.FAIL.with(command.verb, `${name}`).because(INSTALL.NOKFEFND);
  return image;
}

/** On VMS a TPU section is an image too. */
function isImage({ path, nameAndType }: FileEntry): boolean {
  if (upcase(nameAndType.type) === 'TPU$SECTION') return true;
  const descriptor = openSync(native(path), 'r');
  try {
    return /^(\x7fELF|#!)/.test(readAt(descriptor, 0, 4).toString('latin1'));
  } finally {
    closeSync(descriptor);
  }
}

/** REPLACE keeps the attributes that it is not told to change. */
function enter({ streams }: Process, command: Command): void {
  const name = streams.parse(command.required('IMAGE'), DEFAULTS, INSTALL.OPENIN);
  const file = explainFailure(INSTALL.OPENIN, name, () => name.find());
  const failure = INSTALL.FAIL.with(command.verb === 'ADD' ? 'CREATE' : 'REPLACE', `${name}`);
  if (!file.status.isFile() || !isImage(file)) throw failure.because(INSTALL.NOTIMAGE);
  const privileges = command.values('PRIVILEGED').map((word) => {
    const privilege = [...PRIVILEGES, 'ALL'].find((each) => each.startsWith(word));
    if (!privilege) throw CLI.IVKEYW.at(word);
    return privilege;
  });
  const path = knownPath(file);
  changeKnownImages((images) => {
    const old = images.find((image) => image.path === path);
    if (old && command.verb === 'ADD') throw failure.because(INSTALL.DUPINKFL);
    const flag = (label: string): boolean | undefined =>
      label === 'NOPURGE' ? command.flag('PURGE') === false || undefined : command.flag(label);
    const attributes = Object.keys(ATTRIBUTES).filter((label) => flag(label) ?? old?.attributes.includes(label));
    const image = {
      path,
      directory: file.folderName,
      name: file.fileName.replace(/(\.EXE)?;\d+$/i, ''),
      version: file.version,
      attributes,
      privileges: command.flag('PRIVILEGED') === undefined ? (old?.privileges ?? []) : privileges,
    };
    return [...images.filter((each) => each !== old), image];
  });
}

function* listing(process: Process, command: Command): Iterable<string> {
  const images = command.has('IMAGE') ? [entryFor(process, command)] : knownImages();
  for (const [directory, members] of groupBy(
    images.sort((a, b) => (a.path < b.path ? -1 : 1)),
    (image) => image.directory,
  )) {
    yield* ['', `${directory}.EXE`];
    for (const { name, version, attributes, privileges } of members) {
      const words = Object.entries(ATTRIBUTES).map(([label, word]) =>
        attributes.includes(label) ? word : ' '.repeat(word.length),
      );
      yield `   ${`${name};${version}`.padEnd(16)} ${words.join(' ')}`.trimEnd();
      if (command.has('FULL') && privileges.length > 0) yield `        Privileges = ${privileges.join(' ')}`;
    }
  }
}
