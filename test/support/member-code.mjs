// Random UPPAAL code over three members, much of which only looks symmetric, and a brute-force test of a permutation.
import { ModelFault } from '../../server/src/util/errors';

export const DECLARATIONS = `const int N = 3; typedef int[0, N - 1] id_t; typedef int[-1, N - 1] who_t;
  typedef struct { who_t from; int[0, 1] bit; } letter_t;
  int[0, 2] a[N], b[N], m; int[-2, 2] d[N]; int[0, 4] n; int[-3, 3] s; bool f[N], g[N], ok; int plain[N];
  who_t owner = -1, next[N] = {-1, -1, -1}; id_t asker; int[0, 1] k, buffer[N][2]; int shared;
  letter_t box[N], post; clock y, z[N]; broadcast chan all, each[N];
  int max(int p, int q) { return p > q ? p : q; }
  int[0, 1] least(int[0, 1] p, int[0, 1] q) { if (p < q) return p; return q; }
  int first(int p, int q) { return p > q ? p : p; }
  bool isBusy(id_t who) { return a[who] > 0; }
  bool isLinked(id_t who) { return f[next[who]]; }
  int counted() { n++; return n > 2; }
  void raise(int[0, 2] &cell) { if (cell < 2) cell++; }
  void clear(letter_t &letter) { letter.from = -1; letter.bit = 0; }
  void ask(id_t who) { asker = who; }`;

/** `@` is a member. The first of each pair keep the members alike by themselves, but not in every mix. */
const TESTS = [
  [
    'f[@]',
    'a[@] > 0',
    '!g[@] && b[@] < 2',
    'isBusy(@)',
    'owner == @',
    'next[@] >= 0',
    'next[@] == owner',
    'buffer[@][k]',
  ],
  [
    'n < 2',
    'ok',
    'isLinked(@)',
    'f[next[@]]',
    '@ > 0',
    'owner > @',
    'owner > 0',
    'counted()',
    '2 / a[@] == 1',
    'owner',
  ],
];
const STATEMENTS = [
  [
    ...['a[@] = b[@];', 'f[@] = !f[@];', 'b[@]++;', 'd[@] = -d[@];', 'raise(a[@]);', 'next[@] = owner;', 'z[@] = 0;'],
    ...['n++;', 'n += a[@];', 'n = n + f[@];', 's = b[@] + s;', 's -= a[@];', 'n += plain[@];', 'plain[@] = a[@];'],
    ...['m = m >? a[@];', 'if (a[@] > m) m = a[@];', 'if (f[@] && m >= b[@]) m = b[@];', 'm = max(m, a[@]);'],
    ...['m = a[@] < m ? a[@] : m;', 'ok = ok && f[@];', 'ok = g[@] || ok;', 'ok |= f[@];', 'ok ^= g[@];'],
    ...['ok = true;', 'm = k;', 'y = 1;', 'clear(box[@]);', 'box[@] = post;', 'box[@].from = @;', 'buffer[@][k] = 1;'],
    ...[
      'if (owner >= 0) b[owner]++;',
      'b[asker]++;',
      'b[@] = 0;',
      'buffer[asker][k] = 0;',
      'clear(box[owner]);',
      'raise(b[asker]);',
      'a[@] = ok ? b[@] : m;',
    ],
  ],
  [
    ...[
      's += d[@];',
      'n--;',
      'plain[@] = d[@];',
      'm = a[@];',
      'owner = @;',
      'n = 2 * n - a[@];',
      'ok = false;',
      'y = a[@];',
    ],
    ...[
      'a[@] = m;',
      's = a[@] - s;',
      'm = least(m, f[@]);',
      'm = first(a[@], m);',
      'if (a[@] > m) m = b[@];',
      'k = 1 - k;',
    ],
    ...[
      'ok = ok && isLinked(@);',
      'ok = ok || counted();',
      'a[@] = n++ > 1;',
      'post = box[@];',
      'asker = @;',
      'z[@] = y;',
    ],
    ...[
      'if (next[@] >= 0) a[next[@]] = b[@];',
      'raise(m);',
      '(ok ? a[@] : m) = 1;',
      'raise(f[@] ? m : b[@]);',
      'raise(a[next[@]]);',
      'g = f;',
      'n += @;',
      'a[(@ + 1) % N] = 0;',
      'f[0] = true;',
      'n |= a[@];',
    ],
  ],
];
/** These need the locals of a function. */
const IN_FUNCTION = [
  ['t = a[@]; b[@] = t;', 'count += f[@];', 'return true;', 'return true;', '{ int u = b[@]; raise(a[@]); b[@] = u; }'],
  [
    'b[@] = t; t = a[@];',
    't = a[@];',
    't = a[@]; m = t;',
    'return false;',
    'return f[@];',
    'count = a[@];',
    'raise(t);',
  ],
];
const LOOPS = [
  ['for (# : id_t) { $ }', 'for (# = 0; # < N; #++) { $ }', '# = N - 1; while (# >= 0) { $ # = # - 1; }'],
  ['for (# = 1; # < N; #++) { $ }', 'for (# = 0; # < N && ok; #++) { $ }', 'for (# = 0; # <= m; #++) { $ }'],
];

