/** The source view: breakpoint buttons, line numbers, the current-location pointer and the pop-up menu. */
import { standardKeymap } from '@codemirror/commands';
import { searchKeymap } from '@codemirror/search';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { Decoration, EditorView, GutterMarker, gutter, keymap, lineNumbers } from '@codemirror/view';
import type { RefObject } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { DebuggerState } from '../../protocol/debugger.ts';
import { codeExtensions, goToLine } from '../parts/code.ts';
import { Menu, type MenuItems, type Place } from '../parts/menus.tsx';
import type { ViewProps } from './views.tsx';

const MARKS = new Compartment();

class Mark extends GutterMarker {
  constructor(
    private readonly kind: string,
    private readonly line: number,
  ) {
    super();
  }

  override eq(other: Mark): boolean {
    return other.kind === this.kind && other.line === this.line;
  }

  override toDOM(): HTMLElement {
    const mark = Object.assign(document.createElement('span'), { className: this.kind });
    mark.dataset.line = `${this.line}`;
    return mark;
  }
}

/** The line that the cursor is on, and the selected text or else the word there. */
export function cursorOf(view: EditorView | null): { line: number; text: string } {
  if (!view) return { line: 1, text: '' };
  const { doc, selection } = view.state;
  const { from, to } = (selection.main.empty && view.state.wordAt(selection.main.head)) || selection.main;
  return { line: doc.lineAt(selection.main.head).number, text: doc.sliceString(from, to).trim() };
}

function marksOf(state: DebuggerState, codeLines: Set<number>, toggle: (line: number) => void): Extension {
  const file = state.source?.file;
  const points = state.eventpoints.filter((point) => point.kind === 'break' && point.file === file);
  const pointer = state.pointer?.file === file ? state.pointer : null;
  const column = (name: string, kindOf: (line: number) => string | false) =>
    gutter({
      class: name,
      lineMarker(view, { from }) {
        const { number } = view.state.doc.lineAt(from);
        const kind = kindOf(number);
        return kind ? new Mark(kind, number) : null;
      },
      domEventHandlers: {
        click(view, { from }) {
          const { number } = view.state.doc.lineAt(from);
          if (codeLines.has(number)) toggle(number);
          return true;
        },
      },
    });
  const buttonAt = (line: number): string | false => {
    const point = points.find((each) => each.line === line);
    return codeLines.has(line) && `breakpoint ${point ? (point.isActive ? 'set' : 'inactive') : 'clear'}`;
  };
  return [
    state.showsNumbers ? lineNumbers() : [],
    column('buttons-column', buttonAt),
    column('pointer-column', (line) => line === pointer?.line && `pointer ${pointer.isFilled ? 'filled' : 'clear'}`),
    EditorView.decorations.of(({ state: { doc } }) =>
      pointer && pointer.line >= 1 && pointer.line <= doc.lines
        ? Decoration.set(Decoration.line({ class: 'here' }).range(doc.line(pointer.line).from))
        : Decoration.none,
    ),
  ];
}

export function SourceView({
  state,
  ask,
  view,
  popUp,
}: ViewProps & { view: RefObject<EditorView | null>; popUp: MenuItems }) {
  const { source, focus, pointer, eventpoints, showsNumbers } = state;
  const box = useRef<HTMLDivElement>(null);
  const [menuPlace, setMenuPlace] = useState<Place>();
  const codeLines = useMemo(() => new Set(source?.codeLines), [source]);
  useLayoutEffect(() => {
    if (!source || !box.current) return;
    const onMenu = (event: MouseEvent, { state: { selection } }: EditorView): boolean => {
      const anchor = event.button === 2 && selection.main.empty ? created.posAtCoords(event) : null;
      if (anchor !== null) created.dispatch({ selection: { anchor } });
      setMenuPlace({ x: event.clientX, y: event.clientY });
      return true;
    };
    const extensions = [
      codeExtensions(source.spec, 'Source'),
      EditorState.readOnly.of(true),
      keymap.of([...standardKeymap, ...searchKeymap]),
      EditorView.domEventHandlers({ contextmenu: onMenu }),
      MARKS.of([]),
    ];
    const created = new EditorView({ doc: source.text, extensions, parent: box.current });
    view.current = created;
    return () => created.destroy();
  }, [source]);
  useLayoutEffect(() => {
    const marks = source && marksOf(state, codeLines, (line) => ask.toggleBreakpoint(source.file, line));
    if (marks) view.current?.dispatch({ effects: MARKS.reconfigure(marks) });
  }, [source, pointer, eventpoints, showsNumbers]);
  useLayoutEffect(() => {
    if (source && view.current) goToLine(view.current, focus.line);
  }, [source, focus]);
  const absence = state.program ? 'There is no source for this place.' : 'Choose Run Image from the File menu.';
  return (
    <>
      <div ref={box} class="code">
        {!source && <pre class="empty">{state.sourceFailure || absence}</pre>}
      </div>
      {menuPlace && <Menu items={popUp} at={menuPlace} onClose={() => setMenuPlace(undefined)} />}
    </>
  );
}
