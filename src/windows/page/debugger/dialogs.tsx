/** The dialogs of the debugger's menus. */
import { useEffect, useState } from 'preact/hooks';
import type { BrowsedImage, HelpPage } from '../../protocol/debugger.ts';
import { Check, Dialog, Field, FileChoice, List } from '../parts/dialogs.tsx';
import { moveFocus } from '../parts/tabs.tsx';
import { shell } from '../shell.ts';
import type { ViewProps } from './views.tsx';

export interface DialogProps extends ViewProps {
  onClose(): void;
}

export function RunImage({ ask, onClose }: DialogProps) {
  return (
    <Dialog
      title="Run Image"
      onAccept={({ spec = '', line = '', heap }) => ask.run('image', spec, line, !!heap)}
      onClose={onClose}
    >
      <FileChoice filter="*.EXE" list={ask.files} />
      <Field label="Arguments" name="line" />
      <Check label="Heap Analyzer" name="heap" />
    </Dialog>
  );
}

export function RunForeign({ ask, onClose }: DialogProps) {
  return (
    <Dialog
      title="Run Foreign Command"
      onAccept={({ symbol = '', line = '', heap }) => ask.run('command', symbol, line, !!heap)}
      onClose={onClose}
    >
      <Field label="Foreign Command" name="symbol" />
      <Field label="Arguments" name="line" />
      <Check label="Heap Analyzer" name="heap" />
    </Dialog>
  );
}

export function Rerun({ state, ask, onClose }: DialogProps) {
  return (
    <Dialog
      title="Rerun Same"
      onAccept={({ line = '', keeps, heap }) => ask.rerun(line, !!keeps, !!heap)}
      onClose={onClose}
    >
      <Field label="Arguments" name="line" value={state.program?.commandLine ?? ''} />
      <Check label="Keep breakpoints, tracepoints and static watchpoints" name="keeps" isOn />
      <Check label="Heap Analyzer" name="heap" />
    </Dialog>
  );
}

export function ConfirmExit({ ask, onClose }: DialogProps) {
  const exit = () => ask.stop().then(() => ask.command('EXIT'));
  return (
    <Dialog title="Exit Debugger" verb="Exit" onAccept={exit} onClose={onClose}>
      <p>This ends the program and the debugging session.</p>
      {shell.windows.some(({ kind }) => kind === 'editor') && <p>The editor stays open, with its changes.</p>}
    </Dialog>
  );
}

interface Branch {
  readonly name: string;
  readonly file?: string;
  readonly line?: number;
  readonly branches?: readonly Branch[];
}

/** A double click or the right arrow opens an image into modules, and a module into routines. */
export function SourceBrowser({ ask, onClose }: DialogProps) {
  const [images, setImages] = useState<readonly Branch[]>([]);
  const [opened, setOpened] = useState<readonly Branch[]>([]);
  const [chosen, setChosen] = useState<Branch>();
  const asBranch = ({ name, modules }: BrowsedImage): Branch => ({
    name,
    branches: modules.map((module) => ({ ...module, branches: module.routines })),
  });
  useEffect(() => void ask.images().then((found = []) => setImages(found.map(asBranch))), []);
  const open = (branch: Branch, isOpen: boolean) =>
    setOpened(isOpen ? [...opened, branch] : opened.filter((each) => each !== branch));
  const rows = (branch: Branch, depth: number): preact.JSX.Element[] => {
    const isOpen = opened.includes(branch);
    const onKeyDown = (event: KeyboardEvent): void => {
      if (event.key === 'ArrowRight' || event.key === 'ArrowLeft') open(branch, event.key === 'ArrowRight');
    };
    const row = (
      <button
        type={branch.branches ? 'button' : 'submit'}
        role="treeitem"
        class={branch.branches?.length === 0 ? 'plain quiet' : 'plain'}
        style={{ paddingLeft: `${8 + 20 * depth}px` }}
        aria-level={depth + 1}
        aria-selected={branch === (chosen ?? images[0])}
        aria-expanded={branch.branches?.length ? isOpen : undefined}
        onFocus={() => setChosen(branch)}
        onClick={(event) => event.detail > 0 && event.preventDefault()}
        onDblClick={() => open(branch, !isOpen)}
        onKeyDown={onKeyDown}
      >
        {branch.name}
      </button>
    );
    return [row, ...(isOpen ? (branch.branches ?? []).flatMap((each) => rows(each, depth + 1)) : [])];
  };
  const display = () => chosen?.file && ask.showSource(chosen.file, chosen.line ?? 1);
  return (
    <Dialog title="Source Browser" verb="Display Source" onAccept={display} onClose={onClose}>
      <div class="tree" role="tree" aria-label="Images" onKeyDown={(event) => moveFocus(event, 'ArrowUp', 'ArrowDown')}>
        {images.flatMap((image) => rows(image, 0))}
      </div>
    </Dialog>
  );
}

export function Help({ ask, onClose, start }: DialogProps & { start: string[] }) {
  const [shown, setShown] = useState<HelpPage & { path: string[] }>({ text: '', subtopics: [], path: [] });
  const [text, setText] = useState('');
  const { path, subtopics } = shown;
  const visit = async (wanted: string[], enters: boolean): Promise<void> => {
    const page = await ask.help(wanted);
    setText(page?.text || 'Choose a topic. A double click or Return opens its subtopics.');
    if (page && enters && page.subtopics.length > 0) setShown({ ...page, path: wanted });
  };
  useEffect(() => void visit(start, true), []);
  const above = path.length > 0 ? ['(Go back)'] : [];
  const pathAt = (index: number) =>
    index < above.length ? path.slice(0, -1) : [...path, subtopics[index - above.length] ?? ''];
  return (
    <Dialog title={['Help', ...path].join(' › ')} onClose={onClose}>
      <div class="help">
        <List
          label="Topics"
          rows={20}
          items={[...above, ...subtopics]}
          onChoose={(index) => visit(pathAt(index), false)}
          onOpen={(index) => visit(pathAt(index), true)}
        />
        <pre>{text}</pre>
      </div>
    </Dialog>
  );
}
