import type { TimedMachine } from '../../model/models';
import type { Network } from '../../model/network';
import { forEachTerm, termsOf, type Statement, type Term } from '../../model/program';
import { semanticsOf } from '../../semantics/machines';
import type { Evaluator } from '../../semantics/network/evaluators';
import { ProgramCompiler, memoryOf, type Effector } from '../../semantics/network/program';
import { NetworkSemantics } from '../../semantics/network/semantics';
import type { DiscreteState, Semantics } from '../../semantics/semantics';
import type { Budget } from '../../util/budget';
import { lazily } from '../../util/data';
import { CompiledMachine } from './machine';
import { BailOut } from './workspace';

/** Its workspace is its own, so that a search finds its workspace as it left it. `loaded` is the state that is in it. */
interface SpareMachine {
  readonly compiled: CompiledMachine;
  loaded?: DiscreteState;
}

const spares = new WeakMap<Network, SpareMachine>();

/** The interpreter, with compiled code for each term and statement that calls a function. */
class CallCompiler extends ProgramCompiler {
  private readonly spare = lazily(() => {
    if (!spares.has(this.network)) spares.set(this.network, { compiled: new CompiledMachine(this.network) });
    return spares.get(this.network) as SpareMachine;
  });
  private readonly clockSetters = new Map<number, boolean>();

  constructor(
    private readonly network: Network,
    private readonly work: Pick<Budget, 'tick'>,
  ) {
    super(memoryOf(network), work);
  }

  override value(term: Term): Evaluator {
    const plain = super.value(term);
    if (!this.has([term], ({ kind }) => kind === 'call')) return plain;
    const compiled = lazily(() => this.spare().compiled.programOf(this.network.library).value(term));
    return (discrete) => this.run(discrete, compiled()) ?? plain(discrete);
  }

  override statements(statements: readonly Statement[]): Effector {
    const isCompiled = (statement: Statement): boolean =>
      statement.kind === 'evaluate' && statement.term.kind === 'call' && !this.setsClock([statement]);
    if (!statements.some(isCompiled)) return super.statements(statements);
    const effects = statements.map((statement) =>
      isCompiled(statement) ? this.compiledEffect(statement) : super.statements([statement]),
    );
    return (discrete, updates) => effects.forEach((effect) => effect(discrete, updates));
  }

  private compiledEffect(statement: Statement): Effector {
    const plain = super.statements([statement]);
    const compiled = lazily(() => this.spare().compiled.programOf(this.network.library).update([statement]));
    return (discrete, updates) => {
      // The state is being changed, so it cannot be known by its identity.
      this.spare().loaded = undefined;
      const isDone = this.run(discrete, () => (compiled()(), 1)) !== undefined;
      this.spare().loaded = undefined;
      if (!isDone) return plain(discrete, updates);
      const { state } = this.spare().compiled.workspace;
      for (let cell = 0; cell < discrete.length; cell++) discrete[cell] = state[cell];
    };
  }

  /** Undefined if the code bails out. */
  private run(discrete: DiscreteState, code: () => number): number | undefined {
    const spare = this.spare();
    const { layout, workspace } = spare.compiled;
    if (discrete !== spare.loaded) layout.write(discrete, workspace.state);
    spare.loaded = discrete;
    this.work.tick(workspace.refuel());
    try {
      return layout.isPlain(workspace.state) ? code() : undefined;
    } catch (error) {
      if (error instanceof BailOut) return undefined;
      throw error;
    }
  }

  private has(terms: readonly Term[], isWanted: (term: Term) => boolean): boolean {
    let found = false;
    for (const top of terms) forEachTerm(top, (term) => (found ||= isWanted(term)));
    return found;
  }

  private setsClock(statements: readonly Statement[]): boolean {
    const { clockSetters, network } = this;
    return this.has(termsOf(statements), (term) => {
      if (term.kind !== 'call') return term.kind === 'setClock';
      if (!clockSetters.has(term.routine))
        clockSetters.set(term.routine, this.setsClock(network.library.routines[term.routine].body));
      return clockSetters.get(term.routine) === true;
    });
  }
}

/**
 * The semantics for the parts of a search that compiled steps cannot take, such as priorities and diagonals. It means the same as
 * `semanticsOf`, and runs functions faster. Nothing that checks evidence uses it.
 */
export function searchSemanticsOf(machine: TimedMachine, budget: Pick<Budget, 'tick'>): Semantics {
  if (machine.kind !== 'network' || machine.library.routines.length === 0) return semanticsOf(machine, budget);
  return new NetworkSemantics(machine, budget, new CallCompiler(machine, budget));
}
