import { CLI } from '../generated/messages/cli.ts';
import { abbreviated } from '../system/abbreviation.ts';
import type { Module, SyntaxDefinition } from './definition.ts';

export interface Verb {
  readonly definition: SyntaxDefinition;
  /** Where its types and syntaxes are. */
  readonly module: Module;
}

class DefinedVerb implements Verb {
  constructor(
    private readonly name: string,
    readonly module: Module,
  ) {}

  get definition(): SyntaxDefinition {
    return this.module.verbs[this.name] as SyntaxDefinition;
  }
}

/** DCL tells words apart by their first four letters, so `PURGEE` and `DELETE_` are verbs too. */
const SIGNIFICANT = 4;

/** The names that agree with a word in the letters that count. */
export function resembled(word: string, names: readonly string[]): string[] {
  return word.length > SIGNIFICANT ? names.filter((name) => name.startsWith(word.slice(0, SIGNIFICANT))) : [];
}

/** The verbs that a process, or a utility with commands of its own, knows. */
export class CommandTable {
  /** Changes with the table, so that commands parsed earlier can be parsed again. */
  generation = 0;
  /** The verbs that the table began with, which are all that a subprocess knows. */
  readonly original: Module;
  private readonly verbs: Map<string, Verb>;

  constructor(source: Module | CommandTable) {
    this.verbs = new Map(source instanceof CommandTable ? source.verbs : []);
    this.original = source instanceof CommandTable ? source.original : source;
    if (!(source instanceof CommandTable)) this.add(source);
  }

  /** Verbs and synonyms. */
  get names(): string[] {
    return [...this.verbs.keys()];
  }

  /** Adds a module's verbs, in place of any of the same names. */
  add(module: Module): void {
    for (const name of Object.keys(module.verbs)) {
      const verb = new DefinedVerb(name, module);
      const synonyms = module.synonyms ? module.synonyms[name] : verb.definition.synonyms;
      if (this.verbs.has(name)) this.delete(name);
      this.verbs.set(name, verb);
      for (const synonym of synonyms ?? []) this.verbs.set(synonym, verb);
    }
    this.generation++;
  }

  /** Removes a synonym, or a verb with its synonyms. Returns whether there was one. */
  delete(name: string): boolean {
    const verb = this.verbs.get(name);
    for (const [other, each] of this.verbs) {
      if (other === name || (each === verb && verb.definition.name === name)) this.verbs.delete(other);
    }
    this.generation++;
    return verb !== undefined;
  }

  /** The one verb that an upper-case word is, or abbreviates. */
  match(word: string): Verb | undefined {
    return this.verbs.get(word) ?? this.only(abbreviated(word, this.names));
  }

  /** As `match`, but also by the first four letters; throws IVVERB or ABVERB. */
  find(word: string): Verb {
    const exact = this.verbs.get(word);
    if (exact) return exact;
    const candidates = abbreviated(word, this.names);
    const verb = this.only(candidates.length > 0 ? candidates : resembled(word, this.names));
    if (!verb) throw (candidates.length > 0 ? CLI.ABVERB : CLI.IVVERB).at(word);
    return verb;
  }

  private only(names: string[]): Verb | undefined {
    const candidates = [...new Set(names.map((name) => this.verbs.get(name)))];
    const [verb, other] = candidates.length > 1 ? candidates.filter((each) => !each?.definition.yields) : candidates;
    return other ? undefined : verb;
  }
}
