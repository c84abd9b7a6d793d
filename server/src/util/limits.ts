import { OutOfBudget, UserError } from './errors';

export const LIMITS = {
  /** Bytes on disk, or characters in an editor. */
  fileCharacters: 100_000_000,
  /** The largest result of a reduction that is handed to an editor. */
  insertedCharacters: 20_000_000,
  tokens: 2_000_000,
  nesting: 100,
  digits: 100_000,
  /** Digits of all the numbers that one file computes. */
  computedDigits: 200_000_000,
  /** Single tests in one file, once ranges such as `a..z == 0` are spelled out. */
  expandedTests: 10_000_000,
  variables: 1_000_000,
  /** Integers of a network, counting each cell of an array. Its channels and its functions' locals have as many again. */
  cells: 100_000,
  constantCells: 2_000_000,
  processes: 2_000,
  /** Edges of a UPPAAL model, once templates are instantiated and each `select` is spelled out. */
  networkEdges: 200_000,
  /** Operands, counting each again for every instance, `select` value and unrolled quantifier. */
  loweredOperands: 3_000_000,
  clocks: 5_000,
  /** Calls and turns of loops, in one guard, update or query of a UPPAAL model. */
  functionSteps: 5_000_000,
  rounds: 1_000,
  outputEdges: 100_000,
  witnessItems: 1_000_000,
  /** What is written of a witness that has more. */
  cutWitnessItems: 10_000,
  witnessDepth: 2_000,
  /** Numbers in one proof. */
  proofNumbers: 20_000_000,
} as const;

/** With commas between the thousands. */
export function grouped(count: number | bigint): string {
  const digits = `${count}`;
  const head = digits.length % 3 || 3;
  return digits.slice(0, head) + digits.slice(head).replace(/\d{3}/g, ',$&');
}

/** Refuses a reduction whose result could not be read back. Call it before the result is built. */
export function limitOutput(size: { edges?: number; digits?: number; characters?: number }): void {
  const refuse = (found: number, limit: number, what: string): void => {
    if (found > limit) {
      throw new UserError(`The result would have about ${grouped(found)} ${what}; the limit is ${grouped(limit)}.`);
    }
  };
  refuse(size.edges ?? 0, LIMITS.outputEdges, 'transitions or more');
  refuse(size.digits ?? 0, LIMITS.digits, 'digits in one number');
  refuse(size.characters ?? 0, LIMITS.fileCharacters, 'characters or more');
}

/** Why a proof of so many numbers is not written, if it is not. */
export const overProofLimit = (numbers: number): string | undefined =>
  numbers > LIMITS.proofNumbers
    ? `the proof would have more than ${grouped(LIMITS.proofNumbers)} numbers, which is the limit`
    : undefined;

export function limitProof(numbers: number): void {
  const reason = overProofLimit(numbers);
  if (reason) throw new OutOfBudget(reason);
}
