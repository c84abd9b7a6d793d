// Random networks without clocks, whose variables are often dead: scratch values, messages, counters and logs.

const FUNCTIONS = `
typedef int[0, 2] small_t;
typedef struct { small_t head; small_t body[2]; } packet_t;
small_t a, b, message, log[2]; packet_t packet, spare;
chan pass[2]; broadcast chan all;
void put(small_t &place, small_t value) { place = value; }
void putUnless(small_t &place, small_t value) { if (value == 0) return; place = value; }
void putEither(small_t &place, small_t value) { if (value == 0) place = 2; else place = 1; }
void fill(packet_t &p, small_t value) { p.head = value; p.body[value % 2] = 1; }
void clear() { for (i : int[0, 1]) log[i] = 0; }
small_t headOf(packet_t p) { return p.head; }
small_t entry(int at) { return log[at]; }
small_t shifted(int at) { at = 1 - at; return log[at]; }`;

export const VARIABLES = ['a', 'b', 'message', 'log[0]', 'log[1]', 'packet.head', 'packet.body[1]', 'spare.head'];

export function randomDataFlow(roll) {
  const used = roll.shuffled([...VARIABLES, 'own', 'own', 'message']).slice(0, roll.int(3, 6));
  const place = () => (roll.chance(0.1) ? `log[${roll.pick(used)} % 2]` : roll.pick(used));
  const value = () =>
    roll.pick([
      ...Array(4).fill(() => roll.int(0, 2)),
      place,
      place,
      () => `(${place()} + 1) % 3`,
      () => `(${place()} == 1 ? ${place()} : 2)`,
      () => roll.pick(['headOf(packet)', 'entry(0)', 'entry(1)', 'shifted(0)']),
    ])();
  const update = () =>
    roll.pick([
      ...Array(8).fill(() => `${place()} = ${value()}`),
      ...Array(3).fill(() => `${roll.pick(['put', 'putUnless', 'putEither'])}(${place()}, ${value()})`),
      () =>
        roll.pick([
          `fill(${roll.pick(['packet', 'spare'])}, ${value()})`,
          'spare = packet',
          'packet = spare',
          'clear()',
        ]),
      () => `${place()} == 1 && (${place()} = 1)`,
      () =>
        roll.chance(0.3)
          ? roll.pick([`${place()}++`, `${place()} = 2 / ${place()}`, `log[${place()}] = 1`])
          : `${place()} &= 1`,
    ])();
  const edge = (from, to) => {
    const channel = roll.pick(['pass[0]', 'pass[0]', 'pass[1]', `pass[${place()} % 2]`, 'all']);
    const direction = roll.chance(0.45) ? roll.pick(['!', '?']) : undefined;
    const passing = direction === '!' ? `message = ${value()}` : `${place()} = message`;
    const updates = [...(direction && roll.chance(0.7) ? [passing] : []), ...roll.list(0, 2, update)];
    const guard = roll.chance(0.3) ? `guard ${value()} != ${roll.int(0, 2)};` : '';
    const labels = [
      guard,
      direction && `sync ${channel}${direction};`,
      updates.length > 0 && `assign ${updates.join(', ')};`,
    ];
    return `l${from} -> l${to} { ${labels.filter(Boolean).join(' ')} }`;
  };
  const process = (name) => `process ${name}() { small_t own;
    state l0, l1 ${roll.chance(0.15) ? `{ ${place()} != 2 }` : ''}, l2; ${roll.chance(0.2) ? 'commit l2;' : ''} init l0;
    trans ${roll.list(3, 4, (at) => (at < 3 ? edge(at, (at + 1) % 3) : edge(roll.int(0, 2), roll.int(0, 2)))).join(',\n      ')}; }`;
  const names = ['P', 'Q', 'R'].slice(0, roll.int(2, 3));
  return `${FUNCTIONS}\n${names.map(process).join('\n')}\nsystem ${names.join(', ')};`;
}
