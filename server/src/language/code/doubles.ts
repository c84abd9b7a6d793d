/** Arithmetic on constant doubles, so far as it is sure to give what UPPAAL's gives. */

export interface Double {
  readonly value: number;
  /** It comes from a function such as `exp`, whose last digits differ from one library to another. */
  readonly isRough?: boolean;
}

/** A constant double, or the elements or fields of a constant. */
export type Known = Double | readonly (Known | undefined)[];

type Operation = (...values: number[]) => number;

/** IEEE 754 fixes their results, and a small change of an input makes a small change of the result. */
const EXACT: Readonly<Partial<Record<string, Operation>>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '<?': (a, b) => Math.min(a, b),
  '>?': (a, b) => Math.max(a, b),
  fmin: (a, b) => Math.min(a, b),
  fmax: (a, b) => Math.max(a, b),
  fdim: (a, b) => Math.max(a - b, 0),
  fabs: Math.abs,
  sqrt: Math.sqrt,
};

/** Their results jump, so a rough input must not lie near a jump. */
const STEPPED: Readonly<Partial<Record<string, Operation>>> = {
  ...{ ceil: Math.ceil, floor: Math.floor, trunc: Math.trunc, fint: Math.trunc },
  round: (a) => Math.sign(a) * Math.round(Math.abs(a)),
  fmod: (a, b) => a % b,
  '<': (a, b) => Number(a < b),
  '<=': (a, b) => Number(a <= b),
  '>=': (a, b) => Number(a >= b),
  '>': (a, b) => Number(a > b),
  '==': (a, b) => Math.sign(a - b),
  '!=': (a, b) => Math.sign(a - b),
};

/** UPPAAL's `log` has base 10. */
const ROUGH: Readonly<Partial<Record<string, Operation>>> = {
  ...{ pow: Math.pow, '**': Math.pow, exp: Math.exp, exp2: (a) => 2 ** a, expm1: Math.expm1, cbrt: Math.cbrt },
  ...{ ln: Math.log, log: Math.log10, log10: Math.log10, log2: Math.log2, log1p: Math.log1p, hypot: Math.hypot },
  ...{ sin: Math.sin, cos: Math.cos, tan: Math.tan, asin: Math.asin, acos: Math.acos, atan: Math.atan },
  ...{ sinh: Math.sinh, cosh: Math.cosh, tanh: Math.tanh, asinh: Math.asinh, acosh: Math.acosh, atanh: Math.atanh },
};

const TOLERANCE = 1e-9;
const BASES: Readonly<Partial<Record<string, number>>> = { log: 10, log10: 10, log2: 2 };

/** A power of integers that a double can hold. */
function wholePower(base: number, exponent: number): number | undefined {
  if (!Number.isSafeInteger(base) || !Number.isInteger(exponent) || exponent < 0 || exponent > 64) return undefined;
  const power = Number(BigInt(base) ** BigInt(exponent));
  return Number.isSafeInteger(power) ? power : undefined;
}

/** Whole powers, and their logarithms, are exact in every library. */
function wholeResult(name: string, [a, b]: readonly number[], rough: number): number | undefined {
  const base = BASES[name];
  if (name === 'pow' || name === '**') return wholePower(a, b);
  if (name === 'exp2') return wholePower(2, a);
  return base && wholePower(base, Math.round(rough)) === a ? Math.round(rough) : undefined;
}

function stepped(name: string, operation: Operation, inputs: readonly Double[]): Double | undefined {
  // The first input moves one way and the second the other, which is the worst case for a comparison.
  const [value, ...nearby] = [0, -1, 1].map((direction) =>
    operation(
      ...inputs.map(({ value: input, isRough }, at) =>
        isRough ? input + (at === 0 ? direction : -direction) * TOLERANCE * Math.max(1, Math.abs(input)) : input,
      ),
    ),
  );
  if (nearby.some((other) => other !== value)) return undefined;
  return { value: name === '==' ? Number(value === 0) : name === '!=' ? Number(value !== 0) : value };
}

function resultOf(name: string, inputs: readonly Double[]): Double | undefined {
  const operation = EXACT[name] ?? STEPPED[name] ?? ROUGH[name];
  if (operation?.length !== inputs.length) return undefined;
  if (STEPPED[name]) return stepped(name, operation, inputs);
  const [values, isRough] = [inputs.map(({ value }) => value), inputs.some((input) => input.isRough)];
  const value = operation(...values);
  // Where rough numbers cancel, nothing is left but their errors.
  if (isRough && Math.abs(value) < 1e-3 * Math.max(...values.map(Math.abs)) && (name === '+' || name === '-'))
    return undefined;
  if (EXACT[name]) return { value, isRough };
  const whole = isRough ? undefined : wholeResult(name, values, value);
  return whole === undefined ? { value, isRough: true } : { value: whole };
}

/** An operator or a function of doubles. Undefined if an input is not constant, or the result is not sure or not finite. */
export function folded(name: string, inputs: readonly (Double | undefined)[]): Double | undefined {
  const result = inputs.every((input) => input !== undefined) ? resultOf(name, inputs) : undefined;
  return result && Number.isFinite(result.value) ? result : undefined;
}
