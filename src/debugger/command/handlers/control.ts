/** GO and STEP, and the commands that choose or repeat others. */

import { DEBUG } from '../../../generated/messages/debug.ts';
import { upcase } from '../../../system/bytes.ts';
import { go, runnableProgram, step } from '../../engine/execution.ts';
import { addressOf, evaluateInteger, isTrue } from '../../engine/expressions/evaluate.ts';
import { constant } from '../../engine/expressions/operand.ts';
import { parseAs } from '../../engine/expressions/syntax.ts';
import { LONGWORD } from '../../engine/expressions/types.ts';
import type { StepSettings, StepUnit } from '../../engine/settings.ts';
import type { Session } from '../session.ts';
import { type Handlers, Leave } from './handler.ts';

const UNITS: readonly StepUnit[] = ['LINE', 'INSTRUCTION', 'CALL', 'BRANCH', 'RETURN', 'EXCEPTION'];

/** `keywords` are those of SET STEP, or the same words as qualifiers of STEP. */
function withKeywords(settings: StepSettings, keywords: readonly (string | undefined)[]): StepSettings {
  const choice = (yes: string, no: string, otherwise: boolean): boolean =>
    (keywords.findLast((each) => each === yes || each === no) ?? (otherwise ? yes : no)) === yes;
  return {
    unit: keywords.findLast((each): each is StepUnit => UNITS.includes(each as StepUnit)) ?? settings.unit,
    into: choice('INTO', 'OVER', settings.into),
    source: choice('SOURCE', 'NOSOURCE', settings.source),
    silent: choice('SILENT', 'NOSILENT', settings.silent),
  };
}

async function loop(
  session: Session,
  action: string,
  goesOn: (round: number) => boolean | Promise<boolean>,
): Promise<void> {
  session.nesting.loops++;
  try {
    for (let round = 0; await goesOn(round); round++) {
      await session.engine.checkpoint();
      await session.execute(action);
    }
  } catch (thrown) {
    if (!(thrown instanceof Leave && thrown.what === 'loop') || --thrown.count > 0) throw thrown;
  } finally {
    session.nesting.loops--;
  }
}

export const CONTROL: Handlers = {
  async GO(session, _, text) {
    const program = runnableProgram(session.debuggee);
    if (text)
      await program.gdb.setRegister(
        'pc',
        await addressOf(session.debuggee, parseAs('Value', text, session.settings.dialect)),
      );
    await go(session.debuggee);
  },

  STEP(session, command) {
    const switches = ['SOURCE', 'SILENT'].filter((name) => command.flag(name) !== undefined);
    const keywords = switches.map((name) => (command.has(name) ? name : `NO${name}`));
    const settings = withKeywords(session.settings.step, [
      command.lastOf(UNITS),
      command.lastOf(['INTO', 'OVER']),
      ...keywords,
    ]);
    return step(session.debuggee, command.integer('COUNT') ?? 1, settings);
  },

  'SET STEP'({ settings }, command) {
    settings.step = withKeywords(settings.step, command.values('KEYWORDS'));
  },

  'SHOW STEP'({ settings, console }) {
    const { source, silent, unit, into } = settings.step;
    console.print(`step type: ${source ? '' : 'no'}source, ${silent ? '' : 'no'}silent, by ${unit.toLowerCase()},`);
    console.print(`           ${into ? 'into' : 'over'} routine calls`);
  },

  async IF(session, _, text) {
    const { condition, whenTrue, whenFalse } = parseAs('If', text, session.settings.dialect);
    await session.execute((await isTrue(session.debuggee, condition)) ? whenTrue : (whenFalse ?? ''));
  },

  WHILE(session, _, text) {
    const { condition, action } = parseAs('Loop', text, session.settings.dialect);
    return loop(session, action, () => isTrue(session.debuggee, condition));
  },

  async REPEAT(session, _, text) {
    const { condition, action } = parseAs('Loop', text, session.settings.dialect);
    const count = await evaluateInteger(session.debuggee, condition);
    await loop(session, action, (round) => round < count);
  },

  async FOR(session, _, text) {
    const { definitions } = session;
    const parsed = parseAs('For', text, session.settings.dialect);
    const first = await evaluateInteger(session.debuggee, parsed.first);
    const last = await evaluateInteger(session.debuggee, parsed.last);
    const increment = parsed.step ? await evaluateInteger(session.debuggee, parsed.step) : 1;
    if (increment === 0) throw DEBUG.INVRANGE.with('an increment of zero');
    const name = upcase(parsed.name);
    const hidden = definitions.get(name);
    try {
      await loop(session, parsed.action, (round) => {
        const value = first + round * increment;
        definitions.set(name, { kind: 'VALUE', operand: constant(LONGWORD, value) });
        return increment > 0 ? value <= last : value >= last;
      });
    } finally {
      if (hidden) definitions.set(name, hidden);
      else definitions.delete(name);
    }
  },

  EXITLOOP({ nesting: { loops } }, command) {
    if (loops === 0) throw DEBUG.NOTINLOOP;
    throw new Leave('loop', Math.min(command.integer('COUNT') ?? 1, loops));
  },
};
