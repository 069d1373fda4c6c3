/** Where keys come from (the terminal, a learn sequence or a journal), and what pressing one does. */

import { RMS } from '../../generated/messages/rms.ts';
import { TPU } from '../../generated/messages/tpu.ts';
import { Condition } from '../../system/condition.ts';
import type { Key, Mouse } from '../../terminal/keys/keys.ts';
import { decodeText } from '../../text/characters.ts';
import type { JournalFile } from '../../text/journal-file.ts';
import { GOLD, KeyName, MODIFIERS } from '../keywords.ts';
import type { Window } from '../screen/window.ts';
import type { Session } from '../session.ts';
import { nameOf } from '../storage/files.ts';
import { type KeyMapList, type LearnedKey, LearnSequence } from './key-maps.ts';

const DOUBLE_CLICK_MILLISECONDS = 400;
const PREFIXES = {
  'Ctrl+': MODIFIERS.CTRL_MODIFIED,
  'Alt+': MODIFIERS.ALT_MODIFIED,
  'Shift+': MODIFIERS.SHIFT_MODIFIED,
};

interface Replay {
  readonly sequence: LearnSequence;
  next: number;
}

export class Keyboard {
  /** How many keys have been pressed as commands. */
  pressed = 0;
  lastKey: KeyName | undefined = undefined;
  /** Where the mouse was, if the last key was one of its buttons. */
  mouse: Mouse | undefined = undefined;
  /** For each button that is down, the window in which it went down. */
  readonly drags = new Map<number, Window | undefined>();
  learning: LearnSequence | undefined = undefined;
  journal: JournalFile<Key> | undefined = undefined;
  /** The keys that a recovery has yet to press, the next one last. */
  recovering: Key[] = [];

  private replays: Replay[] = [];
  /** How many keys had been learned before the command that is running. */
  private learnedBefore = 0;
  private pasted: string[] | undefined;
  private click = { count: 0, time: 0, dragged: false };

  constructor(private readonly tpu: Session) {}

  get list(): KeyMapList {
    const { windows, currentBuffer, keyMaps } = this.tpu;
    return windows.current?.keyMapList ?? currentBuffer?.settings.keyMapList ?? keyMaps.standard;
  }

  get journalName(): string | undefined {
    return this.journal && nameOf(this.journal.entry);
  }

  get hasTypeAhead(): boolean {
    return this.recovering.length > 0 || (this.tpu.display.terminal?.hasTypeAhead() ?? false);
  }

  /** Waits for a key and does what it is defined to do. */
  async takeCommand(): Promise<void> {
    this.learnedBefore = this.learning?.keys.length ?? 0;
    const key = await this.readName(false);
    this.pressed++;
    this.tpu.messages.forgetRecent();
    if (key) await this.press(key);
    else await this.tpu.decwindows?.dispatch(this.tpu);
  }

  /** The next key, with the shift key taken into account. Undefined for a sequence that is no key. */
  async readName(isAnswer = true): Promise<KeyName | undefined> {
    let key = this.nameOf(await this.read(isAnswer));
    if (key && key === this.list.shiftKey) key = this.nameOf(await this.read(isAnswer))?.with(GOLD);
    this.lastKey = key ?? this.lastKey;
    return key;
  }

  async read(isAnswer = true): Promise<Key> {
    try {
      const replayed = this.nextReplayed(isAnswer);
      if (replayed) return replayed;
      const key = this.recovering.pop() ?? (await this.readTerminal(isAnswer));
      this.learning?.keys.push({ key, isAnswer });
      return key;
    } finally {
      this.tpu.display.prompt = undefined;
    }
  }

  nameOf(key: Key): KeyName | undefined {
    this.mouse = key.mouse;
    this.pasted = key.name === 'PASTE' ? decodeText(key.text).split('\n') : undefined;
    if (key.mouse) return this.nameOfButton(key.mouse);
    if (this.pasted) return KeyName.named('SPACE_KEY');
    const plain = key.text ? KeyName.of(decodeText(key.text).codePointAt(0) ?? 0) : KeyName.named(key.name);
    // A modifier counts only if the key has a definition with it.
    let modifiers = 0;
    for (const [prefix, bit] of Object.entries(PREFIXES)) if (key.label.includes(prefix)) modifiers |= bit;
    const modified = plain?.with(modifiers);
    return modified && this.list.find(modified) ? modified : plain;
  }

