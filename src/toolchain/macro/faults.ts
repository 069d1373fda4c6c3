/** What can be wrong with a source. VAX MACRO's names and words are used where it has the same complaint. */
import { ERROR, FATAL, INFORMATIONAL, WARNING } from '../../system/condition.ts';
import type { Source } from '../compile/source.ts';

export interface Place {
  readonly source: Source;
  readonly line: number;
}

const MESSAGES = {
  ALIGNXCEED: [ERROR, 'Alignment exceeds PSECT alignment'],
  BADBRANCH: [ERROR, 'Branch destination is not an instruction'],
  BADLEXARG: [ERROR, 'Illegal lexical function argument'],
  CODEMOD: [ERROR, 'Instruction changes the code, which a compiled program cannot do'],
  DATATRUNC: [WARNING, 'Data truncation error'],
  DATINCODE: [ERROR, 'Data in code stream'],
  DIRSYNX: [ERROR, 'Directive syntax error'],
  DIVBYZERO: [WARNING, 'Division by zero error'],
  EXPOVR32: [ERROR, 'Expression is too complex, or depends on itself'],
  GENERR: [ERROR, 'Generated ERROR'],
  GENPRINT: [INFORMATIONAL, 'Generated PRINT'],
  GENWRN: [WARNING, 'Generated WARNING'],
  ILLEXPR: [ERROR, 'Illegal expression'],
  ILLIFCOND: [ERROR, 'Illegal IF condition'],
  ILLINDXREG: [ERROR, 'Invalid index register'],
  ILLMASKBITS: [ERROR, 'Reserved bits set in ENTRY mask'],
  ILLMODE: [ERROR, 'Illegal mode'],
  ILLREGHERE: [ERROR, 'This register may not be used here'],
  KEYNOTFND: [ERROR, 'Unknown keyword argument'],
  LINTOOLONG: [ERROR, 'Line too long'],
  MLBOPNERR: [ERROR, 'Error opening macro library'],
  MULDEFLBL: [ERROR, 'Multiple definition of label'],
  NOSYSDEF: [ERROR, 'This system has no such definitions'],
  NOTENABOPT: [ERROR, 'Not a legal ENABLE option'],
  NOTENTRY: [ERROR, 'Called address is not an entry point'],
  NOTENUFOPR: [ERROR, 'Not enough operands supplied'],
  NOTINANIF: [ERROR, 'Statement outside condition body'],
  NOTINMACRO: [ERROR, 'Statement not in MACRO body'],
  NOTPSECOPT: [ERROR, 'Not a valid PSECT option'],
  OPRNDSYNX: [ERROR, 'Operand syntax error'],
  PRIVINSTR: [ERROR, 'Privileged instruction cannot be compiled'],
  PSECBUFUND: [ERROR, 'PSECT context buffer underflow'],
  SYMNOTABS: [ERROR, 'Symbol is not absolute'],
  TOOBIG: [FATAL, 'Module is too large'],
  TOOMNYARGS: [ERROR, 'Too many arguments in MACRO call'],
  TOOMNYOPND: [ERROR, 'Too many operands for instruction'],
  UNDEFSYM: [ERROR, 'Undefined symbol'],
  UNRECSTMT: [ERROR, 'Unrecognized statement'],
  UNSUPINSTR: [ERROR, 'Instruction is not supported'],
  UNTERMARG: [ERROR, 'Unterminated argument'],
  UNTERMCOND: [ERROR, 'Unterminated conditional'],
  UNTERMMAC: [ERROR, 'Unterminated macro or repeat block'],
} as const;

export type Ident = keyof typeof MESSAGES;

export class Fault {
  readonly severity: number;
  readonly text: string;

  constructor(
    readonly ident: Ident,
    detail?: string,
  ) {
    const [severity, text] = MESSAGES[ident];
    this.severity = severity;
    this.text = detail ? `${text}: ${detail.slice(0, 255)}` : text;
  }
}

const MOST_FAULTS = 1000;

export class Faults {
  private readonly byText = new Map<string, { fault: Fault; place: Place }>();
  /** After a fatal fault, or very many, nothing more is worth doing. */
  isHopeless = false;

  get all(): { fault: Fault; place: Place }[] {
    return [...this.byText.values()];
  }

  get hasErrors(): boolean {
    return this.all.some(({ fault }) => fault.severity === ERROR || fault.severity === FATAL);
  }

  add(fault: Fault, place: Place): void {
    if (this.isHopeless) return;
    this.byText.set(`${place.source.name} ${place.line} ${fault.text}`, { fault, place });
    if (this.byText.size === MOST_FAULTS) this.add(new Fault('TOOBIG', 'it has too many messages'), place);
    this.isHopeless ||= fault.severity === FATAL;
  }

  /** Does some work, and notes its fault if it has one. */
  at<Result>(place: Place, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (thrown) {
      // The stack overflows on thousands of nested brackets or definitions.
      const fault = thrown instanceof RangeError ? new Fault('EXPOVR32') : thrown;
      if (!(fault instanceof Fault)) throw thrown;
      this.add(fault, place);
      return undefined;
    }
  }
}
