/** SET and SHOW at MAIL>. */
import type { Command } from '../../cld/command.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { MAIL } from '../../generated/messages/mail.ts';
import { findRecipients } from '../addresses.ts';
import { editorOf } from '../editor.ts';
import { newMailLine } from '../notice.ts';
import { changeProfile, EDITORS, type Profile, readProfile, SENDING_COMMANDS } from '../profile.ts';
import type { Handlers, Session } from '../session.ts';
import { select } from './reading.ts';

/** Empty for SET NOFORWARD and the like. */
function settingOf(command: Command, option: string): string {
  if (!command.has(`OPTION.${option}`)) return '';
  if (!command.has('VALUE')) throw CLI.INSFPRM;
  return command.required('VALUE');
}

const enabled = (isOn: boolean): string => (isOn ? 'enabled' : 'disabled');

const SHOWN: Record<string, (session: Session, profile: Profile) => string> = {
  MAIL_DIRECTORY: ({ maildir }) => `Your mail file directory is ${maildir.path}.`,
  FOLDER: ({ folder }) => (folder ? `Your current mail folder is ${folder}.` : 'No folder is currently selected.'),
  NEW_MAIL_COUNT: ({ newMailCount }) => newMailLine(newMailCount),
  FORWARD: (_, { forward }) =>
    forward ? `Your mail is being forwarded to ${forward}.` : 'You have not set a forwarding address.',
  PERSONAL_NAME: (_, { personalName }) =>
    personalName ? `Your personal name is "${personalName}".` : 'You have not set a personal name.',
  EDITOR(session) {
    const editor = editorOf(session);
    return 'name' in editor
      ? `Your editor is ${editor.name}.`
      : `Your editor is defined by the file ${editor.procedure}.`;
  },
  CC_PROMPT: (_, { ccPrompt }) => `CC prompting is ${enabled(ccPrompt)}.`,
  COPY_SELF: (_, { copySelf }) =>
    copySelf.length > 0
      ? `Automatic copy to yourself on ${copySelf.join(',')}.`
      : 'Automatic copies to yourself are disabled.',
  AUTO_PURGE: (_, { autoPurge }) => `Automatic deleted message purge is ${enabled(autoPurge)}.`,
};

export const SETTINGS: Handlers = {
  SHOW(session, command) {
    const profile = readProfile();
    for (const [option, line] of Object.entries(SHOWN)) {
      if (command.has('OPTION.ALL') || command.has(`OPTION.${option}`)) session.process.print(line(session, profile));
    }
    session.process.print();
  },
  'SET AUTO_PURGE': (_, command) => changeProfile({ autoPurge: command.has('OPTION.AUTO_PURGE') }),
  'SET CC_PROMPT': (_, command) => changeProfile({ ccPrompt: command.has('OPTION.CC_PROMPT') }),
  'SET FOLDER': (session, command) => select(session, settingOf(command, 'FOLDER')),
  'SET COPY_SELF'(_, command) {
    const { copySelf } = readProfile();
    changeProfile({
      copySelf: SENDING_COMMANDS.filter((each) => command.flag(`COMMANDS.${each}`) ?? copySelf.includes(each)),
    });
  },
  'SET EDITOR'(session, command) {
    const name = settingOf(command, 'EDITOR');
    const editor = EDITORS.find((each) => each === (name === 'EVE' ? 'TPU' : name));
    if (!editor) throw MAIL.ILLEDITOR.with(name);
    changeProfile({ editor });
    session.hasSetEditor = true;
  },
  async 'SET FORWARD'({ process }, command) {
    const forward = settingOf(command, 'FORWARD');
    await findRecipients(process, forward);
    changeProfile({ forward });
  },
  'SET PERSONAL_NAME'(_, command) {
    const personalName = settingOf(command, 'PERSONAL_NAME');
    if (!/^([a-z\x80-\xff].{0,126})?$/is.test(personalName)) throw MAIL.ILLPERNAM;
    changeProfile({ personalName });
  },
};
