/** What a program unit's declarations say of each name, and what its translation has needed so far. */
import { Fault, type Place } from '../parse/lexer.ts';
import type { Declaration, Entity, Expression, Extent, Format, Heading, TypeSpec } from '../parse/syntax.ts';
import type { ProgramUnit } from '../parse/units.ts';
import { translate } from './expressions.ts';
import type { Program } from './program.ts';
import { type Type, UNKNOWN, type Value } from './values.ts';

/** Anything that has a name, or a field of a structure. */
export interface Variable extends Entity {
  place: Place;
  spec?: TypeSpec;
  /** A structure that was declared within another. */
  structure?: Structure;
  attributes: Set<string>;
  /** Of a PARAMETER. In the older form of that statement the value gives the type. */
  constant?: { value: Expression; isOld: boolean };
  /** The dummies of a statement function, or the variables of a namelist group. */
  members?: string[];
  /** The integer that holds its address. */
  pointer?: string;
}

export interface Structure {
  readonly name: string;
  readonly place: Place;
  readonly fields: Map<string, Variable>;
  /** The fields in order, among the words that make unions. */
  readonly layout: (Variable | string)[];
}

export interface Line {
  readonly place: Place;
  readonly text: string;
  readonly label?: number | undefined;
}

/** What a first translation of a unit finds out for the second. */
export class Lessons {
  /** Variables that hide an intrinsic function which the translation calls. */
  readonly renamed = new Set<string>();
  /** LOGICAL variables that are used for more than their truth. */
  readonly holdBits = new Set<string>();
}

const FIXED_TYPES: Partial<Record<TypeSpec['name'], Type>> = {
  BYTE: { base: 'integer', size: 1 },
  DOUBLEPRECISION: { base: 'real', size: 8 },
  DOUBLECOMPLEX: { base: 'complex', size: 16 },
};
const SIZES: Record<string, number[]> = {
  INTEGER: [1, 2, 4, 8, 16],
  LOGICAL: [1, 2, 4, 8],
  REAL: [4, 8, 10, 16],
  COMPLEX: [8, 16, 20, 32],
};
/** A LOGICAL with one of these is seen from outside its unit. */
const SHARED = ['DUMMY', 'COMMON', 'EQUIVALENCE', 'RESULT', 'EXTERNAL', 'FIELD', 'VOLATILE', 'POINTEE'];

export class Scope {
  readonly variables = new Map<string, Variable>();
  readonly structures = new Map<string, Structure>();
  readonly formats = new Map<number, Format>();
  /** Declarations for gfortran, each after those that it depends on. */
  readonly declarations: Line[] = [];
  readonly declared = new Set<Variable | Structure | string>();
  readonly constants = new Map<Variable, Value | undefined>();
  readonly intrinsicsUsed = new Set<string>();
  /** The names that have been called. */
  readonly routines = new Set<string>();
  readonly remarks: Fault[] = [];
  /** Of the statement in hand. */
  place: Place;
  private readonly implicit = new Map<string, TypeSpec>();
  private readonly openStructures: Structure[] = [];
  private readonly unread: readonly string[];
  private hasImplicitNone: boolean;

  constructor(
    readonly program: Program,
    readonly unit: ProgramUnit,
    readonly lessons: Lessons,
    readonly parent?: Scope,
  ) {
    this.place = unit.statements[0]?.place as Place;
    this.unread = unit.statements.flatMap(({ node, text }) =>
      node instanceof Fault || node.kind === 'modern' ? text : [],
    );
    this.hasImplicitNone = parent?.hasImplicitNone ?? program.settings.wantsDeclarations;
  }

  /** The integer that .TRUE. is. Objects from the host's own compilers know only 1. */
  get truth(): number {
    return this.program.settings.isVms ? -1 : 1;
  }

  get integerSize(): number {
    const option = this.unit.options.findLast((each) => /^(?:NO)?I4$/.test(each));
    return option ? (option === 'I4' ? 4 : 2) : this.program.settings.integerSize;
  }

  get usesModules(): boolean {
    return this.unit.usesModules || !!this.parent?.usesModules;
  }

  /** Warns of something in the statement in hand. */
  remark(ident: string, text: string): void {
    this.remarks.push(new Fault(ident, text, this.place));
  }

