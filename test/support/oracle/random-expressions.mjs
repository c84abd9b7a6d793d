// Random expressions that cannot fault: every term lies in 0..2, and every index in 0..1.
//
// A context has the dice (`roll`), the features in use (`has`), the `limits` of clock constants, and the names in
// scope: `clocks`, `integers` that can be read, and `variables` that can also be written.

export const SIGNS = ['<', '<=', '==', '>=', '>'];
const MIRRORED = { '<': '>', '<=': '>=', '==': '==', '!=': '!=', '>=': '<=', '>': '<' };

/** Calls one of the makers. Those that a missing feature has left false are passed over. */
export const oneOf = (roll, ...makers) => roll.pick(makers.filter(Boolean))();

export const conjunction = (parts) => (parts.length > 0 ? parts.reduce((all, part) => ['&&', all, part]) : undefined);

export function randomIndex({ roll, integers, ids = [] }) {
  return oneOf(
    roll,
    () => roll.int(0, 1),
    integers.length > 0 && (() => ['%', roll.pick(integers), 2]),
    ids.length > 0 && (() => roll.pick(ids)),
    ids.length > 0 && (() => ['-', 1, roll.pick(ids)]),
  );
}

function randomCell(context, names) {
  return context.has.arrays && context.roll.chance(0.3) ? ['[]', 'a', randomIndex(context)] : context.roll.pick(names);
}

export function randomTerm(context) {
  const { roll, has, integers } = context;
  const read = () => randomCell(context, integers);
  return oneOf(
    roll,
    () => roll.int(0, 2),
    read,
    () => ['%', ['+', read(), 1], 3],
    () => ['%', ['+', ['*', read(), 2], read()], 3],
    () => ['-', 2, read()],
    has.operators && (() => [roll.pick(['<?', '>?']), read(), read()]),
    has.operators && (() => ['?', randomDataTest(context), read(), roll.int(0, 2)]),
    has.operators && (() => ['+', [roll.pick(['/', '%']), ['-', read(), 1], 2], 1]),
    has.functions && (() => ['call', 'next', read()]),
    has.functions && has.arrays && (() => ['call', 'total']),
  );
}

export function randomDataTest(context) {
  const { roll, has, integers } = context;
  const sign = () => roll.pick(['==', '==', '!=', '!=', '<', '<=', '>=', '>']);
  return oneOf(
    roll,
    () => [sign(), randomCell(context, integers), roll.int(0, 2)],
    () => [sign(), randomCell(context, integers), 1],
    () => [sign(), randomCell(context, integers), randomTerm(context)],
    has.booleans && (() => roll.pick(['b', ['!', 'b']])),
    has.operators && has.arrays && (() => [roll.pick(['forall', 'exists']), 'q', [sign(), ['[]', 'a', 'q'], 1]]),
    has.operators && has.arrays && (() => [sign(), ['sum', 'q', ['[]', 'a', 'q']], 2]),
  );
}

function randomBound(context, least) {
  const { roll, has, limits, integers } = context;
  if (!has.variableBounds || roll.chance(0.6)) return roll.int(least, limits.largest);
  return oneOf(
    roll,
    () => randomTerm(context),
    () => ['+', roll.pick(integers), limits.largest - 2],
    least === 0 && (() => ['-', roll.pick(integers), 1]),
  );
}

function randomDiagonal({ roll, has, limits, clocks, integers }, sign) {
  const [first, second] = roll.shuffled(clocks);
  const constant = () => roll.int(-limits.largestDifference, limits.largestDifference);
  return oneOf(
    roll,
    () => [sign, ['-', first, second], constant()],
    has.variableBounds && (() => [sign, ['-', first, second], ['-', roll.pick(integers), 1]]),
    has.operators && (() => [sign, first, roll.pick([second, ['+', second, 1]])]),
  );
}

export function randomClockTest(context, signs = SIGNS, least = 0) {
  const { roll, has, clocks } = context;
  const sign = roll.pick(signs.filter((own) => has.strict || own.length === 2));
  if (has.diagonals && clocks.length > 1 && roll.chance(0.35)) return randomDiagonal(context, sign);
  const [clock, bound] = [roll.pick(clocks), randomBound(context, least)];
  return has.operators && roll.chance(0.15) ? [MIRRORED[sign], bound, clock] : [sign, clock, bound];
}

/** A clock test, which data may switch off. */
function mixed(context, test) {
  const { roll, has } = context;
  if (!has.mixedGuards || roll.chance(0.6)) return test;
  const data = randomDataTest(context);
  return roll.pick([
    ['||', data, test],
    ['or', test, data],
    ['imply', data, test],
  ]);
}

export function randomGuard(context, { readsClocks }) {
  const { roll, has } = context;
  const part = () => {
    if (has.data && (!readsClocks || roll.chance(0.3))) return randomDataTest(context);
    const test = randomClockTest(context);
    return has.negations && roll.chance(0.3) ? ['!', test] : mixed(context, test);
  };
  return conjunction(roll.list(0, readsClocks ? roll.pick([1, 2, 2]) : 1, part));
}

export function randomInvariant(context) {
  const { roll, has } = context;
  const part = () => {
    if (has.data && roll.chance(0.12)) return ['!=', randomCell(context, context.integers), roll.int(1, 2)];
    if (has.negations && roll.chance(0.2)) return ['!', randomClockTest(context, ['>', '>='], 1)];
    return mixed(context, randomClockTest(context, roll.chance(0.05) ? ['>', '>='] : ['<', '<=', '<='], 1));
  };
  return conjunction(roll.list(1, roll.pick([1, 1, 2]), part));
}

export function randomUpdate(context) {
  const { roll, has, clocks, variables } = context;
  const assigned = (target, value) => [has.operators && roll.chance(0.2) ? ':=' : '=', target, value];
  if (has.data && roll.chance(0.5)) {
    return oneOf(
      roll,
      () => assigned(randomCell(context, variables), randomTerm(context)),
      () => assigned(roll.pick(variables), randomTerm(context)),
      has.booleans && (() => assigned('b', roll.chance(0.5) ? ['!', 'b'] : randomDataTest(context))),
      has.functions && (() => ['call', 'bump', randomCell(context, variables)]),
      has.functions && (() => ['call', 'swap', roll.pick(variables), roll.pick(variables)]),
    );
  }
  const clock = roll.pick(clocks);
  return oneOf(
    roll,
    () => assigned(clock, 0),
    () => assigned(clock, 0),
    has.clockValues && (() => assigned(clock, roll.chance(0.5) ? roll.int(1, 2) : randomTerm(context))),
    has.copies && (() => assigned(clock, roll.pick(clocks))),
    has.functions && (() => ['call', 'restart', clock, randomDataTest(context)]),
  );
}
