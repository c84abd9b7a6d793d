import { checkVerdict } from '../check/check';
import { checkQuestion } from '../check/claim';
import { standingAlone, type CheckedWitness } from '../check/evidence';
import { findDeclaration, linkedLevels, type Level } from '../check/links';
import type { BoundsProof } from '../check/stack/bounds';
import { isTimed, type Declaration, type Model, type TimedMachine } from '../model/models';
import { verdictOfQuery, type Query, type TargetQuestion } from '../model/question';
import { leastTime } from '../solve/query/least-time';
import { SharedSearch, wouldFailAlike, type FailedSearch, type Settle } from '../solve/query/shared-search';
import { FaultAtRunEnd } from '../solve/query/watch';
import type { NamedFinding, ThreadRole } from '../solve/scheduler';
import { search } from '../solve/solve';
import { boundsProofSize } from '../solve/stack/bounds-proof';
import { Budget, SHARE_SPENT } from '../util/budget';
import { BadWitness, InternalError, NoAnswer, OutOfBudget, classified, unless } from '../util/errors';
import { overProofLimit } from '../util/limits';
import { isPositive, verdictFor } from '../witness/witness';
import { carryDown, writtenDown } from './carry';
import { findBounds } from './lineage';
import { withProof } from './proving';
import { unansweredBy, type Inquiry, type Result } from './result';

export interface AnswerOptions {
  /** Search the model as it is written: follow no link, and recognise no gadget. */
  readonly direct?: boolean;
  /** Where a run leads to a goal, find one that takes the least time. */
  readonly fastest?: boolean;
  /** Add a checked proof of what no run shows. */
  readonly proof?: boolean;
}

/** One question's turn. Plain data. */
export interface Turn extends AnswerOptions {
  readonly declarations: readonly Declaration[];
  readonly inquiry: Inquiry;
  /** Queries about the same model's states or maximal runs, whose turns are still to come. They may be answered on the way. */
  readonly later?: readonly Query[];
  /** Present if an earlier turn has made this question's exhaustive search, and run out of budget. */
  readonly failed?: FailedSearch;
}

export interface TurnListener extends ThreadRole {
  /** Hears each result as soon as it has been checked: the turn's own once, and a later query's with its index. */
  answered(result: Result, later?: number): void;
}

/** A search that ran out of budget, and the later queries that would only repeat it. */
export type SharedFailure = FailedSearch & { readonly later: readonly number[] };

const variableNames = (model: Model): string[] | undefined =>
  model.kind === 'formula' ? model.variables.map(({ name }) => name) : undefined;

/** Whether the answer is a run to a goal, in a model that has time. */
export function canBeFastest(model: Model, { question, verdict, witness }: Result): boolean {
  if (question.kind !== 'query') return isTimed(model) && verdict === 'reachable';
  if (verdict === 'unknown') return false;
  return isTimed(model) && witness !== undefined && ['possibly', 'invariantly'].includes(question.property.kind);
}

/** A finding as a result that the checker has accepted, and its witness as the checker gives it. */
function accepted(
  model: Model,
  { name, question }: Inquiry,
  { holds, prove, ...found }: NamedFinding & Pick<Result, 'fastest' | 'states'>,
  budget: Budget,
): { result: Result; witness?: CheckedWitness } {
  const verdict = question.kind === 'query' ? verdictOfQuery(question.property, holds) : verdictFor(model, holds);
  const result: Result = { name, question, verdict, ...found };
  const { witness } = checkVerdict(standingAlone(model), question, result, result, budget);
  return { result: budget.means.proof ? withProof(model, result, prove, budget) : result, witness };
}

/** If the least time is not found, the verdict stands with the run that it has. */
function withLeastTime(model: TimedMachine, result: Result, run: CheckedWitness | undefined, budget: Budget): Result {
  try {
    const least = leastTime(model, result.question, run?.kind === 'run' ? run.trace : undefined, budget);
    if (!least) throw new BadWitness('no run gets there');
    const { witness, ...fastest } = least;
    return accepted(model, result, { holds: true, engine: 'zones', witness, fastest, states: result.states }, budget)
      .result;
  } catch (error) {
    if (!(error instanceof NoAnswer)) throw error;
    return { ...result, reason: `the least time was not found: ${error.message}` };
  }
}

/** The answer at the first of `levels`, as one about the last. `bounds` are those that the links were accepted with. */
function carriedDown(
  levels: readonly Level[],
  question: TargetQuestion,
  { result, witness }: ReturnType<typeof accepted>,
  bounds: BoundsProof | undefined,
  budget: Budget,
): Result {
  const [root, { name, model }] = [levels[0], levels[levels.length - 1]];
  const verdict = verdictFor(model, isPositive(result.verdict));
  const tooLarge = result.proof && bounds && overProofLimit(boundsProofSize(bounds));
  const proof = tooLarge ? undefined : result.proof;
  const refutation = budget.means.proof && verdict === 'unreachable' ? result.witness : undefined;
  return {
    ...{ name, question, verdict, states: result.states, unproved: tooLarge ?? result.unproved },
    engine: `${result.engine}, at its source ${root.name}`,
    isProofChecked: (proof ?? refutation) && true,
    witness: writtenDown(model, witness && carryDown(levels, witness, question, budget), budget),
    source: {
      name: root.name,
      variables: variableNames(root.model),
      witness: result.witness,
      proof,
      refutation,
      bounds: proof && bounds,
    },
  };
}

