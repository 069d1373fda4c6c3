/** DECTPU's widgets. */
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { EditorTerminalRequests, WidgetAction, WidgetNode } from '../../protocol/terminal.ts';
import { Dialog, FileChoice, List } from '../parts/dialogs.tsx';
import type { MenuItems } from '../parts/menus.tsx';
import type { Asking } from '../shell.ts';

interface WidgetProps {
  readonly node: WidgetNode;
  readonly ask: Asking<EditorTerminalRequests>;
}

/** The entries of a menu within a menu come after a line. */
function itemsOf({ children }: WidgetNode, ask: WidgetProps['ask']): MenuItems {
  return children.flatMap((child): MenuItems => {
    const { id, kind, label, isSet, isSensitive } = child;
    if (kind === 'separator' || kind === 'cascade') return [null, ...itemsOf(child, ask)];
    const act = () => (kind === 'toggle' ? ask.act(id, 'change', isSet ? '' : '1') : ask.act(id, 'activate', ''));
    return [
      { label, act, isDisabled: !isSensitive || kind === 'label', isChecked: kind === 'toggle' ? isSet : undefined },
    ];
  });
}

export function menusOf(widgets: readonly WidgetNode[], ask: WidgetProps['ask']): Record<string, MenuItems> {
  const cascades = widgets.filter(({ kind }) => kind === 'bar').flatMap(({ children }) => children);
  return Object.fromEntries(cascades.map((cascade) => [cascade.label, itemsOf(cascade, ask)]));
}

/** A dialog leaves the editor usable beside it. */
function FloatingDialog({ node, ask }: WidgetProps) {
  const box = useRef<HTMLDialogElement>(null);
  const cancel = () => ask.act(node.id, 'cancel', '');
  useLayoutEffect(
    () => box.current?.querySelector<HTMLElement>('.parts :is(input, select, button, textarea)')?.focus(),
    [],
  );
  return (
    <dialog
      ref={box}
      open
      class="floating"
      aria-label={node.label}
      onKeyDown={(event) => event.key === 'Escape' && cancel()}
    >
      <header>
        <h2>{node.label}</h2>
        <button type="button" class="plain" aria-label="Close" onClick={cancel}>
          ×
        </button>
      </header>
      <Widget node={{ ...node, kind: 'box' }} ask={ask} />
    </dialog>
  );
}

export function Widget({ node, ask }: WidgetProps) {
  const { id, kind, label, value, rows, edition } = node;
  const act = (action: WidgetAction, given = '') => ask.act(id, action, given);
  const onInput = (event: Event) => act('change', (event.currentTarget as HTMLInputElement).value);
  const disabled = !node.isSensitive;
  switch (kind) {
    case 'dialog':
      return <FloatingDialog node={node} ask={ask} />;
    case 'box':
      return (
        <fieldset class={node.isRow ? 'parts row' : 'parts'} disabled={disabled}>
          {node.children.map((child) => (
            <Widget key={child.id} node={child} ask={ask} />
          ))}
        </fieldset>
      );
    case 'label':
      return <p>{label}</p>;
    case 'separator':
      return <hr />;
    case 'button':
      return (
        <button type="button" disabled={disabled} onClick={() => act('activate')}>
          {label}
        </button>
      );
    case 'toggle':
      return (
        <label class="check">
          <input
            key={edition}
            type="checkbox"
            defaultChecked={node.isSet}
            disabled={disabled}
            onChange={(event) => act('change', event.currentTarget.checked ? '1' : '')}
          />
          {label}
        </label>
      );
    case 'text': {
      // What is typed belongs to the page, until the program gives the widget another value.
      const field = { 'aria-label': label, defaultValue: value, disabled, onInput };
      if (rows > 1) return <textarea key={edition} rows={rows} {...field} />;
      return (
        <input key={edition} type="text" {...field} onKeyDown={(event) => event.key === 'Enter' && act('activate')} />
      );
    }
    case 'list':
      return (
        <List
          label={label}
          items={node.items}
          rows={rows || 6}
          chosen={node.chosen - 1}
          onChoose={(index) => act('select', `${index + 1}`)}
          onOpen={(index) => act('open', `${index + 1}`)}
        />
      );
    case 'files': {
      let isAccepted = false;
      const accept = ({ spec = '' }): void => {
        isAccepted = true;
        void act('ok', spec);
      };
      return (
        <Dialog title={label} onAccept={accept} onClose={() => isAccepted || act('cancel')}>
          <FileChoice filter={value || '*.*'} list={ask.files} />
        </Dialog>
      );
    }
    default:
      return null;
  }
}
