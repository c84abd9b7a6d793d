import type { TimedMachine } from '../../model/models';
import type { Question } from '../../model/question';
import { semanticsOf } from '../../semantics/machines';
import { resumableEngine, type Engine, type Plan } from '../engine';
import { exploreShortest, exploreStates } from '../query/explore';
import type { SharedSearch } from '../query/shared-search';
import { sliceLength } from '../slices/length';
import { solveBySlices } from '../slices/solve';
import { stateQuestion } from '../query/watch';
import { expectsRun, randomWalks, walkShareFor } from '../walks/random-walks';
import { solveOnTwoClocks } from './difference';
import { scalesOf } from './scales';

const QUICK_NODE_LIMIT = 2_000;

/** The engines for large constants that apply: those that are likelier to answer than zones, and those that are less so. */
function enginesBesideZones(machine: TimedMachine, question: Question): Record<'before' | 'after', Engine[]> {
  const { hasTwoClocks, slow } = scalesOf(machine, question);
  const engines: Record<'before' | 'after', Engine[]> = { before: [], after: [] };
  const difference = resumableEngine('clock difference', (budget) => solveOnTwoClocks(machine, question, budget));
  if (hasTwoClocks) engines[machine.kind === 'timed' || slow?.crawls ? 'before' : 'after'].push(difference);
  if (!slow) return engines;
  const slices: Engine = {
    name: 'time slices',
    run(budget) {
      const length = sliceLength(semanticsOf(machine, budget), slow, budget);
      return solveBySlices(machine, { clock: slow.clock, length }, question, budget);
    },
  };
  // Flattening a network takes in discrete states that its clocks rule out, and slices do not.
  engines[slow.crawls ? 'before' : 'after'][machine.kind === 'timed' ? 'push' : 'unshift'](slices);
  return engines;
}

/** For a target, labels, `E<>`, `A[]`, or the extremes of integers. */
export function timedPlan(machine: TimedMachine, question: Question, shared?: SharedSearch): Plan {
  const isExtreme = question.kind === 'query' && 'measures' in question.property;
  const { before, after } = isExtreme ? { before: [], after: [] } : enginesBesideZones(machine, question);
  const zones = resumableEngine('zones', (budget) =>
    exploreStates(machine, question, budget, shared, before.length === 0),
  );
  // As an engine of their own, the walks can have a second thread.
  const walks = resumableEngine('random walks', (budget) =>
    randomWalks(stateQuestion(machine, question, budget), budget),
  );
  const hasWalks = machine.kind === 'network' && expectsRun(question) && !shared?.failed;
  return {
    quick: [{ name: 'zones', run: (budget) => exploreShortest(machine, question, QUICK_NODE_LIMIT, budget, shared) }],
    thorough: [
      ...before,
      zones,
      ...after,
      ...(hasWalks ? [{ ...walks, ...walkShareFor(question), isAuxiliary: true }] : []),
    ],
  };
}
