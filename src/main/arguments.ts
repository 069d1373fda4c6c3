import { CLI } from '../generated/messages/cli.ts';

export const USAGE = `Usage: dcl [--no-login]          the $ prompt, or the commands on standard input
       dcl FILE [P1 ... P8]      run a command procedure
       dcl -c COMMAND            run one command
       dcl --captive FILE        run a procedure with no way out to the prompt
       dcl --check [--format json|sarif] PATH...
                                 report what would not run, and run nothing
       dcl --lsp                 a language server, on standard input and output
       dcl --dap                 a debug adapter, on standard input and output
       dcl --import SOURCE FOLDER
                                 unpack a save set, ZIP archive or disk from VMS
       dcl --help | --version

FILE is a host path or a VMS file specification. The prompt first runs
SYS$SYLOGIN and SYS$LOGIN:LOGIN.COM, unless --no-login is given; --login or -l
runs them before a FILE or a COMMAND too. The exit code is 0 for success, and 1,
2 or 4 for a warning, an error or a fatal $STATUS. Lasting state is kept in
$DCL_HOME, by default $XDG_STATE_HOME/dcl.
`;

export type Request =
  | { kind: 'help' | 'version' | 'image' }
  | { kind: 'prompt'; logsIn: boolean }
  | { kind: 'command'; command: string; logsIn?: boolean }
  | { kind: 'check'; paths: string[]; format: 'text' | 'json' | 'sarif' }
  | { kind: 'import'; source: string; folder: string }
  | { kind: 'detached'; plan: string }
  | { kind: 'job'; runFile: string }
  | { kind: 'queue manager' | 'language server' | 'debug adapter' | 'debug session' }
  | { kind: 'library call'; work: Request }
  | { kind: 'procedure'; file: string; parameters: string[]; logsIn?: boolean; isCaptive?: boolean };

/** Options end at the first word that is none: what follows belongs to the procedure. */
export function parseArguments(args: readonly string[], logsIn = true): Request {
  const [first, ...rest] = args;
  const [second, ...others] = rest;
  if (first === undefined) return { kind: 'prompt', logsIn };
  if (first === '--help' || first === '-h') return { kind: 'help' };
  if (first === '--version') return { kind: 'version' };
  if ((first === '--check' || first.startsWith('--format')) && args.includes('--check')) return checkRequest(args);
  if (first === '--import') return importRequest(rest);
  if (first === '--image-context') return { kind: 'image' };
  if (first === '--lsp') return { kind: 'language server' };
  if (first === '--dap') return { kind: 'debug adapter' };
  if (first === '--debug-session') return { kind: 'debug session' };
  if (first === '--library-call') return { kind: 'library call', work: parseArguments(rest) };
  if (first === '--login' || first === '-l') return withLogin(parseArguments(rest));
  if (first === '-lc') return withLogin(parseArguments(['-c', ...rest]));
  if (first === '--captive') return captiveRequest(rest);
  if (first === '--no-login') return parseArguments(rest, false);
  if (first === '--detached' && second !== undefined) return { kind: 'detached', plan: second };
  if (first === '--job' && second !== undefined) return { kind: 'job', runFile: second };
  if (first === '--queue-manager') return { kind: 'queue manager' };
  if (first === '--' && second !== undefined) return { kind: 'procedure', file: second, parameters: others };
  if (!first.startsWith('-')) return { kind: 'procedure', file: first, parameters: rest };
  if (first !== '-c') throw CLI.USAGE.with(`unknown option ${first}`);
  if (second === undefined || others.length > 0) throw CLI.USAGE.with('-c takes one command, in quotes');
  return { kind: 'command', command: second };
}

function withLogin(request: Request): Request {
  return request.kind === 'command' || request.kind === 'procedure' ? { ...request, logsIn: true } : request;
}

function captiveRequest([file, ...parameters]: readonly string[]): Request {
  if (!file) throw CLI.USAGE.with('--captive takes a procedure');
  return { kind: 'procedure', file, parameters, logsIn: true, isCaptive: true };
}

function importRequest([source, folder, ...others]: readonly string[]): Request {
  if (!source || !folder || others.length > 0) throw CLI.USAGE.with('--import takes a source and a folder');
  return { kind: 'import', source, folder };
}

function checkRequest(args: readonly string[]): Request {
  const paths: string[] = [];
  let format = 'text';
  for (const rest = [...args]; rest.length > 0; ) {
    const word = rest.shift() as string;
    if (word === '--') paths.push(...rest.splice(0));
    else if (word === '--format') format = rest.shift() ?? '';
    else if (word.startsWith('--format=')) format = word.slice('--format='.length);
    else if (!word.startsWith('-')) paths.push(word);
    else if (word !== '--check') throw CLI.USAGE.with(`unknown option ${word}`);
  }
  if (format !== 'text' && format !== 'json' && format !== 'sarif')
    throw CLI.USAGE.with('--format takes text, json or sarif');
  if (paths.length === 0) throw CLI.USAGE.with('--check takes files or folders');
  return { kind: 'check', paths, format };
}
