/** The source view, and what the source browser lists. */
import type { FileEntry } from '../../files/entry.ts';
import { ALL_PARTS, asCondition } from '../../system/condition.ts';
import type { BrowsedImage, DebuggerState } from '../../windows/protocol/debugger.ts';
import type { Window } from '../../windows/window.ts';
import type { Engine } from '../engine/index.ts';
import type { Program } from '../engine/program/program.ts';
import type { Module } from '../engine/program/symbols.ts';
import type { SourceFile } from '../engine/sources.ts';

export type StateHolder = Pick<Window<DebuggerState, unknown>, 'state' | 'update'>;

export class SourceView {
  private file: string | undefined;
  private shown: SourceFile | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly window: StateHolder,
  ) {}

  get entry(): FileEntry | undefined {
    return this.shown?.entry;
  }

  show(file: string, line: number): void {
    this.file = file;
    this.renew();
    this.window.update({ focus: { line, serial: this.window.state.focus.serial + 1 } });
  }

  clear(sourceFailure = ''): void {
    this.shown = undefined;
    this.window.update({ source: null, sourceFailure });
  }

  /** Sends the text if it is another, as after SET SOURCE. Only a file that the image names can be shown. */
  renew(): void {
    const { file, engine } = this;
    const modules = engine.visible.program?.symbols.modules ?? [];
    const module = modules.find((each) => each.file === file || each.lines.some((line) => line.file === file));
    if (!module || file === undefined) {
      this.clear();
      return;
    }
    try {
      const opened = engine.sources.open({ module, file });
      if (opened === this.shown) return;
      this.shown = opened;
      const lines = modules.flatMap((each) => each.lines).filter((line) => line.file === file);
      const codeLines = [...new Set(lines.map(({ number }) => number))];
      const names = { file, spec: `${opened.entry}`, module: module.name, language: module.language.name };
      this.window.update({ source: { ...names, text: opened.lines.join('\n'), codeLines }, sourceFailure: '' });
    } catch (thrown) {
      this.clear(asCondition(thrown).format(ALL_PARTS).join('\n'));
    }
  }
}

/** The executable image comes first. One without symbols has no modules. */
export function browseImages(program: Program | undefined): BrowsedImage[] {
  if (!program) return [];
  const { symbols, images } = program;
  const imageOf = ({ lines }: Module) => (program.imageAt(lines[0]?.address ?? 0) ?? images[0])?.name;
  const describe = (module: Module) => ({
    name: module.name,
    file: module.file,
    routines: symbols.routines
      .filter((routine) => routine.module === module)
      .map(({ name, start }) => {
        const { file = module.file, number = 1 } = symbols.lineAt(start) ?? {};
        return { name, file, line: number };
      }),
  });
  return [...new Set(images.map(({ name }) => name))].map((name) => ({
    name,
    modules: symbols.modules.filter((module) => imageOf(module) === name).map(describe),
  }));
}
