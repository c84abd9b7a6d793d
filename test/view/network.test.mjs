import { describe, expect, test } from 'vitest';
import { readResults } from '../../server/src/formats/result-reader';
import { readQueries, readSource } from '../../server/src/language/read';
import { validDeclarations } from '../../server/src/language/source';
import { forLabels, forTarget } from '../../server/src/model/question';
import { ViewSession } from '../../server/src/view/session';
import { answer } from '../support/answer.mjs';
import { budget, example } from '../support/models.mjs';
import { fischer } from '../support/networks.mjs';

const QUEUE = `
chan ask[2]; int[0,9] served; bool busy; int[-5,5] debt; int spare;
process Client(const int[0,1] id) { clock x; state idle, done; init idle; trans idle -> done { guard x >= 2 + id; sync ask[id]!; }; }
process Desk() { state open; init open;
  trans open -> open { select e : int[0,1]; sync ask[e]?; assign served++, busy = true, debt -= 2; }; }
process Bystander() { clock z; state still; init still; }
system Client, Desk, Bystander;`;

/** `asked` is a query's text or a question. With `result`, nothing is solved. */
function open(language, text, asked, { name, result } = {}) {
  const file = readSource(language, text);
  const declarations = validDeclarations(file);
  name ??= declarations[0].name;
  const question = typeof asked === 'string' ? readQueries(file, asked, name).queries[0].query : asked;
  const found = result ? { ...result, question } : answer(declarations, { name, question }, {}, budget());
  const session = new ViewSession({ declarations, result: found, source: { language, text, path: '' } }, budget());
  return (request, argument = null, run = {}) => session.serve({ name: request, argument, ...run }, budget());
}
const rowsOf = (ask, run, first = '0') => ask('rows', { first, count: 50, folded: false }, run);

test('a row has its delay, its channel, who sends and receives, and the selection that tells its edge', async () => {
  const [, row] = await rowsOf(open('uppaal', QUEUE, 'E<> Client(1).done'));
  expect(row).toMatchObject({
    delay: '3',
    time: '3',
    move: {
      event: 'ask[1]',
      hasSender: true,
      edges: [
        { process: 1, from: 'idle', to: 'done' },
        { process: 2, from: 'open', to: 'open' },
      ],
    },
  });
  expect(row.cells).toContain('true');
});

test('parallel edges are told apart by just what differs', async () => {
  const rows = await rowsOf(open('twoclock', example('water-jugs.tca'), forTarget(0)));
  expect(new Set(rows.slice(1).map(({ move }) => move.edges[0].telling.map(({ text }) => text).join()))).toEqual(
    new Set(['litres += 5', 'litres -= 3']),
  );
});

test('a variable that picks a clock in a query counts as named by it', async () => {
  const model = 'clock x[2]; int[0,1] picked; int spare; process P() { state a; init a; } system P;';
  const { columns } = (await open('uppaal', model, 'E<> x[picked] > 1')('summary')).table;
  expect(columns.filter(({ isNamed }) => isNamed).map(({ name }) => name)).toEqual(['picked', 'x[0]', 'x[1]']);
});

test('columns know their process, whether they change, and whether the query names them', async () => {
  const { columns } = (await open('uppaal', QUEUE, 'E<> Client(1).done && spare == 0')('summary')).table;
  const where = (holds) => columns.filter(holds).map(({ name }) => name);
  expect(where(({ isNamed }) => isNamed)).toEqual(['Client(1)', 'spare']);
  expect(where(({ varies }) => varies)).toEqual(['Client(1)', 'Desk', 'served', 'busy', 'debt', 'Client(1).x']);
  expect(where(({ process }) => process === 3)).toEqual(['Bystander', 'Bystander.z']);
});

test('a TChecker variable belongs to the one process that uses it', async () => {
  const { columns } = (await open('tchecker', fischer(2), forLabels(['cs2']))('summary')).table;
  expect(columns.map(({ name, process }) => [name, process])).toEqual([
    ['P1', 0],
    ['P2', 1],
    ['id', undefined],
    ['x1', 0],
    ['x2', 1],
  ]);
});

describe('a column for an expression', () => {
  const last = async (ask, expression) => (await rowsOf(ask, { expressions: [expression] })).at(-1).cells.at(-1);
  const queue = open('uppaal', QUEUE, 'E<> Client(1).done');

  test.each([
    ['2 * served + debt', '0'],
    ['Client(0).idle && busy', 'true'],
    ['Client(0).x', '3'],
    ['Client(0).x > 3', 'false'],
    ['sum (i : int[0,1]) Client(i).done', '1'],
    ['1 / spare', 'undefined'],
  ])('shows %s', async (expression, value) => expect(await last(queue, expression)).toBe(value));

  test('shows a difference of clocks, and a counter beyond 2^53, exactly', async () => {
    expect(await last(open('twoclock', example('gate.tca'), forTarget(0), { name: 'Dense' }), 'x - y')).toBe('1/3');
    const jugs = open('twoclock', example('water-jugs.tca'), forTarget(0), { name: 'EvenJugs' });
    const { rows } = (await jugs('summary')).table;
    const [row] = await rowsOf(jugs, { expressions: ['litres + 1'] }, `${BigInt(rows) - 1n}`);
    expect(row.cells.at(-1)).toBe(`${10n ** 18n - 1n}`);
  });

  test.each([
    ['servde', 'servde'],
    ['served++', /change|side effect/],
    ['deadlock', 'deadlock'],
    ['served +', /./],
  ])('is refused for %s', (expression, reason) => expect(queue('expression', expression)).rejects.toThrow(reason));
});

