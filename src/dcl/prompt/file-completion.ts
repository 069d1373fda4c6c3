/** The file names that Tab offers. Each candidate stands for the whole word, and a finished one ends in a blank. */
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { FileEntry } from '../../files/entry.ts';
import { fileCondition, unlessFailing } from '../../files/host-errors.ts';
import { escapeDirectoryName } from '../../files/names/names.ts';
import { fileStatus } from '../../files/status.ts';
import type { Process } from '../../process/process.ts';
import { upcase } from '../../system/bytes.ts';
import { native } from '../../system/host.ts';

function list({ files }: Process, spec: string): FileEntry[] {
  try {
    // A search through `[...]` could take minutes.
    return /\.\.\.|(?<!\^)[*%].*\]/.test(spec) ? [] : [...files.parse(spec).search()];
  } catch (thrown) {
    fileCondition(thrown);
    return [];
  }
}

/** `cased` gives a name the case that the user is typing in. With `type`, only files of that type are offered. */
export function completeFile(process: Process, word: string, cased: (name: string) => string, type = '*'): string[] {
  const [, device = '', directory = '', file = ''] = /^([\w$-]+:)?(\[(?:\^.|[^\]])*\]?)?(.*)$/s.exec(word) ?? [];
  const spell = (entry: FileEntry, name: string): string =>
    entry.showsCase || process.files.extended ? name : cased(upcase(name));
  const subfolders = (place: string, start: string): string[] =>
    list(process, `${place}*.DIR;`)
      .filter((entry) => entry.isDirectory)
      .map((entry) => spell(entry, escapeDirectoryName(entry.hostName)))
      .filter((name) => upcase(name).startsWith(upcase(start)));

  if (directory !== '' && !directory.endsWith(']')) {
    const [, parent, start = ''] = /^\[(?:((?:\^.|[^^])*)\.)?(.*)$/s.exec(directory) ?? [];
    const stem = word.slice(0, word.length - start.length);
    const names = subfolders(`${device}[${parent ?? '000000'}]`, start);
    // Whether to close the bracket or go deeper is then left to the user.
    const goesOn = names.length === 1 && subfolders(`${stem}${names[0]}]`, '').length > 0;
    return names.flatMap((name) => (goesOn ? [']', '.'] : [']']).map((end) => stem + name + end));
  }

  const place = device + directory;
  const start = /^[\w$-]*/.exec(file)?.[0];
  const names = list(process, `${place}${start}*.${type};`)
    .filter((entry) => !entry.isDirectory)
    .map((entry) => spell(entry, `${entry.nameAndType.name}.${entry.nameAndType.type}`))
    .filter((name) => upcase(name).startsWith(upcase(file)) && (file !== '' || !/^\^?\./.test(name)));
  const folders = subfolders(place, file).filter((name) => file !== '' || !name.startsWith('^.'));
  if (names.length > 0 || folders.length > 1) {
    return [...names.map((name) => `${place}${name} `), ...folders.map((name) => place + name + cased('.DIR '))];
  }
  return folders.map((name) => `${device}${directory.slice(0, -1) || '['}.${name}]`);
}

/** For a host path, which is quoted if it was begun so, or has to be. */
export function completeHostFile({ files }: Process, word: string): string[] {
  const path = word.replace(/"("?)/g, '$1');
  const stem = path.slice(0, path.lastIndexOf('/') + 1);
  const start = path.slice(stem.length);
  const folder = resolve(files.defaultFolder()?.path ?? '/', stem);
  const names = unlessFailing(() => readdirSync(native(folder), 'latin1')) ?? [];
  const matches = names.filter((name) => name.startsWith(start) && (start !== '' || !name.startsWith('.')));
  const quote = word.startsWith('"') || matches.some((name) => /[ "!']/.test(name)) ? '"' : '';
  return matches.map((name) => {
    const isFolder = fileStatus(`${folder}/${name}`)?.isDirectory();
    return `${quote}${(stem + name).replaceAll('"', '""')}${isFolder ? '/' : `${quote} `}`;
  });
}
