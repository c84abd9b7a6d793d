import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { CancellationTokenSource } from 'vscode-languageserver/node.js';
import { dice } from '../support/dice.mjs';
import { ones } from '../support/families.mjs';
import { connect } from '../support/lsp.mjs';
import { reduction } from './cases.mjs';
import { path } from './measure.mjs';

const [WARM_UPS, SAMPLES] = [5, 11];

function stackText(transitions) {
  const roll = dice(transitions);
  const names = Array.from({ length: transitions / 4 }, (_, at) => `l${at}`);
  const edges = Array.from(
    { length: transitions - 1 },
    () => `  ${roll.pick(names)} -> ${roll.pick(names)} when top == ${roll.int(0, 3)} do top += 1`,
  );
  return [
    'stack automaton Big {',
    '  counters low, top',
    `  locations ${names.join(', ')}`,
    '  initial l0',
    ...edges,
    '  l0 -> l1 when low == 0 && top == 0',
    '}',
  ].join('\n');
}

async function median(measure) {
  const times = [];
  for (let run = 0; run < WARM_UPS + SAMPLES; run++) times.push(await measure());
  return times.slice(WARM_UPS).sort((a, b) => a - b)[SAMPLES >> 1];
}

async function timeOf(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

async function editToError(document) {
  const time = await timeOf(() => {
    document.replace('low == 0 && top == 0', 'low == 0 /* top */');
    return document.diagnostics((all) => all.some(({ code }) => code === 'stack-test'));
  });
  document.replace('low == 0 /* top */', 'low == 0 && top == 0');
  await document.diagnostics();
  await sleep(30);
  return time;
}

export async function editing(row) {
  const entry = fileURLToPath(new URL('bare-langium.mjs', import.meta.url));
  await build({ entryPoints: [entry], outfile: path('bare.cjs'), bundle: true, platform: 'node', logLevel: 'error' });
  const { parseAndLink } = (await import(pathToFileURL(path('bare.cjs')))).default;
  const endless = reduction(ones(16), 'stack');
  for (const transitions of [100, 1_000, 10_000]) {
    const text = stackText(transitions);
    const bare = await median(() => timeOf(() => parseAndLink(text)));
    const editor = await connect({ settings: { solveSeconds: 600, memoryMegabytes: 12_000 } });
    const document = editor.open(text);
    const idle = await median(() => editToError(document));

    const question = { uri: editor.open(endless).uri, name: 'OnesStack', target: 0, direct: true };
    const cancellation = new CancellationTokenSource();
    let isSolving = true;
    const solving = editor
      .request('twoclock/open', { question, ticket: '' }, cancellation.token)
      .finally(() => (isSolving = false));
    await sleep(3000);
    const busy = await median(() => editToError(document));
    if (!isSolving) throw new Error('The solve ended before the measurement did.');
    cancellation.cancel();
    await solving;
    editor.close();
    row([
      transitions,
      `${bare.toFixed(1)} ms`,
      `${idle.toFixed(1)} ms`,
      (idle / bare).toFixed(2),
      `${busy.toFixed(1)} ms`,
    ]);
  }
}
