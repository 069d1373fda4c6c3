/** The VAX's sixteen registers by number. Alpha's R13 to R31 come after them. */
export const REGISTERS = [
  ...Array.from({ length: 12 }, (_, number) => `R${number}`),
  ...['AP', 'FP', 'SP', 'PC'],
  ...Array.from({ length: 19 }, (_, number) => `R${number + 13}`),
];

export function registerNumber(name: string): number | undefined {
  const number = REGISTERS.indexOf(name === 'R12' ? 'AP' : name);
  return number < 0 ? undefined : number;
}

/** A register, or one of those after it that hold the rest of a long operand. */
export function registerAfter(name: string, steps = 0): string {
  return REGISTERS[(registerNumber(name) ?? 0) + steps] ?? 'PC';
}
