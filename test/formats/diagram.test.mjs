import { describe, expect, test } from 'vitest';
import { crosses, flattened, overlap } from '../../server/src/formats/diagram/geometry';
import { layOutWithin } from '../../server/src/formats/diagram/layout';
import { NetworkDrawings } from '../../server/src/formats/diagram/network-drawing';
import { readablePicture, wholePicture } from '../../server/src/formats/diagram/picture';
import { READABLE_SCALE, lineBox, placedLines } from '../../server/src/formats/diagram/shapes';
import { exportAs } from '../../server/src/formats/export';
import { dice } from '../support/dice.mjs';
import { budget, declarationsOf, example, modelOf } from '../support/models.mjs';
import { fischer } from '../support/networks.mjs';
import { randomCounter, randomNetwork, randomTimed } from '../support/random.mjs';

const at = (x, y) => `x="${x}" y="${y}"`;
const label = (kind, text, x, y) => `<label kind="${kind}" ${at(x, y)}>${text}</label>`;
const location = (id, x, y, rest = '', attributes = '') =>
  `<location id="${id}" ${at(x, y)} ${attributes}><name ${at(x - 10, y - 34)}>${id}</name>${rest}</location>`;
const edge = (from, to, rest = '', attributes = '') =>
  `<transition ${attributes}><source ref="${from}"/><target ref="${to}"/>${rest}</transition>`;
const uppaal = (locations, edges) =>
  modelOf(
    `<nta><declaration>int n; broadcast chan go[3];</declaration><template><name>T</name><parameter>const int[0,2] id</parameter>
     <declaration>clock x;</declaration>${locations.join('')}<init ref="a"/>${edges.join('')}</template><system>system T;</system></nta>`,
    'uppaal-xml',
  );

const DRAWN = uppaal(
  [
    location('a', 0, 0, '', 'color="#ff0000"'),
    location('b', 300, 0, label('invariant', 'x &lt;= 5', 320, 0)),
    location('c', 300, 200, '<committed/>'),
  ],
  [
    edge('a', 'b', label('guard', 'n == 0', 100, -40) + label('assignment', 'n = 0', 100, 20)),
    edge('b', 'c', label('select', 'e : int[0,2]', 320, 80) + label('synchronisation', 'go[e]!', 320, 100)),
    edge('c', 'a', `<nail ${at(0, 200)}/>`, 'color="#0000ff"'),
  ],
);

/** Every place where a line of text meets an edge, a node other than its own, or another line. */
function clashes({ nodes, edges }) {
  const lines = [...edges, ...nodes.filter(({ dot }) => dot)].flatMap(placedLines);
  const boxes = lines.map(lineBox).map((box) => ({ ...box, width: box.width - 0.5, height: box.height - 0.5 }));
  const routes = edges.map(flattened);
  return lines.filter(
    (_, line) =>
      [...nodes, ...boxes.slice(0, line)].some((other) => overlap(other, boxes[line])) ||
      routes.some((points) => points.slice(1).some((to, from) => crosses(points[from], to, boxes[line]))),
  );
}

describe('no edge, node or label crosses a label', () => {
  test('with several loops on one location', async () => {
    const picture = await wholePicture(declarationsOf(example('water-jugs.tca'))[0].model);
    expect([picture.edges.flatMap(({ lines }) => lines), clashes(picture)]).toEqual([
      ['litres += 5', 'litres -= 3'],
      [],
    ]);
  });

  test('in random automata and networks, each of whose edges is drawn', async () => {
    for (let seed = 0; seed < 25; seed++) {
      const roll = dice(seed);
      for (const model of [
        modelOf(randomCounter(roll)),
        modelOf(randomTimed(roll)),
        modelOf(randomNetwork(roll).text, 'tchecker'),
      ]) {
        const picture = await wholePicture(model);
        expect([picture.edges.length, clashes(picture)], `seed ${seed}`).toEqual([model.edges.length, []]);
      }
    }
  });

  test('wherever an author has left them, in a whole picture and in a tile', async () => {
    for (let seed = 0; seed < 30; seed++) {
      const roll = dice(seed);
      const [names, spot] = [['a', 'b', 'c', 'd'], () => [roll.int(-50, 300), roll.int(-50, 300)]];
      const model = uppaal(
        names.map((name, rank) => location(name, 200 * (rank % 2), 100 * (rank - (rank % 2)))),
        roll.list(3, 9, () =>
          edge(
            names[roll.int(0, 3)],
            names[roll.int(0, 3)],
            label('guard', 'x &gt; 2', ...spot()) +
              label('synchronisation', 'go[id]!', ...spot()) +
              roll.list(0, 2, () => `<nail ${at(...spot())}/>`).join(''),
          ),
        ),
      );
      const tile = await layOutWithin(new NetworkDrawings(model).process(1), { width: 260, height: 220 });
      expect([clashes(await wholePicture(model)), clashes(tile)], `seed ${seed}`).toEqual([[], []]);
    }
  });
});

