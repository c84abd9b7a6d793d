// Clocks are real, so what an explanation says of them is held against runs whose delays are not whole.
import { expect, test } from 'vitest';
import { excludedBy } from '../../server/src/check/claim';
import { firstLocations } from '../../server/src/model/network';
import { forLabels, forTarget } from '../../server/src/model/question';
import { semanticsOf } from '../../server/src/semantics/machines';
import { solveBySlices } from '../../server/src/solve/slices/solve';
import { finish } from '../../server/src/solve/engine';
import { solveOnTwoClocks } from '../../server/src/solve/timed/difference';
import { factsOf } from '../../server/src/view/explanation/index';
import { opened } from '../support/agreement.mjs';
import { budget, modelOf, tally } from '../support/models.mjs';
import { tcaOf } from '../support/oracle/print-plain.mjs';
import { randomSlowModel } from '../support/oracle/slow-clock.mjs';
import { forAll, randomTimed } from '../support/random.mjs';
import { pollers } from '../support/time-scales.mjs';

/** Time passes in quarters, which floating point holds exactly. */
const TICK = 0.25;

const SIGNS = { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '==': (a, b) => a === b };
Object.assign(SIGNS, {
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '=': SIGNS['=='],
  '≤': SIGNS['<='],
  '≥': (a, b) => a >= b,
});

const meets = (required, clocks) =>
  typeof required !== 'string' &&
  required.every(({ anyOf, register, minus, comparison, value }) =>
    anyOf
      ? anyOf.some((option) => meets(option, clocks))
      : SIGNS[comparison](clocks[register] - (clocks[minus] ?? 0), Number(value)),
  );

/** The states along some random runs. */
function* sampledStates(roll, model, steps) {
  const semantics = semanticsOf(model, budget());
  const isAllowed = ({ discrete, clocks }) => meets(semantics.invariant(discrete), clocks);
  const fire = ({ discrete, clocks }, move) => {
    const { to, updates } = semantics.outcome(discrete, move);
    const after = [...clocks];
    for (const { register, source, value } of updates) after[register] = (clocks[source] ?? 0) + Number(value);
    return { discrete: to, clocks: after };
  };
  for (let run = 0; run < 20; run++) {
    const patience = roll.pick([0.3, 0.7, 0.9]);
    let choices = [...semantics.starts()].map((discrete) => ({ discrete, clocks: model.clocks.map(() => 0) }));
    choices = choices.filter(isAllowed);
    for (let step = 0; step < steps && choices.length > 0; step++) {
      const state = roll.pick(choices);
      yield state;
      const { discrete, clocks } = state;
      const later = semantics.mayWait(discrete) ? [{ discrete, clocks: clocks.map((value) => value + TICK) }] : [];
      const moves = semantics.moves(discrete).filter((move) => meets(semantics.guard(discrete, move), clocks));
      choices = [...later, ...moves.map((move) => fire(state, move))].filter(isAllowed);
      if (later.some(isAllowed) && roll.chance(patience)) choices = later;
    }
  }
}

const PHRASES = [
  [/^(\S+)$/, (value, only) => value === only],
  [/^(\S+) or (\S+)$/, (value, one, other) => value === one || value === other],
  [/^a multiple of (\S+)$/, (value, divisor) => value % divisor === 0],
  [/^(\S+) modulo (\S+)$/, (value, residue, modulus) => (value - residue) % modulus === 0],
  [/^at least (\S+)$/, SIGNS['>=']],
  [/^at most (\S+)$/, SIGNS['<=']],
  [/^more than (\S+)$/, SIGNS['>']],
  [/^less than (\S+)$/, SIGNS['<']],
  [/^between (\S+) & (\S+)$/, (value, least, most) => least <= value && value <= most],
  [/^strictly between (\S+) & (\S+)$/, (value, least, most) => least < value && value < most],
];

/** Reads back a formula such as "y - x is odd, and x ≤ 2, for as long as y ≤ 9". */
function isTrue(formula, valueOf) {
  const holds = (part) => {
    const [, left, right, words] = /^(\S+) - (\S+) is (.*)$/.exec(part) ?? [];
    if (!words) {
      const [clock, sign, constant] = part.split(' ');
      return SIGNS[sign](valueOf(clock), Number(constant));
    }
    const phrases = words.replace('even', '0 modulo 2').replace('odd', '1 modulo 2');
    return phrases
      .replace(/(between \S+) and/, '$1 &')
      .split(' and ')
      .every((phrase) => {
        const [pattern, fits] = PHRASES.find(([candidate]) => candidate.test(phrase));
        return fits(valueOf(left) - valueOf(right), ...pattern.exec(phrase).slice(1).map(Number));
      });
  };
  const [claims, conditions] = formula.split(', for as long as ');
  return conditions?.split(' and ').every(holds) === false || claims.split(/, (?:and )?/).every(holds);
}

