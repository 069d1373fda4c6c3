/**
 * Environment files (.PEN). One holds a unit's outermost declarations as Pascal text, and those of all that the unit
 * inherited, so that it stands alone. docs/formats.md describes it.
 */
import { createHash } from 'node:crypto';
import * as v from 'valibot';
import type { Process } from '../../../process/process.ts';
import { parseStored } from '../../../system/stored-json.ts';
import { attempt, MAXIMUM_TEXT, readBytes } from '../../../utility/whole-files.ts';
import { findIncluded } from '../../compile/source.ts';
import { Fault } from '../fault.ts';
import type { Tokens } from '../parse/lexer.ts';
import type { CompilationUnit, Extent } from '../parse/syntax.ts';
import type { Settings } from '../translate/translator.ts';
import { isSystemEnvironment } from './system.ts';

export interface Environment {
  /** The module's name and a hash of the rest. */
  readonly key: string;
  readonly text: string;
  readonly layout: Pick<Settings, 'isByteAligned' | 'enumerationSize'>;
  /** A string is the name of one of the system's. */
  readonly inherited: readonly (string | Environment)[];
}

const MARK = 'DCL Pascal environment';
const FORMAT = 1;

const STORED = v.object({
  mark: v.literal(MARK),
  format: v.literal(FORMAT),
  modules: v.array(
    v.object({
      key: v.string(),
      text: v.string(),
      layout: v.object({ isByteAligned: v.boolean(), enumerationSize: v.picklist([1, 4]) }),
      inherited: v.array(v.string()),
    }),
  ),
});

export class Environments {
  constructor(private readonly process: Process) {}

  find(spec: string): string | Environment {
    const entry = findIncluded(this.process, spec, { default: '.PEN' });
    const [, name = ''] = /^SYS\$(?:LIBRARY|SHARE):([\w$]+)(?:\.PEN)?$/.exec(spec.trim().toUpperCase()) ?? [];
    if (!entry && isSystemEnvironment(name)) return name;
    const bytes = entry && attempt(() => readBytes(entry, MAXIMUM_TEXT));
    if (!bytes) throw new Fault('OPENIN', `Error opening ${spec} as an environment file`);
    const modules = new Map<string, Environment>();
    for (const module of parseStored(STORED, bytes.toString('latin1'))?.modules ?? [])
      modules.set(module.key, { ...module, inherited: module.inherited.map((key) => modules.get(key) ?? key) });
    const last = [...modules.values()].at(-1);
    if (last) return last;
    throw new Fault(
      'ENVFORMAT',
      `${entry} is damaged, or is not an environment file of this compiler; compile its module again`,
    );
  }
}

/** The unit as a module, with FORWARD for each routine's block and without what only gives values or does things. */
function declarationsOf(tokens: Tokens, { name, block }: CompilationUnit): string {
  const words = (from: number, to: number): string[] =>
    tokens.all.slice(tokens.indexAt(from), tokens.indexAt(to)).map(({ written }) => written);
  const parts: string[][] = [['MODULE', name.name, ';']];
  let next = block.at;
  const replace = ({ at, end }: Extent, ...others: string[]): void => {
    parts.push(words(next, at), others);
    next = end;
  };
  for (const declaration of block.declarations) {
    if (declaration.kind === 'routine' && declaration.block) replace(declaration.block, 'FORWARD');
    else if (declaration.kind === 'values' || declaration.kind === 'to') replace(declaration);
  }
  replace(
    block.body ? { at: block.body.at, end: block.end } : { at: block.end, end: block.end },
    block.body ? 'END.' : '.',
  );
  return parts.flat().join(' ');
}

export function encodeEnvironment(
  tokens: Tokens,
  unit: CompilationUnit,
  inherited: Environment['inherited'],
  settings: Settings,
): string {
  const keyOf = (each: string | Environment): string => (typeof each === 'string' ? each : each.key);
  const layout = { isByteAligned: settings.isByteAligned, enumerationSize: settings.enumerationSize };
  const text = declarationsOf(tokens, unit);
  const hash = createHash('sha1')
    .update(JSON.stringify([text, layout, inherited.map(keyOf)]))
    .digest('hex');
  const modules = new Map<string, unknown>();
  const add = (each: string | Environment): void => {
    if (typeof each === 'string' || modules.has(each.key)) return;
    each.inherited.forEach(add);
    modules.set(each.key, { ...each, inherited: each.inherited.map(keyOf) });
  };
  add({ key: `${unit.name.name} ${hash.slice(0, 16)}`, text, layout, inherited });
  return `${JSON.stringify({ mark: MARK, format: FORMAT, modules: [...modules.values()] })}\n`;
}
