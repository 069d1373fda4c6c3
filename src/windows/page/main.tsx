/** The page's frame: a tab for each window of the display, and word of the shell when that is gone. */
import { type FunctionComponent, render } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { WindowFacts, WindowKind } from '../protocol/messages.ts';
import { DebuggerWindow } from './debugger/debugger.tsx';
import { EditorWindow } from './editor.tsx';
import { HeapWindow } from './heap/heap.tsx';
import { Tabs } from './parts/tabs.tsx';
import { shell, type WindowProps } from './shell.ts';
import { TerminalWindow } from './terminal/terminal.tsx';
import './frame.css';
import './parts/parts.css';

const WINDOWS = {
  debugger: DebuggerWindow,
  editor: EditorWindow,
  heap: HeapWindow,
  terminal: TerminalWindow,
} as unknown as Record<WindowKind, FunctionComponent<WindowProps<object, unknown>>>;

const THEMES = ['System', 'Light', 'Dark'];
const LINK_NOTICES = {
  ended: 'The shell has ended, or has deleted this display. You may close this page.',
  lost: 'The shell has ended, or cannot be reached. This page goes on trying.',
};

/** xterm.js has no setting for a nonce, so every style sheet that the page's own script makes is given it here. */
function permitStyles(): void {
  const nonce = document.querySelector<HTMLElement>('link[rel=stylesheet]')?.nonce ?? '';
  const create = document.createElement.bind(document);
  document.createElement = (tag: string, options?: ElementCreationOptions) =>
    Object.assign(create(tag, options), tag === 'style' && { nonce });
}

function ThemeChoice() {
  const [theme, setTheme] = useState(localStorage.getItem('theme') ?? 'System');
  useEffect(() => {
    document.documentElement.dataset.theme = theme;
    localStorage.setItem('theme', theme);
  }, [theme]);
  return (
    <select aria-label="Theme" value={theme} onChange={(event) => setTheme(event.currentTarget.value)}>
      {THEMES.map((name) => (
        <option key={name}>{name}</option>
      ))}
    </select>
  );
}

function Pane({ window: { id, kind, title, state }, isFront }: { window: WindowFacts; isFront: boolean }) {
  const Content = WINDOWS[kind];
  const ask = useMemo(() => shell.asking(id), [id]);
  return (
    <section class="window" role="tabpanel" aria-label={title} hidden={!isFront} inert={shell.link !== 'open'}>
      <Content id={id} state={state} ask={ask} isFront={isFront} />
    </section>
  );
}

function Welcome() {
  return (
    <section class="welcome">
      <h1>Display {shell.name}: has no windows</h1>
      <p>These commands, typed in the shell, open one here.</p>
      <dl>
        <dt>DEBUG/KEEP</dt>
        <dd>The debugger and its heap analyzer</dd>
        <dt>EDIT/TPU/INTERFACE=DECWINDOWS</dt>
        <dd>EVE, with menus</dd>
        <dt>CREATE/TERMINAL</dt>
        <dd>Another terminal</dd>
      </dl>
      <p>This page stands in for DECwindows. It is not Motif.</p>
    </section>
  );
}

function Page() {
  const { windows, link, failure, edition } = shell;
  const front = windows.find(({ id }) => id === shell.front) ?? windows.at(-1);
  document.title = `${front?.title ?? 'DECwindows'} - ${shell.name}`;
  return (
    <>
      <header class="frame">
        <span class="brand">DECwindows</span>
        <Tabs
          label="Windows"
          names={windows.map(({ title }) => title)}
          chosen={front ? windows.indexOf(front) : 0}
          onChoose={(index) => shell.set({ front: windows[index]?.id ?? 0 })}
        />
        <span class="quiet">{shell.name && `${shell.name}:`}</span>
        <ThemeChoice />
      </header>
      {(link === 'ended' || link === 'lost') && (
        <p class="notice" role="alert">
          {LINK_NOTICES[link]}
        </p>
      )}
      {failure && (
        <div class="notice" role="alert">
          <pre>{failure}</pre>
          <button type="button" onClick={() => shell.set({ failure: '' })}>
            Dismiss
          </button>
        </div>
      )}
      <main>
        {windows.map((window) => (
          <Pane key={`${edition} ${window.id}`} window={window} isFront={window === front} />
        ))}
        {link === 'open' && !front && <Welcome />}
      </main>
    </>
  );
}

permitStyles();
shell.onChange = () => render(<Page />, document.body);
shell.connect();
