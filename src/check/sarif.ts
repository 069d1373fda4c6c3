/** The results of a check in SARIF 2.1.0, which code review and CI services show beside the lines. */
import { hex } from '../system/bytes.ts';
import { productVersion } from '../system/host.ts';
import type { Diagnostic, FileReport } from './diagnostic.ts';
import { asJson } from './report.ts';
import { RULES } from './warnings/rules.ts';

export function sarifReport(files: readonly FileReport[]): string {
  const results = files.flatMap(({ path, diagnostics }) => diagnostics.map((each) => resultOf(path, each)));
  const rules = [...new Set(results.map(({ ruleId }) => ruleId))].map((id) => {
    const text = RULES[id]?.summary;
    return text ? { id, shortDescription: { text } } : { id };
  });
  const driver = { name: 'dcl', version: productVersion(), rules };
  return asJson({ version: '2.1.0', runs: [{ tool: { driver }, columnKind: 'unicodeCodePoints', results }] });
}

function resultOf(path: string, { line, column, endLine, endColumn, severity, kind, code, message }: Diagnostic) {
  const region = { startLine: line, startColumn: column, endLine, endColumn };
  return {
    ruleId: code,
    level: severity,
    message: { text: message },
    locations: [{ physicalLocation: { artifactLocation: { uri: uriOf(path) }, region } }],
    properties: { kind },
  };
}

function uriOf(path: string): string {
  const escaped = path.replace(/^(\.\/)+/, '').replace(/[^\w./~-]/g, (byte) => `%${hex(byte.charCodeAt(0), 2)}`);
  return path.startsWith('/') ? `file://${escaped}` : escaped;
}
