import type { Proof } from '../check/proof';
import type { Run } from '../semantics/runs/run';
import type { Budget } from '../util/budget';
import type { ValueInterval } from '../witness/intervals';
import type { Extreme, RunWitness, Witness } from '../witness/witness';

/** What an engine found out. */
export interface Finding {
  readonly holds: boolean;
  readonly witness?: Witness;
  readonly shortest?: boolean;
  readonly values?: readonly Extreme[];
  readonly intervals?: readonly (readonly ValueInterval[])[];
  readonly furtherRuns?: readonly RunWitness[];
  /** With a finding that there is no run. It is called only if a proof is wanted, and may throw `NoAnswer`. */
  prove?(budget: Budget): Proof;
  /** Set by an engine that ran others, to name the one that answered. */
  readonly engine?: string;
}

export const UNREACHABLE: Finding = { holds: false };
export const reachedBy = (run: Run): Pick<Finding, 'holds' | 'witness'> => ({
  holds: true,
  witness: { kind: 'run', run },
});

export function findingOfExtremes(extremes: readonly Extreme[]): Finding {
  const values = extremes.map((extreme, index) =>
    index === 0 ? { value: extreme.value, attained: extreme.attained } : extreme,
  );
  return { holds: extremes.length > 0, witness: extremes.at(0)?.witness, values };
}

/** Work that can be put down wherever it yields, and taken up again. */
export type Resumable<T> = Generator<void, T, void>;

export function finish<T>(work: Resumable<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

export interface Engine {
  readonly name: string;
  /** Its share of the work, beside the other engines' 1. */
  readonly weight?: number;
  /** Work that is counted against it from the start, so that its first turn comes later. */
  readonly handicap?: number;
  /** It can only find a run, and would never end by itself. So it ends with the last of the others. */
  readonly isAuxiliary?: boolean;
  /** Undefined if the method cannot settle this question. It may throw `NoAnswer` instead, to say why. */
  run(budget: Budget): Finding | undefined;
  /** The same search, if it can go on where its last turn ended. Without it, each turn starts afresh. */
  resume?(budget: Budget): Resumable<Finding | undefined>;
}

export const resumableEngine = (name: string, resume: NonNullable<Engine['resume']>): Engine => ({
  name,
  resume,
  run: (budget) => finish(resume(budget)),
});

export interface Plan {
  /** These limit their own work, and run first. */
  readonly quick: readonly Engine[];
  /** The likeliest to answer comes first. */
  readonly thorough: readonly Engine[];
}
