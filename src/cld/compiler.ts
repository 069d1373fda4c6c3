/** The Command Definition Utility: CLD source to command definitions. */

import { SyntaxError as GrammarError, parse } from '../generated/cld/grammar.ts';
import { CDU } from '../generated/messages/cdu.ts';
import { NOWHERE, type Span, spanAt } from '../system/span.ts';
import {
  BUILT_IN_TYPES,
  type Disallow,
  type EntityDefinition,
  labelOf,
  type Module,
  type SyntaxDefinition,
} from './definition.ts';
import type { Definition, EntityClause, Reference, Statement } from './syntax.ts';

const MAXIMUM_CLAUSES = 1000;

/** A fault has its span in the source. */
export function compileCld(source: string): Module {
  const statements = parseStatements(source);
  const module = moduleOf(statements);
  checkReferences(module, statements);
  return module;
}

/** A module whose references have not been checked, since they may be to another file. */
export function parseModule(source: string): Module {
  return moduleOf(parseStatements(source));
}

function moduleOf(statements: readonly Statement[]): Module {
  const module: Module = { verbs: {}, syntaxes: {}, types: {} };
  for (const statement of statements) {
    if ('clauses' in statement && statement.clauses.length > MAXIMUM_CLAUSES) {
      throw CDU.TOOMANY.with(statement.line, statement.name, MAXIMUM_CLAUSES).within(statement.nameSpan);
    }
    if (statement.kind === 'MODULE') module.name = statement.name;
    else if (statement.kind === 'IDENT') module.ident = statement.text;
    else if (statement.kind === 'TYPE') add(module.types, statement, keywords(statement));
    else add(statement.kind === 'VERB' ? module.verbs : module.syntaxes, statement, syntax(statement));
  }
  return module;
}

export function parseStatements(source: string): Statement[] {
  try {
    return parse(source, {}) as Statement[];
  } catch (error) {
    if (error instanceof RangeError) throw CDU.TOODEEP;
    if (!(error instanceof GrammarError)) throw error;
    const { start } = (error as unknown as { location: { start: { offset: number; line: number } } }).location;
    const item = /^[\w$]{1,40}|^[ -~]/.exec(source.slice(start.offset))?.[0] ?? '';
    throw CDU.INVITEM.with(start.line, item || 'end of file').within(spanAt(start.offset, item.length));
  }
}

function add<Item>(table: Record<string, Item>, { name, nameSpan, line }: Definition, item: Item): void {
  if (name in table) throw CDU.DUPDEF.with(line, name).within(nameSpan);
  table[name] = item;
}

function withEntity(
  list: EntityDefinition[] = [],
  { entity, nameSpan }: EntityClause,
  line: number,
): EntityDefinition[] {
  if (list.some((other) => other.name === entity.name)) throw CDU.DUPDEF.with(line, entity.name).within(nameSpan);
  list.push(entity);
  return list;
}

function keywords({ clauses, line }: Definition): EntityDefinition[] {
  const list: EntityDefinition[] = [];
  for (const clause of clauses) if (clause.kind === 'KEYWORD') withEntity(list, clause, line);
  return list;
}

function syntax({ name, nameSpan, clauses, line }: Definition): SyntaxDefinition {
  const result: SyntaxDefinition = { name };
  for (const clause of clauses) {
    switch (clause.kind) {
      case 'IMAGE':
        result.image = clause.text;
        break;
      case 'ROUTINE':
        result.routine = clause.text.toUpperCase();
        break;
      case 'YIELDS':
        result.yields = true;
        break;
      case 'FOREIGN':
        result.foreign = true;
        break;
      case 'SYNONYM':
        result.synonyms = [...(result.synonyms ?? []), clause.text.toUpperCase()];
        break;
      case 'PARAMETER':
        result.parameters = withEntity(result.parameters, parameter(clause, result.parameters, line), line);
        break;
      case 'QUALIFIER':
        result.qualifiers = withEntity(result.qualifiers, qualifier(clause), line);
        break;
      case 'DISALLOW':
        result.disallows = [...(result.disallows ?? []), clause.expression];
        break;
      case 'NOPARAMETERS':
        result.parameters = [];
        break;
      case 'NOQUALIFIERS':
        result.qualifiers = [];
        break;
      case 'NODISALLOWS':
        result.disallows = [];
    }
  }
  if (result.image && result.routine) throw CDU.CONFROUTIMG.with(line, name).within(nameSpan);
  return result;
}

function qualifier(clause: EntityClause): EntityClause {
  return { ...clause, entity: { negatable: true, ...clause.entity } };
}

/** A parameter always takes a value, and a default value makes it present by default. */
function parameter(clause: EntityClause, earlier: EntityDefinition[] = [], line: number): EntityClause {
  const { entity, nameSpan } = clause;
  const { value = {} } = entity;
  const name = `P${earlier.length + 1}`;
  // Definitions in real use repeat a name, and tell the two apart by their labels.
  const isRepeat = entity.label !== undefined && earlier.some((other) => other.name === entity.name);
  if ((entity.name !== name && !isRepeat) || earlier.length === 8)
    throw CDU.INVPARM.with(line, entity.name).within(nameSpan);
  if (value.required && earlier.some((other) => !other.value?.required))
    throw CDU.INVREQPARM.with(line, name).within(nameSpan);
  return { ...clause, entity: { ...entity, name, value, ...(value.default !== undefined && { default: true }) } };
}

/** `statements` give a fault its place, where the module is from one file. */
export function checkReferences({ verbs, syntaxes, types }: Module, statements: readonly Statement[] = []): void {
  const placeOf = (kind: Reference['kind'], name: string, owner: string): Span =>
    statements
      .flatMap((statement) => ('references' in statement && statement.name === owner ? statement.references : []))
      .find((reference) => reference.kind === kind && reference.name === name) ?? NOWHERE;
  const commands = [...Object.values(verbs), ...Object.values(syntaxes)];
  const owners = Object.entries(types);
  for (const { name, parameters = [], qualifiers = [] } of commands)
    owners.push([name, [...parameters, ...qualifiers]]);
  for (const [owner, entities] of owners) {
    for (const { syntax, value: { type } = {} } of entities) {
      if (syntax && !(syntax in syntaxes || syntax in verbs))
        throw CDU.UNDEFSYNTAX.with(syntax, owner).within(placeOf('syntax', syntax, owner));
      if (type && !(type in types) && !BUILT_IN_TYPES.includes(type))
        throw CDU.UNDEFTYPE.with(type, owner).within(placeOf('type', type, owner));
    }
  }
  // A path may begin at a keyword, or at what a syntax inherits, so any name in the module will do.
  const known = new Set(owners.flatMap(([, entities]) => entities.flatMap((entity) => [entity.name, labelOf(entity)])));
  for (const { name, disallows = [] } of commands) {
    const path = disallows.flatMap(paths).find((each) => each.split('.').some((label) => !known.has(label)));
    if (path) throw CDU.UNDEFPATH.with(path, name).within(placeOf('path', path, name));
  }
}

function paths(expression: Disallow): string[] {
  return expression.kind === 'entity' ? [expression.path] : expression.operands.flatMap(paths);
}
