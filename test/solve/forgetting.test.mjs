import { expect, test } from 'vitest';
import { checkedForgetting } from '../../server/src/check/forgetting/check-forgetting';
import { readResults } from '../../server/src/formats/result-reader';
import { writeResults } from '../../server/src/formats/result-writer';
import { Conditions } from '../../server/src/semantics/conditions';
import { semanticsOf } from '../../server/src/semantics/machines';
import { forgettingFor } from '../../server/src/solve/forgetting/dead-variables';
import { searchZones } from '../../server/src/solve/timed/zone-search';
import { BadProof, ModelFault, unless } from '../../server/src/util/errors';
import { factsOf } from '../../server/src/view/explanation';
import { opened, resultOf } from '../support/agreement.mjs';
import { answerInTurn } from '../support/answer.mjs';
import { checkProof } from '../support/checker.mjs';
import { VARIABLES, randomDataFlow } from '../support/data-flows.mjs';
import { budget, tally } from '../support/models.mjs';
import { forAll } from '../support/random.mjs';

const MOST_STATES = 3_000;

/** The moves of a state with their results, by the interpreter. */
function successorsOf(semantics, state) {
  const taken = () =>
    semantics.moves(state).flatMap((move) => {
      if (typeof semantics.guard(state, move) === 'string') return [];
      const { to } = semantics.outcome(state, move);
      return typeof semantics.invariant(to) === 'string' ? [] : { move, to };
    });
  return unless(ModelFault, taken) ?? 'fault';
}

/** Every reachable state, with nothing forgotten. Undefined if there are too many. */
function statesOf(semantics) {
  const states = new Map([...semantics.starts()].map((state) => [`${state}`, state]));
  for (const state of states.values()) {
    const successors = successorsOf(semantics, state);
    for (const { to } of successors === 'fault' ? [] : successors) states.set(`${to}`, to);
    if (states.size > MOST_STATES) return undefined;
  }
  return [...states.values()];
}

function drawn(roll) {
  for (;;) {
    const query = roll.chance(0.4) ? 'E<> P.l2 && Q.l1' : `E<> Q.l2 && ${roll.pick(VARIABLES)} == ${roll.int(1, 2)}`;
    const model = opened('uppaal', randomDataFlow(roll), [{ text: query }]);
    const [network, question] = [model.declaration.model, model.asked[0].read];
    const semantics = semanticsOf(network, budget());
    const states = statesOf(semantics);
    if (states?.length > 5) return { network, question, semantics, states, context: `${query}\n${model.text}` };
  }
}

/** Whether forgetting changes no move, no fault and no answer in any reachable state. */
function isHarmless({ network, question, semantics, states }, forget) {
  const goal = new Conditions(network, question, budget()).extensionOf(question.property.condition);
  const behaviourOf = (state) => {
    const successors = successorsOf(semantics, state);
    return `${goal(state).length} ${successors === 'fault' || successors.map(({ move, to }) => `${move}:${forget(to)}`)}`;
  };
  return states.every((state) => behaviourOf(state) === behaviourOf(forget(state)));
}

test('a search that forgets dead variables stores just what is left of the reachable states', () => {
  const seen = tally();
  forAll(250, (roll) => {
    const model = drawn(roll);
    const { network, question, semantics, states, context } = model;
    const forgetting = forgettingFor(network, [question], budget());
    const forget = checkedForgetting(network, question, forgetting, budget());
    expect(isHarmless(model, forget), context).toBe(true);
    const stored = new Set();
    const search = () =>
      searchZones(network, { forgetting, visit: ({ discrete }) => !stored.add(`${discrete}`) }, budget());
    if (states.some((state) => successorsOf(semantics, state) === 'fault')) {
      seen.add('fault');
      return expect(search, context).toThrow(ModelFault);
    }
    search();
    expect(stored, context).toEqual(new Set(states.map((state) => `${forget(state)}`)));
    if (stored.size === states.length) return;
    for (const kind of ['ignored', 'transient']) if (forgetting[kind].length > 0) seen.add(kind);
  });
  seen.expectAtLeast(10, 'fault', 'ignored', 'transient');
});