  /** A call of one of gfortran's functions. */
  intrinsic(name: string, ...args: (string | number)[]): string {
    this.intrinsicsUsed.add(name);
    return `${name}(${args.join(',')})`;
  }

  /** What gfortran is to call a variable. */
  nameOf(name: string): string {
    return this.lessons.renamed.has(name) ? `${name}$$0` : name;
  }

  find(name: string): Variable | undefined {
    return this.variables.get(name) ?? this.parent?.find(name);
  }

  /** Using a name declares it. */
  variable(name: string): Variable {
    return this.find(name) ?? this.own(name);
  }

  /** Notes that a variable is used for more than its truth. */
  needsBits({ variable, type }: Value): void {
    if (variable && type.base === 'truth' && !this.unit.isModern) this.lessons.holdBits.add(variable.name);
  }

  typeOf(variable: Variable): Type {
    const { name, structure, attributes } = variable;
    if (structure) return { base: 'record', size: 0, structure };
    if (!variable.spec && this.unit.isModern && (this.usesModules || this.hasUnread(name))) return UNKNOWN;
    const spec = variable.spec ?? this.implicitType(name);
    const type = this.resolve(spec, variable.size ?? spec.size ?? undefined);
    if (type.base !== 'logical') return type;
    const isPlain = type.size > 1 && !this.lessons.holdBits.has(name) && !SHARED.some((each) => attributes.has(each));
    return this.unit.isModern || isPlain ? { base: 'truth', size: type.size } : type;
  }

  /** Whether a statement that only gfortran reads may have declared the name. */
  hasUnread(name: string): boolean {
    return (
      this.unread.some((text) => text.includes(name) || text.startsWith('IMPLICIT')) ||
      this.hasDeclared(name) ||
      !!this.parent?.hasUnread(name)
    );
  }

  /** Whether the name is surely a procedure of the unit's own, or an array that only gfortran has read the declaration of. */
  hasDeclared(name: string): boolean {
    const isListed = (text: string): boolean =>
      text.includes(`::${name}(`) || text.includes(`,${name}(:`) || text.endsWith(`::${name}`);
    return (
      this.unread.some(isListed) ||
      this.unit.children.some((child) => child.name === name) ||
      !!this.parent?.hasDeclared(name)
    );
  }

  private implicitType(name: string): TypeSpec {
    const spec = this.implicit.get(name[0] as string);
    if (spec) return spec;
    if (this.parent) return this.parent.implicitType(name);
    if (this.hasImplicitNone) throw new Fault('UNDECLARED', `the name ${name} has no explicit type`);
    return { name: /^[I-N]/.test(name) ? 'INTEGER' : 'REAL' };
  }

  private resolve({ name, structure: structureName = '' }: TypeSpec, extent: Extent | undefined): Type {
    if (name === 'CHARACTER') return { base: 'character', size: 1, length: extent };
    if (name === 'RECORD') {
      const structure = this.structures.get(structureName) ?? this.parent?.structures.get(structureName);
      if (!structure && !this.usesModules)
        throw new Fault('UNDSTRUCT', `the structure ${structureName} is not declared`);
      return structure ? { base: 'record', size: 0, structure } : UNKNOWN;
    }
    const base = name.toLowerCase() as Type['base'];
    const { realSize } = this.program.settings;
    const usual = name === 'REAL' ? realSize : name === 'COMPLEX' ? 2 * realSize : this.integerSize;
    if (!extent) return FIXED_TYPES[name] ?? { base, size: usual };
    const size = extent === '*' ? 0 : Number(translate(extent, this).number);
    if (!SIZES[name]?.includes(size) && !(name === 'BYTE' && size === 1))
      throw new Fault('BADSIZE', `${name} cannot have that size`);
    return FIXED_TYPES[name] ?? { base, size };
  }

  private own(name: string): Variable {
    const variable = this.variables.get(name) ?? { name, place: this.place, attributes: new Set<string>() };
    this.variables.set(name, variable);
    return variable;
  }

  takeHeading({ unit, name, dummies, type, result }: Heading): void {
    for (const dummy of dummies) if (dummy !== '*') this.own(dummy).attributes.add('DUMMY');
    if (this.unit.heading?.unit !== 'FUNCTION') return;
    const variable = this.own(result ?? name);
    variable.attributes.add('RESULT');
    if (unit === 'FUNCTION' && type) variable.spec = type;
  }

