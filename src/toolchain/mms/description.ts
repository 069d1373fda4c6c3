/** All that the rules files and the description file say: targets, inference rules and the actions around a build. */
import { upcase } from '../../system/bytes.ts';
import type { Item, Pattern } from './syntax.ts';

/** The type of a library's members, by the type of the library. */
const MEMBER_TYPES: Record<string, string> = { '.OLB': '.OBJ', '.TLB': '.TXT', '.HLB': '.HLP', '.MLB': '.MAR' };

/** An action line, with its prefixes and its macros still in it. */
export type Action = string;

export interface Target {
  /** As written, for messages. */
  readonly name: string;
  /** For a module, its library. */
  readonly file: string;
  readonly module: string | undefined;
  readonly sources: Set<Target>;
  /** A list for each dependency that has actions. */
  readonly recipes: Recipe[];
  /** Whether it stands on the left of a dependency. */
  isDescribed: boolean;
  /** Named by .PHONY: no file of its name counts. */
  isPhony: boolean;
}

export interface Recipe {
  readonly actions: readonly Action[];
  readonly sources: readonly Target[];
  readonly isAdditional: boolean;
}

export interface InferenceRule {
  readonly from: Pattern;
  readonly to: Pattern;
  readonly actions: Action[];
}

export interface FileParts {
  /** The device and directory. */
  readonly place: string;
  readonly name: string;
  /** With its dot, in upper case. */
  readonly suffix: string;
}

export function partsOf(file: string): FileParts {
  const [, place = '', name = '', suffix = ''] = /^(.*[:\]>/])?(.*?)(\.[^.;]*)?(;[^;]*)?$/s.exec(file) ?? [];
  return { place, name, suffix: upcase(suffix) };
}

function keyOf(name: string): string {
  return upcase(name).replace(/^(SYS\$DISK:)?\[\]|\.$/g, '');
}

export class Description {
  readonly targets = new Map<string, Target>();
  /** By the suffix that they make. */
  readonly rules = new Map<string, InferenceRule[]>();
  /** In the order in which a source is looked for. */
  suffixes: string[] = [];
  readonly around: Record<'FIRST' | 'LAST' | 'DEFAULT', Action[]> = { FIRST: [], LAST: [], DEFAULT: [] };
  firstTarget: Target | undefined;
  isSilent = false;
  ignoresErrors = false;

  find(name: string): Target | undefined {
    return this.targets.get(keyOf(name));
  }

  /** Makes the target when it is first named. A module has its file as a source. */
  targetFor({ file, library, module }: Item): Target {
    if (library === undefined) return this.named(file, file, undefined);
    const libraryFile = partsOf(library).suffix ? library : `${library}.OLB`;
    const { name, suffix } = partsOf(file);
    const target = this.named(`${libraryFile}(${module ?? name})`, libraryFile, module ?? name);
    const type = suffix ? '' : (MEMBER_TYPES[partsOf(libraryFile).suffix] ?? '.OBJ');
    const isFileGiven = module !== undefined || file !== name;
    if (isFileGiven || target.sources.size === 0) target.sources.add(this.targetFor({ file: file + type }));
    return target;
  }

  /** A rule takes the place of an earlier one for the same patterns. */
  addRule(rule: InferenceRule): void {
    const patternsOf = ({ from, to }: InferenceRule): string => upcase(`${from.prefix} ${from.suffix} ${to.prefix}`);
    const others = this.rules.get(rule.to.suffix)?.filter((other) => patternsOf(other) !== patternsOf(rule)) ?? [];
    this.rules.set(rule.to.suffix, [...others, rule]);
  }

  private named(name: string, file: string, module: string | undefined): Target {
    const key = keyOf(name);
    let target = this.targets.get(key);
    if (!target) {
      target = { name, file, module, sources: new Set(), recipes: [], isDescribed: false, isPhony: false };
      this.targets.set(key, target);
    }
    return target;
  }
}