test('the checker accepts no forgetting that changes what a state can do', () => {
  const seen = tally();
  forAll(150, (roll) => {
    const model = drawn(roll);
    const { network, question, context } = model;
    const honest = forgettingFor(network, [question], budget());
    for (let round = 0; honest && round < 10; round++) {
      const [{ ignored, transient, needed }, cell] = [honest, roll.int(0, network.integers.length - 1)];
      const forged = roll.pick([
        { ignored: [...ignored, cell], transient, needed },
        { ignored: [...ignored, ...transient.filter(() => roll.chance(0.5))], transient, needed },
        { ignored, transient: [...transient, cell], needed },
        {
          ignored,
          transient,
          needed: needed.map((lists) => lists.map((cells) => cells.filter(() => roll.chance(0.85)))),
        },
      ]);
      const forget = unless(BadProof, () => checkedForgetting(network, question, forged, budget()));
      seen.add(forget ? 'accepted' : 'refused');
      if (forget) expect(isHarmless(model, forget), `${JSON.stringify(forged)}\n${context}`).toBe(true);
    }
  });
  seen.expectAtLeast(100, 'accepted', 'refused');
});

const looping = (declarations, update) =>
  `${declarations} process P() { state a; urgent a; init a; trans a -> a { assign ${update}; }; } system P;`;
const answered = (text, query, options) => {
  const model = opened('uppaal', text, [{ text: query }]);
  return resultOf(model, model.asked[0], options);
};

test('a meta counter is no part of the state, unless a move or the query depends on it', () => {
  const text = looping('meta int n;', 'n++');
  expect(answered(text, 'A[] not deadlock', { proof: true })).toMatchObject({ verdict: 'true', states: 1 });
  expect(answered(text, 'E<> n == 5').verdict).toBe('true');
  expect(answered(looping('meta int n; bool b;', 'n++, b = n == 7'), 'E<> b').verdict).toBe('true');
  expect(() => answered(looping('int[0, 5000] n;', 'n++'), 'A[] not deadlock')).toThrow(/n is set to 5001/);
});

test('a meta variable that would leave its range only after being forgotten causes no fault', () => {
  const text = `meta int[0, 3] n; process P() { state a, b; init a; trans a -> b { assign n++; }, b -> a { assign n--; }; } system P;`;
  for (const query of ['A[] not deadlock', 'A<> P.b', 'P.a --> P.b', 'E[] true'])
    expect(answered(text, query).reason, query).toBeUndefined();
});

test('a fault names the real values of variables that the search has forgotten', () => {
  const text = looping('int[0, 9] last; int[0, 5000] n;', 'last = 7, n++');
  for (const query of ['A[] not deadlock', 'A<> false', 'n == 1 --> false'])
    expect(() => answered(text, query), query).toThrow('(before it, last = 7, n = 5000)');
});

test('calls that double their different inputs at each level are analysed in little work', () => {
  const levels = Array.from(
    { length: 40 },
    (_, at) => `void f${at + 1}(const int k) { if (n == 9) { f${at}(2 * k); f${at}(2 * k + 1); } }`,
  );
  const text = looping(`int[0, 9] n, last; void f0(const int k) { last = k % 2 == 0; } ${levels.join(' ')}`, 'f40(1)');
  const [model, limit] = [opened('uppaal', text, [{ text: 'A[] not deadlock' }]), budget()];
  expect(forgettingFor(model.declaration.model, [model.asked[0].read], limit).ignored).toEqual([1]);
  expect(limit.work).toBeLessThan(200_000);
});

const LOGGED = looping('int[0, 2999] n; int[0, 999] steps;', 'n = (n + 1) % 3000, steps = (steps + 1) % 997');

test('a saved proof keeps what it forgets, proves nothing about that, and says nothing about it', () => {
  const model = opened('uppaal', LOGGED, [{ text: 'A[] n < 3000' }, { text: 'E<> steps == 5' }]);
  const [network, [own, other]] = [model.declaration.model, model.asked.map(({ read }) => read)];
  const [{ proof }] = readResults(writeResults([resultOf(model, model.asked[0], { proof: true })]));
  expect(proof.forgetting.ignored).toEqual([1]);
  checkProof(
    network,
    { ...own, property: { kind: 'possibly', condition: { kind: 'not', part: own.property.condition } } },
    proof,
  );
  expect(() => checkProof(network, other, proof)).toThrow('it forgets steps, which the question may read');
  const { summary, locations } = factsOf(network, own, proof, budget());
  expect([...summary, ...locations.values()].join()).not.toMatch(/steps/);
});

test('a later query that reads a large variable does not keep the first from forgetting it', () => {
  const model = opened(
    'uppaal',
    looping('int[0, 99] n; int[0, 9999] steps;', 'n = (n + 1) % 100, steps = (steps + 1) % 9973'),
    [{ text: 'A[] n < 100' }, { text: 'E<> steps == 9000 && n == 0' }],
  );
  const [first, second] = answerInTurn(
    model.declaration,
    model.asked.map(({ read }) => read),
    budget,
  );
  expect([first.verdict, second.verdict]).toEqual(['true', 'true']);
  expect(first.states).toBeLessThan(20_000);
});
