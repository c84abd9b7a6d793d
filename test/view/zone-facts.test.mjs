import { expect, test } from 'vitest';
import { firstLocations } from '../../server/src/model/network';
import { forLabels, forTarget } from '../../server/src/model/question';
import { semanticsOf } from '../../server/src/semantics/machines';
import { finish } from '../../server/src/solve/engine';
import { exploreStates } from '../../server/src/solve/query/explore';
import { goalFor } from '../../server/src/solve/query/goal';
import { searchZones } from '../../server/src/solve/timed/zone-search';
import { Budget } from '../../server/src/util/budget';
import { factsOf } from '../../server/src/view/explanation/index';
import { stateFields, zoneListing } from '../../server/src/view/explanation/zone-lookup';
import { opened } from '../support/agreement.mjs';
import { networkStates } from '../support/brute.mjs';
import { budget, modelOf, tally } from '../support/models.mjs';
import { forAll, randomNetwork, randomTimed } from '../support/random.mjs';
import { scalarsetsOf, symmetricTck, symmetricXta } from '../support/symmetric.mjs';

const proofOf = (model, question) =>
  finish(exploreStates(model, question, Budget.of(60, undefined, { symmetry: false, proof: true }))).prove?.(budget());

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
  for (const { location: discrete, values: clocks } of states) {
    const values = Object.fromEntries([
      ...Object.entries({ false: 0, true: 1 }),
      ...integers.map(({ name }, cell) => [name, discrete[processes.length + cell]]),
      ...model.clocks.map((name, clock) => [name, clocks[clock] / scale]),
    ]);
    const current = processes.map(({ name, locations: own }, process) =>
      name ? `${name}.${own[discrete[process]].name}` : own[discrete[process]],
    );
    processes.forEach((_, process) => {
      const formula = locations.get(firsts[process] + discrete[process]);
      demand(formula === '' || (formula && isTrue(formula, values)), `${current[process]}: ${formula}`);
    });
    for (const sentence of summary) {
      const quoted = [...sentence.matchAll(/`(.*?)`/g)].map(([, own]) => own);
      const count = quoted.filter((own) => current.includes(own)).length;
      if (sentence.startsWith('No run enters')) demand(count === 0, sentence);
      else if (sentence.endsWith('occur together.')) demand(count <= 1, sentence);
      else if (sentence.includes('occurs only with')) demand(!current.includes(quoted[0]) || count > 1, sentence);
      else if (sentence.startsWith('In every state')) demand(isTrue(quoted[0], values), sentence);
      else if (sentence.startsWith('In ')) demand(count === 0 || isTrue(quoted[1], values), sentence);
      else demand(sentence.startsWith('The proof lists'), sentence);
    }
    for (const move of semantics.moves(discrete)) {
      if (!move.some((edge) => deadEdges.includes(edge)) || !meets(semantics.guard(discrete, move), clocks)) continue;
      const { to, updates } = semantics.outcome(discrete, move);
      const after = [...clocks];
      for (const { register, value } of updates) after[register] = Number(value) * scale;
      demand(!meets(semantics.invariant(to), after), `edges ${move} never fire`);
    }
  }
  expect([...falsehoods], text).toEqual([]);
  const words = [...summary, ...locations.values()].join('\n');
  for (const mark of ['No run enters', 'occur together', 'only with', 'In every', '<', '>', '≥', '≤', '∈'])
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
  forAll(400, (roll) => {
    const { text, labels } = randomNetwork(roll);
    const model = modelOf(text, 'tchecker');
    const proof = proofOf(model, forLabels(labels));
    // A proof's set holds every run, whatever it is then asked about.
    const asked = roll.chance(0.5) ? labels : [`P0l${roll.int(0, 2)}`, `P1l${roll.int(0, 2)}`];
    if (proof) expectTrueFacts(model, forLabels(asked), proof, 3, seen, text);
  });
  seen.expectAtLeast(2, 'No run enters', 'occur together', 'only with', 'dead', '≥', '≤');
});

/** A model with processes that are alike, and a question about it. */
function randomAlike(roll) {
  if (roll.chance(0.5)) {
    const { text, labels } = symmetricTck(roll);
    return { text, model: modelOf(text, 'tchecker'), question: forLabels(labels) };
  }
  const { text } = symmetricXta(roll);
  const query = roll.pick(['E<> forall (i : id_t) P(i).l2', 'E<> P(1).l2 && P(2).l2', 'A[] count != 2 || !flag[1]']);
  const { declaration, asked } = opened('uppaal', text, [{ text: query }]);
  return { text, model: declaration.model, question: asked[0].read };
}

function proofOfOrbits(model, question) {
  const scalarsets = scalarsetsOf(model, [question], budget());
  const goal = goalFor(model, question, budget());
  let prove;
  const visit = ({ discrete, zone, steps }) => steps.meets(zone, goal.at(discrete)) !== undefined;
  if (scalarsets.length > 0)
    searchZones(model, { scalarsets, visit, exhausted: (own) => (prove = own) }, budget().with({ proof: true }));
  return prove?.(budget());
}

test('and where the listed zones stand for their images, which a look-up finds too', () => {
  const seen = tally();
  forAll(200, (roll) => {
    const { text, model, question } = randomAlike(roll);
    const proof = proofOfOrbits(model, question);
    if (!proof) return;
    const fields = stateFields(model);
    const wordsOf = (discrete) => discrete.map((value, column) => fields[column].options?.[value] ?? `${value}`);
    const states = expectTrueFacts(model, question, proof, 2, seen, text).map(({ location }) => wordsOf(location));
    // If the start names a member, the proof also holds what the start's images reach.
    if (/owner = [1-9]/.test(text.split('process')[0])) return;
    const known = new Set(states.map(String));
    for (let tries = 0; tries < 10; tries++) {
      const pair = [roll.pick(states), roll.pick(states)];
      const wanted = fields.map((_, column) => (roll.chance(0.3) ? '' : roll.pick(pair)[column]));
      const fits = (own) => own.every((value, column) => ['', value].includes(wanted[column]));
      const { rows } = zoneListing(model, proof, { wanted, first: 0, count: 20 }, budget());
      const shown = rows.map(([state]) => state.split(', ').map((part) => /\w+$/.exec(part)[0]));
      expect(shown.length > 0, `${wanted} in ${text}`).toBe(states.some(fits));
      expect(shown.filter((own) => !fits(own) || !known.has(`${own}`))).toEqual([]);
      seen.add(`found ${shown.length > 0}`);
    }
  });
  seen.expectAtLeast(2, 'occur together', 'In every', 'dead', '∈', 'found true', 'found false');
});
