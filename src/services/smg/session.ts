/** All that one image has made with SMG$, by identifier, and the kinds of parameter that lead to it. */
import { SMG } from '../../generated/messages/smg.ts';
import { findDevice } from '../../process/information/device-items.ts';
import type { Process } from '../../process/process.ts';
import type { Condition } from '../../system/condition.ts';
import { ensuring, then } from '../../system/streams.ts';
import type { Call } from '../call.ts';
import { CONTROL_MODES } from '../definitions/screens.ts';
import type { ImageContext } from '../image.ts';
import { byAddress, LONGWORD, type Outcome, optional, type Parameter, type Routine, routine } from '../routine.ts';
import type { Display } from './display.ts';
import type { KeyTable } from './key-table.ts';
import type { Keyboard } from './keyboard.ts';
import type { Menu } from './menu.ts';
import type { Pasteboard } from './pasteboard.ts';

const MAXIMUM_OF_A_KIND = 65_536;
const MAXIMUM_BELLS = 100;

class Registry<Thing extends { id: number }> {
  private readonly things = new Map<number, Thing>();

  /** Each kind counts from a number of its own, so that an identifier of the wrong kind is noticed. */
  constructor(
    private nextId: number,
    private readonly invalid: Condition,
  ) {}

  get all(): Thing[] {
    return [...this.things.values()];
  }

  add(thing: Thing): number {
    if (this.things.size >= MAXIMUM_OF_A_KIND) throw SMG.TOOMANDIS;
    thing.id = this.nextId++;
    this.things.set(thing.id, thing);
    return thing.id;
  }

  get(id: number): Thing {
    const thing = this.things.get(id);
    if (!thing) throw this.invalid;
    return thing;
  }

  remove({ id }: Thing): void {
    this.things.delete(id);
  }
}

export class Session {
  /** As on VMS the first is 0, which some programs rely on. */
  readonly pasteboards = new Registry<Pasteboard>(0, SMG.INVPAS_ID);
  readonly displays = new Registry<Display>(0x30000, SMG.INVDIS_ID);
  readonly keyboards = new Registry<Keyboard>(0x20000, SMG.INVKBD_ID);
  readonly keyTables = new Registry<KeyTable>(0x10000, SMG.INVKTB_ID);
  readonly menus = new WeakMap<Display, Menu>();
  readonly subprocesses = new Map<Display, { stop(): Promise<unknown> }>();

  constructor(image: ImageContext) {
    image.onRunDown(async () => {
      await Promise.all([...this.subprocesses.values()].map((subprocess) => subprocess.stop()));
      for (const keyboard of this.keyboards.all) keyboard.close();
      for (const board of this.pasteboards.all) board.close((board.modes & CONTROL_MODES.CLEAR_SCREEN) !== 0);
    });
  }

  boardsOf(display: Display): Pasteboard[] {
    return this.pasteboards.all.filter((board) => board.find(display));
  }

  /** Shows what has changed in a display, and leaves the cursor there. */
  show(display: Display, placesCursor = false): void {
    for (const board of this.boardsOf(display)) {
      board.follow(display);
      if (display.batchLevel === 0) board.paint(placesCursor);
      board.send('\x07'.repeat(Math.min(display.bells, MAXIMUM_BELLS)));
    }
    display.bells = 0;
  }

  deleteDisplay(display: Display): void {
    void this.subprocesses.get(display)?.stop();
    this.displays.remove(display);
    for (const board of this.boardsOf(display)) {
      board.unpaste(display);
      board.paint();
    }
  }
}

const create = (image: ImageContext): Session => new Session(image);

export function sessionOf({ image }: Call): Session {
  return image.state(create);
}

export function isTerminalName(process: Process, name: string): boolean {
  return findDevice(process, name)?.kind === 'TERM';
}

function identifier<Thing extends { id: number }>(registry: (session: Session) => Registry<Thing>): Parameter<Thing> {
  return byAddress('r', (call, address) => registry(sessionOf(call)).get(call.number(address, 4)));
}

export const DISPLAY = identifier(({ displays }) => displays);
export const PASTEBOARD = identifier(({ pasteboards }) => pasteboards);
export const KEYBOARD = identifier(({ keyboards }) => keyboards);
export const KEY_TABLE = identifier(({ keyTables }) => keyTables);
export const INTEGER = byAddress('r', (call, address) => call.number(address, 4) | 0);
export const NUMBER = optional(INTEGER);
export const MASK = optional(LONGWORD);

/** For a parameter where an identifier of zero means none. */
export function unlessZero<Thing>(parameter: Parameter<Thing>): Parameter<Thing | undefined> {
  const take: Parameter<Thing | undefined>['take'] = (call, index) =>
    LONGWORD.take(call, index) === 0 ? undefined : parameter.take(call, index);
  return optional({ ...parameter, take });
}

/** A routine that may write to the screen, which it does after all that the program has printed. */
export const painting: typeof routine = (format, description, parameters, run) =>
  routine(format, description, parameters, (call, ...args) => then(call.flushIfBuffered(), () => run(call, ...args)));

type Taken<Parameters> = {
  [Place in keyof Parameters]: Parameters[Place] extends Parameter<infer Type> ? Type : never;
};

/** A routine that changes the display that is its first argument. The change is then shown. */
export function onDisplay<const Parameters extends readonly Parameter<unknown>[]>(
  format: string,
  description: string,
  parameters: Parameters,
  change: (display: Display, ...args: Taken<Parameters>) => Outcome,
): Routine {
  const all: [Parameter<Display>, ...Parameter<unknown>[]] = [DISPLAY, ...parameters];
  return painting(format ? `display_id, ${format}` : 'display_id', description, all, (call, display, ...args) =>
    ensuring(
      () => change(display, ...(args as Taken<Parameters>)),
      () => sessionOf(call).show(display, true),
    ),
  );
}
