/** The program: puts a process together, does what the command line asks, and turns $STATUS into an exit code. */

import { CommandTable } from '../cld/table.ts';
import { startProcedure } from '../dcl/calls.ts';
import { Interpreter } from '../dcl/interpreter.ts';
import { unlessFailing } from '../files/host-errors.ts';
import { fileStatus } from '../files/status.ts';
import { builtInVerbs, utilities } from '../generated/main/tables.ts';
import { CLI } from '../generated/messages/cli.ts';
import { SS } from '../generated/messages/ss.ts';
import { runLoginProcedures } from '../process/login.ts';
import { Process } from '../process/process.ts';
import { createJobNames } from '../process/standard-names.ts';
import { type Providers, providers } from '../services/providers.ts';
import { fromUnicode } from '../system/bytes.ts';
import { Condition, exitCodeOf, type Status } from '../system/condition.ts';
import { host, productVersion, startFolder, stateFolder } from '../system/host.ts';
import { quoted } from '../system/quoting.ts';
import { hasControllingTerminal } from '../terminal/host/descriptors.ts';
import { openTerminal } from '../terminal/open.ts';
import { provideUserRoutines } from '../tpu/call-user.ts';
import { parseArguments, type Request, USAGE } from './arguments.ts';

const terminal = openTerminal();

// The one circle in the design: a program can call TPU, and TPU can call a program.
Object.assign(providers, {
  queues: () => import('../batch/getqui.ts'),
  creation: () => import('../run/run-process.ts'),
  deletion: () => import('../run/stop-process.ts'),
} satisfies Providers);
provideUserRoutines(async (tpu) => new (await import('../services/call-user.ts')).CallUser(tpu));

/** A host file of that very name comes before a VMS specification that is spelt the same. */
function procedureSpec(file: string): string {
  const isHostFile = file.includes('/') || fileStatus(file)?.isFile();
  return isHostFile ? quoted(file.startsWith('/') ? file : `./${file}`) : file;
}

/** New mail, and what REPLY sends. A DCL_HOME that cannot be written keeps no one from logging in. */
async function hearNotices(process: Process): Promise<void> {
  (await import('../mail/notice.ts')).watchMail(process);
  const { listen } = await import('../site/opcom.ts');
  unlessFailing(() => listen(process));
}

async function serve(asked: Request): Promise<Status> {
  const request = asked.kind === 'library call' ? asked.work : asked;
  const process = new Process({ terminal, logicals: createJobNames(), commandTable: new CommandTable(builtInVerbs) });
  terminal.onAttention = (attention) => process.job.raise(attention);
  process.isUnattended = request.kind !== 'prompt' && !terminal.interactive && !hasControllingTerminal();
  process.files.setHostDefault(startFolder());
  const interpreter = new Interpreter(process, utilities);
  if (request.kind === 'procedure' && request.isCaptive) {
    process.isCaptive = true;
    process.interrupts.controlY = false;
  }
  if (request.kind === 'command' || request.kind === 'procedure') {
    if (request.logsIn) await runLoginProcedures(process);
  }
  if (request.kind === 'command' && !process.isLoggedOut) await interpreter.execute(request.command);
  if (request.kind === 'detached') await (await import('../run/detached.ts')).serveDetached(process, request.plan);
  if (request.kind === 'queue manager') await (await import('../batch/manager.ts')).manageQueues();
  if (request.kind === 'job') {
    const { serveJob } = await import('../batch/job.ts');
    await serveJob(process, request.runFile, (spec, parameters) => startProcedure(interpreter, spec, parameters));
  }
  if (request.kind === 'image') await (await import('../services/standalone.ts')).serveImage(process);
  if (request.kind === 'language server') await (await import('../lsp/server.ts')).serveEditor(interpreter);
  if (request.kind === 'debug adapter') await (await import('../dap/adapter.ts')).serveDebugAdapter();
  if (request.kind === 'debug session') await (await import('../dap/session.ts')).serveDebugSession(interpreter);
  if (request.kind === 'check') {
    const { check } = await import('../check/check.ts');
    await interpreter.perform(() => check(interpreter, request.paths, request.format));
  }
  if (request.kind === 'import') {
    const { importFiles } = await import('../import/import.ts');
    await interpreter.perform(() => importFiles(process, request.source, request.folder));
  }
  if (request.kind === 'procedure' && !process.isLoggedOut) {
    await interpreter.perform(() => startProcedure(interpreter, procedureSpec(request.file), request.parameters));
  }
  if (request.kind === 'prompt') {
    interpreter.hasPrompt = true;
    // After a reboot, the first login takes up the jobs that were waiting.
    if (fileStatus(`${stateFolder()}/queues/manager.pid`)) await interpreter.execute('START/QUEUE/MANAGER');
    if (request.logsIn) await runLoginProcedures(process);
    if (request.logsIn && terminal.interactive) await hearNotices(process);
    await interpreter.converse();
  }
  await process.runDown();
  // The last of the output may be what finds the disk full.
  terminal.flush();
  const status = process.interrupts.isHungUp ? SS.HANGUP.status : process.status;
  if (asked.kind === 'library call') (await import('../library/outcome.ts')).sendOutcome(status, process.symbols);
  return status;
}

async function main(): Promise<Status> {
  const request = parseArguments(host.argv.slice(2).map(fromUnicode));
  if (request.kind === 'help') terminal.write(USAGE);
  else if (request.kind !== 'version') return serve(request);
  else terminal.write(`dcl ${productVersion()}\n`);
  return CLI.NORMAL.status;
}

function finish(status: Status): void {
  terminal.close();
  host.exit(exitCodeOf(status));
}

function fail(thrown: unknown): void {
  const condition = thrown instanceof Condition ? thrown : CLI.INTERNAL.with(fromUnicode(`${thrown}`));
  terminal.writeError(`${condition.format().join('\n')}\n`);
  finish(condition.status);
}

/** Called once the core has offered its modules, since the very first command may load a part that needs them. */
export function start(): void {
  host.on('uncaughtException', fail);
  main().then(finish, fail);
}
