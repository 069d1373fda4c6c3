/** SET, CANCEL and SHOW SCOPE: where names are sought. */

import { DEBUG } from '../../../generated/messages/debug.ts';
import { activeContexts, contextsOf, pathText } from '../../engine/expressions/names.ts';
import { parseAs } from '../../engine/expressions/syntax.ts';
import type { Handlers } from './handler.ts';

export const SCOPES: Handlers = {
  async 'SET SCOPE'(session, command, text) {
    const program = session.debuggee.needProgram();
    const scopes = parseAs('Scopes', text, session.settings.dialect);
    for (const path of scopes) {
      const isNumbered = !command.has('CURRENT') && path[0]?.level !== undefined;
      if (!isNumbered && (await contextsOf(program, path)).length === 0) throw DEBUG.NOSYMBOL.with(pathText(path));
    }
    const [context] = await contextsOf(program, scopes[0] ?? []);
    const current = (await activeContexts(program)).findIndex(({ level }) => level === context?.level);
    session.debuggee.scopes = command.has('CURRENT') ? undefined : scopes;
    session.debuggee.currentScope = command.has('CURRENT') ? Math.max(current, 0) : 0;
    session.debuggee.emit({ kind: 'changed', what: 'scope' });
  },

  'CANCEL SCOPE'(session) {
    session.debuggee.scopes = undefined;
    session.debuggee.currentScope = 0;
    session.debuggee.emit({ kind: 'changed', what: 'scope' });
  },

  async 'SHOW SCOPE'(session) {
    const program = session.debuggee.needProgram();
    const routines = (await activeContexts(program)).map(({ scope }) => scope.routine);
    const numbered = (level: number): string => {
      const invocation = routines.slice(0, level).filter((each) => each === routines[level]).length;
      return routines[level]
        ? `${level} [ = ${routines[level].path}${invocation ? ` ${invocation}` : ''} ]`
        : `${level}`;
    };
    const entries: string[] = [];
    for (const path of session.debuggee.scopes ?? routines.map((_, level) => [{ level }])) {
      const { level } = path[0] ?? {};
      const name = pathText(path) && (await contextsOf(program, path))[0]?.scope.path;
      entries.push(level === undefined ? name || '\\' : numbered(level));
    }
    session.console.print('scope: ');
    for (const [index, entry] of entries.entries()) {
      session.console.print(
        ` ${index === session.debuggee.currentScope ? '*' : ' '}  ${entry}${index < entries.length - 1 ? ', ' : ''}`,
      );
    }
  },
};
