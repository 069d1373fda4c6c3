/** What the driver asks of a language. Each has a folder beside this one, and exports a utility that calls `compile`. */
import type { Elf } from '../../image/elf/reader.ts';
import type { ObjectChanges } from '../../image/elf/writer.ts';
import type { ModuleHeader } from '../../image/module.ts';
import type { Target } from '../../image/target.ts';
import type { Scratch } from '../../process/host/scratch.ts';
import type { Process } from '../../process/process.ts';
import type { Diagnostic } from './diagnostics.ts';
import type { CompilerMessages } from './messages.ts';
import type { Source, Sources } from './source.ts';
import type { Unit } from './unit.ts';

export interface Language {
  readonly messages: CompilerMessages;
  /** The file types to try, in order. */
  readonly defaultTypes: readonly string[];
  /** For a language that has only one, whatever DCL$TARGET says. */
  readonly target?: Target;
  /** For /VERSION and the heading of a listing. */
  version(process: Process): Promise<string>;
  /** Compiles for `unit.target`. A fault in the source is a diagnostic; any other is thrown. */
  translate(unit: Unit, sources: Sources, scratch: Scratch): Promise<Translation>;
}

export interface Translation {
  readonly diagnostics: readonly Diagnostic[];
  /** An ELF object, or the text for /PREPROCESS_ONLY. Undefined if there were errors. */
  readonly product: Buffer | undefined;
  readonly header: ModuleHeader;
  readonly included: readonly Source[];
  /** What is still to be done to the object, such as giving symbols their VMS names. */
  changes(object: Elf): ObjectChanges;
  /** For /MACHINE_CODE. */
  machineCode(): Promise<string>;
}
