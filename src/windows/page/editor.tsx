/** The editor window of the debugger's Edit File. */
import { defaultKeymap, history, historyKeymap, insertTab, redo, undo } from '@codemirror/commands';
import { SearchCursor } from '@codemirror/search';
import { drawSelection, EditorView, keymap, lineNumbers, type ViewUpdate } from '@codemirror/view';
import type { ComponentChild } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { EditorRequests, EditorState } from '../protocol/editor.ts';
import { codeExtensions, goToLine } from './parts/code.ts';
import { Dialog, FileChoice } from './parts/dialogs.tsx';
import { MenuBar } from './parts/menus.tsx';
import { type Asking, piecesOf, type WindowProps } from './shell.ts';

/** Tells the shell of each change. If the shell has another text than was thought, `onLost` is called. */
function sendingChanges(ask: Asking<EditorRequests>, id: number, start: number, onLost: () => void) {
  let revision = start;
  const send = (from: number, to: number, text: string) =>
    ask.change(id, revision++, from, to, text).then((isTaken) => isTaken || onLost());
  return EditorView.updateListener.of(({ changes }: ViewUpdate) =>
    changes.iterChanges((oldFrom, oldTo, from, _, inserted) => {
      let at = from;
      for (const piece of piecesOf(inserted.toString())) {
        void send(at, at === from ? from + oldTo - oldFrom : at, piece);
        at += piece.length;
      }
    }),
  );
}

/** Selects the next match, going round the end. A match that is selected is first replaced, if there is a replacement. */
function findAndReplace(view: EditorView, wanted: string, replacement: string, isForward: boolean): void {
  const fold = (text: string) => text.toLowerCase();
  const { from, to } = view.state.selection.main;
  if (!wanted) return;
  if (replacement && fold(view.state.sliceDoc(from, to)) === fold(wanted))
    view.dispatch(view.state.replaceSelection(replacement));
  const matches = [...new SearchCursor(view.state.doc, wanted, 0, undefined, fold)];
  const { to: end } = view.state.selection.main;
  const match = isForward
    ? (matches.find((each) => each.from >= end) ?? matches[0])
    : (matches.findLast((each) => each.to <= from) ?? matches.at(-1));
  if (match) view.dispatch({ selection: { anchor: match.from, head: match.to }, scrollIntoView: true });
}

export function EditorWindow({ state, ask, isFront }: WindowProps<EditorState, EditorRequests>) {
  const { buffers, current, focus } = state;
  const buffer = buffers.find(({ id }) => id === current);
  const box = useRef<HTMLDivElement>(null);
  const search = useRef({ wanted: '', replacement: '', isForward: true }).current;
  const [view, setView] = useState<EditorView>();
  const [losses, setLosses] = useState(0);
  const [dialog, setDialog] = useState<ComponentChild>();
  useEffect(() => {
    const made = Promise.resolve(buffer && ask.text(current)).then((found) => {
      if (!found || !box.current) return undefined;
      const extensions = [
        codeExtensions(buffer?.name ?? '', 'Text'),
        [lineNumbers(), history(), drawSelection()],
        keymap.of([...defaultKeymap, ...historyKeymap, { key: 'Tab', run: insertTab }]),
        sendingChanges(ask, current, found.revision, () => setLosses(losses + 1)),
      ];
      const created = new EditorView({ doc: found.text, extensions, parent: box.current });
      setView(created);
      return created;
    });
    return () => void made.then((created) => created?.destroy());
  }, [current, losses]);
  useEffect(() => view && goToLine(view, focus.line), [view, focus]);
  useEffect(() => view?.focus(), [view, isFront]);

  const onClose = () => setDialog(undefined);
  const chooseFile = (title: string, act: (spec: string) => unknown) =>
    setDialog(
      <Dialog title={title} onAccept={({ spec = '' }) => act(spec)} onClose={onClose}>
        <FileChoice filter="*.*" list={ask.files} />
      </Dialog>,
    );
  const confirming = (closed: EditorState['buffers'], act: () => unknown) => {
    const names = closed.filter(({ isChanged }) => isChanged).map(({ name }) => name);
    if (names.length === 0) return act();
    return setDialog(
      <Dialog title="Changes have not been saved" verb="Discard" onAccept={act} onClose={onClose}>
        <pre>{names.join('\n')}</pre>
      </Dialog>,
    );
  };
  const saveAs = () => chooseFile('Save As', (spec) => ask.save(current, spec));
  const find = (isForward: boolean): void => {
    search.isForward = isForward;
    if (view) findAndReplace(view, search.wanted, search.replacement, isForward);
  };
  const replaceSelection = (text: string) => view?.dispatch(view.state.replaceSelection(text));
  const copy = async () =>
    view &&
    navigator.clipboard.writeText(view.state.sliceDoc(view.state.selection.main.from, view.state.selection.main.to));
  const menus = {
    File: [
      { label: 'New', act: () => ask.create() },
      { label: 'Open...', key: 'Ctrl+O', act: () => chooseFile('Open', ask.open) },
      { label: 'Save', key: 'Ctrl+S', act: () => (buffer?.hasFile ? ask.save(current, '') : saveAs()) },
      { label: 'Save As...', act: saveAs },
      null,
      { label: 'Close Buffer', act: () => confirming(buffer ? [buffer] : [], () => ask.discard(current)) },
      { label: 'Close Editor', act: () => confirming(buffers, () => ask.close()) },
    ],
    Edit: [
      { label: 'Undo', act: () => view && undo(view) },
      { label: 'Redo', act: () => view && redo(view) },
      null,
      { label: 'Cut', act: () => copy().then(() => replaceSelection('')) },
      { label: 'Copy', act: copy },
      { label: 'Paste', act: () => navigator.clipboard.readText().then(replaceSelection) },
      null,
      { label: 'Find/Replace Next', key: 'F3', act: () => find(true) },
      { label: 'Find/Replace Previous', key: 'Shift+F3', act: () => find(false) },
    ],
  };
  const searchField = (label: string, key: 'wanted' | 'replacement') => (
    <label class="check">
      {label}
      <input
        type="text"
        onInput={(event) => Object.assign(search, { [key]: event.currentTarget.value })}
        onKeyDown={(event) => event.key === 'Enter' && find(search.isForward)}
      />
    </label>
  );
  return (
    <>
      <div class="bar">
        <MenuBar menus={menus} isFront={isFront} />
      </div>
      <div class="bar">
        <select
          class="calls"
          aria-label="Buffer"
          value={current}
          onChange={(event) => ask.select(Number(event.currentTarget.value))}
        >
          {buffers.map(({ id, name, isChanged }) => (
            <option key={id} value={id}>
              {isChanged ? `${name} (changed)` : name}
            </option>
          ))}
        </select>
        <output class="quiet clipped">{state.message}</output>
      </div>
      <div ref={box} class="code" />
      <div class="bar foot">
        {searchField('Find', 'wanted')}
        {searchField('Replace with', 'replacement')}
        <button type="button" aria-label="Previous" onClick={() => find(false)}>
          ↑
        </button>
        <button type="button" aria-label="Next" onClick={() => find(true)}>
          ↓
        </button>
      </div>
      {dialog}
    </>
  );
}
