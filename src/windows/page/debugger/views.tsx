/** The views beside the source, and the command view beneath it. */
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { DebuggerRequests, DebuggerState, EventpointRow, ValueRow } from '../../protocol/debugger.ts';
import { Dialog, Field } from '../parts/dialogs.tsx';
import type { Asking } from '../shell.ts';

export interface ViewProps {
  readonly state: DebuggerState;
  readonly ask: Asking<DebuggerRequests>;
}

function lineClass(line: string): string {
  return /^[%-]\w+-[WEF]-/.test(line) ? 'failure' : /^\w+> /.test(line) ? 'echo' : '';
}

export function CommandView({ state: { transcript }, ask, isFront }: ViewProps & { isFront: boolean }) {
  const log = useRef<HTMLDivElement>(null);
  const input = useRef<HTMLInputElement>(null);
  const recall = useRef({ lines: [] as string[], back: 0 }).current;
  useLayoutEffect(() => log.current?.scrollTo(0, log.current.scrollHeight), [transcript, isFront]);
  useLayoutEffect(() => input.current?.focus(), [isFront]);
  const lines = useMemo(
    () =>
      transcript.map((line, index) => (
        <pre key={index} class={lineClass(line)}>
          {line || ' '}
        </pre>
      )),
    [transcript],
  );
  const onKeyDown = (event: KeyboardEvent): void => {
    const field = event.currentTarget as HTMLInputElement;
    if (event.key === 'Enter' && field.value.trim()) {
      void ask.command(field.value);
      recall.lines.push(field.value);
      recall.back = 0;
    } else if (event.key === 'ArrowUp' || event.key === 'ArrowDown') {
      recall.back = Math.max(0, Math.min(recall.back + (event.key === 'ArrowUp' ? 1 : -1), recall.lines.length));
    } else return;
    event.preventDefault();
    field.value = recall.lines[recall.lines.length - recall.back] ?? '';
  };
  return (
    <div class="command-view">
      <div ref={log} class="scroll" role="log" aria-label="Messages">
        {lines}
      </div>
      <label class="prompt">
        DBG&gt;
        <input ref={input} type="text" aria-label="Command" maxLength={4096} spellcheck={false} onKeyDown={onKeyDown} />
      </label>
    </div>
  );
}

function ValueCell({ row, ask }: { row: ValueRow; ask: ViewProps['ask'] }) {
  const onKeyDown = (event: KeyboardEvent): void => {
    const field = event.currentTarget as HTMLInputElement;
    if (event.key === 'Enter') void ask.changeValue(row.key, field.value);
    if (event.key === 'Enter' || event.key === 'Escape') field.value = row.text;
  };
  if (!row.canChange) return <span class="quiet clipped grow">{row.text}</span>;
  return (
    <input
      type="text"
      class={row.isNew ? 'grow new' : 'grow'}
      aria-label={`Value of ${row.label}`}
      value={row.text}
      spellcheck={false}
      onKeyDown={onKeyDown}
      onBlur={(event) => Object.assign(event.currentTarget, { value: row.text })}
    />
  );
}

function Values({ rows, ask, removes }: { rows: readonly ValueRow[]; ask: ViewProps['ask']; removes?: boolean }) {
  const line = (row: ValueRow) => (
    <div key={row.key} class="value" style={{ paddingLeft: `${4 + 14 * row.depth}px` }}>
      {row.opens ? (
        <button
          type="button"
          class="plain opener"
          aria-label={`Open ${row.label}`}
          aria-expanded={row.isOpen}
          onClick={() => ask.openValue(row.key, !row.isOpen)}
        />
      ) : (
        <span class="opener" />
      )}
      <span class="label clipped">{row.label}</span>
      <ValueCell row={row} ask={ask} />
      {removes && row.depth === 0 && (
        <button
          type="button"
          class="plain"
          aria-label={`Remove ${row.label}`}
          onClick={() => ask.command(`CANCEL MONITOR ${row.label}`)}
        >
          ×
        </button>
      )}
    </div>
  );
  return <>{useMemo(() => rows.map(line), [rows])}</>;
}

