import type { Span } from '../../formats/problem';
import { ALWAYS, type Predicate } from '../../model/program';
import { unansweredQuery, type Measure, type Property, type Query } from '../../model/question';
import { constantValue, fixedCell } from '../../semantics/network/operators';
import { unless } from '../../util/errors';
import { isClockValue, numberIn, toClockSum, toNumber, toPredicate } from '../code/coercions';
import { lowerExpression, noted, operandOf } from '../code/expressions';
import { foreignKindOf } from '../code/query-scanner';
import { LimitReached, Unit } from '../code/unit';
import { Frame, type Value } from '../code/values';
import type { Wording } from '../code/wording';
import type { Expr, QueryNode } from '../generated/ast';
import type { Reading } from '../reader';
import { unsupportedMessage } from '../reporter';
import type { QueryHost } from './host';

const KINDS = { 'E<>': 'possibly', 'A[]': 'invariantly', 'E[]': 'potentially always', 'A<>': 'eventually' } as const;
const MOST_ATOMS = 200;

class QueryLowerer {
  readonly atoms: (Query['atoms'][number] & Span)[] = [];
  /** False once a part has given nothing, for whatever reason. */
  isWhole = true;
  private readonly frame: Frame;

  constructor(
    unit: Unit,
    { values, isTca }: QueryHost,
    private readonly wording: Wording,
  ) {
    this.frame = new Frame(
      unit,
      { kind: 'query', noun: 'A query', isTca, noteAtom: (...atom) => this.noteAtom(...atom) },
      values,
    );
  }

  property({ quantifier: written, condition, response, measures }: QueryNode): Property {
    const quantifier = written?.replace(/\s/g, '') as QueryNode['quantifier'];
    const first = this.condition(condition);
    if (!quantifier) return { kind: 'leads to', condition: first, response: this.condition(response) };
    if (quantifier !== 'sup' && quantifier !== 'inf' && quantifier !== 'bounds')
      return { kind: KINDS[quantifier], condition: first };
    return {
      kind: quantifier,
      condition: first,
      measures: measures.flatMap((expression) => this.measure(expression) ?? this.fail([])),
    };
  }

  private fail<T>(standIn: T): T {
    this.isWhole = false;
    return standIn;
  }

  private condition(expression: Expr | undefined): Predicate {
    const { frame } = this;
    if (!expression) return ALWAYS;
    return toPredicate(noted(operandOf(expression, frame), frame).value, frame, expression) ?? this.fail(ALWAYS);
  }

  private measure(expression: Expr): Measure | undefined {
    const frame = this.frame.nested({ ...this.frame.context, noteAtom: undefined });
    const [value, text] = [lowerExpression(expression, frame), this.wording.ofNode(expression)];
    if (!isClockValue(value)) {
      const term = toNumber(value, frame, expression, 'an integer or a clock')?.term;
      return term && { kind: 'integer', text, term };
    }
    const sum = toClockSum(value, frame, expression);
    const clock = sum?.added.length === 1 && sum.subtracted.length === 0 ? fixedCell(sum.added[0]) : undefined;
    const offset = sum && constantValue(sum.offset);
    return clock === undefined || offset === undefined
      ? frame.unit.refuse(
          expression,
          'the values of anything but an integer, or one fixed clock plus or minus a constant',
        )
      : { kind: 'clock', text, clock, offset };
  }

  /** A condition is noted after its parts, so one that holds the last is not among the simplest. */
  private noteAtom(span: Span, value: Value, bound: readonly string[] = []): void {
    const last = this.atoms.at(-1);
    const isCompound =
      last && span.start <= last.start && last.end <= span.end && last.end - last.start < span.end - span.start;
    const term = numberIn(value, this.frame)?.term;
    const predicate: Predicate | undefined =
      value.kind === 'predicate' ? value.predicate : term && { kind: 'data', term };
    if (isCompound || !predicate || this.atoms.length === MOST_ATOMS) return;
    const text = this.wording.of(span) + (bound.length > 0 ? `, for ${bound.join(', ')}` : '');
    if (last?.text !== text) this.atoms.push({ ...span, text, predicate });
  }
}

/** Undefined if the query has an error, or names a part of the model that has one. */
export function lowerQuery(
  node: QueryNode,
  text: string,
  host: QueryHost,
  { reporter, scopes }: Reading,
  wording: Wording,
): Query | undefined {
  if (node.foreign !== undefined) {
    const kind = foreignKindOf(text) ?? 'queries of this kind';
    reporter.report('unsupported', node, unsupportedMessage(kind));
    return unansweredQuery(text, `${kind} are not supported`);
  }
  const [unit, errorsBefore] = [new Unit(reporter, scopes), reporter.errorCount];
  const lowerer = new QueryLowerer(unit, host, wording);
  const property = unless(LimitReached, () => lowerer.property(node));
  if (!property || reporter.errorCount > errorsBefore || !host.isSound) return undefined;
  if (unit.unsupported || !lowerer.isWhole)
    return unansweredQuery(text, unit.unsupported ?? 'the query names something that is not supported');
  return {
    kind: 'query',
    text,
    property,
    library: unit.library,
    atoms: lowerer.atoms.map(({ text: atomText, predicate }) => ({ text: atomText, predicate })),
  };
}
