import { expect, test } from 'vitest';
import { firstLocations } from '../../server/src/model/network';
import { forLabels, forTarget } from '../../server/src/model/question';
import { semanticsOf } from '../../server/src/semantics/machines';
import { solveByZones } from '../../server/src/solve/timed/plan';
import { Budget } from '../../server/src/util/budget';
import { factsOf } from '../../server/src/view/explanation';
import { zoneListing } from '../../server/src/view/explanation/zone-lookup';
import { listedZone, zoneCount } from '../../server/src/witness/proof/zone-proof';
import { networkStates } from '../support/brute.mjs';
import { budget, modelOf, tally } from '../support/models.mjs';
import { forAll, randomNetwork, randomTimed } from '../support/random.mjs';

const proofOf = (model, question) =>
  solveByZones(model, { question }, Budget.of(60, undefined, { symmetry: false, proof: true })).prove?.(budget());

const SIGNS = { '<': (a, b) => a < b, '≤': (a, b) => a <= b, '=': (a, b) => a === b };
Object.assign(SIGNS, { '≥': (a, b) => a >= b, '>': (a, b) => a > b });

/** Reads a formula back from its words. */
const isTrue = (formula, values) =>
  formula.split(/, (?![^{]*})/).every((part) => {
    const [, name, members] = /^(\S+) ∈ {(.*)}$/.exec(part) ?? [];
    if (members) return members.split(', ').map(Number).includes(values[name]);
    const words = part.split(' ').map((word) => values[word] ?? (word in SIGNS ? SIGNS[word] : Number(word)));
    return words.every((sign, at) => at % 2 === 0 || sign(words[at - 1], words[at + 1]));
  });

/** Holds every fact against every region that a run reaches. */
function expectTrueFacts(model, question, proof, largest, seen, text) {
  const semantics = semanticsOf(model, budget());
  const { states, scale, meets } = networkStates(semantics, largest);
  const { summary, locations, deadEdges = [] } = factsOf(model, question, proof, budget());
  const { processes = [{ locations: model.locations }], integers = [] } = model;
  const firsts = model.processes ? firstLocations(model) : [0];
  const falsehoods = new Set();
  const demand = (holds, what) => holds || falsehoods.add(what);
  for (const { location: control, values: clocks } of states) {
    const values = Object.fromEntries([
      ...integers.map(({ name }, cell) => [name, control[processes.length + cell]]),
      ...model.clocks.map((name, clock) => [name, clocks[clock] / scale]),
    ]);
    const current = processes.map(({ name, locations: own }, process) =>
      name ? `${name}.${own[control[process]].name}` : own[control[process]],
    );
    processes.forEach((_, process) => {
      const formula = locations.get(firsts[process] + control[process]);
      demand(formula === '' || (formula && isTrue(formula, values)), `${current[process]}: ${formula}`);
    });
    for (const sentence of summary) {
      const quoted = [...sentence.matchAll(/`(.*?)`/g)].map(([, own]) => own);
      const count = quoted.filter((own) => current.includes(own)).length;
      if (sentence.startsWith('No run enters')) demand(count === 0, sentence);
      else if (sentence.endsWith('occur together.')) demand(count <= 1, sentence);
      else if (sentence.includes('occurs only with')) demand(!current.includes(quoted[0]) || count > 1, sentence);
      else if (sentence.startsWith('In ')) demand(count === 0 || isTrue(quoted[1], values), sentence);
      else demand(sentence.startsWith('The proof lists'), sentence);
    }
    for (const move of semantics.moves(control)) {
      if (!move.some((edge) => deadEdges.includes(edge)) || !meets(semantics.guard(control, move), clocks)) continue;
      const { to, updates } = semantics.outcome(control, move);
      const after = [...clocks];
      for (const { register, value } of updates) after[register] = Number(value) * scale;
      demand(!meets(semantics.invariant(to), after), `edges ${move} never fire`);
    }
  }
  expect([...falsehoods], text).toEqual([]);
  const words = [...summary, ...locations.values()].join('\n');
  for (const mark of ['No run enters', 'occur together', 'only with', '<', '>', '≥', '≤', '∈'])
    if (words.includes(mark)) seen.add(mark);
  if (deadEdges.length > 0) seen.add('dead');
  return states;
}

test('the facts of a zone proof hold in every region of a timed automaton', () => {
  const seen = tally();
  forAll(250, (roll) => {
    const text = randomTimed(roll, { clocks: roll.int(1, 3) });
    const model = modelOf(text);
    const proof = proofOf(model, forTarget(0));
    if (proof) expectTrueFacts(model, forTarget(0), proof, 4, seen, text);
  });
  seen.expectAtLeast(8, 'No run enters', 'dead', '<', '>', '≥', '≤');
});

