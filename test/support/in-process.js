import { CommandTable } from '../../src/cld/table.ts';
import { Interpreter } from '../../src/dcl/interpreter.ts';
import { builtInVerbs, utilities } from '../../src/generated/main/tables.ts';
import { Process } from '../../src/process/process.ts';
import { createJobNames } from '../../src/process/standard-names.ts';

/** An interpreter within the test's own process, for properties that run thousands of commands. */
export function interpreterIn(work) {
  Object.assign(process.env, { HOME: work.home, DCL_HOME: work.env.DCL_HOME });
  let printed = '';
  const write = (text) => {
    printed += text;
  };
  const terminal = { interactive: false, write, writeError: write, flush() {}, readLine: () => null };
  const vms = new Process({ terminal, logicals: createJobNames(), commandTable: new CommandTable(builtInVerbs) });
  vms.files.setHostDefault(work.folder);
  /** What has been printed since the last call. */
  const takeOutput = () => {
    const output = printed;
    printed = '';
    return output;
  };
  return { interpreter: new Interpreter(vms, utilities), process: vms, symbols: vms.symbols, takeOutput };
}
