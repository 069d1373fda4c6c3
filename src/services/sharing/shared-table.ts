/** A table by name that all the shells of a DCL_HOME share. Each line of its log is a name and its value, or null. */
import { type FSWatcher, watch } from 'node:fs';
import * as v from 'valibot';
import { ChangeLog } from '../../system/change-log.ts';
import { native } from '../../system/host.ts';
import { withFolderLock } from '../../system/lock.ts';
import { parseStored } from '../../system/stored-json.ts';
import { sharingFolder } from './holders.ts';

/** A shell that is killed changes no file, and some file systems tell of no change, so listeners also look this often. */
const LOOK_INTERVAL = 200;

export class SharedTable<Value> {
  private readonly entries = new Map<string, Value>();
  private readonly listeners = new Set<() => void>();
  private readonly log: ChangeLog;
  private watcher: FSWatcher | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly name: string,
    schema: v.GenericSchema<Value>,
  ) {
    const line = v.tuple([v.string(), v.nullable(schema)]);
    const format = { mark: `DCL ${name} 1\n`, isStamped: true, isDurable: false, slack: 5000, mode: 0o600 };
    this.log = new ChangeLog(`${sharingFolder()}/${name}.log`, format, {
      restart: () => this.entries.clear(),
      take: (text) => {
        const change = parseStored(line, text);
        if (change) this.keep(change[0], change[1] ?? undefined);
        return true;
      },
    });
  }

  /** As it is now. The values are not to be changed. */
  read(): ReadonlyMap<string, Value> {
    if (!this.log.read()) {
      this.log.forget();
      this.entries.clear();
    }
    return this.entries;
  }

  /** `change` gets a copy of the value, and gives the new one. If it throws, nothing has changed. */
  update(key: string, change: (value: Value | undefined) => Value | undefined): void {
    withFolderLock(sharingFolder(), () => {
      const before = JSON.stringify(this.read().get(key));
      const value = change(before === undefined ? undefined : JSON.parse(before));
      if (JSON.stringify(value) === before) return;
      this.keep(key, value);
      try {
        this.log.write([key, value ?? null], this.entries.size, () => [...this.entries]);
      } catch (thrown) {
        this.log.forget();
        throw thrown;
      }
      if (this.listeners.size > 0) queueMicrotask(this.tell);
    });
  }

  /** The listener is called after each change, and now and then besides. */
  listen(listener: () => void): void {
    this.listeners.add(listener);
    if (this.timer) return;
    this.timer = setInterval(this.tell, LOOK_INTERVAL).unref();
    try {
      this.watcher = watch(native(sharingFolder()), { persistent: false }, (_, file) => {
        if (file === `${this.name}.log`) this.tell();
      }).on('error', () => {});
    } catch {
      // The host has no watches left, so the timer must do.
    }
  }

  forget(listener: () => void): void {
    this.listeners.delete(listener);
  }

  private readonly tell = (): void => {
    if (this.listeners.size === 0) {
      clearInterval(this.timer);
      this.watcher?.close();
      this.timer = undefined;
    }
    for (const listener of [...this.listeners]) {
      try {
        listener();
      } catch {
        // There is no call to take a status, and the next look tries again.
      }
    }
  };

  private keep(key: string, value: Value | undefined): void {
    if (value === undefined) this.entries.delete(key);
    else this.entries.set(key, value);
  }
}
