import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/root.mjs';
import { twoclock } from '../support/command.mjs';
import { dice } from '../support/dice.mjs';
import { disguised, jugs, loops, mirror, ones, poll, randomSums } from '../support/families.mjs';

export function reduction(text, to, ...args) {
  return twoclock(['reduce', '-', '--to', to, ...args], { input: text }).stdout;
}

const appendix = readFileSync(join(root, 'examples', 'appendix.tca'), 'utf8');
const formula =
  (holds, to, ...args) =>
  () =>
    reduction(appendix, to, '--name', holds ? 'Satisfiable' : 'Quantified', ...args);
const gadget =
  (game, to = 'stack', ...args) =>
  () =>
    reduction(game, to, ...args);
const hidden = (make) => () => disguised(dice(1), make());
const [E18, P256] = [10n ** 18n, 2n ** 256n];
const [P, Q] = [618033988749894847n, 381966011250105167n];
const rounds = Array.from({ length: 40 }, (_, at) => (at % 2 ? 'exists' : 'forall'));
const alone = rounds.map(() => 'exists');
const arriving = (time) => `p1 when x == 0 && y == ${time}`;

export const POLL_REFERENCE = poll(arriving(700001));

/** Each case: its name, its text, the right answer, and any other options than `--direct`. */
export const GROUPS = [
  {
    title: 'Stack gadgets',
    against: 'S',
    allowed: 1,
    cases: [
      ['mirror(12)', gadget(mirror(12)), true],
      ['mirror(12), disguised', hidden(gadget(mirror(12))), true],
      ['mirror(12), target + 1', gadget(mirror(12, 1n)), false],
      ['ones(9)', gadget(ones(9)), true],
      ['ones(9), disguised', hidden(gadget(ones(9))), true],
      ['ones(9), target + 1', gadget(ones(9, 1)), false],
      ['example formula, true', formula(true, 'stack'), true],
      ['example formula, false', formula(false, 'stack'), false],
    ],
  },
  {
    title: 'Packed into one counter',
    against: 'S',
    allowed: 4,
    cases: [
      ['mirror(8), tight', gadget(mirror(8), 'counter'), true],
      ['mirror(8), paper, disguised', hidden(gadget(mirror(8), 'counter', '--packing', 'paper')), true],
      ['example formula, false', formula(false, 'counter'), false],
      ['example formula, false, paper, disguised', hidden(formula(false, 'counter', '--packing', 'paper')), false],
    ],
  },
  {
    title: 'Loops',
    against: 'P',
    allowed: 1,
    cases: [E18, P256].flatMap((bound) => {
      const name = bound === E18 ? '10^18' : '2^256';
      return [
        [`loops, bound ${name}`, () => loops(bound, 3n * (bound / 12n)), true],
        [`loops, bound ${name}, wrong residue`, () => loops(bound, 3n * (bound / 12n) + 1n), false],
        [`jugs(10^9 + 7, 10^9 + 9, ${name})`, () => jugs(10 ** 9 + 7, 10 ** 9 + 9, bound, bound / 2n), true],
      ];
    }),
  },
  {
    title: 'Polling',
    against: 'P',
    allowed: 1,
    cases: [
      ['poll(10^18 + 2)', () => poll(arriving(E18 + 2n)), true],
      ['poll(10^18 + 3)', () => poll(arriving(E18 + 3n)), false],
      ['poll(10^18 + 3), jitter', () => poll(arriving(E18 + 3n), { jitter: true }), true],
      ['poll(10^18), jitter, impossible phase', () => poll(`p1 when x > 1 && y == ${E18}`, { jitter: true }), false],
    ],
  },
  {
    title: 'Games',
    against: 'S',
    allowed: 1,
    cases: [
      ['20 random rounds, 40 bits', () => randomSums(dice(1), rounds, 40), false],
      ['one player, 40 moves, 40 bits', () => randomSums(dice(2), alone, 40), true],
      ['one player, 40 moves, 60 bits, no solution', () => randomSums(dice(3), alone, 60, 1n), false],
      ['mirror(40) as a stack, by its link', gadget(mirror(40), 'stack', '--keep'), true, ['--name', 'MirrorStack']],
      [
        'mirror(40) as two clocks, by its links',
        gadget(mirror(40), 'timed', '--keep'),
        true,
        ['--name', 'MirrorTimed'],
      ],
    ],
  },
  {
    title: 'Further',
    against: 'S',
    cases: [
      ['example formula as two clocks, true', formula(true, 'timed'), true],
      [
        'example formula as two clocks, true, on one thread',
        formula(true, 'timed'),
        true,
        ['--direct', '--threads', '1'],
      ],
      ['example formula as two clocks, false', formula(false, 'timed'), false],
      ['jugs, 18 digits, bound p + q − 2', () => jugs(P, Q, P + Q - 2n, (10n ** 15n * P) % (P + Q)), true],
      ['jugs, 18 digits, bound p + q − 10^9', () => jugs(P, Q, P + Q - 10n ** 9n, (10n ** 15n * P) % (P + Q)), false],
      ['mirror(14) as a stack', gadget(mirror(14)), true],
      ['ones(11) as a stack', gadget(ones(11)), true],
    ],
  },
];
