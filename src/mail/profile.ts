/** What SET changes at MAIL>, kept in DCL_HOME. */
import { readFileSync } from 'node:fs';
import * as v from 'valibot';
import { fileStatus } from '../files/status.ts';
import { MAIL } from '../generated/messages/mail.ts';
import { explainFailure } from '../process/streams/streams.ts';
import { makeFolders, native, stateFolder } from '../system/host.ts';
import { withFolderLock } from '../system/lock.ts';
import { replaceFile } from '../system/replace-file.ts';
import { parseStored } from '../system/stored-json.ts';

export const EDITORS = ['EDT', 'TPU'] as const;
export const SENDING_COMMANDS = ['SEND', 'REPLY', 'FORWARD'] as const;

export type SendingCommand = (typeof SENDING_COMMANDS)[number];

const PROFILE = v.object({
  format: v.literal(1),
  editor: v.optional(v.picklist(EDITORS), 'EDT'),
  personalName: v.optional(v.string(), ''),
  forward: v.optional(v.string(), ''),
  copySelf: v.optional(v.array(v.picklist(SENDING_COMMANDS)), []),
  ccPrompt: v.optional(v.boolean(), false),
  autoPurge: v.optional(v.boolean(), true),
});

export type Profile = v.InferOutput<typeof PROFILE>;

function profilePath(): string {
  return `${stateFolder()}/mail-profile.json`;
}

export function readProfile(): Profile {
  const path = profilePath();
  const profile = parseStored(PROFILE, fileStatus(path) ? readFileSync(native(path), 'latin1') : '{"format":1}');
  if (!profile) throw MAIL.BADPROFILE.with(path);
  return profile;
}

export function changeProfile(changes: Partial<Profile>): void {
  const path = profilePath();
  explainFailure(MAIL.WRITEERR, path, () => {
    makeFolders(stateFolder(), 0o700);
    withFolderLock(stateFolder(), () => {
      replaceFile(path, `${JSON.stringify({ ...readProfile(), ...changes })}\n`, { mode: 0o600, flush: true });
    });
  });
}
