/** The things that take part in a link. */

import type { ElfSymbol } from '../../image/elf/format.ts';
import type { SectionChange } from '../../image/elf/writer.ts';
import type { ImageHeader } from '../../image/header.ts';
import type { ObjectModule } from '../../image/module.ts';
import { upcase } from '../../system/bytes.ts';
import type { Time } from '../../system/time.ts';
import type { Archive, Member } from '../library/archive.ts';

/** An object module, and the changes that its copy for the host's linker needs. */
export interface LinkModule {
  readonly kind: 'module';
  readonly object: ObjectModule;
  /** The object file or library: its name for messages, and a date for a module that has none of its own. */
  readonly origin: { toString(): string; readonly revised: Time };
  /** A host file that holds this module and no more. */
  readonly path: string | undefined;
  readonly cluster: string;
  readonly isSelective: boolean;
  readonly isSystem: boolean;
  names?: Map<number, string>;
  withdrawn?: number[];
  sections?: Map<number, SectionChange>;
}

export interface Shareable {
  readonly kind: 'shareable';
  readonly name: string;
  readonly file: string;
  readonly path: string;
  readonly created: Time;
  /** Undefined for one of the host's shared libraries. */
  readonly header: ImageHeader | undefined;
  readonly symbols: readonly ElfSymbol[];
  readonly isSelective: boolean;
}

export class Library {
  readonly taken = new Set<Member>();
  private readonly exact = new Map<string, Member>();
  private readonly folded = new Map<string, Member>();

  constructor(
    readonly archive: Archive,
    readonly file: string,
    readonly isSystem = false,
  ) {
    // Backwards, so that the first module to define a name has it.
    for (const member of archive.members.toReversed()) {
      for (const name of member.symbols) {
        this.exact.set(name, member);
        this.folded.set(upcase(name), member);
      }
    }
  }

  definer(name: string): Member | undefined {
    return this.exact.get(name);
  }

  definerInAnyCase(name: string): Member | undefined {
    return this.folded.get(upcase(name));
  }
}

export function rename(module: LinkModule, symbol: ElfSymbol, name: string): void {
  if (name === symbol.name) return;
  module.names ??= new Map();
  module.names.set(symbol.index, name);
}
