// Small networks of processes that are alike, often with one typo that tells them apart.
import { detectScalarsets } from '../../server/src/solve/symmetry/scalarsets';

const some = (roll, chance, items) => items.filter(() => roll.chance(chance));
const clockTest = (roll, clock) => `${clock} ${roll.pick(['<', '<=', '==', '>=', '>'])} ${roll.int(0, 2)}`;

const GUARDS = [
  'owner == 0',
  'owner == id',
  'owner != id',
  'flag[id]',
  'own == 1',
  'owner != 0 && flag[owner]',
  'forall (j : id_t) j == id || !flag[j]',
  'x >= own',
  'raised() < 2',
];
const UPDATES = [
  'x = 0',
  'x = 0',
  'owner = id',
  'owner = 0',
  'flag[id] = !flag[id]',
  'own = 1 - own',
  'claim(id)',
  'lower()',
  'count = (count + 1) % 3',
];
const GUARD_SLIPS = ['owner < id', 'owner == 1', 'flag[2]', 'count == id', 'x >= id - 1', 'flag[count + 1]'];
const UPDATE_SLIPS = ['owner = 2', 'count = id % 3', 'owner = count', 'flag[1] = true', 'own = id == 1'];

/** As XTA, with a query. No move faults. */
export function symmetricXta(roll) {
  // The region graph of three takes seconds.
  const count = roll.chance(0.2) ? 3 : 2;
  const typo = roll.pick(['guard', 'update', 'none', 'none']);
  const edge = (index) => {
    const guard = [...some(roll, 0.4, [clockTest(roll, 'x')]), ...some(roll, 0.6, [roll.pick(GUARDS)])];
    const update = roll.list(0, 2, () => roll.pick(UPDATES));
    if (index === 0 && typo === 'guard') guard.push(roll.pick(GUARD_SLIPS.slice(0, count + 3)));
    if (index === 0 && typo === 'update') update.push(roll.pick(UPDATE_SLIPS));
    const sync = roll.pick(['', '', '', '', 'ask[id]!', 'grant[id]?', 'all?', 'pair!', 'pair?']);
    const labels = [
      ['guard', guard.map((own) => `(${own})`).join(' && ')],
      ['sync', sync],
      ['assign', update.join(', ')],
    ];
    return `l${index < 3 ? index : roll.int(0, 2)} -> l${index < 3 ? (index + 1) % 3 : roll.int(0, 2)} { ${labels.map(([word, text]) => text && `${word} ${text};`).join(' ')} }`;
  };
  const text = `typedef int[1, ${count}] id_t;
    int[0, ${count}] owner = ${roll.pick([0, 0, count])}, asker; int[0, 2] count; bool flag[id_t];
    chan ask[id_t], grant[id_t], pair; broadcast chan all;
    void claim(id_t who) { if (owner == 0) owner = who; }
    int raised() { int n; for (i : id_t) n += flag[i]; return n; }
    void lower() { int i; for (i = 1; i <= ${count}; i++) flag[i] = false; }
    process P(${roll.pick(['const ', ''])}id_t id) {
      clock x; int[0, 1] own;
      state l0, l1 ${roll.chance(0.5) ? `{ x <= ${roll.int(1, 2)} }` : ''}, l2;
      init l0;
      trans ${roll.list(3, 5, edge).join(',\n')};
    }
    process Boss() {
      state free, busy; init free;
      trans free -> busy { select e : id_t; sync ask[e]?; assign asker = e; },
        busy -> free { sync grant[asker]!; assign asker = 0; },
        busy -> free { sync all!; assign asker = 0; };
    }
    system P, Boss;`;
  return { text, count };
}

/** As a TChecker model, whose members also move all at once. */
export function symmetricTck(roll) {
  const ids = roll.list(2, 3, (index) => index + 1);
  const odd = roll.pick([0, 0, ...ids]);
  const edges = roll.list(3, 5, (index) => ({
    ends: index < 3 ? `l${index}:l${(index + 1) % 3}` : `l${roll.int(0, 2)}:l${roll.int(0, 2)}`,
    event: roll.pick(['tau', 'tau', 'tau', 'call', 'tick']),
    guard: [
      ...some(roll, 0.5, [clockTest(roll, 'x#')]),
      ...some(roll, 0.5, [roll.pick(['turn==0', 'turn==#', 'turn!=#'])]),
    ],
    update: [...some(roll, 0.6, ['x#=0']), ...some(roll, 0.5, [roll.pick(['turn=#', 'turn=#', 'turn=0'])])],
  }));
  const member = (id) =>
    [
      `process:P#`,
      `clock:1:x#`,
      `location:P#:l0{initial: : labels:a#}`,
      `location:P#:l1{invariant:x#<=${id === odd ? 1 : 2} : labels:b#}`,
      `location:P#:l2{labels:c#}`,
      ...edges.map(({ ends, event, guard, update }) => {
        const parts = [guard.length && `provided:${guard.join('&&')}`, update.length && `do:${update.join(';')}`];
        return `edge:P#:${ends}:${event}{${parts.filter(Boolean).join(' : ')}}`;
      }),
      `edge:Boss:free:busy:call#{do:caller=#}`,
      `edge:Boss:busy:free:tau{provided:caller==#&&turn!=#}`,
      `sync:P#@call:Boss@call#`,
    ]
      .join('\n')
      .replaceAll('#', id);
  const text = [
    'system:s',
    ...['tau', 'call', 'tick', ...ids.map((id) => `call${id}`)].map((event) => `event:${event}`),
    'int:1:0:3:0:turn\nint:1:0:3:0:caller\nprocess:Boss\nlocation:Boss:free{initial:}\nlocation:Boss:busy{}',
    ...ids.map(member),
    `sync:${ids.map((id) => `P${id}@tick`).join(':')}`,
  ].join('\n');
  const letter = () => roll.pick(['a', 'b', 'c', 'c']);
  const same = letter();
  return {
    text,
    labels: roll.pick([ids.map((id) => same + id), ids.map((id) => letter() + id), ['c1', 'c2'], ['c1']]),
  };
}

/** Looks to the end, with no search beside it. */
export function scalarsetsOf(network, questions, budget) {
  for (const looking = detectScalarsets(network, questions, budget); ;) {
    const { done, value } = looking.next();
    if (done) return value;
  }
}

/** Members that must keep moving, and mostly can. So a maximal run is mostly a loop, in which they trade places. */
export function restlessXta(roll) {
  const edge = (from, to) => {
    const guards = [
      ...some(roll, 0.5, [`x >= ${roll.int(1, 2)}`]),
      ...some(roll, 0.2, [`last ${roll.pick(['==', '!='])} id`]),
    ];
    const updates = ['x = 0', ...some(roll, 0.4, [roll.pick(['last = id', 'note = id', 'rounds = (rounds + 1) % 3'])])];
    return `l${from} -> l${to} { ${guards.length > 0 ? `guard ${guards.join(' && ')};` : ''} assign ${updates.join(', ')}; }`;
  };
  const edges = roll.list(3, 5, (at) => (at < 3 ? edge(at, (at + 1) % 3) : edge(roll.int(0, 2), roll.int(0, 2))));
  return `typedef int[1, 3] id_t; int[0, 3] last, note; int[0, 2] rounds;
    process P(const id_t id) { clock x; state l0 { x <= 2 }, l1 { x <= 2 }, l2 { x <= 2 }; init l0; trans ${edges.join(', ')}; }
    system P;`;
}
