import { derivation } from '../check/links';
import { replayRun } from '../check/runs/replay';
import { isQbfOrGame, isTimed, type Declaration, type Machine, type TimedMachine } from '../model/models';
import type { PackingReduction } from '../reduce/stack-to-counter';
import { semanticsOf } from '../semantics/machines';
import { surveyCounter } from '../solve/counter/survey';
import { analyseStack, provedBounds, type CounterFacts, type Effort } from '../solve/stack/bounds';
import type { Survey } from '../solve/survey';
import { runAlong } from '../solve/timed/run';
import { surveyTimed } from '../solve/timed/survey';
import type { ZoneTask } from '../solve/timed/zone-task';
import type { Budget } from '../util/budget';
import { ModelFault, OutOfBudget, UserError, unless } from '../util/errors';
import type { Path } from '../witness/schedule';
import type { RunWitness } from '../witness/witness';

/** What takes search, or a reduction, to find out about a declaration. */
export interface Analysis {
  readonly effort: Effort;
  readonly survey?: Survey & { readonly counters?: readonly CounterFacts[] };
  readonly stale?: boolean;
  /** `witness` leads to the moment before it, and has been replayed. */
  readonly fault?: {
    readonly line: number;
    readonly site?: number;
    readonly message: string;
    readonly witness?: RunWitness;
  };
  /** How to read the counter, if it is the packing of a stack. */
  readonly packing?: { readonly names: readonly string[]; readonly radices: readonly bigint[] };
}

const SEARCH_LIMITS: Readonly<Record<Effort, number>> = { quick: 2_000, thorough: 50_000 };
/** A survey only yields warnings, so its work is kept to a few times this. */
const SURVEY_WORK: Readonly<Record<Effort, number>> = { quick: 300_000, thorough: 2_000_000 };

/** May throw `ModelFault`. */
function survey(machine: Machine, effort: Effort, budget: Budget, faulted?: ZoneTask['faulted']): Analysis['survey'] {
  if (machine.kind === 'stack') return analyseStack(machine, effort, budget);
  if (machine.kind === 'network' && machine.unsupported) return undefined;
  const [limit, work] = [SEARCH_LIMITS[effort], SURVEY_WORK[effort]];
  return machine.kind === 'counter'
    ? surveyCounter(machine, limit, work, budget)
    : surveyTimed(machine, limit, work, budget, faulted);
}

function checkLink(declaration: Declaration, source: Declaration, budget: Budget): Pick<Analysis, 'stale' | 'packing'> {
  // Whether declared bounds hold has its own diagnostics, so here they are taken on trust.
  const { model } = source;
  const bounds = model.kind === 'stack' ? unless(UserError, () => provedBounds(model, true, budget)) : undefined;
  const hops = derivation(model, declaration.model, bounds);
  const reduction = hops?.at(-1)?.reductions.at(-1);
  const packed = hops?.at(-2)?.model ?? model;
  if (!reduction || packed.kind !== 'stack') return { stale: !hops };
  return {
    stale: false,
    packing: { names: packed.counters.map(({ name }) => name), radices: (reduction as PackingReduction).radices },
  };
}

function replayedRunAlong(machine: TimedMachine, path: Path, budget: Budget): RunWitness {
  const witness = runAlong(machine, path, budget);
  replayRun(semanticsOf(machine, budget), witness.run, budget, witness.start);
  return witness;
}

/** `source` is the declaration that the `from` link names. */
export function analyse(
  declaration: Declaration,
  source: Declaration | undefined,
  effort: Effort,
  budget: Budget,
): Analysis {
  const { model } = declaration;
  const link = source && unless(OutOfBudget, () => checkLink(declaration, source, budget));
  let path: Path | undefined;
  try {
    return {
      effort,
      ...link,
      survey: isQbfOrGame(model) ? undefined : survey(model, effort, budget, (found) => (path = found)),
    };
  } catch (error) {
    if (!(error instanceof ModelFault)) throw error;
    const { line, site, message } = error;
    return {
      effort,
      fault: {
        line,
        site,
        message,
        witness: unless(OutOfBudget, () =>
          path && isTimed(model) ? replayedRunAlong(model, path, budget) : undefined,
        ),
      },
    };
  }
}
