/** DEFINE/KEY, DELETE/KEY, SET KEY and SHOW KEY. */
import type { Command } from '../cld/command.ts';
import { CLI } from '../generated/messages/cli.ts';
import type { Process } from '../process/process.ts';
import { keysOf } from '../process/prompt/keys.ts';
import type { Utility } from '../process/utility.ts';
import { upcase } from '../system/bytes.ts';
import type { Status } from '../system/condition.ts';
import type { KeyDefinition } from '../terminal/keys/key-definitions.ts';
import { decKeyName, keyTablePath, loadKeyTable } from '../terminal/keys/key-table.ts';
import type { Key } from '../terminal/keys/keys.ts';

const DONE = CLI.NORMAL.status;

/** The up and down arrows belong to recall. */
function keyName(command: Command, process: Process): string {
  const given = upcase(command.required('KEY_NAME'));
  const name = decKeyName(given);
  if (!name || name === 'UP' || name === 'DOWN') throw CLI.IVKEYNAM.at(given);
  if (name !== given && command.defines('LOG') && command.has('LOG')) process.signal(CLI.KEYCNV.with(given, name));
  return name;
}

function statesOf(command: Command, qualifier: string, process: Process): string[] {
  const states = command.values(qualifier).map(upcase);
  return states.length > 0 ? states : [keysOf(process).state];
}

export const defineKey: Utility = (command, process) => {
  const name = keyName(command, process);
  const setState = command.value('SET_STATE');
  const definition: KeyDefinition = {
    equivalence: command.required('EQUIVALENCE'),
    echo: command.has('ECHO'),
    terminate: command.has('TERMINATE'),
    erase: command.has('ERASE'),
    lock: command.has('LOCK_STATE'),
    setState: setState && upcase(setState),
  };
  for (const state of statesOf(command, 'IF_STATE', process)) {
    keysOf(process).define(state, name, definition);
    if (command.has('LOG')) process.signal(CLI.DEFKEY.with(state, name));
  }
  return DONE;
};

/** Visits the keys that a command names, in each state that it names. A key that is not defined is reported. */
function eachState(command: Command, process: Process, visit: (state: string, names: string[]) => void): Status {
  const wanted = command.has('KEY_NAME') ? keyName(command, process) : undefined;
  let status = DONE;
  for (const state of statesOf(command, 'STATE', process)) {
    const names = [...(keysOf(process).states.get(state)?.keys() ?? [])].sort();
    if (wanted && !names.includes(wanted)) status = process.signal(CLI.UNDKEY.with(state, wanted));
    else visit(state, wanted ? [wanted] : names);
  }
  return status;
}

export const deleteKey: Utility = (command, process) => {
  if (!command.has('ALL')) command.required('KEY_NAME');
  return eachState(command, process, (state, names) => {
    for (const name of names) {
      keysOf(process).delete(state, name);
      if (command.has('LOG')) process.signal(CLI.DELKEY.with(state, name));
    }
  });
};

export const setKey: Utility = (command, process) => {
  const keys = keysOf(process);
  keys.state = upcase(command.value('STATE') ?? keys.state);
  if (command.has('LOG')) process.signal(CLI.SETKEY.with(keys.state));
  return DONE;
};

export const showKey: Utility = (command, process) => {
  const { states } = keysOf(process);
  if (command.has('TEST')) return testKeys(process);
  if (command.has('DIRECTORY')) {
    for (const state of [...states.keys()].sort()) process.print(state);
    return DONE;
  }
  const isFull = command.has('FULL') || command.flag('BRIEF') === false;
  return eachState(command, process, (state, names) => {
    if (names.length > 0) process.print(`${state} keypad definitions:`);
    for (const name of names) {
      const definition = states.get(state)?.get(name) as KeyDefinition;
      process.print(`  ${name} = "${definition.equivalence}"${isFull ? `  (${attributesOf(definition)})` : ''}`);
    }
  });
};

function attributesOf(definition: KeyDefinition): string {
  const flags = (['echo', 'terminate', 'erase', 'lock'] as const).map((flag) =>
    definition[flag] ? flag : `no${flag}`,
  );
  return [...flags, ...(definition.setState ? [`state=${definition.setState}`] : [])].join(',');
}

/** SHOW KEY/TEST, which VMS lacks: what each key sends, and what it is taken for. */
async function testKeys(process: Process): Promise<Status> {
  const { terminal, interrupts } = process;
  const { applicationKeypad } = terminal.settings;
  const row = (...fields: string[]): void =>
    process.print(
      fields
        .map((field) => field.padEnd(15))
        .join(' ')
        .trimEnd(),
    );
  for (const line of loadKeyTable().faults) process.signal(CLI.KEYTABLE.with(keyTablePath()).at(line));
  process.print('Press keys to see what they are taken for. Ctrl/Z ends.');
  row('DEC key', 'Your key', 'Received');
  terminal.settings.applicationKeypad = true;
  try {
    for (;;) {
      const key = await interrupts.wait((signal) => terminal.readKey({ signal }));
      if (!key || key.name === 'CTRL_Z') return DONE;
      row(key.name, key.label, spelledOut(key));
    }
  } finally {
    terminal.settings.applicationKeypad = applicationKeypad;
  }
}

function spelledOut({ sequence }: Key): string {
  const names: Record<string, string> = { '\x1b': '<ESC>', '\x7f': '<DEL>', '\x8f': '<SS3>', '\x9b': '<CSI>' };
  return sequence.replace(/^[\x8f\x9b]|[\0-\x1f\x7f]/g, (code) => {
    return names[code] ?? `^${String.fromCharCode(code.charCodeAt(0) + 64)}`;
  });
}
