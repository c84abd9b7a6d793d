import { isContest, questionCount, type Declaration, type Model } from '../model/models';
import type { Question } from '../model/question';
import type { Lane } from '../solve/portfolio';
import { search } from '../solve/solve';
import type { Budget } from '../util/budget';
import { BadWitness, OutOfBudget } from '../util/errors';
import { tabulate } from '../witness/strategy';
import { isPositive, verdictFor, type Answer, type Verdict, type Witness } from '../witness/witness';
import { carryDown, check, type Evidence } from './evidence';
import { findDeclaration, lineageOf, type Level } from './lineage';
import { checkLabels } from './route';

export interface Query extends Question {
  readonly name: string;
}

export interface Result extends Query, Answer {
  /** The declaration has a `from` link that does not hold, or that rests on bounds that are not proved. */
  readonly unlinked?: boolean;
  /** Present if the question was answered further up its chain, with the witness found there. */
  readonly source?: { readonly name: string; readonly witness?: Witness };
}

export function unknownResult({ name, target, labels }: Query, reason: string): Result {
  return { name, target, labels, verdict: 'unknown', engine: 'none', reason };
}

function checkQuestion(model: Model, { name, target, labels }: Query): void {
  if (model.kind === 'network') checkLabels(model, labels ?? []);
  if (model.kind === 'network' && !labels?.length)
    throw new BadWitness('a question about a TChecker model needs labels');
  if (!(target >= 0 && target < questionCount(model))) throw new BadWitness(`\`${name}\` has no target ${target}`);
}

function writtenDown(model: Model, evidence: Evidence | undefined, budget: Budget): Witness | undefined {
  if (evidence?.kind !== 'strategy' || !isContest(model))
    return evidence?.kind === 'run' ? evidence.witness : undefined;
  const witness = tabulate(model, evidence.owner, evidence.player, budget);
  if (witness) check(model, { target: 0 }, witness, budget);
  return witness;
}

/** Answers a question, at its source unless `direct`. Every witness in the result has been replayed. */
export function answer(
  declarations: readonly Declaration[],
  query: Query,
  options: { readonly direct?: boolean; readonly lane?: Lane },
  budget: Budget,
): Result {
  const declaration = findDeclaration(declarations, query.name);
  checkQuestion(declaration.model, query);
  try {
    const levels: Level[] = options.direct ? [declaration] : lineageOf(declarations, query.name, budget);
    const [root] = levels;
    const found = search(root.model, query, budget, options.lane);
    const evidence = found.witness && check(root.model, query, found.witness, budget);
    const { name, target, labels } = query;
    const unlinked =
      !options.direct && declaration.from !== undefined && !levels.some((level) => level.name === declaration.from);
    if (levels.length === 1) return { name, target, labels, unlinked, ...found };
    return {
      name,
      target,
      unlinked,
      verdict: verdictFor(declaration.model, isPositive(found.verdict)),
      engine: `${found.engine}, at its source ${root.name}`,
      witness: writtenDown(declaration.model, evidence && carryDown(levels, evidence, query, budget), budget),
      source: { name: root.name, witness: found.witness },
    };
  } catch (error) {
    if (error instanceof OutOfBudget) return unknownResult(query, error.message);
    if (error instanceof BadWitness)
      return unknownResult(query, `a witness was found but failed its replay: ${error.message}`);
    throw error;
  }
}

export interface Replayed {
  readonly levels: readonly Level[];
  readonly evidence?: Evidence;
  /** `whole`: the verdict is proved. `prefix`: a cut run, right as far as it goes. `nothing`: there is no witness. */
  readonly extent: 'whole' | 'prefix' | 'nothing';
}

function checkSupports(model: Model, question: Question, witness: Witness, verdict: Verdict, budget: Budget): Evidence {
  const evidence = check(model, question, witness, budget);
  if ((evidence.kind === 'run' || evidence.owner === 'exists') !== isPositive(verdict)) {
    throw new BadWitness(`the witness shows the opposite of the verdict \`${verdict}\``);
  }
  return evidence;
}

const isWhole = (witness: Witness | undefined): boolean =>
  witness !== undefined && !(witness.kind === 'run' && witness.cut);

/** Checks a result against the model with no search for an answer. Throws `BadWitness` if it does not hold up. */
export function replayResult(declarations: readonly Declaration[], result: Result, budget: Budget): Replayed {
  const { model } = findDeclaration(declarations, result.name);
  const { verdict, witness, source } = result;
  const levels = lineageOf(declarations, result.name, budget);
  if (verdict === 'unknown') return { levels, extent: 'nothing' };
  checkQuestion(model, result);
  if (result.labels && model.kind !== 'network') throw new BadWitness('only a TChecker model has labels');
  if (verdict !== verdictFor(model, isPositive(verdict)))
    throw new BadWitness(`\`${verdict}\` is no verdict for this kind of model`);
  if (model.kind === 'network' && model.unsupported) throw new BadWitness(model.unsupported);

  const own = witness && checkSupports(model, result, witness, verdict, budget);
  const level = levels.findIndex(({ name }) => name === source?.name);
  const upper =
    source?.witness && level >= 0 && checkSupports(levels[level].model, result, source.witness, verdict, budget);
  if (isWhole(witness)) return { levels, evidence: own, extent: 'whole' };
  if (source?.witness && !upper)
    throw new BadWitness(`its witness is for \`${source.name}\`, from which it no longer derives`);
  if (upper) {
    const evidence = carryDown(levels.slice(level), upper, result, budget);
    return { levels, evidence, extent: isWhole(source?.witness) ? 'whole' : 'prefix' };
  }
  if (!own && verdict !== 'unreachable') throw new BadWitness(`the verdict \`${verdict}\` comes without a witness`);
  return { levels, evidence: own, extent: own ? 'prefix' : 'nothing' };
}