test('a plot reaches below zero, and leaves out a bound that is far away', async () => {
  const { series } = await open('uppaal', QUEUE, 'E<> served == 2')('plot');
  const named = (wanted) => series.find(({ name }) => name === wanted);
  expect(named('debt')).toMatchObject({ bottom: '-4', top: '0' });
  expect(named('served')).toMatchObject({ top: '2', topIsBound: false, varies: true });
  expect(named('spare').varies).toBe(false);
});

test('the plane has the guard that a step meets, the invariant, and the difference of the clocks', async () => {
  const ask = open('twoclock', example('gate.tca'), forTarget(0), { name: 'Gate' });
  const { axes, regions, path, difference } = await ask('plane', { index: '1' });
  const place = (clock, value) => axes[clock].ticks.find(({ text }) => text === value).at;
  const [polygon] = regions[0].polygons;
  expect([regions.map(({ kind, text }) => [kind, text]), difference]).toEqual([[['taken', 'x ≥ 3 && y < 4']], '-3']);
  expect(Math.min(...polygon.map(({ x }) => x))).toBeCloseTo(place(0, '3'));
  expect(Math.max(...polygon.map(({ y }) => y))).toBeCloseTo(place(1, '4'));
  expect(path.slice(1)).toEqual([
    { x: place(0, '3'), y: place(1, '3') },
    { x: 0, y: place(1, '3') },
  ]);
  expect((await ask('plane', { index: '2' })).regions).toMatchObject([{ kind: 'invariant', text: 'x ≤ 5' }]);
});

test('the plane follows a clock to 10^18, and an equality is a line', async () => {
  const ask = open('twoclock', example('gate.tca'), forTarget(0), { name: 'Poll' });
  const { rows } = (await ask('summary')).table;
  const { axes, regions, path } = await ask('plane', { index: `${BigInt(rows) - 2n}` });
  expect(axes[1].ticks[0].text).toBe(`${10n ** 18n + 3n}`);
  for (const { x } of regions.find(({ kind }) => kind === 'taken').polygons[0]) expect(x).toBeCloseTo(path.at(-2).x);
  expect(path.at(-1).y - path[0].y).toBeGreaterThan(0.5);
});

describe('a simulation', () => {
  const walked = async (ask, from) => {
    const [start] = await ask('simulate', { do: 'start', index: from });
    const states = await ask('simulate', { do: 'walk', token: start.token, steps: 6, seed: 3 });
    return { states, history: { from, steps: states.map(({ taken }) => taken) } };
  };

  test('lists the enabled moves first', async () => {
    const { states } = await walked(open('tchecker', fischer(5), forLabels(['cs1'])));
    const blocked = states.map(({ options }) => options.map(({ disabled }) => disabled !== undefined));
    expect(blocked.flat()).toContain(true);
    for (const own of blocked) expect(own).toEqual(own.toSorted());
  });

  test.each([
    ['from the start', 'tchecker', fischer(3), forLabels(['cs1']), undefined],
    ['from deep in a loop', 'twoclock', example('battery.tca'), forTarget(0), `${10n ** 17n}`],
  ])('%s is a run, which is saved and replayed', async (_, language, text, question, from) => {
    const ask = open(language, text, question);
    const { states, history } = await walked(ask, from);
    const rows = await rowsOf(ask, { history }, from);
    expect(rows.slice(1).map(({ cells }) => cells)).toEqual(
      states.map(({ values }) => values.map(({ value }) => value)),
    );
    expect((await ask('plot', null, { history })).steps.at(-1)).toBe(rows.at(-1).index);

    const [result] = readResults(await ask('json', null, { history }));
    const again = open(language, text, question, { result });
    expect(await again('summary')).toMatchObject({ verdict: 'simulation', tone: 'unknown' });
    expect(await rowsOf(again, {}, from)).toEqual(rows);
  });

  test('that no longer fits its model is refused', async () => {
    const history = { steps: [{ edges: [0] }, { edges: [1], delay: '1' }, { edges: [3], delay: '11' }] };
    const [result] = readResults(await open('tchecker', fischer(2), forLabels(['cs1']))('json', null, { history }));
    expect(() => open('tchecker', fischer(2, 20), forLabels(['cs1']), { result })).toThrow('step 3');
  });
});
