/** An FDL file, read and parsed, with its faults reported. */
import { unquote } from '../../cld/scanner.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { FDL } from '../../generated/messages/fdl.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import type { Definition } from '../../rms/fdl/definition.ts';
import { parseFdl } from '../../rms/fdl/parser.ts';
import { type Condition, ERROR, severityOf } from '../../system/condition.ts';

/** Several times what the analysis of 255 keys and areas needs. */
const MAXIMUM_LINES = 50_000;
const MAXIMUM_SIZE = 1 << 21;

export interface Reading {
  readonly definition: Definition;
  /** FDLERROR or WARNING if there were faults, which have been printed. It leaves the first one's status. */
  readonly failure: Condition | undefined;
}

export function fdlName(process: Process, spec: string): FileName {
  return process.streams.parse(spec, { default: '.FDL' }, FDL.OPENFDL);
}

export async function readLines(process: Process, name: FileName): Promise<string[]> {
  const input = process.streams.openInput(name, FDL.OPENFDL);
  const lines: string[] = [];
  try {
    for (let size = 0; size <= MAXIMUM_SIZE && lines.length <= MAXIMUM_LINES; ) {
      const line = await explainFailure(FDL.OPENFDL, name, () => input.read());
      if (line === null) return lines;
      lines.push(line);
      size += line.length;
    }
  } finally {
    input.close();
  }
  throw FDL.OPENFDL.with(`${name}`).because(FDL.TOOLARGE.with(MAXIMUM_LINES, MAXIMUM_SIZE));
}

/** What /FDL names: a file, or a definition in quotes, which begins with a primary keyword and a semicolon. */
export function fdlSource(process: Process, value: string): FileName | string {
  const isDefinition = /^"\s*[a-z_]+(\s+[^;]*)?;\s*[a-z]/i.test(value);
  return isDefinition ? unquote(value) : fdlName(process, value);
}

export async function readFdl(process: Process, source: FileName | string): Promise<Reading> {
  const { definition, faults } = parseFdl(typeof source === 'string' ? [source] : await readLines(process, source));
  const [status] = faults.map(({ condition, statement, line }) =>
    process.signal(line === statement ? condition : condition.because(FDL.LINE.with(line))),
  );
  const hasErrors = faults.some(({ condition }) => severityOf(condition.status) === ERROR);
  const failure = status === undefined ? undefined : (hasErrors ? FDL.FDLERROR : FDL.WARNING).leaving(status);
  return { definition, failure };
}