test('a template is drawn once, where its author put things, with its bends and colours', async () => {
  const { groups, nodes, edges } = await readablePicture(DRAWN, []);
  const [a, b, c] = nodes;
  expect(groups.map((group) => group.label)).toEqual(['T(const int[0,2] id) × 3']);
  expect([b.y - a.y, c.x - b.x, b.x > a.x + 250, c.y > b.y + 150]).toEqual([0, 0, true, true]);
  expect([a.color, c.dot, edges[2].color]).toEqual(['#ff0000', 'committed', '#0000ff']);
  expect(flattened(edges[2]).some(({ x, y }) => Math.hypot(x - a.x, y - c.y) < 8)).toBe(true);
  expect(placedLines(edges[0]).map(({ text, y }) => [text, y < a.y])).toEqual([
    ['[n == 0]', true],
    ['n := 0', false],
  ]);
  expect(edges[1].copies.map((id) => DRAWN.edges[id].selection)).toEqual(['e = 0', 'e = 1', 'e = 2']);
});

test('locations that all stand on one spot are laid out afresh', async () => {
  const { nodes } = await wholePicture(uppaal([location('a', 0, 0), location('b', 0, 0)], [edge('a', 'b')]));
  expect([overlap(nodes[0], nodes[1]), nodes.map(({ lines }) => lines)]).toEqual([false, [['a'], ['b']]]);
});

test('processes stand in their own order, each with its whole name', async () => {
  const { groups } = await readablePicture(modelOf(fischer(30), 'tchecker'), []);
  const top = ({ y, height }) => Math.round(y - height / 2);
  expect(groups.toSorted((a, b) => top(a) - top(b) || a.x - b.x).map((group) => group.label)).toEqual(
    Array.from({ length: 30 }, (_, rank) => `P${rank + 1}`),
  );
});

test.each([
  ['laid out', modelOf(fischer(2), 'tchecker')],
  ['drawn by its author', DRAWN],
])('a process that is %s shows less in a smaller tile, and is never too small to read', async (_, model) => {
  const drawing = new NetworkDrawings(model).process(1);
  const shown = [];
  for (const room of [
    { width: 700, height: 400 },
    { width: 200, height: 104 },
  ]) {
    const { width, height, nodes, edges } = await layOutWithin(drawing, room);
    expect(Math.min(room.width / width, room.height / height)).toBeGreaterThanOrEqual(READABLE_SCALE);
    expect(nodes.map(({ lines }) => lines[0]).sort()).toEqual(
      model.processes[1].locations.map(({ name }) => name).sort(),
    );
    shown.push(edges.some(({ roles }) => roles.includes('guard')));
  }
  expect(shown).toEqual([true, false]);
});

test('exports tell a test from an assignment by form and by colour', async () => {
  const [declaration] = declarationsOf(fischer(1), 'tchecker');
  const [svg, tikz] = await Promise.all(
    ['svg', 'tikz'].map(async (format) => (await exportAs(declaration, format, undefined, budget())).text),
  );
  const fills = ['[id==0]', 'id:=0', 'leave', 'x1≤10'].map(
    (text) => /fill="(#\w+)"/.exec(svg.split('\n').find((line) => line.includes(`>${text}<`)))[1],
  );
  expect(new Set(fills).size).toBe(4);
  expect(tikz).toMatch(/\[guard line\] at \S+ \{\{\[\}id==0\{\]\}\}/);
  expect(tikz).toMatch(/\[update line\] at \S+ \{id:=0\}/);
});
