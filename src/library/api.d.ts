/** Runs and checks DCL from a program. Each call has a process of its own. */

export interface Procedure {
  /** A host path, or a VMS file specification. */
  procedure: string;
  /** P1 to P8, each exactly as it is given. */
  parameters?: readonly string[];
}

export interface CheckOptions {
  /** The default directory. Left out, it is the caller's. */
  cwd?: string;
  /** Ends the work. The promise is then rejected with the signal's reason. */
  signal?: AbortSignal;
}

export interface RunOptions extends CheckOptions {
  /** What SYS$COMMAND reads. Its end reads as Ctrl/Z. */
  input?: string | Uint8Array;
  /** Variables to add to the caller's environment, such as DCL_HOME. */
  env?: Readonly<Record<string, string>>;
}

export interface RunResult {
  /** The last $STATUS, all 32 bits of it. */
  status: number;
  /** Whether the status is odd. */
  succeeded: boolean;
  /** Standard output, read as UTF-8. */
  output: string;
  /** Standard error, where warnings and errors go. */
  errors: string;
  /** The global symbols at the end, by their names in upper case. */
  symbols: Record<string, string | number>;
}

export interface Diagnostic {
  /** All count from 1, and a column counts bytes. The end is just past the last character. */
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  severity: 'error' | 'warning';
  kind: 'syntax' | 'fault' | 'unsupported' | 'suspect';
  code: string;
  message: string;
}

export interface FileReport {
  path: string;
  diagnostics: Diagnostic[];
}

/** Runs one command, or a procedure. A failing status is a result like any other, and rejects nothing. */
export function run(work: string | Procedure, options?: RunOptions): Promise<RunResult>;

/** Does what `dcl --check` does, for files and folders. */
export function check(paths: string | readonly string[], options?: CheckOptions): Promise<FileReport[]>;
