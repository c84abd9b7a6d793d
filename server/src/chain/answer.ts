import { isContest, type Declaration, type Model } from '../model/models';
import { forTarget } from '../model/question';
import type { Lane } from '../solve/portfolio';
import { search } from '../solve/solve';
import type { Budget } from '../util/budget';
import { BadWitness, OutOfBudget } from '../util/errors';
import { tabulate } from '../witness/strategy';
import { isPositive, verdictFor, type Witness } from '../witness/witness';
import { carryDown, check, type Evidence } from './evidence';
import { findDeclaration, lineageOf, type Level } from './lineage';
import { checkQuestion, unknownResult, type Inquiry, type Result } from './result';

function writtenDown(model: Model, evidence: Evidence | undefined, budget: Budget): Witness | undefined {
  if (evidence?.kind !== 'strategy' || !isContest(model))
    return evidence?.kind === 'run' ? evidence.witness : undefined;
  const witness = tabulate(model, evidence.owner, evidence.player, budget);
  if (witness) check(model, forTarget(0), witness, budget);
  return witness;
}

const variableNames = (model: Model): string[] | undefined =>
  model.kind === 'formula' ? model.variables.map(({ name }) => name) : undefined;

/** Answers a question, at its source unless `direct`. Every witness in the result has been replayed. */
export function answer(
  declarations: readonly Declaration[],
  inquiry: Inquiry,
  options: { readonly direct?: boolean; readonly lane?: Lane },
  budget: Budget,
): Result {
  const { name, question } = inquiry;
  const declaration = findDeclaration(declarations, name);
  checkQuestion(declaration.model, inquiry);
  const variables = variableNames(declaration.model);
  try {
    const levels: Level[] = options.direct ? [declaration] : lineageOf(declarations, name, budget);
    const [root] = levels;
    const found = search(root.model, question, budget, options.lane);
    const evidence = found.witness && check(root.model, question, found.witness, budget);
    const unlinked =
      !options.direct && declaration.from !== undefined && !levels.some((level) => level.name === declaration.from);
    if (levels.length === 1 || question.kind !== 'target') return { name, question, unlinked, variables, ...found };
    return {
      name,
      question,
      unlinked,
      verdict: verdictFor(declaration.model, isPositive(found.verdict)),
      engine: `${found.engine}, at its source ${root.name}`,
      witness: writtenDown(declaration.model, evidence && carryDown(levels, evidence, question, budget), budget),
      source: { name: root.name, witness: found.witness, variables: variableNames(root.model) },
    };
  } catch (error) {
    if (error instanceof OutOfBudget) return unknownResult(inquiry, error.message);
    if (error instanceof BadWitness)
      return unknownResult(inquiry, `a witness was found but failed its replay: ${error.message}`);
    throw error;
  }
}
