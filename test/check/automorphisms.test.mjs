import { expect, test } from 'vitest';
import { Automorphisms } from '../../server/src/check/symmetry/automorphism';
import { invariantBounds } from '../../server/src/check/symmetry/ranges';
import { semanticsOf } from '../../server/src/semantics/machines';
import { SHARE_SPENT } from '../../server/src/util/budget';
import { opened, resultOf } from '../support/agreement.mjs';
import { DECLARATIONS, UNMOVED, memberCode, permuting, successors } from '../support/member-code.mjs';
import { budget, modelOf, tally } from '../support/models.mjs';
import { expectProved } from '../support/proofs.mjs';
import { forAll } from '../support/random.mjs';
import { scalarsetsOf } from '../support/symmetric.mjs';

/** The scalarset that the author of `memberCode` has in mind, whether or not it is one. */
function intended({ integers, clocks, channels, library }) {
  const where = (items, pattern) => [...items.keys()].filter((at) => pattern.test(items[at].name ?? items[at]));
  const members = [0, 1, 2].map((name) => {
    const own = new RegExp(`^\\w+\\[${name}\\]|^P\\(${name}\\)`);
    const cells = { integers: where(integers, own), clocks: where(clocks, own), channels: where(channels, own) };
    return { name, processes: [name], ...cells, locals: [] };
  });
  const holders = {
    integers: where(integers, /^(owner|asker|next.*)$|\.(from|id)$/),
    locals: where(library.locals, /^(who|me)$/),
  };
  return { members, holders };
}

test('a permutation that is allowed commutes with every step, and with every fault', () => {
  const seen = tally();
  forAll(300, (roll) => {
    const text = memberCode(roll);
    const network = modelOf(text, 'uppaal');
    const [semantics, bounds] = [semanticsOf(network, budget()), invariantBounds(network, budget())];
    const isWithin = (values) =>
      bounds.every(({ low, high }, cell) => low <= values[3 + cell] && values[3 + cell] <= high);
    const draw = ({ low, high }) => roll.int(Math.max(Number(low), -2), Math.min(Number(high), 4));
    const states = [...semantics.starts(), ...roll.list(40, 40, () => [0, 0, 0, ...bounds.map(draw)])];
    const isSymmetry = (scalarset) =>
      states.every((state) => {
        const permutation = permuting(network, scalarset, roll.shuffled([...scalarset.members.keys()]));
        const [image, steps] = [permutation.state(state), successors(semantics, state, permutation)];
        const ends = steps.flatMap((step) => (step === 'fault' ? [] : [step.split(' /')[0].split(',').map(Number)]));
        return [state, image, ...ends].every(isWithin) && `${steps}` === `${successors(semantics, image, UNMOVED)}`;
      });
    const [whole, found] = [intended(network), scalarsetsOf(network, [], budget())];
    const [isTrue, isAllowed] = [isSymmetry(whole), new Automorphisms(network, [], budget()).allows(whole)];
    const isAllowedAsWritten = new Automorphisms(network, [], budget(), true).allows(whole);
    expect(isTrue || !(isAllowed || isAllowedAsWritten), text).toBe(true);
    expect(found.every(isSymmetry), text).toBe(true);
    if (isAllowed)
      expect(
        found.map(({ members }) => members.length),
        text,
      ).toEqual([3]);
    seen.add(`${text.includes('heard') ? 'broadcast' : 'loop'} ${isAllowed ? 'allowed' : isTrue ? 'missed' : 'false'}`);
  });
  seen.expectAtLeast(15, 'loop allowed', 'loop false', 'broadcast allowed', 'broadcast false');
});

function sizes(text, query = 'A[] true') {
  const { declaration, asked } = opened('uppaal', text, [{ text: query }]);
  return scalarsetsOf(declaration.model, [asked[0].read], budget()).map(({ members }) => members.length);
}

const working = (body) => `${DECLARATIONS}
  void send(letter_t &letter) { letter = post; }
  int[0, 2] tried(id_t who) { n += a[who]; return b[who]; }
  bool work(id_t me) { int i, j, count; ${body} return count > 1; }
  process P(const id_t id) { bool result; state l; init l; trans l -> l { assign result = work(id); },
    l -> l { assign a[id] = 1, b[id] = 1, d[id] = -1, f[id] = true, plain[id] = 2, next[id] = owner, owner = id, asker = id, k = 1; }; }
  system P;`;

test.each([
  'for (i : id_t) a[i] = 0;',
  'for (i = 0; i < N; i++) if (i != me) raise(a[i]);',
  'i = N - 1; while (i >= 0) { count += plain[i]; i--; }',
  'for (shared = 0; shared < N; shared++) b[shared] = a[shared];',
  'for (i : id_t) { int t = a[i]; a[i] = b[i]; b[i] = t; }',
  'for (i : id_t) m = max(m, a[i]);',
  'for (i : id_t) if (f[i] && a[i] < m) m = a[i];',
  'for (i : id_t) ok = ok && isBusy(i);',
  'for (i : id_t) if (next[i] == me) ok = true;',
  'for (i : id_t) if (isBusy(i)) return true;',
  'for (i = 0; i < N; i++) for (j = 0; j < N; j++) if (i != j && f[i] && f[j]) return false;',
  'for (i = 0; i < N; i++) b[i] = 0; for (i = 0; i < 2; i++) buffer[me][i] = i;',
  'a[0] = 0; a[1] = 0; a[2] = 0; g = f; ok = g[me];',
  'buffer[asker][k] = ok ? f[me] : g[asker];',
  'next[me] = ok ? owner : next[asker];',
  'box[me].from = me; if (owner >= 0) post = box[owner]; clear(box[asker]); box[me] = post;',
  'send(box[asker]);',
])('members stay alike under %s', (body) => expect(sizes(working(body))).toEqual([3]));

