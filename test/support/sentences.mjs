// Reads the sentences of an explanation back as tests of states. It shares no code with the product.

const ATOMS = [
  [/^(\d+)$/, (value, only) => value === only],
  [/^even$/, (value) => value % 2n === 0n],
  [/^odd$/, (value) => value % 2n === 1n],
  [/^a multiple of (\d+)$/, (value, divisor) => value % divisor === 0n],
  [/^(\d+) modulo (\d+)$/, (value, residue, modulus) => value % modulus === residue],
  [/^at least (\d+)$/, (value, least) => value >= least],
  [/^at most (\d+)$/, (value, most) => value <= most],
  [/^between (\d+) & (\d+)$/, (value, least, most) => least <= value && value <= most],
  [
    /^(?:(\d+) \+ )?k × (\d+) modulo (\d+) for some k below (\d+)$/,
    (value, first, step, modulus, count) =>
      Array.from({ length: Number(count) }).some((_, k) => (first + BigInt(k) * step - value) % modulus === 0n),
  ],
];

function isAtom(value, text) {
  const [pattern, holds] = ATOMS.find(([own]) => own.test(text)) ?? [];
  if (!pattern) throw new Error(`cannot read "${text}"`);
  return holds(
    value,
    ...pattern
      .exec(text)
      .slice(1)
      .map((number) => BigInt(number ?? 0)),
  );
}

/** Whether "`value` is `text`". */
export function is(value, text) {
  if (text.startsWith('never ')) return !is(value, text.slice(6));
  const options = text.replace(/between (\d+) and/g, 'between $1 &').split(/,? or /);
  return options.some((option) => option.split(' and ').every((atom) => isAtom(value, atom)));
}

/**
 * Whether a sentence is true, or undefined if it is not about values. `states` are the reachable ones, and
 * `leadsToGoal` tells of any state whether a goal can be reached from it.
 */
export function truthOf(sentence, { locations, names, states, values, leadsToGoal }) {
  const at = (name) => states.filter(({ location }) => locations[location] === name);
  const holds = (state, name, text) => is(state.values[names.indexOf(name)], text);
  const from = (location, name) =>
    values.map((value) => ({
      location: locations.indexOf(location),
      values: names.map((own) => (own === name ? value : 0n)),
    }));
  const readings = [
    [/^`(\w+)` is always (.*)\.$/, (name, text) => states.every((state) => holds(state, name, text))],
    [/^`(\w+)` is never entered\.$/, (location) => at(location).length === 0],
    [
      /^In `(\w+)`, `(\w+)` is (.*)\.$/,
      (location, name, text) => at(location).every((state) => holds(state, name, text)),
    ],
    [
      /^In `(\w+)`, it never holds that (.*)\.$/,
      (location, tests) =>
        !at(location).some((state) =>
          [...tests.matchAll(/`(\w+)` is (\d+)/g)].every(([, name, text]) => holds(state, name, text)),
        ),
    ],
    [
      /^From `(\w+)`, the goal can be reached only if `(\w+)` is (.*?)(?:, and it starts at 0)?\.$/,
      (location, name, text) => from(location, name).every((state) => holds(state, name, text) || !leadsToGoal(state)),
    ],
    [
      /^From `(\w+)`, (?:the goal cannot be reached|no value of `\w+` leads to the goal)\.$/,
      (location) => !from(location, names.at(-1)).some(leadsToGoal),
    ],
  ];
  const [pattern, truth] = readings.find(([own]) => own.test(sentence)) ?? [];
  return pattern && truth(...pattern.exec(sentence).slice(1));
}
