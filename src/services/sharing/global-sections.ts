/** Named sections. Each is part of a host file, which images map for themselves; one with no file of its own gets one here. */
import { rmSync, truncateSync, writeFileSync } from 'node:fs';
import * as v from 'valibot';
import { currentOwner } from '../../process/identity.ts';
import { native } from '../../system/host.ts';
import { lazy } from '../../system/lazy.ts';
import { type Holder, isAlive, randomToken, sharingFolder } from './holders.ts';
import { SharedTable } from './shared-table.ts';

const SYSTEM = -1;

const SECTION = v.object({
  name: v.string(),
  /** -1 for a system section. */
  group: v.number(),
  version: v.number(),
  /** Without a file, its pages are in `section-` and its token. */
  file: v.optional(v.string()),
  token: v.pipe(v.string(), v.hexadecimal()),
  offset: v.number(),
  size: v.number(),
  isWritable: v.boolean(),
  isCopied: v.boolean(),
  isPermanent: v.boolean(),
  /** One for each mapping. */
  holders: v.array(v.string()),
});

export type GlobalSection = v.InferOutput<typeof SECTION>;

/** Sizes and offsets are in bytes. */
export type SectionRequest = Pick<GlobalSection, 'name' | 'size'> & Partial<Omit<GlobalSection, 'token' | 'holders'>>;

const sections = lazy(() => new SharedTable('sections', SECTION));

export function groupFor(isSystem: boolean): number {
  return isSystem ? SYSTEM : currentOwner().gid;
}

export function pathOf({ file, token }: GlobalSection): string {
  return file ?? `${sharingFolder()}/section-${token}`;
}

function keyOf({ group, name, version }: Pick<GlobalSection, 'group' | 'name' | 'version'>): string {
  return JSON.stringify([group, name, version]);
}

/** A temporary section goes with its last mapping. Those who have it mapped keep its pages when its name goes. */
function change(key: string, work: (section: GlobalSection | undefined) => GlobalSection | undefined): void {
  const isNeeded = ({ isPermanent, holders }: GlobalSection): boolean => isPermanent || holders.length > 0;
  sections().update(key, (stored) => {
    if (stored) stored.holders = stored.holders.filter(isAlive);
    const changed = work(stored && isNeeded(stored) ? stored : undefined);
    const kept = changed && isNeeded(changed) ? changed : undefined;
    if (stored && stored !== kept && !stored.file) rmSync(native(pathOf(stored)), { force: true });
    return kept;
  });
}

export function listGlobalSections(): GlobalSection[] {
  for (const key of [...sections().read().keys()]) change(key, (section) => section);
  return [...sections().read().values()];
}

/** Gives the one that exists, if there is one. Without a holder to map it, a new section is permanent. */
export function createGlobalSection(
  request: SectionRequest,
  holder?: Holder,
): { section: GlobalSection; isNew: boolean } {
  const usual = { group: SYSTEM, version: 0, offset: 0, isWritable: true, isCopied: false, isPermanent: !holder };
  const fresh: GlobalSection = { ...usual, ...request, token: randomToken(), holders: [] };
  let section = fresh;
  change(keyOf(fresh), (existing) => {
    section = existing ?? fresh;
    if (!existing && !fresh.file) {
      writeFileSync(native(pathOf(fresh)), '', { mode: 0o600 });
      truncateSync(native(pathOf(fresh)), fresh.size);
    }
    if (holder) section.holders.push(holder);
    return section;
  });
  return { section, isNew: section === fresh };
}

/** False if the section has gone meanwhile. */
export function holdSection(section: GlobalSection, holder: Holder): boolean {
  let isThere = false;
  change(keyOf(section), (present) => {
    isThere = present?.token === section.token;
    if (isThere) present?.holders.push(holder);
    return present;
  });
  return isThere;
}

export function releaseSection(section: GlobalSection, holder: Holder): void {
  change(keyOf(section), (present) => {
    const place = present?.token === section.token ? present.holders.indexOf(holder) : -1;
    if (place >= 0) present?.holders.splice(place, 1);
    return present;
  });
}

export function deleteGlobalSection(section: GlobalSection): void {
  change(keyOf(section), (present) => (present?.token === section.token ? undefined : present));
}