  /** Does what a key is defined to do. */
  async press(key: KeyName, list = this.list): Promise<void> {
    const { tpu, pasted } = this;
    this.pasted = undefined;
    if (list.preKey) await tpu.execute(list.preKey);
    const action = pasted ? undefined : list.find(key)?.action;
    if (action) await tpu.execute(action);
    else if (pasted && list.selfInsert) tpu.buffer.insert(pasted, false);
    else if (key.types && list.selfInsert) await this.type(key);
    else if (list.undefinedKey) await tpu.execute(list.undefinedKey);
    else if (!this.mouse) throw TPU.NODEFINITION.with(key.name);
    if (list.postKey) await tpu.execute(list.postKey);
  }

  beginLearning(exact: boolean): void {
    if (this.learning) throw TPU.ONELEARN;
    this.learning = new LearnSequence([], exact);
    this.learnedBefore = 0;
  }

  /** The command that ends a sequence is no part of it. */
  endLearning(): LearnSequence {
    const { learning } = this;
    if (!learning) throw TPU.NOTLEARNING;
    this.learning = undefined;
    learning.keys.length = this.learnedBefore;
    return learning;
  }

  async replay(sequence: LearnSequence): Promise<void> {
    if (this.replays.some((replay) => replay.sequence === sequence)) {
      this.abortReplays();
      throw TPU.RECURLEARN;
    }
    const replay = { sequence, next: 0 };
    this.replays.push(replay);
    try {
      while (this.upcoming(replay, false)) {
        const key = await this.readName(false);
        if (key) await this.press(key);
      }
    } finally {
      this.replays.pop();
    }
  }

  /** Returns whether any was running. */
  abortReplays(): boolean {
    for (const replay of this.replays) replay.next = replay.sequence.keys.length;
    return this.replays.length > 0;
  }

  private upcoming(replay: Replay, isAnswer: boolean): LearnedKey | undefined {
    const { keys } = replay.sequence;
    while (!isAnswer && keys[replay.next]?.isAnswer) replay.next++;
    return keys[replay.next];
  }

  private nextReplayed(isAnswer: boolean): Key | undefined {
    const replay = this.replays.at(-1);
    const learned = replay && this.upcoming(replay, isAnswer);
    if (!replay || !learned || (isAnswer && !(learned.isAnswer && replay.sequence.exact))) return undefined;
    replay.next++;
    return learned.key;
  }

  private async readTerminal(isAnswer: boolean): Promise<Key> {
    const { tpu } = this;
    const { display } = tpu;
    if (!display.terminal) throw TPU.REQUIRESTERM;
    if (tpu.decwindows) tpu.decwindows.terminal.takesEvents = !isAnswer;
    for (;;) {
      tpu.flushJournals();
      display.timerText = '';
      if (!display.isOpen || !this.hasTypeAhead) display.update();
      const flashing = display.flashUntil - Date.now();
      const key = await tpu.waitForKey(flashing > 0 ? flashing : undefined).catch((thrown: unknown) => {
        if (!(thrown instanceof Condition && thrown.is(RMS.TMO))) throw thrown;
      });
      if (key?.name === 'RESIZE') {
        await tpu.resized();
      } else if (key) {
        display.notice = '';
        this.journal?.add(key);
        return key;
      }
    }
  }

  async type(key: KeyName): Promise<void> {
    const { buffer, settings } = this.tpu;
    const { leftMarginAction, rightMarginAction, rightMargin, overstrike } = buffer.settings;
    const isLeft = (): boolean => buffer.column < buffer.record(buffer.point.line).leftMargin - 1;
    if (leftMarginAction && isLeft()) await this.tpu.execute(leftMarginAction);
    const isRight = rightMarginAction && buffer.column >= rightMargin;
    buffer.insert([key.character], overstrike, settings.padOverstruckTabs);
    if (isRight) await this.tpu.execute(rightMarginAction);
  }

  /** The wheel is buttons 4 and 5. A release is a click if the mouse has not moved and that click has a definition. */
  private nameOfButton({ action, button, row }: Mouse): KeyName | undefined {
    const { click } = this;
    if (action === 'wheel-up' || action === 'wheel-down')
      return KeyName.named(action === 'wheel-up' ? 'M4DOWN' : 'M5DOWN');
    if (action === 'press') {
      const count = Date.now() - click.time < DOUBLE_CLICK_MILLISECONDS ? (click.count % 5) + 1 : 1;
      this.click = { count, time: Date.now(), dragged: false };
      this.drags.set(button, this.tpu.windows.atRow(row + 1));
      return KeyName.named(`M${button}DOWN`);
    }
    click.dragged ||= action === 'drag';
    if (action === 'drag') return KeyName.named(`M${button}DRAG`);
    this.drags.delete(button);
    const clicked = KeyName.named(`M${button}CLICK${click.count > 1 ? click.count : ''}`);
    return clicked && !click.dragged && this.list.find(clicked) ? clicked : KeyName.named(`M${button}UP`);
  }
}