/** Answers a question at its source, unless it is `direct`. A reduction keeps the verdicts of targets, and no others. */
function resultOf(turn: Turn, role: ThreadRole, shared: SharedSearch | undefined, budget: Budget): Result {
  const { declarations, inquiry, direct, fastest } = turn;
  const { name, question } = inquiry;
  const declaration = findDeclaration(declarations, name);
  const { model, from } = declaration;
  const followsLinks = !direct && question.kind === 'target';
  const bounds = followsLinks ? findBounds({ name, declarations }, budget) : undefined;
  const levels = followsLinks ? linkedLevels({ name, declarations }, bounds, budget) : [declaration];
  const [root, before] = [levels[0].model, budget.meter.states];
  const finding = search(root, question, budget, { ...role, shared: root === model ? shared : undefined });
  const found = accepted(root, inquiry, { ...finding, states: budget.meter.states - before }, budget);
  const result =
    root === model || question.kind !== 'target'
      ? { ...found.result, variables: variableNames(model) }
      : carriedDown(levels, question, found, bounds, budget);
  const unlinked = followsLinks && from !== undefined && !levels.some((level) => level.name === from);
  const wantsLeastTime = fastest && isTimed(model) && canBeFastest(model, result);
  return {
    ...(wantsLeastTime ? withLeastTime(model, result, root === model ? found.witness : undefined, budget) : result),
    unlinked,
  };
}

/** A witness of our own that the checker rejects is a bug. */
const asOurs = (error: unknown): unknown =>
  error instanceof BadWitness ? InternalError.from(error, 'a witness was found but failed its replay: ') : error;

/** The question's own time may be over, and its thread then has a second left. */
const SECONDS_TO_REPLAY_FAULT = 0.5;

/** An `unknown` for a query that faults comes with the run to a state in which it does, if there is time to replay that. */
function withRunToFault({ model }: Declaration, result: Result, error: unknown): Result {
  if (!(error instanceof FaultAtRunEnd)) return result;
  const budget = Budget.of(SECONDS_TO_REPLAY_FAULT);
  const shown = { ...result, witness: error.witness };
  return (
    unless(NoAnswer, () => (checkVerdict(standingAlone(model), result.question, shown, shown, budget), shown)) ?? result
  );
}

/**
 * The one way in which a question is answered. The checker has accepted each result that the listener hears, or it is
 * `unknown`. Throws a `UserError` if the question does not fit the model, or the model faults.
 */
export function takeTurn(turn: Turn, listener: TurnListener, whole: Budget): SharedFailure | undefined {
  const { declarations, inquiry, later = [] } = turn;
  const declaration = findDeclaration(declarations, inquiry.name);
  const { name, model } = declaration;
  const budget = whole.with({ proof: turn.proof });
  checkQuestion(declaration, inquiry.question);

  const settle: Settle = (question, find, work) => {
    const check = (): Result => {
      const { result } = accepted(
        model,
        { name, question },
        { ...find(), engine: 'zones', states: budget.meter.states },
        budget,
      );
      if (result.unproved) budget.check();
      return result;
    };
    let result: Result | typeof SHARE_SPENT;
    try {
      result = budget.aside(work, check);
    } catch (thrown) {
      // What this turn has no time left for, or meets a fault in, the query does again in its own.
      const error = classified(asOurs(thrown));
      if (!(error instanceof InternalError)) return true;
      result = unansweredBy({ name, question }, error);
    }
    if (result !== SHARE_SPENT) listener.answered(result, later.indexOf(question));
    return result !== SHARE_SPENT;
  };
  const failed =
    turn.failed && isTimed(model) && wouldFailAlike(turn.failed, model, inquiry.question, budget)
      ? turn.failed
      : undefined;
  const isShared = isTimed(model) && (later.length > 0 || failed);
  const shared = isShared ? new SharedSearch(model, later, settle, budget, failed) : undefined;
  try {
    listener.answered(resultOf(turn, listener, shared, budget));
  } catch (thrown) {
    const { states, obstacle } = budget.meter;
    const error = classified(thrown) instanceof OutOfBudget ? (obstacle ?? thrown) : thrown;
    const ranOut = classified(error) instanceof OutOfBudget;
    const result = unansweredBy(inquiry, asOurs(error));
    const growth = ranOut ? (failed?.growth ?? budget.growth()) : undefined;
    listener.answered(ranOut ? { ...result, states, growth } : withRunToFault(declaration, result, error));
    const repeating = (ranOut && shared?.wouldRepeat()) || [];
    return {
      reason: result.reason ?? '',
      work: budget.work,
      states,
      growth,
      forgetting: shared?.forgetting,
      later: repeating.map((query) => later.indexOf(query)),
    };
  }
  shared?.settleKnown(true);
  return undefined;
}
