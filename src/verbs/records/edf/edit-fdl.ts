/** EDIT/FDL: the command, and the main menu. */

import type { Command } from '../../../cld/command.ts';
import { CLI } from '../../../generated/messages/cli.ts';
import { EDF } from '../../../generated/messages/edf.ts';
import { SS } from '../../../generated/messages/ss.ts';
import { browseHelp } from '../../../help/browser.ts';
import { openHelpLibrary } from '../../../help/libraries.ts';
import type { Process } from '../../../process/process.ts';
import { explainFailure } from '../../../process/streams/streams.ts';
import type { Utility } from '../../../process/utility.ts';
import { Definition } from '../../../rms/fdl/definition.ts';
import { abbreviated } from '../../../system/abbreviation.ts';
import { asCondition, type Status } from '../../../system/condition.ts';
import { formatTime, now } from '../../../system/time.ts';
import { writeLines } from '../../../utility/write-lines.ts';
import { fdlName, readFdl } from '../read-fdl.ts';
import { Dialogue, heading, TO_MAIN_MENU } from './dialogue.ts';
import { addKeyScript, deleteKeyScript, indexedScript, optimizeScript, touchupScript } from './indexed-scripts.ts';
import { LineCommands } from './line-commands.ts';
import {
  askAnalysis,
  askDisplay,
  askEmphasis,
  askNumberOfKeys,
  GRANULARITIES,
  menuOf,
  type Session,
  shortForm,
} from './session.ts';
import { relativeScript, sequentialScript } from './simple-scripts.ts';

const FUNCTIONS = {
  Add: 'puts a line into the definition',
  Delete: 'takes a line out of the definition',
  Exit: 'writes the FDL file, and leaves',
  Help: 'explains the editor',
  Invoke: 'starts a script, which designs a file by asking questions',
  Modify: 'changes a line of the definition',
  Quit: 'leaves without writing',
  Set: "changes the editor's settings",
  View: 'shows the definition',
};

const SCRIPTS: Record<string, readonly [run: (session: Session) => Promise<Definition>, purpose: string]> = {
  Add_Key: [addKeyScript, 'designs one more index'],
  Delete_Key: [deleteKeyScript, 'removes the last index'],
  Indexed: [indexedScript, 'designs an indexed file'],
  Optimize: [optimizeScript, 'tunes every index to the figures of an analysis'],
  Relative: [relativeScript, 'designs a relative file'],
  Sequential: [sequentialScript, 'designs a sequential file'],
  Touchup: [touchupScript, 'designs one index again'],
};

const SETTINGS = {
  Analysis: 'the analysis file for the Optimize script',
  Display: 'the kind of plot',
  Emphasis: 'what the suggested bucket size favours',
  Granularity: 'how many areas an indexed file has',
  Number_Keys: 'how many keys an indexed file has',
  Output: 'the FDL file to write',
  Prompting: 'full menus, or brief ones',
  Responses: 'whether scripts take their defaults unasked',
};

export const editFdl: Utility = async (command, process) => {
  const name = fdlName(process, command.required('INPUT'));
  const session = startSession(command, process);
  const { dialogue } = session;
  dialogue.say(heading('Parsing Definition File').slice(1, -1));
  if (dialogue.interactive && name.isOnDisk && !name.isWild && !name.first()) {
    if (!command.has('CREATE')) dialogue.say('', '', '', `${name} will be created.`);
  } else {
    const { definition, failure } = await readFdl(process, name);
    if (failure) return failure.result;
    session.definition = definition;
    dialogue.say(heading('Definition Parse Complete').slice(1, -1));
  }
  return new Editor(session, command.required('INPUT')).run(
    dialogue.interactive ? command.value('SCRIPT') : 'OPTIMIZE',
  );
};

function startSession(command: Command, process: Process): Session {
  const dialogue = new Dialogue(process, command.has('INTERACTIVE'));
  dialogue.isFull = (command.value('PROMPTING') ?? (process.terminal.interactive ? 'FULL' : 'BRIEF')) === 'FULL';
  const count = command.value('GRANULARITY') ?? '3';
  const [granularity = GRANULARITIES.slice(0, 4)[Number(count) - 1]] = abbreviated(count, GRANULARITIES);
  if (granularity === undefined) throw CLI.IVVALU.at(count);
  const numberOfKeys = command.integer('NUMBER_KEYS') ?? 1;
  if (numberOfKeys < 1 || numberOfKeys > 255) throw CLI.IVVALU.at(`${numberOfKeys}`);
  return {
    process,
    dialogue,
    granularity,
    numberOfKeys,
    definition: new Definition(),
    isAutomatic: command.value('RESPONSES') === 'AUTOMATIC',
    analysis: command.value('ANALYSIS'),
    output: command.value('OUTPUT'),
    display: command.value('DISPLAY') ?? 'LINE',
    emphasis: command.value('EMPHASIS') ?? 'FLATTER_FILES',
  };
}

class Editor {
  private readonly dialogue: Dialogue;
  private readonly lineCommands: LineCommands;

  constructor(
    private readonly session: Session,
    private readonly input: string,
  ) {
    this.dialogue = session.dialogue;
    this.lineCommands = new LineCommands(session);
  }

