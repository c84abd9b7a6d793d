import { constant, termsOf, type Statement, type Term } from '../../model/program';
import type { Branching, CodeStatement, DoLoop, Expr, ForLoop, Return, WhileLoop } from '../generated/ast';
import { spanOf, spanOfProperty } from '../reporter';
import { assignment } from './assignment';
import { toNumber } from './coercions';
import { binderRange, lowerExpression, operandOf } from './expressions';
import { isIgnored } from './ignored';
import type { Cause } from './ignored-variables';
import { effectOf } from './operators';
import { accessTo, allocateLocal, cellTerm, storing } from './places';
import { ONE, ZERO, applied, evaluating, inSequence } from './terms';
import { INT, isInvalid, typeInWords } from './types';
import { INVALID, isInvalidValue, type Frame, type IgnoredValue, type VariableRef } from './values';
import { defineVariables } from './variables';

/** Expressions separated by commas, evaluated for what they do. */
export function lowerEffects(expressions: readonly Expr[], frame: Frame): Statement[] {
  return expressions.map((expression) => evaluating(effectOf(lowerExpression(expression, frame), frame, expression)));
}

/** Where a function leaves its value, unless it is `void`. */
export type Result = VariableRef | IgnoredValue | undefined;

/** With a `cause`, the outcome is left out, and `term` has only the effects. */
interface Test {
  readonly term: Term;
  readonly cause?: Cause;
}

/** The last of the expressions decides. With none, it is true. */
function lowerCondition(expressions: readonly Expr[], frame: Frame): Test {
  let cause: Cause | undefined;
  const terms = expressions.map((expression, index) => {
    const value = lowerExpression(expression, frame);
    const isLast = index === expressions.length - 1;
    if (isLast && isIgnored(value)) cause = value.cause;
    return isLast && !cause
      ? (toNumber(value, frame, expression, 'a condition')?.term ?? ZERO)
      : effectOf(value, frame, expression);
  });
  return { term: terms.length > 0 ? inSequence(terms) : ONE, cause };
}

const mayReturn = (statement: Statement): boolean =>
  statement.kind === 'if'
    ? [...statement.then, ...statement.otherwise].some(mayReturn)
    : statement.kind === 'return' || (statement.kind === 'while' && statement.body.some(mayReturn));

/** Whether these statements run depends on `cause`. So they are left out, with all that they write. */
function leftOut(statements: readonly Statement[], cause: Cause, { unit, context }: Frame): Statement[] {
  unit.ignored.markWrites(termsOf(statements), cause);
  if (statements.some(mayReturn)) context.mayHaveReturned ??= cause;
  return [];
}

/** A loop is left out if the number of its turns depends on what is. */
function keptLoop(loop: Statement, cause: Cause | undefined, frame: Frame): Statement[] {
  const reason = cause ?? frame.context.mayHaveReturned;
  return reason ? leftOut([loop], reason, frame) : [loop];
}

function branching(node: Branching, frame: Frame, result: Result): Statement[] {
  const { context } = frame;
  const { term: condition, cause } = lowerCondition(node.conditions, frame);
  const before = context.mayHaveReturned;
  const then = lowerStatement(node.then, frame, result);
  const afterThen = context.mayHaveReturned;
  context.mayHaveReturned = before;
  const otherwise = node.otherwise ? lowerStatement(node.otherwise, frame, result) : [];
  context.mayHaveReturned ??= afterThen;
  if (!cause) return [{ kind: 'if', condition, then, otherwise }];
  return [evaluating(condition), ...leftOut([...then, ...otherwise], cause, frame)];
}

function rangeLoop(node: ForLoop, frame: Frame, result: Result): Statement[] {
  const { unit } = frame;
  const [binder] = node.binders;
  const range = binderRange(binder, frame);
  // The cell must also hold the value after the last, so it has no range of its own.
  const counter = allocateLocal(binder.name, INT, true, unit, binder);
  const inner = frame.nested().bind(binder, range ? { ...counter, type: range.type } : INVALID);
  const body = lowerStatement(node.body, inner, result);
  if (!range) return [];
  const target = accessTo(counter, 'data', unit);
  const condition = applied(cellTerm(counter, unit), '<=', constant(range.values.high));
  const step = evaluating({ kind: 'assign', target, operator: '+', value: ONE });
  return [
    evaluating({ kind: 'assign', target, value: constant(range.values.low) }),
    ...keptLoop({ kind: 'while', condition, body: [...body, step], site: unit.siteOf(binder) }, undefined, frame),
  ];
}

function returning(node: Return, frame: Frame, result: Result): Statement[] {
  const { unit } = frame;
  const value = node.value && operandOf(node.value, frame);
  const stop: Statement = { kind: 'return' };
  if (!result) {
    const isVoid = value?.value.kind === 'effect' || (value && isIgnored(value.value));
    if (value && !isVoid && !isInvalidValue(value.value))
      unit.report('type', value.span, 'This function is `void`, so it returns no value.');
    return [...(value && isVoid ? [evaluating(effectOf(value.value, frame, node))] : []), stop];
  }
  const type = isIgnored(result) ? result.shape : result.type;
  if (!value && !isInvalid(type)) unit.report('type', node, `This function must return ${typeInWords(type)}.`);
  if (!value) return [stop];
  const stored = assignment({ value: { ...result, isReadOnly: false }, span: spanOf(node) }, '=', value, frame);
  return [evaluating(effectOf(stored, frame, node)), stop];
}

/** `result` is where the function that holds the statement leaves its value. */
export function lowerStatement(node: CodeStatement, frame: Frame, result: Result): Statement[] {
  const { unit } = frame;
  const lower = (statement: CodeStatement | undefined): Statement[] =>
    statement ? lowerStatement(statement, frame, result) : [];
  const loop = ({ conditions }: ForLoop | WhileLoop | DoLoop, body: Statement[], first: Term = ZERO): Statement[] => {
    const { term, cause } = lowerCondition(conditions, frame);
    const site = unit.siteOf(conditions.at(0) ?? node);
    return keptLoop({ kind: 'while', condition: applied(first, '||', term), body, site }, cause, frame);
  };
  switch (node.$type) {
    case 'CodeBlock':
      return node.statements.flatMap((statement) => {
        const cause = frame.context.mayHaveReturned;
        return cause ? leftOut(lower(statement), cause, frame) : lower(statement);
      });
    case 'Definition':
      if (!node.routine) return defineVariables(node, frame);
      unit.report('syntax', spanOfProperty(node.routine, 'name'), 'A function cannot be defined inside another.');
      return [];
    case 'Evaluation':
      return lowerEffects(node.values, frame);
    case 'Branching':
      return branching(node, frame, result);
    case 'WhileLoop':
      return loop(node, lower(node.body));
    case 'DoLoop': {
      const isFirst = allocateLocal('first turn', INT, true, unit, node);
      const setting = (value: Term): Statement => evaluating(storing(isFirst, value, unit));
      return [setting(ONE), ...loop(node, [setting(ZERO), ...lower(node.body)], cellTerm(isFirst, unit))];
    }
    case 'ForLoop':
      if (node.binders.length > 0) return rangeLoop(node, frame, result);
      return [
        ...lowerEffects(node.starts, frame),
        ...loop(node, [...lower(node.body), ...lowerEffects(node.steps, frame)]),
      ];
    case 'Return':
      return returning(node, frame, result);
    case 'Assertion':
      return unit.refuse(node, 'an `assert`') ?? [];
    case 'Nothing':
      return [];
  }
}
