import { expect, test } from 'vitest';
import { isError } from '../../server/src/formats/problem';
import { readSource } from '../../server/src/language/read';
import { validDeclarations } from '../../server/src/language/source';
import { NetworkSemantics } from '../../server/src/semantics/network/semantics';
import { toInt } from '../../server/src/semantics/network/operators';
import { NOWHERE } from '../../server/src/semantics/valuations';
import { CompiledMachine } from '../../server/src/solve/compiled/machine';
import { UNDECIDED } from '../../server/src/solve/compiled/move-list';
import { BailOut, Workspace } from '../../server/src/solve/compiled/workspace';
import { StateTable } from '../../server/src/solve/timed/state-table';
import { ModelFault, unless } from '../../server/src/util/errors';
import { opened, resultOf } from '../support/agreement.mjs';
import { budget, modelOf, tally } from '../support/models.mjs';
import { randomModel } from '../support/oracle/cases.mjs';
import { xtaOf } from '../support/oracle/print-uppaal.mjs';
import { randomProgram } from '../support/programs.mjs';
import { forAll, randomNetwork } from '../support/random.mjs';

function randomState(roll, { processes, integers }) {
  const valueIn = ({ low, high }) => {
    const wanted = roll.chance(0.9) ? BigInt(roll.int(-2, 4)) : roll.pick([low, high, high / 2n, 46341n]);
    return toInt(wanted < low ? low : wanted > high ? high : wanted);
  };
  return [...processes.map(({ locations }) => roll.int(0, locations.length - 1)), ...integers.map(valueIn)];
}

/** A conjunction in the form that compiled code gives it. */
const encoded = (tests) =>
  tests.flatMap(({ register, minus = -1, comparison, value }) => {
    const isWeak = comparison.length - 1;
    return [
      ...(comparison[0] === '>' ? [] : [register + 1, minus + 1, 2 * Number(value) + isWeak]),
      ...(comparison[0] === '<' ? [] : [minus + 1, register + 1, isWeak - 2 * Number(value)]),
    ];
  });

test('compiled code does what the interpreter does, or bails out, and always bails out at a fault', () => {
  const seen = tally();
  forAll(300, (roll) => {
    const text = randomProgram(roll);
    const file = readSource('uppaal', text);
    // Constant parts of the code may fault as it is read.
    if (file.problems.some(isError)) return;
    const network = validDeclarations(file)[0].model;
    const [plain, { layout, workspace, network: compiled }] = [
      new NetworkSemantics(network, budget()),
      new CompiledMachine(network),
    ];
    const compare = (discrete, what, byInterpreter, byCompiled) => {
      layout.write(discrete, workspace.state);
      if (!layout.isPlain(workspace.state)) return;
      workspace.refuel();
      const [expected, found] = [unless(ModelFault, byInterpreter), unless(BailOut, byCompiled)];
      if (found) expect(found, `${what} at ${discrete}\n${text}`).toEqual(expected);
      seen.add(`${what} ${found ? 'compiled' : expected ? 'too large' : 'faults'}`);
    };
    for (let round = 0; round < 12; round++) {
      const discrete = randomState(roll, network);
      for (const edge of network.edges.keys()) {
        const guard = () => {
          const set = plain.edgeGuard(discrete, edge);
          return set === NOWHERE ? 'false' : encoded(set);
        };
        compare(discrete, 'guard', guard, () => {
          workspace.tests.length = 0;
          return (compiled.guards[edge]?.() ?? true) ? [...workspace.tests.view()] : 'false';
        });
        const update = () => {
          const { to, updates } = plain.outcome(discrete, [edge]);
          const clocks = network.clocks.map((_, clock) => {
            const { source = -1, value } = updates.find(({ register }) => register === clock) ?? {
              source: clock,
              value: 0n,
            };
            return [source + 1, Number(value)];
          });
          return { to, clocks };
        };
        compare(discrete, 'update', update, () => {
          compiled.take(Int32Array.of(edge), 0, 1);
          const clocks = network.clocks.map((_, clock) => [workspace.origins[clock + 1], workspace.offsets[clock + 1]]);
          return { to: layout.read(workspace.state), clocks };
        });
      }
    }
  });
  seen.expectAtLeast(2000, 'guard compiled', 'update compiled');
  seen.expectAtLeast(100, 'guard faults', 'update faults', 'guard too large', 'update too large');
});

