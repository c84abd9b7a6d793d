import type { Automaton } from '../../model/automata';
import type { Constraint } from '../../model/constraint';
import { registerNames } from '../../model/models';
import { meets } from '../../semantics/semantics';
import { escapeXml } from '../escape';
import { constraintPhrases } from '../phrases';
import {
  CLOCK_CONSTANT,
  INT32,
  assignmentText,
  identifiers,
  overflowWarnings,
  programOf,
  type Exported,
} from './program';

const RESERVED = `A E M P R U W X Pr Pmax abs acos acosh after_update and asin asinh assert assign atan atan2 atanh before_update
  bool bounds branchpoint break broadcast case cbrt ceil chan clock commit committed const continue control control_t copysign
  cos cosh deadlock default do double dynamic else enum erf erfc exists exit exp exp2 expm1 fabs false fdim fint floor fma fmax
  fmin fmod for forall foreach fpclassify gantt guard hybrid hypot if ilogb imitate imply import inf init int IO isfinite isinf
  isnan isnormal isunordered ldexp lgamma ln loadStrategy location log log10 log1p log2 logb max maxE maxPr meta min minE minPr
  nextafter not numOf or pow priority probability process progress query random random_arcsine random_beta random_gamma
  random_normal random_poisson random_tri random_weibull rate return round sat saveStrategy scalar select signbit simulate
  simulation sin sinh spawn sqrt state strategy string struct sum sup switch sync system tan tanh tgamma trans true trunc
  typedef under urgent void while xor int8_t uint8_t int16_t uint16_t int32_t INT8_MIN INT8_MAX UINT8_MAX INT16_MIN INT16_MAX
  UINT16_MAX INT32_MIN INT32_MAX FLT_MIN FLT_MAX DBL_MIN DBL_MAX M_PI M_PI_2 M_PI_4 M_E M_LOG2E M_LOG10E M_LN2 M_LN10 M_1_PI
  M_2_PI M_2_SQRTPI M_SQRT2 M_SQRT1_2`;

const DOCTYPE = `<!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.1//EN' 'http://www.it.uu.se/research/group/darts/uppaal/flat-1_2.dtd'>`;
const GRID = 200;

/** UPPAAL's invariants are upper bounds. A lower bound stays true as time passes, so it is checked on entry. */
function halfOf(invariant: readonly Constraint[], side: '<' | '>'): Constraint[] {
  return invariant.flatMap((test) =>
    test.comparison === '==' ? { ...test, comparison: `${side}=` as const } : test.comparison[0] === side ? test : [],
  );
}

/** Query `i` asks for target `i`. */
export function toUppaal(name: string, automaton: Automaton): Exported {
  const program = programOf(automaton);
  const identifier = identifiers(RESERVED);
  const [registers, locations] = [registerNames(automaton).map(identifier), automaton.locations.map(identifier)];
  const template = identifier(name);
  const perRow = Math.ceil(Math.sqrt(locations.length));
  const at = (location: number, down = 0): string =>
    `x="${GRID * (location % perRow)}" y="${GRID * Math.floor(location / perRow) + down}"`;
  const label = (kind: string, parts: readonly string[], separator: string): string =>
    parts.length === 0 ? '' : `<label kind="${kind}">${escapeXml(parts.join(separator))}</label>`;
  const raise = (own: string, hasRoom: string, sum: string, top: bigint): string =>
    `${own} = (${hasRoom} ? ${sum} : ${top})`;
  const canStart = program.invariants[automaton.initial].every((test) => meets(0n, test, 1n));

  const transitions = program.edges.flatMap(({ from, to, guard, updates }) => {
    const onEntry = halfOf(program.invariants[to], '>');
    const isReset = (test: Constraint): boolean => updates.some(({ register }) => register === test.register);
    if (onEntry.some((test) => isReset(test) && !meets(0n, test, 1n))) return [];
    const tests = constraintPhrases([...guard, ...onEntry.filter((test) => !isReset(test))], registers);
    const assignments = updates.map((update) => assignmentText(update, registers, raise));
    const labels = label('guard', tests, ' && ') + label('assignment', assignments, ', ');
    return `    <transition><source ref="id${from}"/><target ref="id${to}"/>${labels}</transition>`;
  });
  const queries = program.targets.map(({ location, guard }, target) => {
    const parts =
      guard && canStart ? [`${template}.${locations[location]}`, ...constraintPhrases(guard, registers)] : ['false'];
    return `    <query><formula>${escapeXml(`E<> ${parts.join(' && ')}`)}</formula><comment>Target ${target}</comment></query>`;
  });
  const declarations = registers.map((own, index) =>
    program.hasClocks ? `clock ${own};` : `int[0,${program.tops[index]}] ${own} = 0;`,
  );

  const lines = [
    '<?xml version="1.0" encoding="utf-8"?>',
    DOCTYPE,
    '<nta>',
    `  <declaration>${declarations.join('\n')}</declaration>`,
    '  <template>',
    `    <name>${template}</name>`,
    ...locations.map((own, index) => {
      const upper = canStart ? constraintPhrases(halfOf(program.invariants[index], '<'), registers) : [];
      return `    <location id="id${index}" ${at(index)}><name ${at(index, -34)}>${own}</name>${label('invariant', upper, ' && ')}</location>`;
    }),
    `    <init ref="id${automaton.initial}"/>`,
    ...transitions,
    '  </template>',
    `  <system>system ${template};</system>`,
    ...(queries.length > 0 ? ['  <queries>', ...queries, '  </queries>'] : []),
    '</nta>',
  ];
  return {
    text: `${lines.join('\n')}\n`,
    warnings: overflowWarnings(program, 'UPPAAL', program.hasClocks ? CLOCK_CONSTANT : INT32),
  };
}
