import { readFileSync } from 'node:fs';
import { Versions } from '../../src/files/versions/versions.ts';

/** A procedure that goes on after failures. */
export const lines = (...commands) => `$ SET NOON\n${commands.map((command) => `$ ${command}\n`).join('')}`;

/** Newest first, each with its number, path and text. */
export const versionsOf = (work, name, folder = '.') =>
  new Versions(work.path(folder), name).list.map((each) => ({ ...each, text: readFileSync(each.path, 'latin1') }));

/** The messages in some output, without their texts. */
export const identsIn = (output) => output.match(/^[%-]\w+-\w-\w+/gm)?.join(' ') ?? '';