test.each([
  ['the last one wins', 'for (i : id_t) if (f[i]) owner = i;'],
  ['the first one wins', 'for (i : id_t) if (f[i]) return a[i];'],
  ['a sum may leave its range and come back', 'for (i : id_t) s += d[i];'],
  ['a term of a sum changes the sum on the way', 'for (i : id_t) n = n + tried(i);'],
  ['an early return may hide a fault', 'for (i : id_t) if (f[next[i]]) return true;'],
  ['an early return leaves some members unchanged', 'for (i : id_t) { if (f[i]) return true; a[i] = 0; }'],
  ['each turn sees the one before', 'for (i : id_t) { b[i] = j; j = a[i]; }'],
  ['the counter outlives an early return', 'for (shared = 0; shared < N; shared++) if (f[shared]) return true;'],
])('members differ if %s', (_, body) => expect(sizes(working(body))).toEqual([]));

test('a quantifier over many members, and a function of each, keep them alike', () => {
  const text = `typedef int[0, 19] id_t; bool f[id_t];
    process P(const id_t id) { int[0, 2] n; bool isDone() { int twice = 2 * n; return twice > 2; }
      state l; init l; trans l -> l { guard n < 2 && (sum (i : id_t) f[i]) < 3; assign f[id] = true, n++; }; }
    system P;`;
  expect(sizes(text, 'E<> forall (i : id_t) f[i]')).toEqual([20]);
  expect(sizes(text, 'E<> exists (i : id_t) P(i).isDone()')).toEqual([20]);
  expect(sizes(text, 'E<> f[7] && exists (i : id_t) P(i).isDone()')).toEqual([19]);
});

test('functions that pass other constants at each level do not take for ever', () => {
  const levels = Array.from(
    { length: 25 },
    (_, at) => `void f${at + 1}(int v) { if (n == 1) f${at}(2 * v); else f${at}(2 * v + 1); }`,
  );
  const text = `typedef int[0, 2] id_t; int n; void f0(int v) { n = v; } ${levels.join(' ')}
    process P(const id_t id) { state l; init l; trans l -> l { assign f25(0); }; } system P;`;
  expect(sizes(text)).toEqual([3]);
});

test('the work of listing the cells of a large array is counted, so the time limit holds', () => {
  const network = modelOf(
    `typedef int[0, 15] few_t; bool table[50000]; int[0, 3] k;
    bool any() { return exists (i : few_t) exists (j : few_t) exists (l : few_t) table[k + i + j + l]; }
    process P(const int[0, 2] id) { state l; init l; trans l -> l { guard any(); assign k = 1; }; } system P;`,
    'uppaal',
  );
  const limited = budget();
  const check = () => new Automorphisms(network, [], limited).allows(intended(network));
  expect(limited.within(100_000, check)).toBe(SHARE_SPENT);
});

const election = (
  asking,
  system = 'A, B, C, D',
) => `const int N = 4; int[0, N] asker, votes[N]; int[0, 20] seen; broadcast chan ask;
  process Node(int[0, N] id) { state follower, candidate, leader; init follower;
    trans follower -> candidate { sync ask!; assign ${asking}, votes[id] = 1; },
      follower -> follower { sync ask?; assign votes[asker]++; },
      candidate -> follower { sync ask?; assign votes[asker]++, votes[id] = 0; },
      candidate -> leader { guard votes[id] > N / 2; }; }
  process Watcher() { state l; init l; trans l -> l { sync ask?; assign seen = votes[asker]; }; }
  A = Node(0); B = Node(1); C = Node(2); D = Node(3);
  system ${system};`;

test('receivers may count in one variable, if the sender has made sure that none of them resets it', () => {
  expect(sizes(election('asker = id'))).toEqual([4]);
  expect(sizes(election('asker = votes[id] > 0 ? asker : id'))).toEqual([]);
  expect(sizes(election('asker = id', 'A, B, C, D, Watcher'))).toEqual([4]);
  expect(sizes(election('asker = id', 'A, B, Watcher, C, D'))).toEqual([2, 2]);
});

test('a start that names one member has the runs and the proofs of any other', () => {
  const leaders = 'A.leader + B.leader + C.leader + D.leader';
  const model = opened('uppaal', election('asker = id'), [
    { text: `A[] ${leaders} <= 2` },
    { text: `E<> ${leaders} == 2` },
  ]);
  const [proved, shown] = model.asked.map((question) => resultOf(model, question, { proof: true }));
  expect([proved.verdict, shown.verdict]).toEqual(['true', 'true']);
  expectProved([model.declaration], proved);
});

test('a queue of names keeps those alike that a server selects', () => {
  const text = `const int N = 4; typedef int[0, N - 1] id_t; chan wait[2][N], go[2][N];
    process Client(const id_t id) { state a, b; init a; trans a -> b { sync wait[0][id]!; }, b -> a { sync go[0][id]?; }; }
    process Server(const int[0, 1] own) { int[-1, N - 1] queue[N] = {-1, -1, -1, -1};
      void add(int who) { int i = 0; while (queue[i] >= 0) i++; queue[i] = who; }
      void drop() { for (i : int[1, N - 1]) queue[i - 1] = queue[i]; queue[N - 1] = -1; }
      state l; init l;
      trans l -> l { select p : id_t; sync wait[own][p]?; assign add(p); },
        l -> l { guard queue[0] != -1; sync go[own][queue[0]]!; assign drop(); }; }
    system Client, Server;`;
  expect(sizes(text)).toContain(4);
});
