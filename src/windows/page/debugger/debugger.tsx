/** The debugger's main window. */
import type { EditorView } from '@codemirror/view';
import type { FunctionComponent } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { type DebuggerRequests, type DebuggerState, VIEWS } from '../../protocol/debugger.ts';
import { MenuBar, type MenuItem } from '../parts/menus.tsx';
import { Tabs } from '../parts/tabs.tsx';
import type { WindowProps } from '../shell.ts';
import { ConfirmExit, type DialogProps, Help, Rerun, RunForeign, RunImage, SourceBrowser } from './dialogs.tsx';
import { cursorOf, SourceView } from './source.tsx';
import { CommandView, MonitorView, OPTIONAL_VIEWS, type ViewProps } from './views.tsx';
import './debugger.css';

function CallStack({ state: { calls, scope }, ask }: ViewProps) {
  const show = (level: number) => ask.command(`SET SCOPE/CURRENT ${level}`);
  return (
    <>
      <button
        type="button"
        class="plain"
        title="Return to where execution is paused"
        disabled={calls.length === 0}
        onClick={() => show(0)}
      >
        Call Stack:
      </button>
      <select
        class="calls"
        aria-label="Call Stack"
        value={scope}
        disabled={calls.length === 0}
        onChange={(event) => show(event.currentTarget.selectedIndex)}
      >
        {calls.map((name, level) => (
          <option key={level} value={level}>
            {level} : {name}
          </option>
        ))}
      </select>
    </>
  );
}

function statusOf({ program, isBusy }: DebuggerState): string {
  if (!program) return 'No program';
  return `${program.image} · ${isBusy ? 'Running' : program.hasEnded ? 'Ended' : 'Paused'}`;
}

export function DebuggerWindow({ state, ask, isFront }: WindowProps<DebuggerState, DebuggerRequests>) {
  const { source, program, isKept } = state;
  const view = useRef<EditorView>(null);
  const [dialog, setDialog] = useState<{ Content: FunctionComponent<DialogProps> }>();
  const opening = (label: string, Content: FunctionComponent<DialogProps>, isDisabled = false): MenuItem => ({
    label,
    isDisabled,
    act: () => setDialog({ Content }),
  });
  const isDisabled = !program || program.hasEnded;
  const running = (label: string, key: string, line: string): MenuItem => ({
    label,
    key,
    isDisabled,
    act: () => ask.command(line),
  });
  const onSelection = (label: string, verb: string): MenuItem => ({
    label,
    isDisabled: !source,
    act: () => ask.command(`${verb} ${cursorOf(view.current).text.replace(/\s+/g, ' ')}`),
  });
  const onLine = (label: string, key: string, request: typeof ask.goUntil): MenuItem => ({
    label,
    key,
    isDisabled: !source,
    act: () => source && request(source.file, cursorOf(view.current).line),
  });
  const motions = [
    running('Go', 'F5', 'GO'),
    { label: 'Stop', key: 'F6', act: () => ask.stop() },
    running('Step', 'F10', 'STEP'),
    running('Step In', 'F11', 'STEP/INTO'),
    running('Step Return', 'Shift+F11', 'STEP/RETURN'),
  ];
  const data = [
    onSelection('Examine', 'EXAMINE'),
    onSelection('Monitor', 'MONITOR'),
    onSelection('Watch', 'SET WATCH'),
  ];
  const places = [onLine('Toggle Breakpoint', 'F9', ask.toggleBreakpoint), onLine('Go Until Line', 'F4', ask.goUntil)];
  const menus = {
    File: [
      opening('Run Image...', RunImage, !isKept),
      opening('Run Foreign Command...', RunForeign, !isKept),
      opening('Rerun Same...', Rerun, !isKept || !program),
      null,
      opening('Browse Sources...', SourceBrowser, !program),
      { label: 'Display Line Numbers', isChecked: state.showsNumbers, act: () => ask.showNumbers(!state.showsNumbers) },
      null,
      opening('Exit Debugger', ConfirmExit),
    ],
    Commands: [
      ...motions,
      running('Step Instruction', 'F8', 'STEP/INSTRUCTION'),
      null,
      ...places,
      ...data,
      null,
      { label: 'Heap Analyzer', isDisabled, act: () => ask.command('START HEAP_ANALYZER') },
      { label: 'Edit File', act: () => ask.editFile() },
    ],
    Help: [
      opening('On Commands', (props) => <Help {...props} start={[]} />),
      opening('On Messages', (props) => <Help {...props} start={['Messages']} />),
    ],
  };
  const OptionalView = OPTIONAL_VIEWS[state.view];
  const pushButton = ({ label, key, isDisabled, act }: MenuItem) => (
    <button
      key={label}
      type="button"
      class={label === 'Go' ? 'primary' : ''}
      title={key}
      disabled={isDisabled}
      onClick={act}
    >
      {label}
    </button>
  );
  return (
    <>
      <div class="bar">
        <MenuBar menus={menus} isFront={isFront} />
        <span class="grow clipped quiet spec">{source?.spec}</span>
        <output aria-label="State">{statusOf(state)}</output>
      </div>
      <div class="debugger">
        <div class="stack main">
          <SourceView state={state} ask={ask} view={view} popUp={[...data, null, ...places]} />
          <div class="bar foot">
            <CallStack state={state} ask={ask} />
          </div>
          <div class="bar" role="toolbar" aria-label="Push buttons">
            {[...motions, ...data.slice(0, 2)].map(pushButton)}
          </div>
          <CommandView state={state} ask={ask} isFront={isFront} />
        </div>
        <div class="stack">
          <MonitorView state={state} ask={ask} />
          <div class="bar foot tabbed">
            <Tabs
              label="Views"
              names={VIEWS}
              chosen={VIEWS.indexOf(state.view)}
              onChoose={(index) => ask.showView(VIEWS[index] ?? VIEWS[0])}
            />
          </div>
          <div class="scroll" role="tabpanel" aria-label={state.view}>
            <OptionalView state={state} ask={ask} />
          </div>
        </div>
      </div>
      {dialog && <dialog.Content state={state} ask={ask} onClose={() => setDialog(undefined)} />}
    </>
  );
}
