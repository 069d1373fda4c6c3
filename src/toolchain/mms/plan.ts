/** Finds the sources and actions that a description leaves to inference rules, and puts the targets in order. */
import { MMS } from '../../generated/messages/mms.ts';
import { upcase } from '../../system/bytes.ts';
import { type Description, type InferenceRule, partsOf, type Recipe, type Target } from './description.ts';
import type { Revisions } from './revisions.ts';

/** How many inference rules may lead from a file that exists to a target. */
const MAXIMUM_CHAIN = 3;

export interface Step {
  readonly target: Target;
  readonly sources: readonly Target[];
  readonly recipes: readonly Recipe[];
}

interface Inference {
  readonly rule: InferenceRule;
  readonly source: Target;
}

export class Planner {
  private readonly ordered = new Map<string, InferenceRule[]>();
  private readonly hasSurroundingActions: boolean;

  constructor(
    private readonly description: Description,
    private readonly revisions: Revisions,
  ) {
    const actions = [...description.rules.values()].flat().flatMap((rule) => rule.actions);
    this.hasSurroundingActions = actions.some((action) => /^[<>]/.test(action));
  }

  /** Every step comes after those of its sources. A chain may be longer than the call stack is deep. */
  plan(goal: Target): Step[] {
    const steps = new Map<Target, Step>();
    const path = [{ step: this.stepFor(goal), next: 0 }];
    const onPath = new Set([goal]);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const source = top.step.sources[top.next++];
      if (!source) {
        steps.set(top.step.target, top.step);
        onPath.delete(top.step.target);
        path.pop();
      } else if (onPath.has(source)) {
        const circle = [...onPath, source].slice([...onPath].indexOf(source));
        throw MMS.GWKLOOP.with(circle.map(({ name }) => upcase(name)).join(' -> '));
      } else if (!steps.has(source)) {
        onPath.add(source);
        path.push({ step: this.stepFor(source), next: 0 });
      }
    }
    return [...steps.values()];
  }

  stepFor(target: Target): Step {
    const sources = [...target.sources];
    const isComplete = target.recipes.length > 0 && sources.length > 0 && !this.hasSurroundingActions;
    const inference = isComplete ? undefined : this.infer(target, sources);
    if (!inference) return { target, sources, recipes: target.recipes };
    const { rule, source } = inference;
    const all = [...new Set([source, ...sources])];
    const marked = (mark: string): string[] =>
      rule.actions.filter((action) => action.startsWith(mark)).map((action) => action.slice(1).trimStart());
    const own = target.recipes.length > 0;
    const inferred = {
      actions: rule.actions.filter((action) => !/^[<>]/.test(action)),
      sources: all,
      isAdditional: false,
    };
    // A rule's setup and teardown actions surround even a dependency's own.
    const recipes = (own ? target.recipes : [inferred]).map((recipe) => ({
      ...recipe,
      actions: [...marked('<'), ...recipe.actions, ...marked('>')],
    }));
    return { target, sources: own && sources.length > 0 ? sources : all, recipes };
  }

  private infer(target: Target, sources: readonly Target[]): Inference | undefined {
    const { name, suffix } = partsOf(target.file);
    const rules = this.rulesFor(suffix);
    // A library that depends on its modules is made by their actions.
    if (rules.length === 0 || target.isPhony || sources.some(({ module }) => module !== undefined)) return undefined;
    const written = sources.flatMap((source) => {
      const parts = partsOf(source.file);
      const fits = ({ from, to }: InferenceRule): boolean =>
        from.suffix === parts.suffix && begins(source.file, from.prefix) && begins(target.file, to.prefix);
      const rule = rules.find(fits) ?? rules.find(({ from }) => from.suffix === parts.suffix);
      return rule ? { rule, source, isNamesake: upcase(parts.name) === upcase(name) } : [];
    });
    const likely = written.find(({ source }) => source === sources[0]) ?? written.find((each) => each.isNamesake);
    if (likely || target.module !== undefined || (target.recipes.length > 0 && sources.length > 0)) return likely;
    const found = this.search(target.file, MAXIMUM_CHAIN);
    return found ? { rule: found.rule, source: this.description.targetFor(found) } : written[0];
  }

  /** Looks for a file of the same name from which a rule can make this one. One that exists is preferred. */
  private search(target: string, chain: number): { rule: InferenceRule; file: string } | undefined {
    const { place, name, suffix } = partsOf(target);
    const candidates = this.rulesFor(suffix).flatMap((rule) => {
      const { from, to } = rule;
      if (from.prefix === '' && to.prefix === '') return { rule, file: place + name + from.suffix };
      return upcase(place) === upcase(to.prefix) ? { rule, file: from.prefix + name + from.suffix } : [];
    });
    return (
      candidates.find(({ file }) => this.description.find(file)?.isDescribed || this.revisions.find(file)) ??
      candidates.find(({ file }) => chain > 1 && this.search(file, chain - 1))
    );
  }

  /** Those whose suffixes are in the list, in its order; rules with directories come first. */
  private rulesFor(suffix: string): InferenceRule[] {
    const known = this.ordered.get(suffix);
    if (known) return known;
    const { suffixes, rules } = this.description;
    const isGeneric = ({ from, to }: InferenceRule): number => Number(from.prefix === '' && to.prefix === '');
    const rank = (rule: InferenceRule): number => suffixes.indexOf(rule.from.suffix);
    const usable = (rules.get(suffix) ?? []).filter((rule) => rank(rule) >= 0);
    usable.sort((a, b) => rank(a) - rank(b) || isGeneric(a) - isGeneric(b));
    this.ordered.set(suffix, usable);
    return usable;
  }
}

function begins(file: string, prefix: string): boolean {
  return upcase(file).startsWith(upcase(prefix));
}
