/** A value that is made when it is first wanted. Large tables are kept this way, so that start-up does not build them. */
export function lazy<Made>(make: () => Made): () => Made {
  let made: Made | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

/** A table whose entries are each made when first wanted. */
export function lazyEntries<Made>(makers: Record<string, () => Made>): Record<string, Made> {
  const made = new Map<string, Made>();
  const get = (_: unknown, name: string): Made | undefined => {
    if (!made.has(name) && Object.hasOwn(makers, name)) made.set(name, (makers[name] as () => Made)());
    return made.get(name);
  };
  return new Proxy(makers, { get }) as unknown as Record<string, Made>;
}

/** Remembers what a function makes of the few texts that a loop gives it again and again. */
export function remembering<Made>(make: (text: string) => Made, limit = 1000): (text: string) => Made {
  const known = new Map<string, Made>();
  return (text) => {
    let made = known.get(text);
    if (made === undefined) {
      made = make(text);
      if (known.size >= limit) known.clear();
      known.set(text, made);
    }
    return made;
  };
}
