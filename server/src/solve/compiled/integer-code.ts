import type { Operator } from '../../model/program';
import type { Interval } from '../../util/arithmetic';

/**
 * Arithmetic as JavaScript text. Every value is a 32-bit integer. Where the ranges of the operands do not prove that a
 * result is one too, the text tests it, and calls `bail()` if it is not. It does the same at any fault.
 */

export const [LEAST, MOST] = [-(2 ** 31), 2 ** 31 - 1];

export interface Range {
  readonly low: number;
  readonly high: number;
}

/** An expression that can stand as an operand, and a range that holds its value. */
export interface Code extends Range {
  readonly text: string;
  /** If the value is that of a comparison: the same as a JavaScript Boolean. */
  readonly test?: string;
}

export const BAIL: Code = { text: 'bail()', low: 0, high: 0 };

/** The part of an interval that fits 32 bits. Its `low` is above its `high` if there is none. */
export const rangeOf = ({ low, high }: Interval): Range => ({
  low: Math.max(LEAST, Number(low)),
  high: Math.min(MOST, Number(high)),
});

export const hullOf = (a: Range, b: Range): Range => ({ low: Math.min(a.low, b.low), high: Math.max(a.high, b.high) });

export function literal(value: number | bigint): Code {
  if (value < LEAST || value > MOST) return BAIL;
  return { text: value < 0 ? `(${value})` : `${value}`, low: Number(value), high: Number(value) };
}

export const truth = (test: string): Code => ({ text: `(${test} ? 1 : 0)`, test, low: 0, high: 1 });
export const testOf = ({ text, test }: Code): string => test ?? `(${text} !== 0)`;

const magnitude = ({ low, high }: Range): number => Math.max(-low, high);
const spanning = (...values: number[]): Range => ({ low: Math.min(...values), high: Math.max(...values) });
const product = (a: Range, b: Range): Range => spanning(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
const fits = ({ low, high }: Range): boolean => low >= LEAST && high <= MOST;

/** Writes the arithmetic of one function, and keeps count of the temporary variables that it needs. */
export class IntegerCode {
  readonly temporaries: string[] = [];

  temporary(): string {
    return this.temporaries[this.temporaries.push(`t${this.temporaries.length}`) - 1];
  }

  /** The same value, with a test that it lies in the range, unless that is known. */
  within(code: Code, { low, high }: Range): Code {
    if (code.low >= low && code.high <= high) return code;
    const narrowed = { low: Math.max(low, code.low), high: Math.min(high, code.high) };
    if (narrowed.low > narrowed.high) return BAIL;
    const value = this.temporary();
    const tests = [code.low < low && `${value} >= ${low}`, code.high > high && `${value} <= ${high}`];
    return {
      text: `(${value} = ${code.text}, ${tests.filter(Boolean).join(' && ')} ? ${value} : bail())`,
      ...narrowed,
    };
  }

  binary(a: Code, operator: Operator, b: Code): Code {
    const infix = (right = b): string => `${a.text} ${operator} ${right.text}`;
    switch (operator) {
      case '+':
        return this.fitted(infix(), { low: a.low + b.low, high: a.high + b.high });
      case '-':
        return this.fitted(infix(), { low: a.low - b.high, high: a.high - b.low });
      case '*':
        return this.fitted(infix(), product(a, b));
      case '/': {
        const range = a.low >= 0 && b.low >= 0 ? spanning(0, a.high) : spanning(-magnitude(a), magnitude(a));
        const quotient = infix(this.nonZero(b));
        return this.fitted(fits(range) ? quotient : `Math.trunc(${quotient})`, range);
      }
      case '%': {
        const most = Math.max(0, magnitude(b) - 1);
        return this.fitted(infix(this.nonZero(b)), spanning(0, Math.max(a.low, -most), Math.min(a.high, most)));
      }
      case '**':
        return { text: `power(${a.text}, ${b.text})`, low: LEAST, high: MOST };
      case '<<': {
        const shift = this.within(b, { low: 0, high: 31 });
        const range = product(a, spanning(2 ** shift.low, 2 ** shift.high));
        return this.fitted(fits(range) ? infix(shift) : `${a.text} * ((1 << ${shift.text}) >>> 0)`, range);
      }
      case '>>':
        return this.fitted(infix(this.within(b, { low: 0, high: 31 })), spanning(0, a.low, a.high));
      case '&':
      case '|':
      case '^': {
        const ones = 2 ** (32 - Math.clz32(Math.max(a.high, b.high))) - 1;
        return this.fitted(infix(), a.low >= 0 && b.low >= 0 ? spanning(0, ones) : spanning(LEAST, MOST));
      }
      case '<?':
      case '>?': {
        const pick = operator === '<?' ? 'min' : 'max';
        const range = { low: Math[pick](a.low, b.low), high: Math[pick](a.high, b.high) };
        return { text: `Math.${pick}(${a.text}, ${b.text})`, ...range };
      }
      case ',':
        return { text: `(${infix()})`, low: b.low, high: b.high };
      case '&&':
      case '||':
        return truth(`(${testOf(a)} ${operator} ${testOf(b)})`);
      case '==':
      case '!=':
        if (a.test && b.text === '0') return truth(operator === '==' ? `(!${a.test})` : a.test);
        return truth(`(${a.text} ${operator}= ${b.text})`);
      default:
        return truth(`(${infix()})`);
    }
  }

  /** A double holds a sum exactly, and a product that it must round is far outside 32 bits. */
  private fitted(text: string, range: Range): Code {
    if (fits(range)) return { text: `((${text}) | 0)`, ...range };
    const checked = this.within({ text: `(${text})`, ...range }, { low: LEAST, high: MOST });
    return { ...checked, text: `(${checked.text} | 0)` };
  }

  private nonZero(code: Code): Code {
    return code.low > 0 || code.high < 0 ? code : { text: `(${code.text} || bail())`, low: code.low, high: code.high };
  }
}
