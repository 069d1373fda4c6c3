/** All that a LINK command and its options files ask for. */

import type { GsMatch } from '../../image/header.ts';
import type { ListedFile } from '../file-list.ts';

export const DEFAULT_CLUSTER = 'DEFAULT_CLUSTER';

export interface Input {
  readonly file: ListedFile;
  readonly kind: 'object' | 'library' | 'shareable';
  /** For a library: whether it is searched, and the modules that are taken from it in any case. */
  readonly isSearched: boolean;
  readonly modules: readonly string[];
  readonly isSelective: boolean;
  readonly cluster: string;
}

export interface Universal {
  readonly name: string;
  readonly alias: string | undefined;
  readonly isPrivate: boolean;
}

export class LinkRequest {
  readonly inputs: Input[] = [];
  /** In order. The default cluster follows them. */
  readonly clusters = new Set<string>();
  /** Each collected program section's cluster. Sections are named in upper case. */
  readonly collected = new Map<string, string>();
  readonly attributes = new Map<string, string[]>();
  readonly constants = new Map<string, bigint>();
  readonly universals: Universal[] = [];
  /** The text of the options files, for the map. */
  readonly optionLines: string[] = [];
  name: string | undefined;
  ident: string | undefined;
  match: GsMatch | undefined;
  /** BASE=. */
  base: number | undefined;
  stackPagelets: number | undefined;
  tablesGlobals = false;
  /** Set if any universal symbol was named under CASE_SENSITIVE=YES. */
  keepsCase = false;
}

/** The kind of an input and its default type, from its qualifiers. Undefined if they contradict each other. */
export function kindOf(has: (qualifier: string) => boolean): { kind: Input['kind']; type: string } | undefined {
  if (has('LIBRARY') || has('INCLUDE')) {
    return has('SHAREABLE') || has('SELECTIVE_SEARCH') ? undefined : { kind: 'library', type: '.OLB' };
  }
  return has('SHAREABLE') ? { kind: 'shareable', type: '.EXE' } : { kind: 'object', type: '.OBJ' };
}
