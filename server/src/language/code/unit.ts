import type { AstNode, Reference, ScopeProvider } from 'langium';
import { SEVERITIES, type Fix, type ProblemCode, type Span } from '../../formats/problem';
import type { BoundedInteger, Cell, Routine, Term } from '../../model/program';
import { EvaluationFault, toInt } from '../../semantics/network/operators';
import { ProgramCompiler } from '../../semantics/network/program';
import type { Int, Update } from '../../semantics/semantics';
import { LIMITS, grouped } from '../../util/limits';

import { unsupportedMessage, type Construct } from '../refusals';
import { spanAt, spanOfReference, type Reporter, type Where } from '../reporter';
import { IgnoredVariables, type Marks } from './ignored-variables';
import type { ReplacedConstants } from './replaced-constants';

const keyOf = (code: ProblemCode, { start, end }: Span): string => `${code} ${start} ${end}`;

/** Thrown once a limit has been reported, since going on would only repeat it. */
export class LimitReached extends Error {}

/** The cells, routines and places of one model or query, as it is put together. */
export class Unit {
  readonly integers: BoundedInteger[] = [];
  readonly clocks: string[] = [];
  readonly channels: string[] = [];
  readonly library = { routines: [] as Routine[], locals: [] as Cell[], constants: [] as bigint[] };
  readonly sites: Span[] = [];
  readonly ignored: IgnoredVariables;
  /** The first construct met that the solver does not cover. */
  unsupported: string | undefined;
  /** Only the unit that holds a model's global declarations has them. */
  replacedConstants: ReplacedConstants | undefined;
  /** While a query lowers a function of its model: the call, which is where problems are shown. */
  private caller: Where | undefined;
  private readonly siteNumbers = new Map<string, number>();
  private readonly constantOffsets = new Map<readonly bigint[], number>();

  /**
   * `marks` are the variables that an earlier round found to depend on what is left out.
   * A `trial` checks code that nothing uses, with made-up arguments, so it reports no fault that depends on values.
   * Units that share a `tally` share the limit on work, and report each problem once.
   */
  constructor(
    readonly reporter: Reporter,
    readonly scopes: ScopeProvider,
    marks: Marks = new Map(),
    readonly isTrial = false,
    private readonly tally = { operands: 0, constants: 0, reported: new Set<string>() },
  ) {
    this.ignored = new IgnoredVariables(this.library, marks);
  }

  trial(): Unit {
    const trial = new Unit(this.reporter, this.scopes, new Map(), true, this.tally);
    trial.ignored.isNeeded = this.ignored.isNeeded;
    return trial;
  }

  /** Each instance of a template meets its problems again, and they are told only once. */
  report(code: ProblemCode, where: Where, message: string, fixes?: readonly Fix[]): undefined {
    const span = spanAt(this.caller ?? where);
    const key = keyOf(code, span);
    if (this.tally.reported.has(key)) return SEVERITIES[code] === 'error' ? this.reporter.markInvalid() : undefined;
    this.tally.reported.add(key);
    return this.reporter.report(code, span, message, fixes);
  }

  /** Warns of text that UPPAAL rejects, or that its versions read differently. Its model has warned of a function. */
  warn(where: Where, message: string, fixes: readonly Fix[]): void {
    if (!this.caller) this.report('ambiguous', where, message, fixes);
  }

  /** False where a warning would be dropped, so that its fixes need not be worked out. */
  wouldWarn(where: Where): boolean {
    return !this.reporter.isFull && !this.tally.reported.has(keyOf('ambiguous', spanAt(where)));
  }

  /** Lowers code that stands elsewhere, perhaps in another file. */
  onBehalfOf<T>(call: Where, lower: () => T): T {
    const { caller } = this;
    this.caller ??= call;
    try {
      return lower();
    } finally {
      this.caller = caller;
    }
  }

  /** For an error that other values of the template's parameters might not have. */
  reportValue(code: ProblemCode, where: Where, message: string): undefined {
    return this.isTrial ? undefined : this.report(code, where, message);
  }

  /** The declaration that a name refers to. An unknown one is reported. */
  resolve(reference: Reference, what: string, known: () => Iterable<string>): AstNode | undefined {
    const key = `name ${spanOfReference(reference).start}`;
    if (reference.ref || this.tally.reported.has(key)) return reference.ref ?? this.reporter.markInvalid();
    this.tally.reported.add(key);
    return this.reporter.resolve(reference, what, known);
  }

  refuse(where: Where, construct: Construct, detail?: string): undefined {
    const span = spanAt(this.caller ?? where);
    this.unsupported ??= `${construct} on line ${this.reporter.lineOf(span.start)} is not supported`;
    return this.isTrial ? undefined : this.reporter.report('unsupported', span, unsupportedMessage(construct, detail));
  }

  checkLimit(found: number, limit: number, what: string, node: Where): void {
    if (found <= limit) return;
    this.reportValue('limit', node, `The model would have more than ${grouped(limit)} ${what}, which is the limit.`);
    throw new LimitReached();
  }

  countOperands(node: Where, count = 1): void {
    this.checkLimit(
      (this.tally.operands += count),
      LIMITS.loweredOperands,
      'operands once its templates, selections and quantifiers are spelled out',
      node,
    );
  }

  countConstants(node: AstNode, count: number): void {
    this.checkLimit((this.tally.constants += count), LIMITS.constantCells, 'cells of constants', node);
  }

  siteOf(where: Where): number {
    const span = spanAt(where);
    const key = `${span.start} ${span.end}`;
    if (!this.siteNumbers.has(key)) this.siteNumbers.set(key, this.sites.push(span) - 1);
    return this.siteNumbers.get(key) ?? 0;
  }

  /** Where these constants begin in the library. */
  offsetOfConstants(values: readonly bigint[]): number {
    const { constants } = this.library;
    if (!this.constantOffsets.has(values)) {
      this.constantOffsets.set(values, constants.length);
      for (const value of values) constants.push(value);
    }
    return this.constantOffsets.get(values) ?? 0;
  }

  /** The value of a term before the model starts, or the fault that it meets. */
  initialValueOf(term: Term): bigint | EvaluationFault {
    if (term.kind === 'constant') return term.value;
    return this.atStart((compiler, integers) => BigInt(compiler.value(term)(integers)));
  }

  /** Makes the changes of a term to the initial values. It gives what the term does to clocks, or its fault. */
  runAtStart(term: Term): Update[] | EvaluationFault {
    return this.atStart((compiler, integers) => {
      const updates: Update[] = [];
      compiler.statements([{ kind: 'evaluate', term }])(integers, updates);
      integers.forEach((value, cell) => (this.integers[cell] = { ...this.integers[cell], initial: BigInt(value) }));
      return updates;
    });
  }

  private atStart<T>(run: (compiler: ProgramCompiler, integers: Int[]) => T): T | EvaluationFault {
    const memory = {
      processCount: 0,
      integers: this.integers,
      clocks: this.clocks,
      library: this.library,
      stepLimit: LIMITS.functionSteps,
    };
    try {
      // The work counts towards the limit, at a rate that makes it take about as long as lowering does.
      this.tally.operands += (this.integers.length + this.library.constants.length + this.library.locals.length) / 32;
      const budget = { tick: (): void => void (this.tally.operands += 1 / 4) };
      return run(
        new ProgramCompiler(memory, budget),
        this.integers.map(({ initial }) => toInt(initial)),
      );
    } catch (error) {
      if (error instanceof EvaluationFault) return error;
      throw error;
    }
  }
}