const MARKS = ['strictly', 'between', 'more than', 'less than', 'at least', 'at most', ' or ', 'modulo', 'multiple'];

function expectTrueFacts(roll, model, excluded, proof, { steps, seen, text }) {
  const { locations } = factsOf(model, excluded, proof, budget());
  const firsts = model.processes ? firstLocations(model).slice(0, -1) : [0];
  const [falsehoods, tested] = [new Set(), new Set()];
  for (const { discrete, clocks } of sampledStates(roll, model, steps)) {
    for (const [process, first] of firsts.entries()) {
      const formula = locations.get(first + Number(discrete[process]));
      if (formula === '') continue;
      tested.add(formula);
      if (formula === undefined || !isTrue(formula, (name) => clocks[model.clocks.indexOf(name)]))
        falsehoods.add(`${formula} at ${discrete} with ${clocks}`);
    }
  }
  expect([...falsehoods].slice(0, 3), text).toEqual([]);
  for (const mark of MARKS) if ([...tested].join().includes(mark)) seen.add(mark);
  if (tested.size > 0) seen.add(proof.kind);
}

const differenceProof = (model, question) => {
  const limit = budget();
  const finding = limit.attempt(2_000_000, () => finish(solveOnTwoClocks(model, question, limit)));
  return finding?.holds === false ? finding.prove(budget()) : undefined;
};

test.each([
  ['3 < y < 4', 'strictly between 3 and 4'],
  ['3 <= y <= 4', 'between 3 and 4'],
  ['3 < y <= 4', 'more than 3 and at most 4'],
  ['3 <= y < 5', 'at least 3 and less than 5'],
])('after a reset when %s, the difference is %s', (guard, words) => {
  const model = modelOf(`timed automaton T {
    clocks x, y
    locations a, b, c, goal
    initial a
    a -> b when ${guard} do reset x
    b -> c
    c -> goal when x == 0 && y <= 2
    c -> goal when x == 0 && y >= 9
    target goal
  }`);
  const { summary } = factsOf(model, forTarget(0), differenceProof(model, forTarget(0)), budget());
  expect(summary.join(' ')).toContain(`In \`c\`, \`y - x\` is ${words}.`);
});

test('what is said of the difference of two clocks holds between whole times too', () => {
  const seen = tally();
  forAll(600, (roll) => {
    const text = randomTimed(roll, { clocks: roll.pick([2, 2, 2, 3]), largest: 5, strict: roll.chance(0.5) });
    const model = modelOf(text);
    const proof = differenceProof(model, forTarget(0));
    if (proof) expectTrueFacts(roll, model, forTarget(0), proof, { steps: 60, seen, text });
  });
  seen.expectAtLeast(1, 'more than', 'less than', 'at least', 'at most', 'between');
});

test('what is said beside a slow clock holds between whole times too', () => {
  const seen = tally();
  forAll(25, (roll) => {
    const { network, questions } = randomSlowModel(roll, 'twoclock', 4, 24);
    const { declaration, asked, text } = opened('twoclock', tcaOf(network), questions);
    const { model } = declaration;
    const check = ({ read, expected }, proof) =>
      proof && expectTrueFacts(roll, model, excludedBy(read, expected), proof, { steps: 200, seen, text });
    const slicing = { clock: 0, length: BigInt(roll.int(2, 4)) };
    for (const question of asked) {
      const finding = solveBySlices(model, slicing, question.read, budget(), [{ unit: 1n }]);
      if (finding?.holds === false) check(question, finding.prove(budget()));
    }
    for (const question of asked) check(question, differenceProof(model, question.read));
  });
  seen.expectAtLeast(3, 'difference');
});

test('the residues of slices hold between whole times too', () => {
  const seen = tally();
  const late = forLabels(['late']);
  forAll(12, (roll) => {
    const periods = roll.pick([
      [2, 4],
      [3, 6],
      [4, 4],
      [2, 3],
    ]);
    const text = pollers(periods, 1_201, roll.pick(['exact', 'exact', 'jitter']));
    const model = modelOf(text, 'tchecker');
    const finding = solveBySlices(model, { clock: 2, length: 12n }, late, budget(), [{ unit: 1n }]);
    if (finding?.holds === false)
      expectTrueFacts(roll, model, late, finding.prove(budget()), { steps: 200, seen, text });
  });
  seen.expectAtLeast(2, 'slices', 'modulo', 'multiple');
});
