/** The pages that may be used again. They are a stack, so that a transaction changes only the end of the stored list. */
export class FreePages {
  /** Counts the changes. */
  revision = 0;
  /** How many at the start of the list are as they were last stored. */
  unchanged = 0;
  private readonly usable: number[] = [];
  /** The last committed state still has these. */
  private readonly pending: number[] = [];
  private addedSinceSort = 0;

  get length(): number {
    return this.usable.length + this.pending.length;
  }

  at(index: number): number | undefined {
    return this.usable[index] ?? this.pending[index - this.usable.length];
  }

  add(first: number, count: number, isUsable: boolean): void {
    this.noteChange(this.usable.length);
    for (let page = first + count - 1; page >= first; page--) (isUsable ? this.usable : this.pending).push(page);
    this.addedSinceSort += count;
  }

  /** The first of so many pages in a row. */
  take(count: number): number | undefined {
    const { usable } = this;
    const found = this.takeInOrder(count);
    // Sorting brings neighbours together, but then the whole list must be stored again.
    if (found !== undefined || usable.length < count || this.addedSinceSort < usable.length / 8) return found;
    usable.sort((a, b) => b - a);
    this.addedSinceSort = 0;
    this.noteChange(0);
    return this.takeInOrder(count);
  }

  committed(): void {
    for (const page of this.pending) this.usable.push(page);
    this.pending.length = 0;
  }

  private takeInOrder(count: number): number | undefined {
    const { usable } = this;
    for (let at = usable.length - 1, inRow = 0; at >= 0; at--) {
      inRow = (usable[at] as number) - 1 === usable[at + 1] ? inRow + 1 : 1;
      if (inRow < count) continue;
      this.noteChange(at);
      return usable.splice(at, count).pop();
    }
    return undefined;
  }

  private noteChange(index: number): void {
    this.revision++;
    this.unchanged = Math.min(this.unchanged, index);
  }
}
