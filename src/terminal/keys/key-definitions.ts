/** What DEFINE/KEY gives a key. */
export interface KeyDefinition {
  equivalence: string;
  echo: boolean;
  /** Whether the key ends the line, as Return does. */
  terminate: boolean;
  /** Whether the line typed so far is erased first. */
  erase: boolean;
  /** The state for the next key, or with `lock` for all keys from now on. */
  setState?: string;
  lock: boolean;
}

const DEFAULT_STATE = 'DEFAULT';

/** A table of key definitions by state and DEC key name. DCL has one, and so may any program that prompts. */
export class KeyDefinitions {
  readonly states = new Map<string, Map<string, KeyDefinition>>();
  /** The locked state. */
  state = DEFAULT_STATE;
  private nextState: string | undefined;

  copy(): KeyDefinitions {
    const copy = new KeyDefinitions();
    copy.state = this.state;
    for (const [state, keys] of this.states) copy.states.set(state, new Map(keys));
    return copy;
  }

  define(state: string, key: string, definition: KeyDefinition): void {
    this.states.set(state, (this.states.get(state) ?? new Map()).set(key, definition));
  }

  /** Returns whether the key was defined. */
  delete(state: string, key: string): boolean {
    const keys = this.states.get(state);
    const deleted = keys?.delete(key) ?? false;
    if (keys?.size === 0) this.states.delete(state);
    return deleted;
  }

  /** The key's definition in the present state, which pressing it may change. */
  press(key: string): KeyDefinition | undefined {
    const definition = this.states.get(this.nextState ?? this.state)?.get(key);
    this.nextState = definition?.setState;
    if (definition?.lock && definition.setState) this.state = definition.setState;
    return definition;
  }
}