  async run(script: string | undefined): Promise<Status> {
    const { dialogue } = this;
    const isDone = script !== undefined && (await this.attempt(() => this.invoke(script, true)));
    if (!dialogue.interactive && isDone) this.write();
    while (dialogue.interactive) {
      let choice = 'EXIT';
      const menu = menuOf('OpenVMS FDL Editor', FUNCTIONS, 8);
      const isAnswered = await this.attempt(async () => {
        choice = await dialogue.keyword('Main Editor Function', Object.keys(FUNCTIONS).join(' '), 'Help', { menu });
      });
      if (choice === 'QUIT') break;
      // At the end of the answers there is no menu to go back to if the file cannot be written.
      if (!isAnswered) this.write();
      if (!isAnswered || ((await this.attempt(() => this.perform(choice))) && choice === 'EXIT')) break;
    }
    return SS.NORMAL.status;
  }

  /** Returns false after Ctrl/Z. Where a person is asked, a failure is only reported, so that the work is not lost. */
  private async attempt(work: () => Promise<void> | void): Promise<boolean> {
    const { process } = this.session;
    try {
      await work();
      return true;
    } catch (thrown) {
      if (thrown === TO_MAIN_MENU) return false;
      const failure = asCondition(thrown);
      if (!this.dialogue.interactive || !process.streams.input.isTerminal || failure.is(SS.HANGUP)) throw failure;
      process.signal(failure);
      return false;
    }
  }

  private async perform(choice: string): Promise<void> {
    const { dialogue, lineCommands, session } = this;
    switch (choice) {
      case 'ADD':
        return lineCommands.add();
      case 'DELETE':
        return lineCommands.delete();
      case 'MODIFY':
        return lineCommands.modify();
      case 'EXIT':
        return this.write();
      case 'HELP':
        return browseHelp(session.process, [await openHelpLibrary(session.process, 'EDFHELP')], '');
      case 'SET':
        return this.set();
      case 'VIEW':
        dialogue.say(...this.lines(), '');
        // A full menu would push the definition off the screen.
        return dialogue.isFull ? dialogue.pauseForMenu() : undefined;
      default: {
        const purposes = Object.fromEntries(Object.entries(SCRIPTS).map(([name, [, purpose]]) => [name, purpose]));
        const titles = Object.keys(SCRIPTS).join(' ').replace(' Relative', '\nRelative');
        const menu = menuOf('Script Title Selection', purposes, 16);
        return this.invoke(await dialogue.keyword('Editing Script Title', titles, undefined, { menu }), false);
      }
    }
  }

  private async invoke(script: string, isAnnounced: boolean): Promise<void> {
    const { dialogue, session } = this;
    for (const [title, [run]] of Object.entries(SCRIPTS)) {
      if (title.toUpperCase() !== script) continue;
      if (isAnnounced) dialogue.say(heading(`${title} Script`), '');
      dialogue.takesDefaults = session.isAutomatic;
      try {
        session.definition = await run(session);
      } finally {
        dialogue.takesDefaults = false;
      }
    }
  }

  private async set(): Promise<void> {
    const { dialogue, session } = this;
    const names = Object.keys(SETTINGS).join(' ').replace(' Number', '\nNumber');
    const extras = { takes: 'keyword', menu: menuOf('FDL Editor SET Function', SETTINGS, 16) };
    const setting = await dialogue.keyword('Editor characteristic to set', names, undefined, extras);
    if (setting === 'ANALYSIS') session.analysis = await askAnalysis(session);
    if (setting === 'DISPLAY') session.display = await askDisplay(session, 0);
    if (setting === 'EMPHASIS') session.emphasis = await askEmphasis(session);
    if (setting === 'NUMBER_KEYS') session.numberOfKeys = await askNumberOfKeys(session);
    if (setting === 'OUTPUT') session.output = await dialogue.text('Output File file-spec', 512);
    if (setting === 'GRANULARITY') {
      const help = [
        "Key 0's data, its index, the other keys' data and their indexes get an",
        'area each, as far as they go. Double gives every key two.',
      ];
      const choices = 'One Two Three Four Double';
      const standard = shortForm(session.granularity, 6);
      session.granularity = await dialogue.keyword('Number of areas to allocate', choices, standard, { help });
    }
    if (setting === 'PROMPTING') {
      dialogue.isFull = (await dialogue.keyword('Prompting level for menus', 'Brief Full', 'Full')) === 'FULL';
    }
    if (setting === 'RESPONSES') {
      session.isAutomatic =
        (await dialogue.keyword('Default responses in scripts', 'Automatic Manual', 'Auto')) === 'AUTOMATIC';
    }
  }

  private lines(): string[] {
    const { definition } = this.session;
    definition.section('IDENT').text = `${formatTime(now()).slice(0, -3).padStart(20)}  OpenVMS FDL Editor`;
    return definition.lines();
  }

  private write(): void {
    const { process, output } = this.session;
    const lines = this.lines();
    if (lines.length === 1) {
      this.dialogue.say('', 'Output not created - Current FDL Definition empty.');
      return;
    }
    const related = { ...process.files.parseSyntax(this.input), version: undefined };
    const name = explainFailure(EDF.OPENOUT, output ?? this.input, () =>
      process.files.parse(output ?? related, { default: '.FDL', related }),
    );
    this.dialogue.print('', `${writeLines(process, name, lines, EDF.OPENOUT)}  ${lines.length} lines`);
  }
}
