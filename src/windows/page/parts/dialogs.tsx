/** Dialogs, their fields, and the file selection box. */
import type { ComponentChildren } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { FileList } from '../../protocol/messages.ts';

interface DialogProps {
  readonly title: string;
  /** The label of the button that accepts. */
  readonly verb?: string;
  readonly children?: ComponentChildren;
  /** Given the fields that have names. Without it the dialog can only be closed. */
  onAccept?(fields: Record<string, string | undefined>): unknown;
  onClose(): void;
}

export function Dialog({ title, verb = 'OK', children, onAccept, onClose }: DialogProps) {
  const box = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = box.current;
    dialog?.showModal();
    // Closing it gives the focus back to what had it.
    return () => dialog?.close();
  }, []);
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    onAccept?.(Object.fromEntries(new FormData(event.currentTarget as HTMLFormElement)) as Record<string, string>);
    onClose();
  };
  return (
    <dialog ref={box} aria-label={title} onCancel={onClose}>
      <form onSubmit={onSubmit}>
        <h2>{title}</h2>
        {children}
        <div class="buttons">
          <button type="button" onClick={onClose}>
            {onAccept ? 'Cancel' : 'Close'}
          </button>
          {onAccept && (
            <button type="submit" class="primary">
              {verb}
            </button>
          )}
        </div>
      </form>
    </dialog>
  );
}

export function Field({ label, name, value = '' }: { label: string; name: string; value?: string }) {
  return (
    <label class="field">
      {label}
      <input type="text" name={name} defaultValue={value} spellcheck={false} autocomplete="off" />
    </label>
  );
}

export function Check({ label, name, isOn = false }: { label: string; name: string; isOn?: boolean }) {
  return (
    <label class="check">
      <input type="checkbox" name={name} defaultChecked={isOn} />
      {label}
    </label>
  );
}

interface ListProps {
  readonly label: string;
  readonly items: readonly string[];
  readonly rows?: number;
  readonly chosen?: number;
  onChoose?(index: number): void;
  /** For a double click, or Return. */
  onOpen(index: number, list: HTMLSelectElement): void;
}

export function List({ label, items, rows = 10, chosen, onChoose, onOpen }: ListProps) {
  const box = useRef<HTMLSelectElement>(null);
  useLayoutEffect(() => {
    if (box.current) box.current.selectedIndex = chosen ?? -1;
  }, [chosen, items.join('\n')]);
  const open = (event: Event): void => {
    event.preventDefault();
    if (box.current && box.current.selectedIndex >= 0) onOpen(box.current.selectedIndex, box.current);
  };
  return (
    <select
      ref={box}
      aria-label={label}
      size={Math.max(rows, 2)}
      onChange={(event) => onChoose?.(event.currentTarget.selectedIndex)}
      onDblClick={open}
      onKeyDown={(event) => event.key === 'Enter' && open(event)}
    >
      {items.map((item, index) => (
        <option key={index}>{item}</option>
      ))}
    </select>
  );
}

/** The fields of a file dialog. What is chosen is the field named `spec`. */
export function FileChoice({ filter, list }: { filter: string; list(filter: string): Promise<FileList | undefined> }) {
  const [found, setFound] = useState<FileList>({ directory: '', directories: [], files: [] });
  const [pattern, setPattern] = useState(filter);
  const [spec, setSpec] = useState('');
  const look = async (wanted: string): Promise<void> => {
    setPattern(wanted);
    setFound((await list(wanted)) ?? found);
  };
  useEffect(() => void look(filter), [filter]);
  const onFilterKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    void look(pattern);
  };
  const choose = (index: number) => setSpec(found.directory + found.files[index]);
  return (
    <>
      <label class="field">
        Selection
        <input type="text" name="spec" required value={spec} onInput={(event) => setSpec(event.currentTarget.value)} />
      </label>
      <p class="quiet clipped">{found.directory}</p>
      <div class="columns">
        <List
          label="Directories"
          items={found.directories.map(({ label }) => label)}
          onOpen={(index) => look(found.directories[index]?.spec + pattern.replace(/^.*[\]:>/]/, ''))}
        />
        <List label="Files" items={found.files} onChoose={choose} onOpen={(_, box) => box.form?.requestSubmit()} />
      </div>
      <label class="field">
        Filter
        <input
          type="text"
          value={pattern}
          onInput={(event) => setPattern(event.currentTarget.value)}
          onKeyDown={onFilterKey}
        />
      </label>
    </>
  );
}
