/** DEFINE, ASSIGN, DEASSIGN and CREATE/NAME_TABLE. */
import type { Command } from '../../cld/command.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { SS } from '../../generated/messages/ss.ts';
import { isStandardStream } from '../../process/streams/streams.ts';
import type { Utility } from '../../process/utility.ts';
import { DIRECTORIES, PROCESS_DIRECTORY } from '../../system/logicals/names.ts';
import { EXECUTIVE, type LogicalName, SUPERVISOR, USER } from '../../system/logicals/table.ts';

const TABLES: Record<string, string> = {
  PROCESS: 'LNM$PROCESS',
  JOB: 'LNM$JOB',
  GROUP: 'LNM$GROUP',
  SYSTEM: 'LNM$SYSTEM',
  CLUSTER_SYSTEM: 'LNM$SYSCLUSTER',
};

const MODES: Record<string, number> = { EXECUTIVE_MODE: EXECUTIVE, SUPERVISOR_MODE: SUPERVISOR, USER_MODE: USER };

function tableOf(command: Command): string {
  return TABLES[command.lastOf([...Object.keys(TABLES), 'TABLE']) ?? 'PROCESS'] ?? command.required('TABLE');
}

function modeOf(command: Command): number {
  return MODES[command.lastOf(Object.keys(MODES)) ?? ''] ?? SUPERVISOR;
}

/** ASSIGN and DEASSIGN take a name as a device's, with or without its colon. */
function nameOf(command: Command): string {
  const name = command.required('NAME');
  return command.verb === 'DEFINE' ? name : name.replace(/:$/, '');
}

function attributesOf(command: Command, qualifier: string): Pick<LogicalName, 'confine' | 'noAlias'> {
  return {
    ...(command.has(`${qualifier}.CONFINE`) && { confine: true }),
    ...(command.has(`${qualifier}.NO_ALIAS`) && { noAlias: true }),
  };
}

export const defineLogical: Utility = (command, process) => {
  const { logicals, streams } = process;
  const name = nameOf(command);
  const table = tableOf(command);
  const mode = modeOf(command);
  const equivalences = command.items('EQUIVALENCES').map((item) => ({
    text: item.text,
    ...(item.has('TRANSLATION_ATTRIBUTES.CONCEALED') && { concealed: true }),
    ...(item.has('TRANSLATION_ATTRIBUTES.TERMINAL') && { terminal: true }),
  }));
  // A standard stream's file is opened now; in user mode, when the next image starts.
  const redirects = isStandardStream(name) && mode !== USER && logicals.tables(table)[0] === logicals.process;
  const superseded = redirects
    ? streams.redirect(name, command.required('EQUIVALENCES'))
    : logicals.define({ name, mode, equivalences, ...attributesOf(command, 'NAME_ATTRIBUTES') }, table);
  if (!superseded) return SS.NORMAL.status;
  if (command.has('LOG')) process.signal(CLI.SUPERSEDE.with(name));
  return CLI.NORMAL.status;
};

export const deassign: Utility = (command, { logicals, streams }) => {
  const name = command.has('ALL') ? undefined : nameOf(command);
  const table = tableOf(command);
  const isStream = name !== undefined && isStandardStream(name) && logicals.tables(table)[0] === logicals.process;
  // The process's own streams stay, whatever the mode.
  const removed = logicals.deassign(name, isStream ? Math.max(modeOf(command), SUPERVISOR) : modeOf(command), table);
  streams.closeRedirections();
  if (name !== undefined && removed.length === 0 && !isStream && command.has('LOG')) throw SS.NOLOGNAM;
  return SS.NORMAL.status;
};

export const createNameTable: Utility = (command, process) => {
  const { logicals } = process;
  const name = command.required('NAME');
  const mode = modeOf(command);
  const supersedes = command.has('ATTRIBUTES.SUPERSEDE');
  const existing = logicals.translate(name, { table: DIRECTORIES, mode, caseSensitive: true })?.logical;
  const parent = command.value('PARENT_TABLE') ?? PROCESS_DIRECTORY;
  const isKept = existing?.table !== undefined && existing.mode === mode && !supersedes;
  const replaced = !isKept && logicals.createTable({ name, mode, ...attributesOf(command, 'ATTRIBUTES') }, parent);
  const news = isKept ? CLI.TABEXIST : replaced ? CLI.TABSUPER : supersedes ? CLI.TABNOTFND : undefined;
  if (news && command.has('LOG')) process.signal(news.with(name));
  return CLI.NORMAL.status;
};
