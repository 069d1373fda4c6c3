/**
 * The entrances of the procedures that a source defines.
 *
 * gfortran's procedures take a string as an address, with its length after all the other arguments. Under the VMS target
 * their callers pass a descriptor. So the procedure's symbol becomes NAME$$BODY, and NAME is a small function that has
 * FOR$RECEIVE rearrange the arguments. That also counts them for IARGCOUNT, and does what VMS's linker does for a
 * character constant that is passed to a BYTE array.
 */
import { Fault, type Place, quote } from '../parse/lexer.ts';
import type { Heading } from '../parse/syntax.ts';
import { typeText } from './declarations.ts';
import type { Program } from './program.ts';
import type { Line, Scope } from './scope.ts';
import { integerType, isFloating, isIntegral, type Type } from './values.ts';

export const BODY = '$$BODY';

export interface Procedure {
  readonly name: string;
  readonly place: Place;
  /** A letter for each dummy: `s` for a string, `b` for bytes, `-` for anything else. */
  readonly signature: string;
  /** Undefined for a subroutine. */
  readonly result: Type | undefined;
  readonly countsArguments: boolean;
  readonly hasEntrance: boolean;
}

/** A fault in a declaration is reported when the unit is translated. */
function typeIn(scope: Scope, name: string): Type {
  try {
    return scope.typeOf(scope.variable(name));
  } catch (thrown) {
    if (thrown instanceof Fault) return integerType();
    throw thrown;
  }
}

function letterOf(scope: Scope, dummy: string): string {
  const type = typeIn(scope, dummy);
  if (scope.variable(dummy).attributes.has('EXTERNAL')) return '-';
  return type.base === 'character' ? 's' : isIntegral(type) && type.size === 1 ? 'b' : '-';
}

export function countsArguments({ unit }: Scope): boolean {
  return !unit.parent && unit.statements.some(({ text }) => text.includes('IARGCOUNT()'));
}

export function proceduresOf(scope: Scope): Procedure[] {
  const { unit, program } = scope;
  const kind = unit.heading?.unit;
  if (kind !== 'SUBROUTINE' && kind !== 'FUNCTION') return [];
  const describe = ({ name, dummies, result: resultName }: Heading, place: Place): Procedure => {
    const signature = dummies.flatMap((dummy) => (dummy === '*' ? [] : letterOf(scope, dummy))).join('');
    const result = kind === 'FUNCTION' ? typeIn(scope, resultName ?? name) : undefined;
    const counts = countsArguments(scope);
    const isWanted = counts || (program.settings.isVms && /[sb]/.test(signature));
    const isPlain =
      result?.base !== 'record' &&
      result?.base !== 'unknown' &&
      !dummies.some((each) => unit.isModern && scope.hasUnread(each));
    return { name, place, signature, result, countsArguments: counts, hasEntrance: isWanted && isPlain };
  };
  return unit.statements.flatMap(({ node, place }) =>
    !(node instanceof Fault) && node.kind === 'heading' ? describe(node, place) : [],
  );
}

export function entranceOf({ name, place, signature, result, hasEntrance }: Procedure, { settings }: Program): Line[] {
  if (!hasEntrance) return [];
  // A string function gets its result's address and length first.
  const letters = result?.base === 'character' ? `--${signature}` : signature;
  const strings = letters.replace(/[^s]/g, '').length;
  const taken = letters.length + (settings.isVms ? 1 : strings + 1);
  const words = Array.from({ length: taken }, (_, index) => `A${index + 1}`);
  const passed = Array.from({ length: letters.length + strings }, (_, index) => `%VAL(WORDS(${index + 1}))`);
  const type = result && (isFloating(result) || isIntegral(result)) ? typeText(result) : 'INTEGER*4';
  const [entrance, body] = [`${name}$$ENTRANCE`, `${name}${BODY}`];
  const word = `INTEGER*${settings.pointerSize}`;
  return [
    `RECURSIVE ${type} FUNCTION ${entrance}(${words})`,
    `${word},VALUE::${words}`,
    `${word} WORDS(${taken + strings})`,
    `${type},EXTERNAL::${body}`,
    `WORDS(:${taken})=[${words}]`,
    `CALL FOR$RECEIVE(WORDS,${quote(letters)})`,
    `${entrance}=${body}(${passed})`,
    'END',
  ].map((text) => ({ place, text }));
}
