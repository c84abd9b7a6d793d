import { termsOf, termsOfPredicate, type Access, type Predicate, type Statement, type Term } from '../../model/program';
import { lazily, memoized } from '../../util/data';
import { conditionText, isAboutData } from './conditions';
import { FunctionWriter, type Callees } from './function-writer';
import { localsNamedBy, ownersOfLocals } from './local-variables';
import type { Memory } from './memory';
import type { Workspace } from './workspace';

/** False if the data rule it out. Otherwise it adds its clock tests to the workspace. */
export type CompiledCondition = () => boolean;

/** Hears of each edge whose guard the data allow. Any clock tests of that guard are the workspace's from `firstTest` on. */
export interface GuardListener {
  addSingle(edge: number): void;
  addTested(edge: number, firstTest: number): void;
}

export type Lister = (listener: GuardListener) => void;

/**
 * Turns the code of one library, a model's or a query's, into JavaScript functions that work on a workspace. Each of
 * them may throw `BailOut`.
 */
export class CompiledProgram {
  /** Equal texts share a function, which is then optimised sooner. */
  private readonly functions = new Map<string, unknown>();
  private readonly owners = lazily(() => ownersOfLocals(this.memory.library));
  private readonly routine = memoized((number: number) =>
    this.compile(
      (writer) => writer.routine(this.memory.library.routines[number]),
      (cell) => this.owners()[cell] === number,
    ),
  );
  private readonly localsOfRoutine: (routine: number) => ReadonlySet<number> = memoized((routine: number) =>
    localsNamedBy(termsOf(this.memory.library.routines[routine].body), this.localsOfRoutine),
  );
  /** How many functions have been made for quantifiers and parts. */
  private helpers = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly memory: Memory,
  ) {}

  condition(predicate: Predicate): CompiledCondition {
    return this.compileInParts((writer) => conditionText(predicate, writer));
  }

  /** Tries several guards in turn. A call that they have in common is made once. */
  guards(edges: readonly { readonly edge: number; readonly guard: Predicate }[]): Lister {
    return this.compile((writer) => {
      writer.isShareable = this.shareableIn(edges.flatMap(({ guard }) => termsOfPredicate(guard)));
      const [first, length] = [writer.integers.temporary(), 'workspace.tests.length'];
      const tries = edges.map(({ edge, guard }) =>
        isAboutData(guard)
          ? `if (${conditionText(guard, writer)}) listener.addSingle(${edge});`
          : `${first} = ${length}; if (${conditionText(guard, writer)}) listener.addTested(${edge}, ${first}); else ${length} = ${first};`,
      );
      return writer.finish(`fuel[0] -= ${edges.length}; ${tries.join(' ')}`, '0', ['listener']);
    });
  }

  value(term: Term): () => number {
    return this.compile((writer) => this.giving(writer.term(term).text, writer));
  }

  /** Gives the number of the cell that an access names in its store. */
  address(access: Access): () => number {
    return this.compile((writer) => this.giving(writer.address(access).text, writer));
  }

  /** Changes the workspace's state, and records there what it does to clocks. */
  update(statements: readonly Statement[]): () => void {
    return this.compile((writer) => writer.finish(writer.statements(statements), '0'));
  }

  /** Conditions change no state. So equal calls give the same, unless the routine shares a local cell with its caller. */
  private shareableIn(terms: readonly Term[]): (routine: number) => boolean {
    const own = localsNamedBy(terms);
    return memoized((routine) => ![...this.localsOfRoutine(routine)].some((cell) => own.has(cell)));
  }

  private compileInParts<Made>(expressionBy: (writer: FunctionWriter) => string): Made {
    return this.compile((writer) => {
      writer.maySplit = true;
      return this.giving(expressionBy(writer), writer);
    });
  }

  private giving(expression: string, writer: FunctionWriter): string {
    return writer.finish('', expression);
  }

  private compile<Made>(write: (writer: FunctionWriter) => string, isVariable?: (cell: number) => boolean): Made {
    const bindings: Record<string, unknown> = { ...this.memory.bindings };
    const bound = (name: string, callee: unknown): string => ((bindings[name] = callee), name);
    const callees: Callees = {
      routine: (number) => bound(`routine${number}`, this.routine(number)),
      quantifier: (term) =>
        bound(
          `quantifier${this.helpers++}`,
          this.compile((writer) => writer.quantifier(term)),
        ),
      part: (term) =>
        bound(
          `part${this.helpers++}`,
          this.compileInParts((writer) => writer.term(term).text),
        ),
    };
    const text = write(new FunctionWriter(this.memory, callees, isVariable));
    if (!this.functions.has(text)) this.functions.set(text, this.workspace.compile(text, bindings));
    return this.functions.get(text) as Made;
  }
}
