/**
 * STARLET, the object library that LINK searches last. Its C sources are shipped, and are compiled the first time that
 * they are needed into DCL_HOME, since the product's own folder may be read-only.
 */

import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { LINK } from '../generated/messages/link.ts';
import { Elf } from '../image/elf/reader.ts';
import { changeObject } from '../image/elf/writer.ts';
import { headerSection, moduleNameOf, ObjectModule } from '../image/module.ts';
import type { Target } from '../image/target.ts';
import type { Scratch } from '../process/host/scratch.ts';
import { askTool } from '../process/host/tools.ts';
import type { Process } from '../process/process.ts';
import { hex } from '../system/bytes.ts';
import { asCondition } from '../system/condition.ts';
import { host, makeFolders, native, productFolder, stateFolder } from '../system/host.ts';
import { lazy } from '../system/lazy.ts';
import { now } from '../system/time.ts';
import { attempt, replaceFile } from '../utility/whole-files.ts';
import { type Archive, decodeArchive, encodeArchive, memberOf } from './library/archive.ts';
import { SHIPPED_LIBRARY } from './system-definitions.ts';

export { SHIPPED_LIBRARY };

export const SERVICES = `${SHIPPED_LIBRARY}/services`;
const SOURCES = `${SHIPPED_LIBRARY}/rtl`;
const OPTIONS = ['-c', '-pipe', '-O1', '-g1', '-fPIC', '-std=gnu17', '-D_GNU_SOURCE', '-isystem', SHIPPED_LIBRARY];

/** The shell that an image starts for itself when it is run from outside one, as a C string. */
const SHELL = `"${`${productFolder()}/bin/dcl`.replace(/[^\w/.-]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`)}"`;

/** The host linker's options that let shareable images use the executable image's channel. */
export const SHARED_SYMBOLS = ['dcl$channel', 'dcl$switchboard', 'dcl$handlers', 'dcl$fortran_units'].map(
  (name) => `--export-dynamic-symbol=${name}`,
);

/** What the build knows of the sources in the services folder. Names are in lower case. */
export interface Catalogue {
  /** A hash of every source and header. */
  readonly edition: string;
  /** By name, the source of each routine that takes a mark after its arguments. */
  readonly routines: Readonly<Record<string, string>>;
  /** The same for ordinary functions. */
  readonly symbols: Readonly<Record<string, string>>;
  readonly needs: Readonly<Record<string, readonly string[]>>;
}

export const catalogue = lazy(
  (): Catalogue => JSON.parse(readFileSync(native(`${SERVICES}/catalogue.json`), 'latin1')),
);

/** Differs for each release and each place of the product, and after any edit of a source or header. */
const edition = lazy(() => {
  let hash = 0;
  for (const character of SHELL) hash = (Math.imul(hash, 31) + character.charCodeAt(0)) | 0;
  return `${host.arch}-${catalogue().edition}${hex(hash)}`;
});

export function cachePath(name: string, type: string): string {
  return `${stateFolder()}/cache/${name}-${edition()}.${type}`;
}

/** Without a place to keep it, a thing is made again each time. */
export function storeInCache(path: string, contents: Buffer, mode = 0o600): void {
  attempt(() => {
    makeFolders(`${stateFolder()}/cache`, 0o700);
    replaceFile(path, contents, mode);
  });
}

async function build(
  process: Process,
  scratch: Scratch,
  target: Target,
  folder: string,
  names: readonly string[],
): Promise<Archive> {
  const members = names.map(async (name) => {
    const path = scratch.path('o');
    await askTool(process, 'gcc', [
      ...target.options,
      ...OPTIONS,
      `-DDCL$SHELL=${SHELL}`,
      '-o',
      path,
      `${folder}/${name}`,
    ]);
    const added = headerSection({ name: `DCL$${moduleNameOf(basename(name))}`, ident: 'V1.0' });
    return memberOf(new ObjectModule(changeObject(new Elf(readFileSync(path)), { added }), name), now());
  });
  return { created: now(), members: await Promise.all(members) };
}

/** Undefined if it is absent or damaged, and so is to be made again. */
function readCache(path: string): Archive | undefined {
  const archive = attempt(() => decodeArchive(readFileSync(native(path))));
  const isWhole = archive?.members.every(({ bytes, name }) => attempt(() => new ObjectModule(bytes, name)));
  return isWhole && archive?.members.length !== 0 ? archive : undefined;
}

/** One source of the services folder, or without a name all that every image needs. */
export async function openStarlet(
  process: Process,
  scratch: Scratch,
  target: Target,
  source?: string,
): Promise<Archive> {
  const folder = source ? SERVICES : SOURCES;
  const path = cachePath(
    source?.replace(/\.c$/, '').replaceAll('/', '-') ?? 'starlet',
    target.name === 'VMS' ? 'vms.olb' : 'olb',
  );
  const cached = readCache(path);
  if (cached) return cached;
  const names = source ? [source] : readdirSync(native(folder), 'latin1').filter((name) => name.endsWith('.c'));
  const archive = await build(process, scratch, target, folder, names).catch((thrown) =>
    Promise.reject(LINK.STARLET.because(asCondition(thrown))),
  );
  storeInCache(path, encodeArchive(archive));
  return archive;
}
