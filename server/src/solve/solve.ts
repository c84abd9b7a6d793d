import type { Model } from '../model/models';
import type { Question } from '../model/question';
import type { Budget } from '../util/budget';
import { OutOfBudget, Refusal } from '../util/errors';
import { verdictFor, type Answer } from '../witness/witness';
import { counterPlan } from './counter/plan';
import { solveFormula } from './formula/search';
import { solveGame } from './game/meet';
import { runPlan, type Lane, type Plan } from './portfolio';
import { stackPlan } from './stack/plan';
import { timedPlan } from './timed/plan';

function planFor(model: Model, question: Question): Plan {
  if (model.kind === 'timed' || model.kind === 'network') return timedPlan(model, question);
  if (question.kind !== 'target') throw new Refusal('Only a TChecker model has labels.');
  switch (model.kind) {
    case 'formula':
      return { quick: [], thorough: [{ name: 'quantified search', run: (budget) => solveFormula(model, budget) }] };
    case 'game':
      return { quick: [], thorough: [{ name: 'meet in the middle', run: (budget) => solveGame(model, budget) }] };
    case 'stack':
      return stackPlan(model, question.target);
    case 'counter':
      return counterPlan(model, question.target);
  }
}

/** Searches the model as it stands. The witness has not been replayed yet. Throws `OutOfBudget` in place of `unknown`. */
export function search(model: Model, question: Question, budget: Budget, lane: Lane = 'only'): Answer {
  if (model.kind === 'network' && model.unsupported) throw new OutOfBudget(model.unsupported);
  const { holds, engine, witness, shortest } = runPlan(planFor(model, question), budget, lane);
  return { verdict: verdictFor(model, holds), engine, witness, shortest };
}
