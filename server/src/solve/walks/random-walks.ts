import type { DiscreteState, Step } from '../../semantics/semantics';
import type { Budget } from '../../util/budget';
import { ModelFault, QueryFault } from '../../util/errors';
import { compiledMachineOf } from '../compiled/machine';
import { BailOut } from '../compiled/workspace';
import type { Finding, Resumable } from '../engine';
import type { StateQuestion } from '../query/watch';
import { witnessOf } from '../timed/run';
import { Dice } from './dice';
import { Walk, type DelayPolicy } from './walk';

/** Errors mostly lie where things happen as early or as late as they can [KLN21]. The walks take these in turn. */
const POLICIES: readonly DelayPolicy[] = [
  { earliestChance: 1, latestChance: 0, unit: 1 },
  { earliestChance: 0.5, latestChance: 0.5, unit: 1 },
  { earliestChance: 0, latestChance: 1, unit: 1 },
  { earliestChance: 0.9, latestChance: 0.1, unit: 2 },
  { earliestChance: 0.4, latestChance: 0.4, unit: 1 },
  { earliestChance: 0.1, latestChance: 0.9, unit: 2 },
  { earliestChance: 0.35, latestChance: 0.35, unit: 20 },
];
/** The limits on the length of a walk. Each gets an equal share of the steps, so short walks are many and long ones few. */
const DEPTHS = [32, 128, 512, 2_048, 8_192, 32_768, 131_072];
const MOST_STARTS = 64;
const STEPS_BETWEEN_PAUSES = 256;
/** What a step costs by itself, for each process and for each move that it chooses among. */
const [WORK_PER_STEP, WORK_PER_PROCESS, WORK_PER_MOVE] = [1 / 4, 1 / 64, 1 / 32];
/** The work that goes into looking for a shorter run, once one has been found. */
const SHORTENING_WORK = 150_000;

/** A walk that meets a fault just ends. Whether the fault counts is for the exhaustive search to say. */
const endsWalk = (error: unknown): boolean =>
  error instanceof BailOut || error instanceof ModelFault || error instanceof QueryFault;

/**
 * Random walks on concrete states, with restarts at growing depths. They need no memory, and find deep goals that no
 * exhaustive order gets to. They can only find a run. They are seeded, so they are the same every time.
 */
export function* randomWalks(asked: StateQuestion, budget: Budget): Resumable<Finding | undefined> {
  const { machine, semantics } = asked;
  const compiled = compiledMachineOf(machine);
  const starts: DiscreteState[] = [];
  for (const start of semantics.starts()) if (starts.push(start) === MOST_STARTS) break;
  if (!compiled.network || asked.measures.length > 0 || starts.length === 0) return undefined;
  const dice = new Dice();
  const walk = new Walk(compiled, compiled.network, asked, dice);
  const workPerStep = WORK_PER_STEP + WORK_PER_PROCESS * compiled.layout.processCount;

  /** Goes on until the walk has ended or has that length. */
  function walkUntil(length: number): ReturnType<Walk['advance']> {
    try {
      for (;;) {
        budget.tick(workPerStep + WORK_PER_MOVE * walk.moveCount + compiled.workspace.refuel());
        const outcome = walk.advance();
        if (outcome !== 'moved' || walk.length >= length) return outcome;
      }
    } catch (error) {
      if (endsWalk(error)) return 'stuck';
      throw error;
    }
  }

  const levels = DEPTHS.map((depth) => ({ depth, walks: 0, steps: 0 }));
  let found: { start: DiscreteState; steps: Step[] } | undefined;
  for (let end = Infinity; budget.work < end;) {
    const level = levels.reduce((least, other) =>
      other.steps + other.depth < least.steps + least.depth ? other : least,
    );
    const depth = Math.min(level.depth, found?.steps.length ?? Infinity);
    walk.restart(starts[dice.below(starts.length)], POLICIES[level.walks++ % POLICIES.length]);
    let outcome = walkUntil(Math.min(depth, STEPS_BETWEEN_PAUSES));
    while (outcome === 'moved' && walk.length < depth && budget.work < end) {
      if (!found) yield;
      outcome = walkUntil(Math.min(depth, walk.length + STEPS_BETWEEN_PAUSES));
    }
    level.steps += walk.length + 1;
    if (outcome === 'reached') {
      found = { start: walk.start, steps: walk.steps };
      end = Math.min(end, budget.work + (walk.length > DEPTHS[0] ? SHORTENING_WORK : 0));
    }
    if (!found) yield;
  }
  return found && { holds: true, engine: 'random walks', witness: witnessOf(machine, found.start, [found.steps]) };
}
