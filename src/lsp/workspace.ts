/** The files that the editor has open, each analysed once for each of its states, and the procedures that they call. */
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic } from '../check/diagnostic.ts';
import { LANGUAGES, typeOf } from '../check/languages.ts';
import type { Aliases } from '../check/model/aliases.ts';
import { ProcedureModel } from '../check/model/procedure.ts';
import { checkProcedure } from '../check/procedure.ts';
import type { Interpreter } from '../dcl/interpreter.ts';
import { Procedure } from '../dcl/procedure.ts';
import type { Process } from '../process/process.ts';
import { toUnicode } from '../system/bytes.ts';
import { Condition } from '../system/condition.ts';
import { errorCode } from '../system/host.ts';
import { quoted } from '../system/quoting.ts';
import { pathOf, recordsOf, Source } from './source.ts';

/** `'F$PARSE(...)'`, `'here'` or `TOOLS:[DIR]`: what leads to the folder, and only a run can tell. */
const BEFORE_NAME = /^.*[:\]>']/;

export class Workspace {
  readonly process: Process;
  private readonly open = new Map<string, { document: TextDocument; source?: Source; version?: number }>();
  /** The global symbols and verbs that each open file defines. */
  private readonly exported = new Map<string, Aliases>();

  constructor(private readonly interpreter: Interpreter) {
    this.process = interpreter.process;
  }

  update(document: TextDocument): void {
    this.open.set(document.uri, { ...this.open.get(document.uri), document, version: Number.NaN });
  }

  close(uri: string): void {
    this.open.delete(uri);
    this.exported.delete(uri);
  }

  get sources(): Source[] {
    return [...this.open.keys()].flatMap((uri) => this.source(uri) ?? []);
  }

  source(uri: string): Source | undefined {
    const state = this.open.get(uri);
    if (!state || state.version === state.document.version) return state?.source;
    const { document } = state;
    const source = new Source(uri, typeOfDocument(document), recordsOf(document.getText()));
    if (source.type === 'COM') {
      const known = this.globalsFor(uri);
      source.model = new ProcedureModel(source.records, this.interpreter, new Map(known), state.source?.model);
      this.noteExports(uri, source.model.globals, known);
    }
    Object.assign(state, { source, version: document.version });
    return source;
  }

  diagnose({ uri, type, model, records, path = '' }: Source): Diagnostic[] {
    const { process } = this;
    if (model) return checkProcedure(model, process.commandTable);
    const globals: Aliases = new Map();
    this.exported.set(uri, globals);
    return LANGUAGES[type]?.(records, { path, process, globals }) ?? [];
  }

  /** Makes a file's folder the default directory, against which its file specifications are read. */
  enterFolderOf({ path }: Source): void {
    if (path) this.process.files.setHostDefault(dirname(path));
  }

  /** The host path of what follows an at sign. Where the folder cannot be told, the caller's own is tried. */
  findProcedure(caller: Source, spec: string): string | undefined {
    this.enterFolderOf(caller);
    const name = spec.replace(BEFORE_NAME, '');
    for (const each of [/^\.{0,2}\//.test(spec) ? quoted(spec) : spec, ...(name ? [name] : [])]) {
      const entry = unlessRefused(() => this.process.files.parse(each, { default: '.COM' }).first());
      if (entry?.status.isFile()) return entry.path;
    }
    return undefined;
  }

  /** As it is in the editor, or else on the disk. */
  procedureAt(path: string): Source | undefined {
    const uri = [...this.open.keys()].find((each) => pathOf(each) === path);
    if (uri) return this.source(uri);
    return unlessRefused(() => {
      const source = new Source(uriOf(path), 'COM', Procedure.read({ path }).records);
      source.model = new ProcedureModel(source.records, this.interpreter);
      return source;
    });
  }

  private globalsFor(uri: string): Aliases {
    return new Map([...this.exported].flatMap(([other, names]) => (other === uri ? [] : [...names])));
  }

  private noteExports(uri: string, all: Aliases, known: Aliases): void {
    this.exported.set(uri, new Map([...all].filter(([name]) => !known.has(name))));
  }
}

export function uriOf(path: string): string {
  return pathToFileURL(toUnicode(path)).href;
}

/** A language such as `dcl-tpu` names its file type, and so serves a text that has no name yet. */
function typeOfDocument({ uri, languageId }: TextDocument): string {
  const type = typeOf(uri.replace(/%3B/gi, ';'));
  if (type === 'COM' || type in LANGUAGES) return type;
  return /^dcl-(\w+)$/.exec(languageId)?.[1]?.toUpperCase() ?? 'COM';
}

/** A name that is half typed, or a file that cannot be read, is no failure of the server. */
export function unlessRefused<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (thrown) {
    if (thrown instanceof Condition || errorCode(thrown) !== undefined) return undefined;
    throw thrown;
  }
}