export function memberCode(roll) {
  const slips = roll.pick([0, 0.1, 0.4]);
  const from = ([sound, doubtful], member = '@') =>
    roll.pick(roll.chance(slips) ? doubtful : sound).replaceAll('@', member);
  const statement = (member, kinds) => {
    const plain = from(roll.pick(kinds), member);
    return roll.chance(plain.startsWith('return') ? 0.9 : 0.25) ? `if (${from(TESTS, member)}) { ${plain} }` : plain;
  };
  const block = (member, ...kinds) => roll.list(1, 2, () => statement(member, kinds)).join(' ');
  const loop = (counter, depth) => {
    const own = block(counter, STATEMENTS, ...(roll.chance(0.5) ? [IN_FUNCTION, IN_FUNCTION] : []));
    const body = depth > 0 ? `${roll.pick(['', own])} if (${from(TESTS, counter)}) { ${loop('j', depth - 1)} }` : own;
    return from(LOOPS)
      .replaceAll('#', counter)
      .replace('$', roll.chance(0.2) ? `if (${counter} != me) { ${body} }` : body);
  };
  const quantified = () =>
    roll
      .pick(['forall (q : id_t) $', 'exists (q : id_t) $', '(sum (q : id_t) ($)) > 1'])
      .replace('$', from(TESTS, 'q'));
  const parts = {
    loop: () => `bool work(id_t me) { int i, j, count; int[0, 2] t; ${loop(roll.chance(0.1) ? 'shared' : 'i', roll.chance(0.15) ? 1 : 0)}
      return ${roll.pick(['false', 'count > 1', 'count > 1', 't > 0'])}; }`,
    sent: () => `void sent(id_t me) { ${roll.pick(['', 'asker = me;', 'ask(me);', 'if (ok) asker = me;'])} }`,
    heard: () =>
      `void heard(id_t me) { ${block('me', STATEMENTS)} } void heardToo(id_t me) { ${block('me', STATEMENTS)} }`,
  };
  const isBroadcast = roll.chance(0.35);
  const channel = roll.pick(['all', 'all', 'each[asker]']);
  const edges = isBroadcast
    ? `l -> l { sync ${channel}!; assign sent(id); }, l -> l { guard !f[id]; sync ${channel}?; assign heard(id); },
       l -> l { guard f[id]; sync ${channel}?; assign heardToo(id); }`
    : `l -> l { ${roll.chance(0.3) ? `guard ${quantified().replace('counted()', 'ok')};` : ''} assign result = work(id); }`;
  // What nothing writes is a constant, and so would hide most slips.
  const stirring = `a[id] = v, b[id] = v, d[id] = v - 2, f[id] = v, g[id] = v, next[id] = owner, owner = id, asker = id,
    buffer[id][k] = 1, box[id].from = id, box[id].bit = 1, post = box[id], plain[id] = v, k = 1, m = v, n = v, s = -v, ok = v, z[id] = 0`;
  return `${DECLARATIONS}
    ${isBroadcast ? parts.sent() + parts.heard() : parts.loop()}
    process P(${roll.pick(['const ', ''])}id_t id) {
      bool result; state l; init l;
      trans ${edges}, l -> l { select v : int[1, 1]; assign ${stirring}; };
    }
    system P;`;
}

/** What becomes of a discrete state and of a clock when member `i` becomes member `order[i]`. */
export function permuting({ processes }, { members, holders }, order) {
  const imageIn = (part) =>
    new Map(members.flatMap((member, at) => member[part].map((own, place) => [own, members[order[at]][part][place]])));
  const [process, cell, clock] = ['processes', 'integers', 'clocks'].map(imageIn);
  const name = new Map(members.map((member, at) => [member.name, members[order[at]].name]));
  const state = (discrete) => {
    const image = [];
    discrete.forEach((value, slot) => {
      const own = slot - processes.length;
      if (own < 0) image[process.get(slot) ?? slot] = value;
      else
        image[processes.length + (cell.get(own) ?? own)] = holders.integers.includes(own)
          ? (name.get(value) ?? value)
          : value;
    });
    return image;
  };
  return { state, clock: (own) => clock.get(own) ?? own };
}

export const UNMOVED = { state: (discrete) => discrete, clock: (own) => own };

/** Each successor of a discrete state with what is done to the clocks, or `fault`. The guards must test no clock. */
export function successors(semantics, discrete, { state, clock }) {
  const orFault = (compute) => {
    try {
      return compute();
    } catch (error) {
      if (error instanceof ModelFault) return ['fault'];
      throw error;
    }
  };
  const outcomeOf = (move) => {
    if (typeof semantics.guard(discrete, move) === 'string') return [];
    const { to, updates } = semantics.outcome(discrete, move);
    const sets = updates.map(
      ({ register, source, value }) => `${clock(register)} = ${source === undefined ? '' : clock(source)} + ${value}`,
    );
    return [`${state(to)} / ${sets.sort()}`];
  };
  return orFault(() => semantics.moves(discrete).flatMap((move) => orFault(() => outcomeOf(move)))).sort();
}
