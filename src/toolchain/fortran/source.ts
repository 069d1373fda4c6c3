/** Replaces Fortran's include lines by the text that they name. Line markers keep every line's origin. */
import { DISK, hostDirectory } from '../../files/names/spec.ts';
import type { TextLibrary } from '../../rms/library.ts';
import { upcase } from '../../system/bytes.ts';
import { MAXIMUM_TEXT } from '../../utility/whole-files.ts';
import { findIncluded, findModule, lineMarker, readIncluded, type Source } from '../compile/source.ts';
import type { Unit } from '../compile/unit.ts';
import { fortranDefinitions } from '../fortran-definitions.ts';
import { findSystemModule } from '../system-definitions.ts';

const INCLUDE = /^[ \t]+include[ \t]*(['"])(.+?)(?:\/(?:no)?list)?\1/i;
const FIXED_COMMENT = /^[cC*!]|^\s*(!|$)/;
const UNIT_START = /^[ \t]+(?:[\w*() \t]*?[ \t])?(?:program|subroutine|function|module|block[ \t]*data)[ \t]+([\w$]+)/i;
const MAXIMUM_NESTING = 20;
const MAXIMUM_INCLUDES = 10_000;

/** A module is named after its first program unit. */
export function firstUnitName(text: string): string | undefined {
  const statement = text.split('\n').find((line) => !FIXED_COMMENT.test(line) || /^\s*character/i.test(line));
  return statement && UNIT_START.exec(` ${statement.slice(0, 200)}`)?.[1];
}

export class FortranText {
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

  /** An include line that leads nowhere stays for gfortran to report. */
  expand(source: Source, depth = 0): string {
    this.count(source, depth);
    const expanded = source.text.split('\n').map((line, index) => {
      const isComment = this.isFixedForm ? FIXED_COMMENT.test(line) : /^\s*(!|$)/.test(line);
      if (isComment || line.length > 1000) return line;
      const spec = INCLUDE.exec(this.isFixedForm ? line : ` ${line}`)?.[2];
      const included = spec && this.find(spec, source);
      if (!included) return line;
      this.included.push(included);
      return `${lineMarker(1, included)}${this.expand(included, depth + 1)}\n${lineMarker(index + 2, source).trimEnd()}`;
    });
    return expanded.join('\n');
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
