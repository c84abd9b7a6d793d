import type { Quantifier } from '../model/games';
import type { Declaration, Model } from '../model/models';
import type { Trace } from '../semantics/runs/walker';
import type { ValueInterval } from '../witness/intervals';
import type { Extreme, Player, RunWitness, Verdict, Witness } from '../witness/witness';
import type { Assurance } from './assurance';
import type { Proof } from './proof';
import type { BoundsProof } from './stack/bounds';

/** A model by its name, with the declarations that its `from` links may lead to. */
export interface LinkedModel {
  readonly name: string;
  readonly declarations: readonly Declaration[];
}

/** A model that derives from no other. */
export const standingAlone = (model: Model, name = ''): LinkedModel => ({ name, declarations: [{ name, model }] });

/** What a result says is true. */
export interface StatedVerdict {
  readonly verdict: Verdict;
  /** For `sup` and `inf`: one for each expression, or none if no state meets the condition. */
  readonly values?: readonly Extreme[];
  /** For `bounds`: all the values of each expression, as the fewest intervals, in ascending order. */
  readonly intervals?: readonly (readonly ValueInterval[])[];
  /** The least time that a run takes to the goal. The witness attains or approaches it. */
  readonly fastest?: Extreme;
}

/** Evidence about a model further up the chain of `from` links. */
export interface SourceEvidence {
  readonly name: string;
  readonly witness?: Witness;
  /** Where a proof was asked for, it is one of these two: a proof about the source, or the refutation of its game. */
  readonly proof?: Proof;
  readonly refutation?: Witness;
  /** If a link on the way packs a stack into one counter: the proof that its counters keep within their bounds. */
  readonly bounds?: BoundsProof;
}

/** What a result offers in support of its verdict. */
export interface Evidence {
  readonly witness?: Witness;
  /** For `bounds`: the runs after the `witness`, which together with it show each value in the `intervals`. */
  readonly furtherRuns?: readonly RunWitness[];
  /** For what no run shows: that there is no run to the goal, or none beyond the `values` or outside the `intervals`. */
  readonly proof?: Proof;
  readonly source?: SourceEvidence;
}

export interface CheckedStrategy {
  readonly kind: 'strategy';
  readonly owner: Quantifier;
  readonly player: Player;
  readonly assurance: Assurance;
}

export interface CheckedRun {
  readonly kind: 'run';
  readonly witness: RunWitness;
  /** It covers the whole run, even if `witness` is cut, unless `assurance` says that it is a prefix. */
  readonly trace: Trace;
  readonly assurance: Assurance;
}

/** A witness that has been checked, in the form in which it is read. */
export type CheckedWitness = CheckedStrategy | CheckedRun;
