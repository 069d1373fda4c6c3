interface TabsProps {
  readonly label: string;
  readonly names: readonly string[];
  readonly chosen: number;
  onChoose(index: number): void;
}

/** The arrows move among the tabs, and Return or a click chooses one. */
export function Tabs({ label, names, chosen, onChoose }: TabsProps) {
  return (
    <div
      class="tabs"
      role="tablist"
      aria-label={label}
      onKeyDown={(event) => moveFocus(event, 'ArrowLeft', 'ArrowRight')}
    >
      {names.map((name, index) => (
        <button
          key={index}
          type="button"
          role="tab"
          aria-selected={index === chosen}
          tabIndex={index === chosen ? 0 : -1}
          onClick={() => onChoose(index)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

/** Lets two keys go round the buttons of the element that hears them. */
export function moveFocus(event: KeyboardEvent, back: string, forward: string): void {
  if (event.key !== back && event.key !== forward) return;
  event.preventDefault();
  const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>('button:enabled')];
  const index = buttons.indexOf(document.activeElement as HTMLElement) + (event.key === back ? -1 : 1);
  buttons.at(index % buttons.length)?.focus();
}
