/** BACKUP: from disk to disk, to a save set, or from one. */
import { BACKUP } from '../../generated/messages/backup.ts';
import { CLI } from '../../generated/messages/cli.ts';
import type { Utility } from '../../process/utility.ts';
import { copyOrCompareFiles } from '../../verbs/files/backup.ts';
import { QUIET_SUCCESS } from '../../verbs/files/messages.ts';
import { restore } from './restore.ts';
import { compareWithSaveSet, save } from './save.ts';
import { Session } from './session.ts';

export const backup: Utility = async (command, process) => {
  const inputs = command.items('INPUT');
  const [output] = command.items('OUTPUT');
  const saveSetInput = inputs.find((item) => item.isLocal('SAVE_SET') || (!output && item.has('SAVE_SET')));
  const isSaving = output?.isLocal('SAVE_SET') ?? false;
  const refuse = (...labels: string[]): void => {
    const label = labels.find((each) => [...inputs, ...(output ? [output] : [])].some((item) => item.has(each)));
    if (label) throw BACKUP.INVQUAL.with(label);
  };
  if (command.has('LIST') && !saveSetInput && !isSaving) throw BACKUP.LISINPSAV;
  if (!output && !command.has('LIST')) throw CLI.INSFPRM;
  if (saveSetInput && (isSaving || inputs.length > 1)) throw BACKUP.ONESAVESET;
  if (!isSaving) refuse('COMMENT', 'PROTECTION');
  if (saveSetInput) refuse('DELETE', 'RECORD');
  else refuse('SELECT');
  if (!saveSetInput && !isSaving) {
    refuse('SAVE_SET');
    return copyOrCompareFiles(command, process);
  }
  const session = new Session(command, process);
  try {
    if (saveSetInput) await restore(session, saveSetInput);
    else if (output && command.has('COMPARE')) await compareWithSaveSet(session, output);
    else if (output) await save(session, output);
  } finally {
    session.close();
  }
  return session.status ?? QUIET_SUCCESS;
};
