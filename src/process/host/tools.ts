/** Runs the host's compilers and binary tools, out of sight. */
import { fileStatus } from '../../files/status.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { TOOL } from '../../generated/messages/tool.ts';
import { environment } from '../../system/host.ts';
import type { Process } from '../process.ts';
import { temporaryFolder } from './scratch.ts';
import { type Ending, Spawned } from './spawn.ts';

/** Each program, and the Debian package that has it. */
const PACKAGES = {
  gcc: 'gcc',
  'g++': 'g++',
  gfortran: 'gfortran',
  gdb: 'gdb',
  objcopy: 'binutils',
  addr2line: 'binutils',
  'c++filt': 'binutils',
};

/** Those that gcc runs in its turn. */
const INNER_PACKAGES = { as: 'binutils', ld: 'binutils', cc1: 'gcc', cc1plus: 'g++', f951: 'gfortran' };

const NO_PROGRAM = /^[\w+-]+: fatal error: cannot (?:execute|find) '(as|ld|cc1|cc1plus|f951)'/m;
const NO_C_LIBRARY = /(?:: cannot find|: fatal error:) (S?crt1\.o|(?:stdio|stdlib|string|errno)\.h): No such file/;
/** What is missed first where only the host's own word size is installed. */
const NO_MULTILIB =
  /(?:: cannot find|: fatal error:) (bits\/(?:libc-header-start|wordsize|c\+\+config)\.h|gnu\/stubs-32\.h|asm\/\w+\.h|sys\/cdefs\.h|-lgcc|-lstdc\+\+|-lgfortran)(?::|$)/m;
/** gfortran's module files are the only ones that a tool writes outside the temporary folder. */
const NO_ROOM = /^(?!.*(?:module file|#error)).*(?:No space left on device|Disk quota exceeded)'?$/m;

export type Tool = keyof typeof PACKAGES;

/** The C locale keeps the tools' messages in the form that we parse. */
const TOOL_ENVIRONMENT = { LC_ALL: 'C' };
const found = new Map<Tool, string>();

export function findTool(tool: Tool): string {
  const known = found.get(tool);
  if (known) return known;
  const folders = (environment('PATH') ?? '/usr/bin').split(':').filter((folder) => folder.startsWith('/'));
  const path = folders.map((folder) => `${folder}/${tool}`).find((each) => fileStatus(each)?.isFile());
  if (!path) throw TOOL.MISSING.with(tool, PACKAGES[tool]);
  found.set(tool, path);
  return path;
}

/** Every file among the arguments must be an absolute path, so that none can be taken for an option. */
export function startTool(tool: Tool, args: readonly string[]): Spawned {
  return new Spawned([findTool(tool), ...args], TOOL_ENVIRONMENT);
}

export function multilibPackage(file: string): string {
  return `${file.includes('++') ? 'g++' : file.includes('fortran') ? 'gfortran' : 'gcc'}-multilib`;
}

/** Throws if a tool has failed through no fault of its input. */
function checkHost(errors: string): void {
  const program = NO_PROGRAM.exec(errors)?.[1] as keyof typeof INNER_PACKAGES | undefined;
  const file = NO_C_LIBRARY.exec(errors)?.[1];
  if (program) throw TOOL.MISSING.with(program, INNER_PACKAGES[program]);
  const narrow = NO_MULTILIB.exec(errors)?.[1];
  if (narrow) throw TOOL.NOMULTILIB.with(narrow, multilibPackage(narrow));
  if (file) throw TOOL.NOCLIB.with(file);
  if (NO_ROOM.test(errors)) throw TOOL.WORKFILE.with(temporaryFolder()).because(RMS.FUL);
}

/** Ctrl/Y stops the tool, CONTINUE lets it go on, and abandoning it kills it. */
export async function waitForTool({ interrupts }: Process, child: Spawned): Promise<Ending> {
  try {
    const ending = await interrupts.waitFor(child.ending, {
      pause: () => child.signal('SIGSTOP'),
      resume: () => child.signal('SIGCONT'),
    });
    if (!ending.succeeded) checkHost(ending.errors);
    return ending;
  } finally {
    child.signal('SIGKILL');
  }
}

export function runTool(process: Process, tool: Tool, args: readonly string[]): Promise<Ending> {
  return waitForTool(process, startTool(tool, args));
}

/** For a tool that has no reason to fail. Gives its output. */
export async function askTool(process: Process, tool: Tool, args: readonly string[]): Promise<string> {
  const { succeeded, output, errors } = await runTool(process, tool, args);
  if (!succeeded) throw TOOL.FAILED.with(tool, errors.split('\n')[0] ?? '');
  return output;
}
