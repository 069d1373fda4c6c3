/** Reads a source with all that it includes, and sorts its statements into program units. */
import { SyntaxError as GrammarError, parse } from '../../../generated/toolchain/fortran/parse/grammar.ts';
import type { Source } from '../../compile/source.ts';
import { Fault, type Form, type Place, type Squeezed, statementsOf } from './lexer.ts';
import type { Heading, Statement } from './syntax.ts';

export interface Parsed extends Squeezed {
  /** A fault if the grammar does not know the statement. */
  readonly node: Statement | Fault;
}

export class ProgramUnit {
  readonly body: (Parsed | ProgramUnit)[] = [];
  heading: Heading | undefined;
  name = '';
  /** It uses Fortran 90 that only gfortran understands, so its declarations must stay as they were written. */
  isModern = false;
  isPure = false;
  /** A USE statement has brought in names of which nothing is known here. */
  usesModules = false;
  hasExecutable = false;
  /** The qualifiers of its OPTIONS statement. */
  options: readonly string[] = [];
  /** Within INTERFACE, or after CONTAINS. */
  expectsUnits = false;

  constructor(readonly parent?: ProgramUnit) {}

  get statements(): Parsed[] {
    return this.body.filter((each): each is Parsed => !(each instanceof ProgramUnit));
  }

  get children(): ProgramUnit[] {
    return this.body.filter((each) => each instanceof ProgramUnit);
  }
}

/** Gives the text that an INCLUDE statement names, or undefined. */
export type Includer = (spec: string, includer: Source, depth: number) => Source | undefined;

const INCLUDE = /^INCLUDE'(.+?)(?:\/(?:no)?list)? *'$/i;
const DECLARING = new Set(
  'heading declare common attribute implicit parameter equivalence namelist pointer data structure layout format modern'.split(
    ' ',
  ),
);
/** These change the meaning of a program, where the other directives only name or tune it. */
const WEIGHTY_DIRECTIVES = ['IF', 'ALIAS', 'ATTRIBUTES', 'INTEGER', 'REAL', 'FREEFORM', 'FIXEDFORMLINESIZE'];
const EXTENDED_MARGIN = 132;
const STANDARD_MARGIN = 72;

export class UnitReader {
  readonly units: ProgramUnit[] = [];
  readonly faults: Fault[] = [];
  readonly remarks: Fault[] = [];
  private current: ProgramUnit | undefined;
  private options: string[] = [];
  private readonly margin: number;

  constructor(
    private readonly form: Form,
    private readonly include: Includer,
  ) {
    this.margin = form.margin;
  }

  read(source: Source, depth = 0): void {
    const hasDerivedTypes = /end[ \t]*type/i.test(source.text);
    for (const statement of statementsOf(source, this.form, (name, place) => this.noteDirective(name, place))) {
      if (statement instanceof Fault) this.faults.push(statement);
      else if (INCLUDE.test(statement.text)) this.readIncluded(statement, depth);
      else if (!this.current && statement.text.startsWith('OPTIONS/')) this.takeOptions(statement.text);
      else this.add({ ...statement, node: this.parse(statement, hasDerivedTypes) });
    }
  }

  /** To be called after the last source. */
  finish(): void {
    const last = this.current?.statements.at(-1);
    if (last) this.faults.push(new Fault('MISSEND', 'missing END statement', last.place));
  }

  private noteDirective(name: string, place: Place): void {
    if (WEIGHTY_DIRECTIVES.includes(name))
      this.remarks.push(new Fault('NOEFFECT', `the ${name} directive has no effect`, place));
  }

  private readIncluded({ text, place }: Squeezed, depth: number): void {
    const spec = INCLUDE.exec(text)?.[1] as string;
    const source = this.include(spec, place.source, depth + 1);
    if (source) this.read(source, depth + 1);
    else this.faults.push(new Fault('INCOPEFAI', `cannot open include file '${spec}'`, place));
  }

  private takeOptions(text: string): void {
    this.options = text.split('/').slice(1);
    if (this.options.some((each) => each.startsWith('EX'))) this.form.margin = EXTENDED_MARGIN;
    if (this.options.some((each) => each.startsWith('NOEX'))) this.form.margin = STANDARD_MARGIN;
  }

  private parse({ text, placeOf }: Squeezed, hasDerivedTypes: boolean): Statement | Fault {
    const { current } = this;
    try {
      return parse(text, {
        mayHead: !current || current.expectsUnits,
        mayDeclare: !current?.hasExecutable,
        hasDerivedTypes,
      });
    } catch (thrown) {
      if (thrown instanceof RangeError) return new Fault('TOOCOMPLEX', 'statement too complex', placeOf(0));
      if (!(thrown instanceof GrammarError)) throw thrown;
      const { offset } = (thrown as GrammarError & { location: { start: { offset: number } } }).location.start;
      const found = offset < text.length ? `"${text.slice(offset, offset + 12)}"` : 'the end of the statement';
      return new Fault('SYNTAX', `syntax error at ${found}`, placeOf(offset));
    }
  }

  private add(statement: Parsed): void {
    const node = statement.node instanceof Fault ? undefined : statement.node;
    const heading = node?.kind === 'heading' && node.unit !== 'ENTRY' ? node : undefined;
    const modern = node?.kind === 'modern' ? node : undefined;
    if (!this.current && modern?.word === 'TYPE') this.open('');
    if (!this.current || heading || modern?.opens !== undefined) this.open(heading?.name ?? modern?.opens ?? '');
    const unit = this.current as ProgramUnit;
    unit.heading ??= heading;
    unit.body.push(statement);
    if (modern) this.noteModern(unit, modern.word);
    if (node?.kind === 'if' && node.action.kind === 'modern') unit.isModern = true;
    // An assignment with a list may yet be a statement function.
    const mayDeclare =
      !node || DECLARING.has(node.kind) || (node.kind === 'assignment' && node.target.selectors.length > 0);
    if (!mayDeclare) unit.hasExecutable = true;
    if (node?.kind === 'end' || modern?.word === 'ENDTYPE') this.current = unit.parent;
    if (!this.current) [this.form.margin, this.options] = [this.margin, []];
  }

  private open(name: string): void {
    const parent = this.current;
    const unit = new ProgramUnit(parent);
    Object.assign(unit, { name, options: this.options, isModern: !!parent });
    if (parent) parent.isModern = true;
    (parent?.body ?? this.units).push(unit);
    this.current = unit;
  }

  private noteModern(unit: ProgramUnit, word: string): void {
    unit.isModern = true;
    if (word === 'PURE') unit.isPure = true;
    if (word === 'USE' || word === 'SUBMODULE') unit.usesModules = true;
    if (/INTERFACE|CONTAINS/.test(word)) unit.expectsUnits = word !== 'ENDINTERFACE';
  }
}
