/** A terminal window: that of CREATE/TERMINAL, or DECTPU's with its widgets. */
import { FitAddon } from '@xterm/addon-fit';
import { Terminal } from '@xterm/xterm';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { LONGEST_MESSAGE } from '../../protocol/messages.ts';
import type { EditorTerminalRequests, PseudoTerminalRequests, TerminalState } from '../../protocol/terminal.ts';
import { MenuBar } from '../parts/menus.tsx';
import { piecesOf, shell, type WindowProps } from '../shell.ts';
import { Keypad, sequenceOf } from './keypad.tsx';
import { menusOf, Widget } from './widgets.tsx';
import '@xterm/xterm/css/xterm.css';
import './terminal.css';

type Props = WindowProps<TerminalState, EditorTerminalRequests & PseudoTerminalRequests>;

function bytesOf(base64: string): Uint8Array {
  return Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
}

/** Calls back now, and whenever the page turns light or dark. The result stops that. */
function followTheme(apply: () => void): () => void {
  const desktop = matchMedia('(prefers-color-scheme: dark)');
  const choice = new MutationObserver(apply);
  choice.observe(document.documentElement, { attributes: true });
  desktop.addEventListener('change', apply);
  apply();
  return () => {
    choice.disconnect();
    desktop.removeEventListener('change', apply);
  };
}

function connect(terminal: Terminal, box: HTMLElement, { id, state, ask }: Props): () => void {
  const fit = new FitAddon();
  let isReplaying = true;
  terminal.options.fontFamily = getComputedStyle(box).fontFamily;
  terminal.loadAddon(fit);
  terminal.open(box);
  // Old output may hold questions to the terminal, which were answered long ago.
  terminal.onData((text) => isReplaying || piecesOf(text).map((piece) => ask.type(piece)));
  terminal.attachCustomKeyEventHandler((event) => {
    const sequence = sequenceOf(event, terminal.modes.applicationKeypadMode);
    if (!sequence) return true;
    event.preventDefault();
    if (event.type === 'keydown') void ask.type(sequence);
    return false;
  });
  const resize = (): void => {
    const room = box.clientHeight > 0 ? fit.proposeDimensions() : undefined;
    if (!room?.rows) return;
    terminal.resize(Math.min(state.columns || room.cols, 1000), Math.min(state.rows || room.rows, 1000));
    void ask.resize(terminal.rows, terminal.cols);
  };
  const observer = new ResizeObserver(resize);
  observer.observe(box);
  resize();
  void ask.attach().then((history = '') => {
    terminal.write(bytesOf(history), () => (isReplaying = false));
    shell.streams.set(id, (data) => terminal.write(bytesOf(data)));
  });
  const stopFollowing = followTheme(() => {
    const { color, backgroundColor: background } = getComputedStyle(box);
    terminal.options.theme = {
      foreground: color,
      cursor: color,
      cursorAccent: background,
      background,
      selectionBackground: '#4c8bf566',
    };
  });
  return () => {
    stopFollowing();
    observer.disconnect();
    shell.streams.delete(id);
    terminal.dispose();
  };
}

/** Acts when a value changes, but not for the one that the page found when it was loaded. */
function useChange(value: unknown, act: () => unknown): void {
  const first = useRef(value);
  useEffect(() => void (value !== first.current && act()), [value]);
}

export function TerminalWindow(props: Props) {
  const { state, ask, isFront } = props;
  const box = useRef<HTMLDivElement>(null);
  const [terminal] = useState(() => new Terminal({ fontSize: 14, scrollback: state.isEditor ? 0 : 5000 }));
  const [hasKeypad, setHasKeypad] = useState(false);
  const dialogs = state.widgets.filter(({ kind }) => kind === 'dialog' || kind === 'files');
  useLayoutEffect(() => connect(terminal, box.current as HTMLElement, props), []);
  useEffect(() => void (isFront && dialogs.length === 0 && terminal.focus()), [isFront, dialogs.length]);
  useChange(state.copied, () => navigator.clipboard.writeText(state.copied?.text ?? '').catch(() => {}));
  useChange(state.clipboardAsked, async () => {
    const text = await navigator.clipboard.readText().catch(() => null);
    const isTooLong = new Blob([JSON.stringify(text)]).size > LONGEST_MESSAGE - 100;
    if (isTooLong && text !== state.copied?.text)
      shell.set({ failure: 'Paste a text of that length with Ctrl+Shift+V.' });
    void ask.clipboard(isTooLong ? (text === state.copied?.text ? null : '') : text);
  });
  const menus = state.isEditor
    ? menusOf(state.widgets, ask)
    : { File: [{ label: 'Close Terminal', act: () => ask.hangUp() }] };
  return (
    <>
      <div class="bar">
        <MenuBar menus={menus} isFront={isFront} />
        <span class="grow" />
        <button
          type="button"
          aria-pressed={hasKeypad}
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => setHasKeypad(!hasKeypad)}
        >
          Keypad
        </button>
      </div>
      <div class="terminal-row">
        <div ref={box} class="glass" />
        {hasKeypad && <Keypad send={ask.type} />}
      </div>
      <div class="widgets">
        {state.widgets.map((node) => (
          <Widget key={node.id} node={node} ask={ask} />
        ))}
      </div>
    </>
  );
}
