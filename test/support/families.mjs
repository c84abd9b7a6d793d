// The benchmark families, as text.

const game = (name, rounds, target) =>
  `game ${name} {\n${rounds.map((round) => `  ${round}\n`).join('')}  target ${target}\n}\n`;
const upTo = (count) => Array.from({ length: count }, (_, index) => BigInt(index));

/** True with no `miss`, since each reply can complete its round's power of two. */
export const mirror = (rounds, miss = 0n) =>
  game(
    'Mirror',
    upTo(rounds).map((i) => `forall {0, ${1n << i}} exists {0, ${1n << i}}`),
    (1n << BigInt(rounds)) - 1n + miss,
  );

export const ones = (rounds, miss = 0) =>
  game(
    'Ones',
    upTo(rounds).map(() => 'forall {0, 1} exists {0, 1}'),
    rounds + miss,
  );

/** The target is the sum of one random play, plus `miss`. */
export function randomSums(roll, players, bits, miss = 0n) {
  const moves = players.map((player) => [player, roll.bits(bits), roll.bits(bits)]);
  const target = moves.reduce((sum, [, ...options]) => sum + roll.pick(options), miss);
  return game(
    'Random',
    moves.map(([player, first, second]) => `${player} {${first}, ${second}}`),
    target,
  );
}

export const counterAutomaton = (bound, locations, lines) =>
  `counter automaton Counter {\n  counter c <= ${bound}\n  locations ${locations}\n  initial ${locations.split(',')[0]}\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;

export const jugs = (p, q, bound, goal) =>
  counterAutomaton(bound, 'j', [`j -> j do c += ${p}`, `j -> j do c -= ${q}`, `target j when c == ${goal}`]);

/** Every step is a multiple of 3, so `goal` is unreachable unless it is one too. */
export const loops = (bound, goal) =>
  counterAutomaton(bound, 'a, b, d, e, f', [
    'a -> a do c += 3003',
    `a -> b when c >= ${bound / 3n} do c += 51`,
    'b -> d do c += 7779',
    `d -> b when c <= ${bound - bound / 7n} do c -= 1236`,
    'd -> e do c -= 30',
    `e -> e when c >= ${bound / 5n} do c -= 14997`,
    'e -> a do c += 9',
    `e -> f when c <= ${bound / 2n}`,
    `target f when c == ${goal}`,
  ]);

/** Random steps and guards of all sizes. Gives the text for each value that the target may ask for. */
export function unstructured(roll, bound, locationCount = 4, edgeCount = 14) {
  const names = Array.from({ length: locationCount }, (_, at) => `l${at}`);
  const edges = Array.from({ length: edgeCount }, (_, at) => {
    const [from, to] =
      at < locationCount ? [names[at], names[(at + 1) % locationCount]] : [roll.pick(names), roll.pick(names)];
    const guard =
      at >= locationCount && roll.chance(0.5)
        ? ` when ${roll.int(0, Math.floor(bound / 3))} <= c <= ${roll.int(bound / 2, bound)}`
        : '';
    return `${from} -> ${to}${guard} do c ${at < locationCount || roll.chance(0.3) ? '+=' : '-='} ${roll.int(1, bound / 5)}`;
  });
  return (goal) =>
    counterAutomaton(bound, names.join(', '), [...edges, `target l${locationCount - 1} when c == ${goal}`]);
}

/** `x` goes round three phases of 2, 1 and 2 units; with jitter each may take a unit less. `y` is never reset. */
export function poll(goal, { jitter = false, scale = 1n } = {}) {
  const phases = [2n, 1n, 2n].map((length) => length * scale);
  const lines = phases.flatMap((length, at) => [
    `invariant p${at}: x <= ${length}`,
    `p${at} -> p${(at + 1) % 3} when x >= ${jitter && at !== 1 ? length - 1n : length} do reset x`,
  ]);
  return `timed automaton Poll {\n  clocks x, y\n  locations p0, p1, p2\n  initial p0\n${lines.map((line) => `  ${line}\n`).join('')}  target ${goal}\n}\n`;
}

/** Renames everything, shuffles the transitions, and splits some of them in two. */
export function disguised(roll, text) {
  const lines = text.replace(/\/\/.*/g, '').split('\n');
  const extra = [];
  const edges = lines
    .filter((line) => line.includes('->'))
    .flatMap((line) => {
      if (!roll.chance(0.3)) return line;
      const [, from, to, rest] = /(\S+) -> (\S+)(.*)/.exec(line);
      const middle = `mid${extra.length}`;
      extra.push(middle);
      return roll.chance(0.5)
        ? [`${from} -> ${middle}${rest}`, `${middle} -> ${to}`]
        : [`${from} -> ${middle}`, `${middle} -> ${to}${rest}`];
    });
  const others = lines.filter((line) => !line.includes('->')).join('\n');
  const whole = others.replace(
    /\n\s*initial/,
    (match) => `${extra.map((name) => `, ${name}`).join('')}\n${roll.shuffled(edges).join('\n')}${match}`,
  );
  return whole.replace(/\b([abefuwr])('?)(\d+)\b/g, (_, letter, prime, number) => `n${number}${letter}${prime && 'x'}`);
}