  take(node: Declaration): void {
    switch (node.kind) {
      case 'declare':
        for (const { type, entities } of node.groups)
          for (const each of entities) this.declare(each, type, node.attributes);
        break;
      case 'common':
        for (const each of node.blocks.flatMap(({ entities }) => entities)) this.declare(each, null, ['COMMON']);
        break;
      case 'attribute':
        for (const name of node.names) if (!name.startsWith('/')) this.own(name).attributes.add(node.attribute);
        break;
      case 'implicit':
        this.takeImplicit(node.rules);
        break;
      case 'parameter':
        for (const { name, value } of node.constants)
          Object.assign(this.own(name), { constant: { value, isOld: node.isOld }, place: this.place });
        break;
      case 'equivalence':
        for (const { name } of node.sets.flat()) this.own(name).attributes.add('EQUIVALENCE');
        break;
      case 'namelist':
        for (const { name, names } of node.groups) {
          const group = this.own(name);
          group.attributes.add('NAMELIST');
          group.members = [...(group.members ?? []), ...names];
        }
        break;
      case 'pointer':
        for (const { pointer, target } of node.pairs) {
          const size = this.program.settings.pointerSize;
          Object.assign(this.own(pointer), { spec: { name: 'INTEGER', size: { kind: 'integer', text: `${size}` } } });
          this.declare(target, null, ['POINTEE']).pointer = pointer;
        }
        break;
      case 'structure':
        this.openStructure(node.name, node.entities);
        break;
      case 'layout':
        if (this.openStructures.length === 0) throw new Fault('NOSTRUCT', 'this statement belongs in a structure');
        if (node.word === 'ENDSTRUCTURE') this.openStructures.pop();
        else this.openStructures.at(-1)?.layout.push(node.word);
    }
  }

  private takeImplicit(rules: Extract<Declaration, { kind: 'implicit' }>['rules']): void {
    if (rules.length === 0) this.hasImplicitNone = true;
    for (const { type, ranges } of rules) {
      for (const [first, last] of ranges) {
        for (let code = first.charCodeAt(0); code <= last.charCodeAt(0); code++)
          this.implicit.set(String.fromCharCode(code), type);
      }
    }
  }

  private declare(entity: Entity, spec: TypeSpec | null, attributes: readonly string[]): Variable {
    const variable = this.openStructures.length > 0 ? this.field(entity.name) : this.own(entity.name);
    if (spec && variable.spec && this.contradicts(variable, spec, entity)) {
      throw new Fault('MULDECNAM', `the name ${entity.name} has been given another type`);
    }
    if (spec) Object.assign(variable, { spec, size: entity.size, place: this.place });
    variable.dimensions = entity.dimensions ?? variable.dimensions ?? null;
    if (entity.values) variable.values = entity.values;
    if (entity.initial && attributes.includes('PARAMETER')) variable.constant = { value: entity.initial, isOld: false };
    else if (entity.initial) variable.initial = entity.initial;
    for (const attribute of attributes) variable.attributes.add(attribute);
    return variable;
  }

  /** A second declaration that says the same is harmless, and the system's modules lead to many. */
  private contradicts(variable: Variable, spec: TypeSpec, { size }: Entity): boolean {
    const [old, given] = [
      this.resolve(variable.spec as TypeSpec, variable.size ?? variable.spec?.size ?? undefined),
      this.resolve(spec, size ?? spec.size ?? undefined),
    ];
    const isRoutine = variable.attributes.has('EXTERNAL');
    return !isRoutine && (old.base !== given.base || old.size !== given.size);
  }

  private field(given: string): Variable {
    const { fields, layout } = this.openStructures.at(-1) as Structure;
    const name = given === '%FILL' ? `FILL$${layout.length}` : given;
    if (fields.has(name)) throw new Fault('MULDECNAM', `the field ${name} is declared twice`);
    const field = { name, place: this.place, attributes: new Set(['FIELD']) };
    fields.set(name, field);
    layout.push(field);
    return field;
  }

  private openStructure(name: string | null, entities: readonly Entity[]): void {
    const structure = {
      name: name ?? `STRUCTURE$${this.structures.size}`,
      place: this.place,
      fields: new Map(),
      layout: [],
    };
    for (const entity of entities) this.declare(entity, null, []).structure = structure;
    this.structures.set(structure.name, structure);
    this.openStructures.push(structure);
  }
}
