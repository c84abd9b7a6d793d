import { join } from 'node:path';
import { root } from '../../scripts/root.mjs';
import { BIN, run } from '../support/command.mjs';

const SAMPLES = 21;

const SMALL_MODELS = [
  ['two-rounds.tca'],
  ['two-rounds.tca', '--json'],
  ['stack.tca'],
  ['gate.tca', '--name', 'Gate'],
  ['crossing.tck', '--labels', 'red,riding'],
  ['printer.xta', '--query', 'E<> Printer.printing'],
];

function millisecondsOf(args) {
  const started = performance.now();
  const { status, stderr } = run(process.execPath, args);
  if (status !== 0) throw new Error(`${args.join(' ')} failed: ${stderr}`);
  return performance.now() - started;
}

const median = (times) => times.sort((a, b) => a - b)[times.length >> 1];

/** Rows of the command, its time, that of `node -e 0`, and their ratio. The two take turns, so load slows both alike. */
export function startUp(row) {
  for (const [name, ...flags] of SMALL_MODELS) {
    const [own, idle] = [[], []];
    for (let sample = 0; sample < SAMPLES; sample++) {
      idle.push(millisecondsOf(['-e', '0']));
      own.push(millisecondsOf([BIN, 'solve', join(root, 'examples', name), ...flags]));
    }
    row([
      [name, ...flags].join(' '),
      `${median(own).toFixed(0)} ms`,
      `${median(idle).toFixed(0)} ms`,
      (median(own) / median(idle)).toFixed(2),
    ]);
  }
}
