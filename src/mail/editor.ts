/** Composing a message in an editor: the one that SET EDITOR chose, or the procedure that MAIL$EDIT names. */
import { MAIL } from '../generated/messages/mail.ts';
import { runSubprocess } from '../process/job/subprocess.ts';
import { hex } from '../system/bytes.ts';
import { succeeded } from '../system/condition.ts';
import { readProfile } from './profile.ts';
import { readTextFile } from './send.ts';
import type { Session } from './session.ts';

export type Editor = { readonly name: string } | { readonly procedure: string };

export function editorOf({ process, hasSetEditor }: Session): Editor {
  const named = hasSetEditor ? undefined : process.logicals.value('MAIL$EDIT');
  if (named === undefined) return { name: readProfile().editor };
  const [, name] = /^CALLABLE_(EDT|TPU)$/.exec(named) ?? [];
  return name ? { name } : { procedure: named };
}

/** `start` is the text to begin with. An editor that writes no file cancels the message. */
export async function editText(session: Session, start: readonly string[] | undefined): Promise<string[]> {
  const { process } = session;
  const scratchName = (role: string) =>
    process.streams.parse(`SYS$SCRATCH:MAIL_${hex(process.pid)}_${role}.TMP`, {}, MAIL.OPENOUT);
  const input = scratchName('EDIT');
  const output = scratchName('SEND');
  const tidy = (): void => {
    for (const name of [input, output]) for (let entry = name.first(); entry; entry = name.first()) entry.delete();
  };
  tidy();
  if (start) {
    const file = process.streams.openOutput(input, MAIL.OPENOUT);
    for (const record of start) file.put(record);
    file.close();
  }
  const editor = editorOf(session);
  const p1 = start ? `${input}` : '';
  const status = await runSubprocess(process, {
    isTrusted: true,
    holdsOwner: true,
    ...('procedure' in editor
      ? { command: `@${editor.procedure} "${p1}" "${output}"` }
      : {
          command: `EDIT/${editor.name}${start ? `/OUTPUT=${output} ${input}` : ` ${output}`}`,
          withheld: ['symbols'],
        }),
  });
  // After a failure the editor's file stays, since the user's work may be in it.
  if (output.first() && !succeeded(status)) throw MAIL.SENDABORT;
  const records = output.first() && (await readTextFile(process, `${output}`));
  tidy();
  if (!records) throw MAIL.SENDABORT;
  return records;
}
