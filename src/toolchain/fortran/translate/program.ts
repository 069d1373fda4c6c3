/** Translates all the units of a source into Fortran that gfortran takes. */
import { lineMarker } from '../../compile/source.ts';
import { Fault } from '../parse/lexer.ts';
import type { Parsed, ProgramUnit } from '../parse/units.ts';
import { entranceOf, type Procedure, proceduresOf } from './procedures.ts';
import { Lessons, type Line, Scope } from './scope.ts';
import { UnitTranslator } from './unit.ts';

export interface Settings {
  /** The VMS target, where a string goes by descriptor. */
  readonly isVms: boolean;
  readonly pointerSize: number;
  readonly integerSize: number;
  readonly realSize: number;
  readonly wantsDeclarations: boolean;
  /** /CCDEFAULT: empty for the default. */
  readonly carriageControl: string;
  /** /ASSUME=BYTERECL. */
  readonly countsBytes: boolean;
  readonly swapsBytes: boolean;
}

/** Specifiers that came after DEC Fortran, which only the host's own library serves. */
const HOST_SPECIFIERS = ['POS', 'ASYNCHRONOUS', 'DECIMAL', 'ROUND', 'SIGN', 'ENCODING', 'IOLENGTH', 'ID'];
const MOST_PASSES = 4;

export class Program {
  readonly faults: Fault[] = [];
  /** The external procedures that the source defines. */
  readonly procedures = new Map<string, Procedure>();
  /** Those that gfortran is left to call in its own way, since they may belong to a module. */
  readonly hostCalled = new Set<string>();
  /** Whether the source's input and output are all left to the host's library. */
  readonly usesHostIo: boolean;
  private readonly aliases = new Map<string, number>();

  constructor(
    readonly units: readonly ProgramUnit[],
    readonly settings: Settings,
  ) {
    this.usesHostIo = settings.swapsBytes || units.some(needsHostIo);
    if (this.usesHostIo) for (const unit of units) unit.isModern = true;
  }

  /**
   * DEC lets a routine be called with any arguments, and both as a function and as a subroutine. gfortran does not, so
   * it knows a routine by another name for each way of calling it. The number comes off again in the object.
   */
  alias(name: string, signature: string): string {
    const number = this.aliases.get(signature) ?? this.aliases.size + 1;
    this.aliases.set(signature, number);
    return `${name}$$${number}`;
  }

  /** Fixed form with no margin, and a line marker for each statement. */
  translate(): string {
    for (const unit of this.units) {
      const { scope } = new UnitTranslator(new Scope(this, unit, new Lessons()));
      for (const procedure of proceduresOf(scope)) this.procedures.set(procedure.name, procedure);
    }
    const lines = this.units.flatMap((unit) => this.translateUnit(unit));
    return [...lines, ...[...this.procedures.values()].flatMap((each) => entranceOf(each, this))].map(render).join('');
  }

  /** How a variable must be declared can depend on its last use, and then the unit is translated again. */
  private translateUnit(unit: ProgramUnit): Line[] {
    const lessons = new Lessons();
    const learned = (): number => lessons.renamed.size + lessons.holdBits.size;
    for (let pass = 1; ; pass++) {
      const before = learned();
      const translator = new UnitTranslator(new Scope(this, unit, lessons));
      const lines = translator.translate();
      if (learned() > before && pass < MOST_PASSES) continue;
      for (const fault of translator.faults) this.faults.push(fault);
      return lines;
    }
  }
}

function render({ place, text, label }: Line): string {
  return `${lineMarker(place.line, place.source)}${`${label ?? ''}`.padEnd(6)}${text}\n`;
}

function needsHostIo(unit: ProgramUnit): boolean {
  const needs = ({ node, text }: Parsed): boolean => {
    const action = !(node instanceof Fault) && node.kind === 'if' ? node.action : node;
    if (action instanceof Fault || action.kind !== 'io') return false;
    const isStream = /ACCESS='STREAM|CONVERT='(?:BIG|SWAP)/i.test(text);
    return unit.isPure || isStream || action.specifiers.some(({ name }) => HOST_SPECIFIERS.includes(name));
  };
  return unit.statements.some(needs) || unit.children.some(needsHostIo);
}
