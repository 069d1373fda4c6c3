/** CREATE/FDL, and the making of a file from a definition, which CONVERT shares. */

import { chownSync } from 'node:fs';
import { unlessFailing } from '../../files/host-errors.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { parseProtection } from '../../files/protection.ts';
import type { Attributes } from '../../files/versions/attributes.ts';
import type { Draft } from '../../files/versions/draft.ts';
import { FDL } from '../../generated/messages/fdl.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { parseOwner } from '../../process/identity.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import type { Utility } from '../../process/utility.ts';
import type { Definition } from '../../rms/fdl/definition.ts';
import { layoutFrom } from '../../rms/fdl/structure.ts';
import type { FileStructure } from '../../rms/keyed/record-file.ts';
import { createRecords } from '../../rms/open.ts';
import { upcase } from '../../system/bytes.ts';
import { asCondition } from '../../system/condition.ts';
import { native } from '../../system/host.ts';
import { fdlSource, readFdl } from './read-fdl.ts';

/** These would have something done with the file once it is closed. */
const REFUSED = ['DELETE_ON_CLOSE', 'PRINT_ON_CLOSE', 'SUBMIT_ON_CLOSE', 'TEMPORARY'];

export const createFdl: Utility = async (command, process) => {
  const spec = command.value('FILE');
  const definition = await definitionFor(process, command.required('FDL'), upcase(spec ?? ''));
  const protection = parseProtection(command.values('PROTECTION'));
  const owner = command.has('OWNER_UIC') ? parseOwner(command.required('OWNER_UIC')) : undefined;
  const file = definition.peek('FILE');
  const name = process.streams.parse(
    spec ?? file.word('NAME') ?? '',
    { default: file.word('DEFAULT_NAME') },
    FDL.CREATE,
  );
  const mustBeFirst = file.flag('CREATE_IF');
  if (mustBeFirst && name.first()) return RMS.NORMAL.status;
  const entry = explainFailure(FDL.CREATE, name, () => {
    if (name.spec.name + name.spec.type === '') throw RMS.FNM;
    const layout = layoutFrom(definition);
    const draft = startFile(name, layout, definition, mustBeFirst);
    try {
      if (command.has('PROTECTION')) draft.protect(protection);
      if (owner) chownSync(native(draft.path), owner.uid, owner.gid);
      const { records, commit } = createRecords(draft, {}, layout);
      try {
        const created = commit();
        records.close();
        return created;
      } finally {
        records.abandon();
      }
    } catch (thrown) {
      // Another process has just made it, which is all that CREATE_IF asks.
      if (mustBeFirst && thrown === RMS.FEX) return undefined;
      throw thrown;
    } finally {
      draft.discard();
    }
  });
  if (entry && command.has('LOG')) process.signal(FDL.CREATED.with(`${entry}`));
  return RMS.NORMAL.status;
};

/** An empty draft, with what the definition says of its version, protection, owner and dates. */
export function startFile(
  name: FileName,
  { attributes }: FileStructure,
  definition: Definition,
  mustBeFirst = false,
): Draft {
  const file = definition.peek('FILE');
  const dates = definition.peek('DATE');
  const refused = REFUSED.find((attribute) => file.flag(attribute));
  if (refused) throw FDL.NOTSUPP.with(refused);
  if (definition.find('ACL')) throw FDL.NOTSUPP.with('ACL');
  if ([...definition.peek('JOURNAL').values.values()].includes(true)) throw FDL.NOTSUPP.with('JOURNAL');
  if (!name.isOnDisk) throw RMS.DEV;
  const wanted = name.destination().number;
  const numbering = file.flag('MAXIMIZE_VERSION')
    ? { number: undefined, atLeast: wanted }
    : { supersedes: file.flag('SUPERSEDE') };
  const draft = name.create({ ...numbering, mustBeFirst });
  const protection = file.word('PROTECTION');
  if (protection) draft.protect(parseProtection([protection.slice(1, -1)]));
  giveAway(draft, file.word('OWNER'));
  draft.attributes = {
    ...draft.attributes,
    ...(attributes.ORG === 'SEQ' ? unusual(attributes) : {}),
    CDT: dates.word('CREATION'),
    EDT: dates.word('EXPIRATION'),
    BDT: dates.word('BACKUP'),
    NOBACKUP: file.flag('NOBACKUP') ? 'TRUE' : undefined,
    ERASE: file.flag('ERASE_ON_DELETE') ? 'TRUE' : undefined,
  };
  return draft;
}

/** What a plain text file is anyway needs no storing. */
function unusual(attributes: Attributes): Attributes {
  const plain: Attributes = { ORG: 'SEQ', RFM: 'STMLF', MRS: 0, RAT: attributes.RFM === 'STMLF' ? 'CR' : undefined };
  return Object.fromEntries(
    Object.entries(attributes).filter(([item, value]) => value !== plain[item as keyof Attributes]),
  );
}

/** A definition from VMS mostly has an OWNER who means nothing here: only one that is named, and exists, is taken. */
function giveAway(draft: Draft, uic: string | undefined): void {
  if (uic === undefined || /\d[\]>]$/.test(uic.replace(/[A-Z$_]\w*/g, 'X'))) return;
  try {
    const { uid, gid } = parseOwner(uic);
    unlessFailing(() => chownSync(native(draft.path), uid, gid));
  } catch (thrown) {
    asCondition(thrown);
  }
}

/** Reads the FDL file `spec`. A fault in it is thrown as the reason why `output` is not created. */
export async function definitionFor(process: Process, spec: string, output: string): Promise<Definition> {
  const { definition, failure } = await readFdl(process, fdlSource(process, spec));
  if (failure) throw FDL.CREATE.with(output).because(failure);
  return definition;
}
