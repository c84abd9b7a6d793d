import type { StackAutomaton } from '../../model/automata';
import type { Budget } from '../../util/budget';
import { foldEdges } from '../../witness/fold';
import { counterEngines } from '../counter/plan';
import { UNREACHABLE, reachedBy, runPlan, type Engine, type Finding, type Plan } from '../portfolio';
import { asCounterProblem } from './as-counter';
import { digitGoalOf, digitMachineOf, passes, type DigitGoal, type DigitMachine } from './digits';
import { explore, runTo, type Visit } from './explore';
import { refine } from './refine';

const [QUICK_WORK_LIMIT, THOROUGH_WORK_LIMIT] = [200_000, 2_000_000];

function searchStates(machine: DigitMachine, goal: DigitGoal, workLimit: number, budget: Budget): Finding | undefined {
  let found: Visit | undefined;
  const visit = (state: Visit): boolean => {
    if (state.location === goal.location && passes(goal.tests, state.values)) found = state;
    return found !== undefined;
  };
  const saturated = new Set(Array.from({ length: machine.digitCount }, (_, digit) => digit));
  const complete = explore(machine, { saturated, goal, workLimit, visit }, budget);
  return found ? { ...reachedBy(runTo(found)), shortest: true } : complete ? UNREACHABLE : undefined;
}

export function stackPlan(stack: StackAutomaton, target: number): Plan {
  const machine = digitMachineOf(stack);
  const goal = digitGoalOf(stack, target);
  if (!goal) return { quick: [{ name: 'contradictory target', run: () => UNREACHABLE }], thorough: [] };
  const refinement: Engine = {
    name: 'stack-order refinement',
    run(budget) {
      const path = refine(machine, goal, budget);
      return path ? reachedBy(foldEdges(path.map(({ origin }) => origin))) : UNREACHABLE;
    },
  };
  const packed: Engine = {
    name: 'packed counter',
    run(budget) {
      const problem = asCounterProblem(machine, goal);
      const finding = problem && runPlan({ quick: [], thorough: counterEngines(problem) }, budget, 'only');
      return finding && { ...finding, prove: undefined, engine: `packed counter, ${finding.engine}` };
    },
  };
  const search = (workLimit: number): Engine => ({
    name: 'breadth-first search',
    run: (budget) => searchStates(machine, goal, workLimit, budget),
  });
  return { quick: [search(QUICK_WORK_LIMIT)], thorough: [refinement, packed, search(THOROUGH_WORK_LIMIT)] };
}
