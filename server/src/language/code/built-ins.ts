import type { AstNode } from 'langium';
import { constant } from '../../model/program';
import { abs } from '../../util/arithmetic';
import type { Construct } from '../refusals';
import { spanOf } from '../reporter';
import type { Named } from '../scope';
import { numberIn, toInteger } from './coercions';
import { folded } from './doubles';
import { OF_DOUBLES, doubleOf, doubleValue, ignoredResult, isIgnored } from './ignored';
import { checkNumeric } from './ignored-operators';
import { allocateLocal, cellTerm, storing } from './places';
import { ZERO, applied } from './terms';
import { INT } from './types';
import { INVALID, numberValue, type Argument, type Frame, type Value } from './values';

/** A name that every UPPAAL model may use without declaring it. It has no place in any text. */
export interface BuiltIn extends Named {
  readonly $type: 'BuiltIn';
  valueAt(node: AstNode, frame: Frame): Value;
}

const builtIn = (name: string, valueAt: BuiltIn['valueAt']): BuiltIn => ({ $type: 'BuiltIn', name, valueAt });

const WIDTHS = [
  ['int8', 8n],
  ['uint8', 8n],
  ['int16', 16n],
  ['uint16', 16n],
  ['int32', 32n],
] as const;

const SIZED_INTEGERS = WIDTHS.flatMap(([name, bits]) => {
  const range = name.startsWith('u')
    ? { low: 0n, high: 2n ** bits - 1n }
    : { low: -(2n ** (bits - 1n)), high: 2n ** (bits - 1n) - 1n };
  return [
    builtIn(`${name}_t`, () => ({ kind: 'type', type: { kind: 'int', range }, isConstant: false })),
    builtIn(`${name.toUpperCase()}_MIN`, () => numberValue(constant(range.low))),
    builtIn(`${name.toUpperCase()}_MAX`, () => numberValue(constant(range.high))),
  ];
});

const ABS = builtIn('abs', () => ({
  kind: 'callable',
  noun: 'a function',
  call(inputs, frame, node) {
    if (inputs.length !== 1) return frame.reject(node, '`abs` takes 1 argument.');
    const [{ value }] = inputs;
    if (isIgnored(value)) return ignoredResult(value.shape, [value], value.cause, frame);
    const term = toInteger(value, frame, inputs[0].node);
    if (!term || term.kind === 'constant') return term ? numberValue(constant(abs(term.value))) : INVALID;
    // The argument is kept in a cell, so that it is evaluated once.
    const kept = allocateLocal('abs', INT, true, frame.unit, node);
    const keeping = storing(kept, term, frame.unit);
    return numberValue(applied(keeping, '>?', applied(ZERO, '-', cellTerm(kept, frame.unit))));
  },
}));

const FUNCTIONS_OF_DOUBLES =
  `fabs fmod fma fmax fmin fdim exp exp2 expm1 ln log log10 log2 log1p pow sqrt cbrt hypot sin cos tan
  asin acos atan atan2 sinh cosh tanh asinh acosh atanh erf erfc tgamma lgamma ceil floor trunc round fint ldexp ilogb logb
  nextafter copysign fpclassify isfinite isinf isnan isnormal signbit isunordered random random_arcsine random_beta
  random_gamma random_normal random_poisson random_tri random_weibull`.split(/\s+/);

const DOUBLE_CONSTANTS = {
  ...{ M_PI: Math.PI, M_PI_2: Math.PI / 2, M_PI_4: Math.PI / 4, M_1_PI: 1 / Math.PI, M_2_PI: 2 / Math.PI },
  ...{ M_E: Math.E, M_LOG2E: Math.LOG2E, M_LOG10E: Math.LOG10E, M_LN2: Math.LN2, M_LN10: Math.LN10 },
  ...{ M_2_SQRTPI: 2 / Math.sqrt(Math.PI), M_SQRT2: Math.SQRT2, M_SQRT1_2: Math.SQRT1_2 },
  ...{ FLT_MIN: 2 ** -126, FLT_MAX: (2 - 2 ** -23) * 2 ** 127, DBL_MIN: 2 ** -1022, DBL_MAX: Number.MAX_VALUE },
};

/** It is worked out for constants, and `fint` then gives an integer that is kept. */
function functionOfDoubles(name: string): BuiltIn {
  const call = (inputs: readonly Argument[], frame: Frame): Value => {
    if (!inputs.every(({ value, node }) => checkNumeric({ value, span: spanOf(node) }, frame))) return INVALID;
    const values = inputs.map(({ value }) => value);
    const known = folded(
      name,
      values.map((value) => doubleOf(value, frame)),
    );
    if (name !== 'fint') return doubleValue(known, values, frame);
    if (known) return numberValue(constant(known.value));
    return (values.length === 1 && numberIn(values[0], frame)) || ignoredResult(INT, values, OF_DOUBLES, frame);
  };
  return builtIn(name, (_, { unit }) => {
    // Its arguments are yet to be read, and may multiply clocks.
    unit.ignored.isNeeded = true;
    return { kind: 'callable', noun: 'a function', call };
  });
}

const refused = (name: string, construct: Construct): BuiltIn =>
  builtIn(name, (node, { unit }) => unit.refuse(node, construct) ?? INVALID);

export const BUILT_INS: readonly BuiltIn[] = [
  ...SIZED_INTEGERS,
  ABS,
  // Before a `&` the word is no keyword, since a model may give a variable or a type that name.
  builtIn('string', () => ({ kind: 'type', type: { kind: 'ignored', construct: 'a string' }, isConstant: false })),
  ...FUNCTIONS_OF_DOUBLES.map(functionOfDoubles),
  ...Object.entries(DOUBLE_CONSTANTS).map(([name, value]) =>
    builtIn(name, (_, frame) => doubleValue({ value, isRough: true }, [], frame)),
  ),
  ...['exit', 'numOf'].map((name) => refused(name, 'a dynamic process')),
  ...['break', 'continue'].map((name) =>
    builtIn(
      name,
      (node, { unit }) =>
        unit.report('syntax', node, `UPPAAL has no \`${name}\`. Use \`return\`, or the loop's condition.`) ?? INVALID,
    ),
  ),
];
