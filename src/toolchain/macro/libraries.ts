/** The macro libraries of a compilation: those of .LIBRARY, the latest first, and then those of the command. */
import type { TextLibrary } from '../../rms/library.ts';
import { Condition } from '../../system/condition.ts';
import { findModule, type Source } from '../compile/source.ts';
import type { Unit } from '../compile/unit.ts';
import type { Libraries } from './assemble/assembler.ts';
import { Fault } from './faults.ts';

/** Their macros are built in. */
export function isSystemLibrary(name: string): boolean {
  return /^(STARLET|LIB)$/i.test(name);
}

export class MacroLibraries implements Libraries {
  private readonly libraries: TextLibrary[] = [];

  constructor(private readonly unit: Unit) {
    for (const spec of unit.librarySpecs) this.open(spec);
  }

  add(spec: string): void {
    try {
      this.open(spec);
    } catch (thrown) {
      throw thrown instanceof Condition ? new Fault('MLBOPNERR', spec) : thrown;
    }
  }

  find(name: string): Source | undefined {
    return findModule(this.libraries, name);
  }

  private open(spec: string): void {
    const { unit } = this;
    const name = unit.process.streams.parse(spec, { default: '.MLB' }, unit.messages.OPENIN);
    if (!isSystemLibrary(name.spec.name) || name.first()) this.libraries.unshift(unit.library(name));
  }
}
