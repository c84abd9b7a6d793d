export type Comparison = '<' | '<=' | '==' | '>=' | '>';

/** The comparison that means the same with its sides exchanged. */
export const MIRRORED: Readonly<Record<Comparison, Comparison>> = {
  '<': '>',
  '<=': '>=',
  '==': '==',
  '>=': '<=',
  '>': '<',
};

/** A test of one register, which is a counter or a clock. */
export interface Constraint {
  readonly register: number;
  readonly comparison: Comparison;
  readonly value: bigint;
}
