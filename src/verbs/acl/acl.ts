/** SET ACL and SHOW ACL, which SET SECURITY and SHOW SECURITY have succeeded. */

import { CLI } from '../../generated/messages/cli.ts';
import { SET } from '../../generated/messages/set.ts';
import { SHOW } from '../../generated/messages/show.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Utility } from '../../process/utility.ts';
import { FATAL } from '../../system/condition.ts';
import { formatTime, now } from '../../system/time.ts';
import { QUIET_SUCCESS } from '../files/messages.ts';
import { filesToSet } from '../files/protection.ts';
import { aclChange } from './change.ts';
import { aclLines } from './text.ts';

export const setAcl: Utility = async (command, process) => {
  const change = aclChange(command, process);
  if (!change) throw CLI.VALREQ.at('ACL');
  const selection = filesToSet(command, process, SET.OPENOUT);
  for await (const { file } of selection) {
    await selection.attempt(SET.WRITEERR.as(FATAL), file, () => {
      change(file, selection);
      if (command.has('LOG')) process.signal(SET.MODIFIED.with(`${file}`));
    });
  }
  return selection.status ?? QUIET_SUCCESS;
};

export const showAcl: Utility = async (command, process) => {
  const selection = filesToSet(command, process, SHOW.OPENIN);
  for await (const { file } of selection) {
    const lines = aclLines(file);
    if (lines.length === 0) selection.report(SS.ACLEMPTY);
    else process.print(`Object type: FILE,  Object name: ${file},  on ${formatTime(now())}`);
    for (const line of lines) process.print(line);
  }
  return selection.status ?? QUIET_SUCCESS;
};
