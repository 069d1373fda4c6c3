/** The results of a check, as text for people and as JSON for programs. */
import { fromUnicode, toUnicode } from '../system/bytes.ts';
import type { Diagnostic, FileReport } from './diagnostic.ts';

const MOST_LISTED = 30;

export function isReady({ diagnostics }: FileReport): boolean {
  return diagnostics.every(({ severity }) => severity !== 'error');
}

/** JSON is UTF-8 even where a message quotes bytes that are not. */
export function asJson(value: unknown): string {
  return `${fromUnicode(toUnicode(JSON.stringify(value)))}\n`;
}

export function jsonReport(files: readonly FileReport[]): string {
  return asJson({ files });
}

export function textReport(files: readonly FileReport[]): string {
  const lines = files.flatMap(({ path, diagnostics }) =>
    diagnostics.map(
      ({ line, column, severity, message, code }) => `${path}:${line}:${column}: ${severity}: ${message} [${code}]`,
    ),
  );
  return `${[...lines, ...(lines.length > 0 ? [''] : []), ...summary(files)].join('\n')}\n`;
}

function plural(count: number): string {
  return `${count} file${count === 1 ? '' : 's'}`;
}

function summary(files: readonly FileReport[]): string[] {
  const ready = files.filter(isReady).length;
  const share = files.length === 0 ? 100 : Math.floor((100 * ready) / files.length);
  const isLacking = ({ kind }: Diagnostic): boolean => kind === 'unsupported';
  const faulty = files.filter(({ diagnostics }) =>
    diagnostics.some((each) => each.severity === 'error' && !isLacking(each)),
  );
  const affected = new Map<string, number>();
  for (const { diagnostics } of files) {
    for (const message of new Set(diagnostics.filter(isLacking).map((each) => each.message))) {
      affected.set(message, (affected.get(message) ?? 0) + 1);
    }
  }
  const ranked = [...affected].sort(([a, first], [b, second]) => second - first || (a < b ? -1 : 1));
  return [
    `${ready} of ${plural(files.length)} ready (${share}%).`,
    ...(faulty.length > 0 ? [`Faults that OpenVMS would find too: ${plural(faulty.length)}.`] : []),
    ...(ranked.length > 0 ? ['Missing here, by the files affected:'] : []),
    ...ranked.slice(0, MOST_LISTED).map(([message, count]) => `${`${count}`.padStart(6)}  ${message}`),
    ...(ranked.length > MOST_LISTED ? [`        and ${ranked.length - MOST_LISTED} more`] : []),
  ];
}
