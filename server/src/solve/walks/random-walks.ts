import type { Network } from '../../model/network';
import type { Question } from '../../model/question';
import type { DiscreteState, Step } from '../../semantics/semantics';
import type { Budget } from '../../util/budget';
import { ModelFault, QueryFault } from '../../util/errors';
import { compiledMachineOf, type CompiledMachine } from '../compiled/machine';
import type { CompiledNetwork } from '../compiled/network';
import { BailOut } from '../compiled/workspace';
import { finish, type Finding, type Resumable } from '../engine';
import { estimateFor, type Estimate } from '../query/distance';
import type { StateQuestion } from '../query/watch';
import { witnessOf } from '../timed/run';
import { Checkpoints } from './checkpoints';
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
/** The limits on the steps of a walk. Each gets an equal share of all steps, so short walks are many and long ones few. */
const DEPTHS = [32, 128, 512, 2_048, 8_192, 32_768, 131_072];
/** The same for the walks that go on from a checkpoint. */
const RESUMED_DEPTHS = [16, 32, 64, 128, 256, 512, 1_024];
const LONGEST_RUN = 200_000;
const MOST_STARTS = 64;
const STEPS_BETWEEN_PAUSES = 256;
/** What a step costs by itself, for each process and for each move that it chooses among. */
const [WORK_PER_STEP, WORK_PER_PROCESS, WORK_PER_MOVE] = [1 / 2, 1 / 64, 1 / 32];
/** The work that goes into looking for a shorter run, once one has been found. */
const SHORTENING_WORK = 100_000;

/** An `E<>` is mostly asked in the hope that there is a run, and an `A[]` in the hope that there is none. */
export const expectsRun = (question: Question): boolean =>
  question.kind === 'query' && question.property.kind === 'possibly';

/** The runs of walks are longer than those of a search, so they wait until that has done this much work. */
const WORK_BEFORE_WALKS = 200_000;

/** The work of the walks, beside the exhaustive search's 1. */
export function walkShareFor(question: Question): { weight: number; handicap: number } {
  const weight = expectsRun(question) ? 1 / 3 : 1 / 32;
  return { weight, handicap: weight * WORK_BEFORE_WALKS };
}

type Outcome = ReturnType<Walk['advance']>;

/** A walk that meets a fault just ends. Whether the fault counts is for the exhaustive search to say. */
const endsWalk = (error: unknown): boolean =>
  error instanceof BailOut || error instanceof ModelFault || error instanceof QueryFault;

/** One walk after another. Half of them begin at the start, and half where an earlier one came near the goal. */
class Walks {
  readonly walk: Walk;
  private readonly dice = new Dice();
  private readonly estimate: Estimate;
  private readonly levels = [...DEPTHS, ...RESUMED_DEPTHS].map((depth, at) => ({
    depth,
    resumes: at >= DEPTHS.length,
    walks: 0,
    steps: 0,
  }));
  private readonly checkpoints = new Checkpoints(this.dice);
  /** The least distance of the present walk so far. */
  private nearest = Infinity;

  constructor(
    private readonly compiled: CompiledMachine,
    network: CompiledNetwork,
    asked: StateQuestion,
    private readonly starts: readonly DiscreteState[],
    private readonly budget: Budget,
  ) {
    this.walk = new Walk(compiled, network, asked, this.dice);
    this.estimate = estimateFor(asked.machine as Network, asked, true, budget);
  }

  /** Makes one walk, which pauses now and then. True if it gets to the goal in fewer than `limit` steps. */
  *next(limit: number): Resumable<boolean> {
    const { walk, dice, starts, checkpoints } = this;
    const level = this.levels.reduce((least, other) =>
      other.steps + other.depth < least.steps + least.depth ? other : least,
    );
    const policy = POLICIES[level.walks++ % POLICIES.length];
    const distance = level.resumes ? checkpoints.resume(policy) : undefined;
    if (distance === undefined) walk.restart(starts[dice.below(starts.length)], policy);
    this.nearest = distance ?? Infinity;
    const [first, end] = [walk.length, Math.min(walk.length + level.depth, limit - 1)];
    let outcome: Outcome = 'moved';
    while (outcome === 'moved' && walk.length < end) {
      outcome = this.walkUntil(Math.min(end, walk.length + STEPS_BETWEEN_PAUSES));
      if (outcome !== 'reached') yield;
    }
    level.steps += walk.length - first + 1;
    this.budget.tick(1 + first / 64);
    return outcome === 'reached';
  }

  private walkUntil(length: number): Outcome {
    const { walk, budget } = this;
    const { workspace, layout } = this.compiled;
    try {
      while (walk.length < length) {
        budget.tick(
          WORK_PER_STEP + WORK_PER_PROCESS * layout.processCount + WORK_PER_MOVE * walk.moveCount + workspace.refuel(),
        );
        const outcome = walk.advance();
        if (outcome !== 'moved') return outcome;
        const distance = this.estimate(workspace.state);
        if (distance >= this.nearest) continue;
        this.nearest = distance;
        if (this.checkpoints.offer(walk, distance)) budget.tick(2 + walk.length / 64);
      }
      return 'moved';
    } catch (error) {
      if (endsWalk(error)) return 'stuck';
      throw error;
    }
  }
}

/**
 * Random walks on concrete states. They need no memory, and find deep goals that no exhaustive order gets to. They can only
 * find a run. They are seeded, so they are the same every time.
 */
export function* randomWalks(asked: StateQuestion, budget: Budget): Resumable<Finding | undefined> {
  const { machine, semantics } = asked;
  const compiled = compiledMachineOf(machine);
  const starts: DiscreteState[] = [];
  for (const start of semantics.starts()) if (starts.push(start) === MOST_STARTS) break;
  if (!compiled.network || asked.measures.length > 0 || starts.length === 0) return undefined;
  const walks = new Walks(compiled, compiled.network, asked, starts, budget);
  const { walk } = walks;
  while (!(yield* walks.next(LONGEST_RUN))) yield;
  let run: { start: DiscreteState; steps: Step[] } = { start: walk.start, steps: walk.steps };
  for (const end = budget.work + SHORTENING_WORK; budget.work < end && run.steps.length > DEPTHS[0];)
    if (finish(walks.next(run.steps.length))) run = { start: walk.start, steps: walk.steps };
  return { holds: true, engine: 'random walks', witness: witnessOf(machine, run.start, [run.steps]) };
}
