/** HELP and HELP/MESSAGE. */
import type { Command } from '../cld/command.ts';
import { CLI } from '../generated/messages/cli.ts';
import { HELP } from '../generated/messages/help.ts';
import { RMS } from '../generated/messages/rms.ts';
import { SS } from '../generated/messages/ss.ts';
import { browseHelp, findLibrary } from '../help/browser.ts';
import { openHelpLibrary, shippedHelp, userLibrarySpecs } from '../help/libraries.ts';
import { entryLines, MessageHelp } from '../help/messages.ts';
import type { Topic } from '../help/topics.ts';
import type { Process } from '../process/process.ts';
import type { Utility } from '../process/utility.ts';
import { asCondition, type Condition, type Status } from '../system/condition.ts';
import { messageFor } from '../system/messages/catalog.ts';
import type { RecordOutput } from '../system/streams.ts';
import { parseInteger } from '../system/values.ts';
import { blaming } from '../utility/report.ts';

const USER_TABLES = { PROCESS: 'LNM$PROCESS', GROUP: 'LNM$GROUP', SYSTEM: 'LNM$SYSTEM' };

async function withOutput(
  command: Command,
  { streams }: Process,
  use: (output: RecordOutput) => Promise<Status> | Status,
): Promise<Status> {
  const spec = command.presence('OUTPUT') === 'negated' ? 'NL:' : (command.value('OUTPUT') ?? 'SYS$OUTPUT');
  const name = streams.parse(spec, { default: 'HELP.LIS' }, HELP.OPENOUT);
  const output = streams.openOutput(name, HELP.OPENOUT);
  return blaming(HELP.WRITEERR, name, async () => {
    try {
      return await use(output);
    } finally {
      output.close();
    }
  });
}

export const help: Utility = async (command, process) => {
  // As in `HELP @MINE topic`, a library can be named before the topic.
  const whole = command.value('TOPIC') ?? '';
  const [, named, afterName = ''] = /^@([^ \t]+)[ \t]*(.*)$/s.exec(whole) ?? [];
  const others = await userLibraries(command, process);
  const isFile = named !== undefined && !findLibrary(others, named);
  const request = isFile ? afterName : whole;
  const spec = isFile ? named : command.value('LIBRARY');
  const main = spec === undefined ? shippedHelp('dist/help.hlp') : await openHelpLibrary(process, spec);
  const libraries = command.flag('LIBRARY') === false && others.length > 0 ? others : [main, ...others];
  return withOutput(command, process, async (output) => {
    await browseHelp(process, libraries, request, {
      output,
      prompts: command.flag('PROMPT') ?? !command.has('OUTPUT'),
      pages: command.has('PAGE'),
      instructs: command.has('INSTRUCTIONS'),
      listsLibraries: command.has('LIBLIST'),
    });
    return SS.NORMAL.status;
  });
};

async function userLibraries(command: Command, process: Process): Promise<Topic[]> {
  const chosen = command.values('USERLIBRARY');
  const tables = Object.entries(USER_TABLES).flatMap(([word, table]) =>
    chosen.includes('ALL') || chosen.includes(word) ? table : [],
  );
  const libraries: Topic[] = [];
  for (const spec of userLibrarySpecs(process, tables)) {
    try {
      libraries.push(await openHelpLibrary(process, spec));
    } catch (thrown) {
      // As on VMS, a name that leads to no file is passed over in silence.
      const failure = asCondition(thrown);
      if (!failure.cause?.is(RMS.FNF)) process.signal(failure);
    }
  }
  return libraries;
}

/** What a status stands for, with its causes if it is the last failure that was printed. */
function messagesOf(status: Status, { lastFailure, messageFile }: Process): Condition[] {
  const chain: Condition[] = [];
  const isLast = lastFailure && ((lastFailure.result ^ status) & 0x0fffffff) === 0;
  for (let link = isLast ? lastFailure : undefined; link; link = link.cause) chain.push(link);
  return chain.length > 0 ? chain : [messageFor(status, messageFile)];
}

export const helpMessage: Utility = (command, process) => {
  const known = new MessageHelp();
  const facilities = command.values('FACILITY').filter((name) => name !== 'ALL');
  const words = command.value('WORDS')?.replaceAll('"', '');
  const given = command.value('STATUS');
  const status = given === undefined ? process.status : parseInteger(given.startsWith('%') ? given : `%X${given}`);
  if (status === undefined) throw CLI.NUMBER.at(given ?? '');
  const searches = Boolean(words) || (command.has('FACILITY') && given === undefined);
  const entries = searches
    ? known.search(words ?? '', facilities)
    : messagesOf(status >>> 0, process).map((message) => known.explain(message));
  if (entries.length === 0) throw HELP.NOMESSAGE.with(words || facilities.join(', '));
  return withOutput(command, process, (output) => {
    for (const line of entries.flatMap((entry) => entryLines(entry, command.has('BRIEF')))) output.put(line);
    output.put('');
    return SS.NORMAL.status;
  });
};
