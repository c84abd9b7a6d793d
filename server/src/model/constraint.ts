export type Comparison = '<' | '<=' | '==' | '>=' | '>';

/** The comparison that means the same with its sides exchanged. */
export const MIRRORED: Readonly<Record<Comparison, Comparison>> = {
  '<': '>',
  '<=': '>=',
  '==': '==',
  '>=': '<=',
  '>': '<',
};

/** A test of one register, which is a counter or a clock. With `minus` it is a diagonal, and tests a difference. */
export interface Constraint {
  readonly register: number;
  readonly minus?: number;
  readonly comparison: Comparison;
  readonly value: bigint;
}

export type Conjunction = readonly Constraint[];

export function constraintText({ register, minus, comparison, value }: Constraint, names: readonly string[]): string {
  return `${names[register]}${minus === undefined ? '' : ` - ${names[minus]}`} ${comparison} ${value}`;
}

export const constraintKey = ({ register, minus, comparison, value }: Constraint): string =>
  `${register}${minus === undefined ? '' : `-${minus}`}${comparison}${value}`;