test.each([
  ['UPPAAL', (roll) => modelOf(xtaOf(randomModel(roll, 'uppaal').network), 'uppaal')],
  ['TChecker', (roll) => modelOf(randomNetwork(roll).text, 'tchecker')],
])('the compiled moves of a %s model are those of the interpreter, in its order', (_, draw) => {
  const seen = tally();
  forAll(150, (roll) => {
    const network = draw(roll);
    const [plain, machine] = [new NetworkSemantics(network, budget()), new CompiledMachine(network)];
    const moves = machine.newMoveList(machine.network, () => UNDECIDED);
    for (let round = 0; round < 20; round++) {
      const discrete = randomState(roll, network);
      machine.layout.write(discrete, machine.workspace.state);
      if (!unless(BailOut, () => (moves.fill(), !moves.isUndecided))) continue;
      const starts = [...moves.starts.view()];
      const listed = starts.slice(1).map((end, move) => [...moves.edges.data.subarray(starts[move], end)]);
      const allowed = plain
        .moves(discrete)
        .filter((move) => move.every((edge) => plain.edgeGuard(discrete, edge) !== NOWHERE));
      expect(listed).toEqual(allowed);
      expect(machine.network.greatestHaste() === 0 && !moves.isUrgent()).toBe(plain.mayWait(discrete));
      for (const move of listed) seen.add(move.length > 1 ? 'joint' : 'alone');
    }
  });
  seen.expectAtLeast(50, 'joint', 'alone');
});

test('a state table gives equal states one number, and gives each back, however long they are', () => {
  forAll(40, (roll) => {
    const ranges = roll.list(1, roll.pick([4, 40, 900]), () =>
      roll.pick(['bool', 'int', 'int[5, 5]', 'int[-3, 100]', 'int[-2147483648, 2147483647]', 'int[0, 1000000000000]']),
    );
    const text = `${ranges.map((type, cell) => `${type} v${cell};`).join(' ')} process P() { state s; init s; } system P;`;
    const network = modelOf(text, 'uppaal');
    const { layout, workspace, packingOf } = new CompiledMachine(network);
    const [table, known] = [new StateTable(packingOf(false)), []];
    for (let round = 0; round < 150; round++) {
      const [other, earlier] = [randomState(roll, network), roll.int(0, known.length - 1)];
      const discrete = (known[earlier] ?? other).map((value, cell) =>
        roll.chance(1 / other.length) ? other[cell] : value,
      );
      if (known.length > 0) table.load(earlier);
      if (known.length > 0) expect(layout.read(workspace.state)).toEqual(known[earlier]);
      layout.write(discrete, workspace.state);
      const index = known.findIndex((state) => `${state}` === `${discrete}`);
      expect(table.numberOfState()).toBe(index < 0 ? known.push(discrete) - 1 : index);
    }
  });
});

test('no name or text of a model enters the generated code', ({ onTestFinished }) => {
  const [texts, { compile }] = [[], Workspace.prototype];
  Workspace.prototype.compile = function (text, bindings) {
    texts.push(text, ...Object.keys(bindings ?? {}));
    return compile.call(this, text, bindings);
  };
  onTestFinished(() => void (Workspace.prototype.compile = compile));
  const text = `int[0, 3] zebraCount; chan zebraChannel[2]; clock zebraClock;
    int zebraNext(int zebraValue) { int zebraLocal = zebraValue + 1; /* zebra */ return zebraLocal % 4; }
    process ZebraA() { state zebraHome { zebraClock <= 2 }; init zebraHome;
      trans zebraHome -> zebraHome { sync zebraChannel[zebraCount % 2]!; assign zebraCount = zebraNext(zebraCount); }; }
    process ZebraB() { state zebraAway; init zebraAway; trans zebraAway -> zebraAway { select zebraPick : int[0, 1]; sync zebraChannel[zebraPick]?; }; }
    system ZebraA, ZebraB;`;
  const model = opened('uppaal', text, [{ text: 'A[] zebraNext(zebraCount) != zebraCount' }]);
  expect(resultOf(model, model.asked[0]).verdict).toBe('true');
  expect(texts.join()).toMatch(/routine0/);
  expect(texts.join()).not.toMatch(/zebra/i);
});

test.each([
  ['a product past 53 bits', 'n = (n * 6364136223846793005 + 1) % 1000', 'A[] n != 1000', 'true'],
  ['a value that grows past 32 bits', 'n = n < 100000000000 ? 2 * n + 1 : n', 'E<> n == 137438953471', 'true'],
  ['the one quotient that overflows', 'n = n == 0 ? -2147483648 : n < 0 ? n / -1 : n', 'E<> n == 2147483648', 'true'],
])('numbers stay exact with %s', (_, update, query, verdict) => {
  const text = `int[-2147483648, 1000000000000] n; process P() { state s; init s; trans s -> s { assign ${update}; }; } system P;`;
  const model = opened('uppaal', text, [{ text: query }]);
  expect(resultOf(model, model.asked[0], { proof: true })).toMatchObject({ verdict });
});

test('a path is retraced through a state whose moves together make more steps than one of them may', () => {
  const text = `int n;
    int slow() { int i, j; for (i = 0; i < 1500; i++) for (j = 0; j < 1300; j++) {} return 1; }
    process P() { state a, b, c; init a;
      trans a -> c { assign n = slow(); }, a -> c { assign n = slow() + 1; }, a -> b { assign n = slow(); }; }
    system P;`;
  const model = opened('uppaal', text, [{ text: 'E<> P.b' }]);
  expect(resultOf(model, model.asked[0])).toMatchObject({ verdict: 'true', witness: { run: [{ edges: [2] }] } });
});
