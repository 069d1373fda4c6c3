/** Something wrong with the source. `at` is the offset of a token in the text that the grammar read. */
export class Fault {
  constructor(
    readonly ident: string,
    readonly text: string,
    public at?: number,
  ) {}

  get isWarning(): boolean {
    return this.ident === 'NOTAVAIL';
  }
}

/** Thrown at the use of a name whose declaration has been reported already. */
export const FOLLOWING_FAULT = new Fault('', '');
