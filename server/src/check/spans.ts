import type { Operator } from '../model/program';
import { abs, gcd, max, min, type Interval } from '../util/arithmetic';

/** The values `low`, `low + step` and so on up to `high`. A single value has the step 0. */
export interface Span extends Interval {
  readonly step: bigint;
}

export const spanOf = ({ low, high }: Interval): Span => ({ low, high, step: low === high ? 0n : 1n });
export const TRUTH = spanOf({ low: 0n, high: 1n });

/** Whether each value of `inner` lies in `outer`. Undefined stands for all values. */
export const isWithin = (inner: Interval | undefined, outer: Interval | undefined): boolean =>
  !outer || (!!inner && outer.low <= inner.low && inner.high <= outer.high);

const between = (...values: bigint[]): Span => spanOf({ low: values.reduce(min), high: values.reduce(max) });
export const hullOf = (a: Span, b: Span): Span => between(a.low, a.high, b.low, b.high);

/** No value of this size is near the limit on digits. */
const LARGEST = 2n ** 256n;

function unlimited(a: Span, operator: Operator, b: Span): Span | undefined {
  const isNeverZero = b.low > 0n || b.high < 0n;
  switch (operator) {
    case '+':
      return { low: a.low + b.low, high: a.high + b.high, step: gcd(a.step, b.step) };
    case '-':
      return { low: a.low - b.high, high: a.high - b.low, step: gcd(a.step, b.step) };
    case '*': {
      const all = between(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
      return b.step === 0n ? { ...all, step: a.step * abs(b.low) } : all;
    }
    case '/':
      return isNeverZero ? between(a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high) : undefined;
    case '%': {
      const most = max(abs(b.low), abs(b.high)) - 1n;
      return isNeverZero ? between(0n, a.low < 0n ? -most : 0n, a.high > 0n ? most : 0n) : undefined;
    }
    case '<?':
      return between(min(a.low, b.low), min(a.high, b.high));
    case '>?':
      return between(max(a.low, b.low), max(a.high, b.high));
    case '&':
    case '|':
    case '^':
      return a.low >= 0n && b.low >= 0n
        ? between(0n, 2n ** BigInt(max(a.high, b.high).toString(2).length) - 1n)
        : undefined;
    case ',':
      return b;
    case '**':
    case '<<':
    case '>>':
      return undefined;
    default:
      return TRUTH;
  }
}

/** Holds every result of the operator on values of the two spans. Undefined if it might fault, or little is known. */
export function appliedToSpans(a: Span, operator: Operator, b: Span): Span | undefined {
  const span = unlimited(a, operator, b);
  return span && -LARGEST < span.low && span.high < LARGEST ? span : undefined;
}