export function MonitorView({ state, ask }: ViewProps) {
  const onKeyDown = (event: KeyboardEvent): void => {
    const field = event.currentTarget as HTMLInputElement;
    if (event.key !== 'Enter' || !field.value.trim()) return;
    void ask.command(`MONITOR ${field.value}`);
    field.value = '';
  };
  return (
    <>
      <div class="bar">
        <h2>Monitor</h2>
        <input
          type="text"
          class="grow"
          aria-label="Expression to monitor"
          placeholder="Add an expression"
          onKeyDown={onKeyDown}
        />
      </div>
      <div class="scroll">
        <section aria-label="Monitored">
          <Values rows={state.monitored} ask={ask} removes />
        </section>
        <section aria-label="Local variables">
          {state.locals.length > 0 && <h3>Local variables</h3>}
          <Values rows={state.locals} ask={ask} />
        </section>
      </div>
    </>
  );
}

function Breakpoints({ state: { eventpoints }, ask }: ViewProps) {
  const [modified, setModified] = useState<EventpointRow>();
  const row = (point: EventpointRow) => (
    <div key={point.id} class="value eventpoint">
      <input
        type="checkbox"
        aria-label={`Active ${point.name}`}
        checked={point.isActive}
        onChange={() => ask.activate(point.id, !point.isActive)}
      />
      <button
        type="button"
        class="plain grow clipped"
        onClick={() => point.file && ask.showSource(point.file, point.line ?? 1)}
      >
        {point.kind} {point.name} <span class="quiet">{point.when && `when (${point.when})`}</span>
      </button>
      <button type="button" class="plain" aria-label={`Modify ${point.name}`} onClick={() => setModified(point)}>
        …
      </button>
      <button type="button" class="plain" aria-label={`Cancel ${point.name}`} onClick={() => ask.cancel(point.id)}>
        ×
      </button>
    </div>
  );
  return (
    <>
      {eventpoints.length === 0 && <p class="empty">Click a button beside the source, or press F9.</p>}
      {eventpoints.map(row)}
      {modified && (
        <Dialog
          title={`Modify ${modified.kind}point ${modified.name}`}
          onAccept={({ when = '', action = '' }) => ask.modify(modified.id, when.trim(), action.trim())}
          onClose={() => setModified(undefined)}
        >
          <Field label="Condition" name="when" value={modified.when} />
          <Field label="Action" name="action" value={modified.action} />
        </Dialog>
      )}
    </>
  );
}

function Registers({ state }: ViewProps) {
  return (
    <table>
      {state.registers.map(({ name, text, isNew }) => (
        <tr key={name}>
          <td class="quiet">%{name}</td>
          <td class={isNew ? 'new' : ''}>{text}</td>
        </tr>
      ))}
    </table>
  );
}

function Instructions({ state: { instructions } }: ViewProps) {
  const table = useRef<HTMLTableElement>(null);
  useLayoutEffect(
    () => void table.current?.querySelector('.here')?.scrollIntoView({ block: 'nearest' }),
    [instructions],
  );
  return (
    <table ref={table}>
      {instructions.map(({ address, line, text, isCurrent }) => (
        <tr key={address} class={isCurrent ? 'here' : ''}>
          <td class="figure">{line}</td>
          <td class="quiet">{address}</td>
          <td>{text}</td>
        </tr>
      ))}
    </table>
  );
}

function Threads({ state, ask }: ViewProps) {
  return (
    <table>
      <tr>
        <th>Thread</th>
        <th>Hold</th>
        <th>State</th>
        <th>Place</th>
      </tr>
      {state.threads.map(({ number, state, isHeld, place }) => (
        <tr key={number} class={state === 'RUNNING' ? 'here' : ''}>
          <td>
            <button type="button" class="plain" onClick={() => ask.command(`SET THREAD/VISIBLE %TASK ${number}`)}>
              %TASK {number}
            </button>
          </td>
          <td>
            <input
              type="checkbox"
              aria-label={`Hold %TASK ${number}`}
              checked={isHeld}
              onChange={() => ask.command(`SET THREAD/${isHeld ? 'NO' : ''}HOLD %TASK ${number}`)}
            />
          </td>
          <td>{state}</td>
          <td>{place}</td>
        </tr>
      ))}
    </table>
  );
}

export const OPTIONAL_VIEWS = { Breakpoints, Registers, Instructions, Threads };
