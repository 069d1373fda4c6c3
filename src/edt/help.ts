/** HELP in line mode. Its text is SYS$HELP:EDTHELP.HLP, or the library that SET HELP names. */

import { browseHelp } from '../help/browser.ts';
import { openHelpLibrary } from '../help/libraries.ts';
import type { Topic } from '../help/topics.ts';
import { asCondition } from '../system/condition.ts';
import { encodeText } from '../text/characters.ts';
import type { Editor } from './editor.ts';
import { fileComplaint } from './messages.ts';

export async function helpLibrary({ process, settings }: Editor): Promise<Topic> {
  try {
    return await openHelpLibrary(process, encodeText(settings.help));
  } catch (thrown) {
    throw fileComplaint('Error opening help file', asCondition(thrown));
  }
}

export async function lineHelp(editor: Editor, topic: string): Promise<void> {
  if (editor.isReplaying) return;
  const library = await helpLibrary(editor);
  editor.leaveScreen();
  await browseHelp(editor.process, [library], encodeText(topic), { prompts: false, instructs: true });
}