test('and in every region of a network', () => {
  const seen = tally();
  forAll(120, (roll) => {
    const { text, labels } = randomNetwork(roll);
    const model = modelOf(text, 'tchecker');
    const proof = proofOf(model, forLabels(labels));
    // A proof's set holds every run, whatever it is then asked about.
    const asked = roll.chance(0.5) ? labels : [`P0l${roll.int(0, 2)}`, `P1l${roll.int(0, 2)}`];
    if (proof) expectTrueFacts(model, forLabels(asked), proof, 3, seen, text);
  });
  seen.expectAtLeast(2, 'No run enters', 'occur together', 'only with', 'dead', '≥', '≤');
});

const ORDERS = ['012', '021', '102', '120', '201', '210'].map((order) => [...order].map(Number));

/** Three copies of a random process, each with a clock and a flag, that write their numbers into `id`. */
function randomCopies(roll) {
  const guards = ['id==0', 'id==#', 'id!=#', 'x#>=1', 'x#>1&&id==#', 'x#<1', 'f#==1', 'x#==1&&id==0'];
  const updates = ['id=#', 'id=0', 'x#=0', 'x#=0;id=#', 'f#=1-f#'];
  const template = [
    'process:P#\nclock:1:x#\nint:1:0:1:0:f#\nlocation:P#:l0{initial:}',
    `location:P#:l1{${roll.pick(['', 'invariant:x#<=1'])}}\nlocation:P#:l2{labels:in#}`,
    ...roll.list(3, 4, (at) => {
      const guard = at === 0 && roll.chance(0.7) ? 'id==0' : roll.pick(guards);
      return `edge:P#:l${at % 3}:l${(at + 1) % 3}:a{provided:${guard} : do:${roll.pick(updates)}}`;
    }),
  ].join('\n');
  return `system:S\nevent:a\nint:1:0:3:0:id\n${[1, 2, 3].map((n) => template.replaceAll('#', n)).join('\n')}\n`;
}

/** The proof with one control of each orbit. A control is three locations, `id`, and three flags. */
function withOrbits(proof) {
  const imageOf = (control, order) => [
    ...order.map((member) => control[member]),
    order.indexOf(control[3] - 1) + 1,
    ...order.map((member) => control[4 + member]),
  ];
  const stride = proof.width + 4;
  const states = Array.from({ length: zoneCount(proof, 3) }, (_, index) => index).flatMap((index) => {
    const { control } = listedZone(proof, 3, index);
    const isLeast = ORDERS.every((order) => `${control}` <= `${imageOf(control, order)}`);
    return isLeast ? proof.states.slice(index * stride, (index + 1) * stride) : [];
  });
  const none = { channels: [], locals: [], routines: [] };
  const members = [0, 1, 2].map((n) => ({ ...none, processes: [n], clocks: [n], integers: [n + 1], name: n + 1 }));
  return { ...proof, states, families: [{ members, holders: { integers: [0], locals: [] } }] };
}

test('and where the listed zones stand for their images, which a look-up finds too', () => {
  const seen = tally();
  forAll(60, (roll) => {
    const text = randomCopies(roll);
    const [model, question] = [modelOf(text, 'tchecker'), forLabels(['in1', 'in2', 'in3'])];
    const whole = proofOf(model, question);
    if (!whole) return;
    const proof = withOrbits(whole);
    const controls = expectTrueFacts(model, question, proof, 1, seen, text).map(({ location }) => location);
    for (let tries = 0; tries < 12; tries++) {
      const control = roll.pick(controls).with(roll.int(0, 3), roll.int(0, 2));
      const wanted = control.map((value, column) => (roll.chance(0.4) ? '' : `${column < 3 ? 'l' : ''}${value}`));
      const fits = (own) => own.every((value, column) => wanted[column] === '' || value === control[column]);
      const { rows } = zoneListing(model, proof, { wanted, first: 0, count: 50 }, budget());
      const shown = rows.map(([state]) => state.split(', ').map((part) => Number(part.at(-1))));
      expect(shown.length > 0, `${wanted} in ${text}`).toBe(controls.some(fits));
      expect(shown.filter((own) => !fits(own) || !controls.some((other) => `${other}` === `${own}`))).toEqual([]);
      seen.add(`found ${shown.length > 0}`);
    }
  });
  seen.expectAtLeast(3, 'occur together', 'dead', '∈', 'found true', 'found false');
});
