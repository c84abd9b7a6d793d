import type { Comparison } from '../../model/constraint';
import type { ClockTest, Predicate } from '../../model/program';
import type { FunctionWriter } from './function-writer';
import { testOf } from './integer-code';
import { DEADLOCK, MOST_CLOCK_VALUE, NOT_CONVEX } from './workspace';

const NEGATIONS: Partial<Record<Comparison, Comparison>> = { '<': '>=', '<=': '>', '>=': '<', '>': '<=' };

const marker = (kind: number): string => `workspace.addTest(${kind}, 0, 0)`;

/** Whether the discrete state alone decides the predicate. */
export function isAboutData(predicate: Predicate): boolean {
  if (predicate.kind === 'not') return isAboutData(predicate.part);
  return 'parts' in predicate ? predicate.parts.every(isAboutData) : predicate.kind === 'data';
}

function clockTestText(
  { clock, minus, comparison, bound }: ClockTest,
  negated: boolean,
  writer: FunctionWriter,
): string {
  const { integers } = writer;
  const [left, right, value] = [integers.temporary(), integers.temporary(), integers.temporary()];
  const operands = [
    `${left} = ${writer.clock(clock)}`,
    `${right} = ${writer.clock(minus)}`,
    `${value} = ${integers.within(writer.term(bound), { low: -MOST_CLOCK_VALUE, high: MOST_CLOCK_VALUE }).text}`,
  ];
  const meant = negated ? NEGATIONS[comparison] : comparison;
  const isWeak = Number(meant?.length === 2);
  const tests = [
    meant && meant[0] !== '>' && `workspace.addTest(${left}, ${right}, 2 * ${value} + ${isWeak})`,
    meant && meant[0] !== '<' && `workspace.addTest(${right}, ${left}, ${isWeak} - 2 * ${value})`,
    !meant && marker(NOT_CONVEX),
  ];
  return `(${[...operands, ...tests.filter(Boolean)].join(', ')})`;
}

/** A part that holds with no test settles it. Otherwise the tests of those that hold are left, and are convex if one does. */
function unionText(parts: readonly string[], { integers }: FunctionWriter): string {
  const [start, before, holding] = [integers.temporary(), integers.temporary(), integers.temporary()];
  const length = 'workspace.tests.length';
  const settles = (part: string): string =>
    `(${before} = ${length}, ${part} ? ${length} === ${before} || (${holding}++, false) : (${length} = ${before}, false))`;
  const otherwise = `${holding} === 1 || (${holding} > 1 && ${marker(NOT_CONVEX)})`;
  return `(${start} = ${length}, ${holding} = 0, ${parts.map(settles).join(' || ')} ? (${length} = ${start}, true) : ${otherwise})`;
}

/**
 * A predicate as a JavaScript Boolean. It is false if the data rule the predicate out. If it is true, it has added to the
 * workspace the tests that the clocks must pass. It evaluates what `compilePredicate` does, in the same order.
 */
export function conditionText(predicate: Predicate, writer: FunctionWriter, negated = false): string {
  switch (predicate.kind) {
    case 'data':
      return `${negated ? '!' : ''}${testOf(writer.term(predicate.term))}`;
    case 'clock':
      return clockTestText(predicate, negated, writer);
    case 'not':
      return conditionText(predicate.part, writer, !negated);
    case 'deadlock':
      return marker(negated ? NOT_CONVEX : DEADLOCK);
    default: {
      const needsAll = (predicate.kind === 'all') !== negated;
      const parts = predicate.parts.map((part) => conditionText(part, writer, negated));
      if (parts.length <= 1) return parts.at(0) ?? `${needsAll}`;
      return needsAll || isAboutData(predicate)
        ? `(${parts.join(needsAll ? ' && ' : ' || ')})`
        : unionText(parts, writer);
    }
  }
}
