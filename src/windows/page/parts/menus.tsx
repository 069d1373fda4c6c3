/** The menu bar and pop-up menus. */
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { moveFocus } from './tabs.tsx';

export interface MenuItem {
  readonly label: string;
  /** A key that does the same, such as F5 or Ctrl+S. */
  readonly key?: string;
  readonly isDisabled?: boolean;
  readonly isChecked?: boolean | undefined;
  act(): unknown;
}

/** Null draws a line. */
export type MenuItems = readonly (MenuItem | null)[];

export interface Place {
  readonly x: number;
  readonly y: number;
}

interface MenuProps {
  readonly items: MenuItems;
  readonly at: Place;
  onClose(): void;
  onSideways?(step: number): void;
}

export function Menu({ items, at, onClose, onSideways }: MenuProps) {
  const box = useRef<HTMLDivElement>(null);
  const former = useRef(document.activeElement as HTMLElement | null);
  const close = (): void => {
    former.current?.focus();
    onClose();
  };
  useLayoutEffect(() => {
    const menu = box.current as HTMLElement;
    menu.style.left = `${Math.min(at.x, innerWidth - menu.offsetWidth)}px`;
    menu.style.top = `${Math.min(at.y, innerHeight - menu.offsetHeight)}px`;
    (menu.querySelector<HTMLElement>('button:enabled') ?? menu).focus();
    const onPress = ({ target }: Event) => (target as Element).closest('.menu, .menubar') || onClose();
    addEventListener('pointerdown', onPress);
    return () => removeEventListener('pointerdown', onPress);
  }, [at.x, at.y]);
  const onKeyDown = (event: KeyboardEvent): void => {
    moveFocus(event, 'ArrowUp', 'ArrowDown');
    if (event.key === 'Escape' || event.key === 'Tab') close();
    if (event.key === 'ArrowLeft' || event.key === 'ArrowRight') onSideways?.(event.key === 'ArrowLeft' ? -1 : 1);
  };
  const entry = ({ label, key, isDisabled, isChecked, act }: MenuItem) => (
    <button
      key={label}
      type="button"
      {...(isChecked === undefined ? { role: 'menuitem' } : { role: 'menuitemcheckbox', 'aria-checked': isChecked })}
      disabled={isDisabled}
      onPointerMove={(event) => event.currentTarget.focus()}
      onClick={() => {
        close();
        act();
      }}
    >
      {label}
      <span class="quiet" aria-hidden="true">
        {key}
      </span>
    </button>
  );
  return (
    <div ref={box} class="menu" role="menu" tabIndex={-1} onKeyDown={onKeyDown}>
      {items.map((item, index) => (item ? entry(item) : <hr key={index} />))}
    </div>
  );
}

function keyName({ ctrlKey, metaKey, shiftKey, altKey, key }: KeyboardEvent): string {
  return `${ctrlKey || metaKey ? 'Ctrl+' : ''}${altKey ? 'Alt+' : ''}${shiftKey ? 'Shift+' : ''}${key?.toUpperCase()}`;
}

/** Alt+M opens the first menu. The keys of the items work while the window is in front. */
export function MenuBar({ menus, isFront }: { menus: Record<string, MenuItems>; isFront: boolean }) {
  const bar = useRef<HTMLDivElement>(null);
  const [open, setOpen] = useState<number>();
  const names = Object.keys(menus);
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (!isFront || document.querySelector('dialog:modal')) return;
      const items = [...Object.values(menus).flat(), { key: 'Alt+M', isDisabled: false, act: () => setOpen(0) }];
      const item = items.find((each) => each?.key === keyName(event));
      if (!item) return;
      event.preventDefault();
      event.stopPropagation();
      if (!item.isDisabled) item.act();
    };
    addEventListener('keydown', onKey, true);
    return () => removeEventListener('keydown', onKey, true);
  });
  const box = open === undefined ? undefined : bar.current?.children[open]?.getBoundingClientRect();
  return (
    <>
      <div ref={bar} class="menubar" role="menubar" onKeyDown={(event) => moveFocus(event, 'ArrowLeft', 'ArrowRight')}>
        {names.map((name, index) => (
          <button
            key={name}
            type="button"
            role="menuitem"
            aria-haspopup="menu"
            aria-expanded={index === open}
            tabIndex={index === 0 ? 0 : -1}
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => setOpen(index === open ? undefined : index)}
          >
            {name}
          </button>
        ))}
      </div>
      {box && open !== undefined && (
        <Menu
          items={Object.values(menus)[open] ?? []}
          at={{ x: box.left, y: box.bottom }}
          onClose={() => setOpen(undefined)}
          onSideways={(step) => setOpen((open + step + names.length) % names.length)}
        />
      )}
    </>
  );
}
