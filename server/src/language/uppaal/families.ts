import { AstUtils, type AstNode } from 'langium';
import { quoted } from '../../formats/problem';
import { constant, type Term } from '../../model/program';
import { contains } from '../../util/arithmetic';
import { isFixed, toNumber, valueAtStart } from '../code/coercions';
import { conditional } from '../code/conditional';
import { ZERO, applied, fixedValue } from '../code/terms';
import { lengthOf, sameIndices, sameShape } from '../code/types';
import { INVALID, truthValue, type Argument, type Frame, type Value } from '../code/values';
import { isBinder, isUnary } from '../generated/ast';
import { spanOf } from '../reporter';

/** The processes that a template gives for each value of its free parameters, as a query names them. */

export interface Member {
  readonly values: readonly bigint[];
  readonly process: Value;
}

const isIndexedAlike = (a: Value, b: Value): boolean =>
  a.kind !== 'place' || b.kind !== 'place' || (sameShape(a.type, b.type) && sameIndices(a.type, b.type));

/** The one of `values` whose number is `position`, which is evaluated even if there is only one. */
function selected(values: readonly Value[], position: Term, frame: Frame, node: AstNode): Value {
  const [span, [first]] = [spanOf(node), values];
  frame.unit.countOperands(node, values.length);
  if (first.kind === 'type') return first;
  if (first.kind === 'callable')
    return {
      ...first,
      call: (...call) => {
        const results = values.map((value) => (value.kind === 'callable' ? value.call(...call) : INVALID));
        return selected(results, position, frame, node);
      },
    };
  if (!values.every((value) => isIndexedAlike(first, value)))
    return frame.reject(
      node,
      'The indices of this array differ from process to process. Name the process by a constant, or use `exists`.',
    );
  const among = (low: number, end: number): Value => {
    if (end - low === 1) return values[low] ?? first;
    const middle = (low + end) >> 1;
    const test = { span, value: truthValue(applied(position, '<', constant(middle))) };
    return conditional(test, { span, value: among(low, middle) }, { span, value: among(middle, end) }, frame);
  };
  return among(0, Math.max(2, values.length));
}

const usesQuantifier = ({ node }: Argument): boolean =>
  AstUtils.streamAst(node).some((part) => isUnary(part) && isBinder(part.target?.ref));

function indexOf({ value, node }: Argument, frame: Frame): Term | undefined {
  const term = toNumber(value, frame, node)?.term;
  if (!term || !isFixed(term, frame)) return term;
  const fixed = valueAtStart(term, frame, node);
  return fixed === undefined ? undefined : constant(fixed);
}

function memberNamed(
  name: string,
  family: readonly Member[],
  inputs: readonly Argument[],
  frame: Frame,
  node: AstNode,
): Value {
  const indices = inputs.map((input) => indexOf(input, frame));
  if (!indices.every((index) => index !== undefined) || family.length === 0) return INVALID;
  const ranges = family[0].values.map((low, parameter) => ({ low, high: family[family.length - 1].values[parameter] }));
  // Under a quantifier, a condition may keep `P(i + 1)` from being read where there is no such process.
  const isPossible = (index: Term, parameter: number): boolean =>
    index.kind !== 'constant' || contains(ranges[parameter], index.value) || usesQuantifier(inputs[parameter]);
  if (indices.length !== ranges.length || !indices.every(isPossible)) {
    const written = `${name}(${indices.map((index) => fixedValue(index) ?? '…').join()})`;
    return frame.unit.report('unknown-name', node, `There is no process ${quoted(written)}.`) ?? INVALID;
  }
  const position = indices.reduce((earlier, index, parameter) => {
    const range = ranges[parameter];
    const offset: Term =
      index.kind === 'constant' && contains(range, index.value)
        ? constant(index.value - range.low)
        : { kind: 'position', name, index, indices: range };
    return applied(applied(earlier, '*', constant(lengthOf(range))), '+', offset);
  }, ZERO);
  if (position.kind === 'constant') return family[Number(position.value)].process;
  const candidates = indices.every(({ kind }) => kind === 'constant') ? family.slice(0, 1) : family;
  const get = (declaration: AstNode): Value => {
    const values = candidates.map(
      ({ process }) => (process.kind === 'process' && process.members.get(declaration)) || INVALID,
    );
    return selected(values, position, frame, node);
  };
  return { kind: 'process', members: { get } };
}

/** `family` is in the order of its values, with the first changing slowest. */
export function familyValue(name: string, family: readonly Member[]): Value {
  return {
    kind: 'callable',
    noun: `several processes, such as \`${name}(${family.at(0)?.values.join() ?? 0})\``,
    call: (inputs, frame, node) => memberNamed(name, family, inputs, frame, node),
  };
}
