/** Finds the text that an INCLUDE statement names. */
import { DISK, hostDirectory } from '../../files/names/spec.ts';
import type { TextLibrary } from '../../rms/library.ts';
import { upcase } from '../../system/bytes.ts';
import { MAXIMUM_TEXT } from '../../utility/whole-files.ts';
import { findIncluded, findModule, readIncluded, type Source } from '../compile/source.ts';
import type { Unit } from '../compile/unit.ts';
import { fortranDefinitions } from '../fortran-definitions.ts';
import { findSystemModule } from '../system-definitions.ts';

const MAXIMUM_NESTING = 20;
const MAXIMUM_INCLUDES = 10_000;

export class Includes {
  readonly included: Source[] = [];
  readonly folders: string[];
  private readonly libraries: TextLibrary[];
  private size = 0;

  constructor(
    private readonly unit: Unit,
    private readonly isFixedForm: boolean,
  ) {
    const logical = unit.process.logicals.translate('FORT$INCLUDE') ? ['FORT$INCLUDE:'] : [];
    this.folders = unit.folders(['SYS$DISK:[]', ...unit.values('INCLUDE'), ...logical]);
    this.libraries = unit.libraries('FORT$LIBRARY');
  }

  include(spec: string, includer: Source, depth: number): Source | undefined {
    const source = this.find(spec, includer);
    if (!source) return undefined;
    this.included.push(source);
    this.count(source, depth);
    return source;
  }

  private count({ name, text }: Source, depth: number): void {
    const { messages } = this.unit;
    this.size += text.length;
    if (depth > MAXIMUM_NESTING) throw messages.INCNESDEP.with(name, MAXIMUM_NESTING);
    if (this.size > MAXIMUM_TEXT || this.included.length > MAXIMUM_INCLUDES) throw messages.TOOMUCH.with(name);
  }

  /** `FILE`, `LIBRARY(MODULE)`, or `(MODULE)` from the default libraries and the system's. */
  private find(spec: string, includer: Source): Source | undefined {
    const { unit } = this;
    const [, library, module] = /^(.*)\(\s*([\w$]+)\s*\)$/.exec(spec.trim()) ?? [];
    if (module && (!library || /FORSYSDEF/i.test(library)))
      return findModule(this.libraries, module) ?? systemModule(module, unit);
    for (const folder of [includer.entry?.folder.path ?? [], this.folders].flat()) {
      const place = {
        device: DISK,
        directory: hostDirectory(folder),
        type: library ? 'TLB' : this.isFixedForm ? 'FOR' : 'F90',
      };
      const entry = findIncluded(unit.process, library ?? spec, { default: place });
      if (entry && module) return findModule([unit.library(unit.process.files.parse(entry.path))], module);
      if (entry) return readIncluded(entry);
    }
    return undefined;
  }
}

function systemModule(name: string, { target }: Unit): Source | undefined {
  const module = findSystemModule(name, target.name);
  return module && { name: `module ${upcase(name)}`, text: fortranDefinitions(module), isClean: false };
}
