import type { Machine } from '../model/models';
import type { Predicate, Term } from '../model/program';
import type { Query } from '../model/question';
import type { Budget } from '../util/budget';
import { memoized } from '../util/data';
import { QueryFault } from '../util/errors';
import { LIMITS } from '../util/limits';
import { deadlockAt, isStuck } from './deadlock';
import { semanticsOf } from './machines';
import { EvaluationFault, toInt } from './network/operators';
import { compilePredicate, type Extension } from './network/predicate';
import { ProgramCompiler } from './network/program';
import type { DiscreteState, Semantics, State } from './semantics';
import { EVERYWHERE, NOWHERE, isWithin } from './valuations';

function reporting<T>(evaluate: (discrete: DiscreteState) => T): (discrete: DiscreteState) => T {
  return (discrete) => {
    try {
      return evaluate(discrete);
    } catch (error) {
      throw error instanceof EvaluationFault
        ? new QueryFault(`the query faults in a reachable state: ${error.message}`)
        : error;
    }
  };
}

/** Evaluates the predicates and terms of a query on a machine. Each evaluation may throw `QueryFault`. */
export class Conditions {
  readonly semantics: Semantics;
  readonly library: Query['library'];
  private readonly compiler: ProgramCompiler;
  private asked: State | undefined;

  /** For a timed machine: compiles a predicate into the clock valuations that satisfy it in each discrete state. */
  readonly extensionOf = this.compiling((discrete) => deadlockAt(this.semantics, discrete, this.budget));
  /** Compiles a term into a function of a discrete state. For an untimed machine, its counters follow the location. */
  readonly evaluatorOf = memoized((term: Term) => reporting(this.compiler.value(term)));
  private readonly testOf = this.compiling(() =>
    this.asked && isStuck(this.semantics, this.asked) ? EVERYWHERE : NOWHERE,
  );

  constructor(
    machine: Machine,
    { library }: Pick<Query, 'library'>,
    private readonly budget: Pick<Budget, 'tick'>,
    semantics = semanticsOf(machine, budget),
  ) {
    this.semantics = semantics;
    this.library = library;
    const processCount = machine.kind === 'network' ? machine.processes.length : 1;
    // A query writes only its own locals, so it needs no ranges or names for the state.
    this.compiler = new ProgramCompiler(
      { processCount, integers: [], clocks: [], library, stepLimit: LIMITS.functionSteps },
      budget,
    );
  }

  /** Whether the predicate holds in one concrete state. `deadlock` is decided by trying each step. */
  holds(predicate: Predicate, state: State): boolean {
    this.asked = state;
    return isWithin(state, this.testOf(predicate)(this.dataOf(state)));
  }

  valueOf(term: Term, state: State): bigint {
    return BigInt(this.evaluatorOf(term)(this.dataOf(state)));
  }

  /** Compiles each predicate once, with this meaning for `deadlock`. */
  private compiling(deadlock: Extension): (predicate: Predicate) => Extension {
    return memoized((predicate) => reporting(compilePredicate(predicate, this.compiler, deadlock)));
  }

  /** To a query, counters are integers. */
  private dataOf({ discrete, values }: State): DiscreteState {
    return this.semantics.timed ? discrete : [...discrete, ...values.map(toInt)];
  }
}
