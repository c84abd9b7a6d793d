import { afterAll, beforeAll, expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver/node.js';
import { Client } from '../../server/src/lsp/client';
import { SERVER_COMMANDS } from '../../server/src/lsp/commands';
import { scratch, twoclock } from '../support/command.mjs';
import { connect } from '../support/lsp.mjs';
import { example } from '../support/models.mjs';
import { fischer } from '../support/networks.mjs';
import { withBugInWorkers } from '../support/planted-bug.mjs';
import { fischerXta } from '../support/xta-families.mjs';

let editor;
beforeAll(async () => void (editor = await connect({ settings: { threads: 1 } })));
afterAll(() => editor.close());

const hoverAt = async (document, needle) =>
  (await document.request('hover', { position: document.at(needle) })).contents.value;
const lensAt = async (document, index) => (await document.request('codeLens'))[index].command.title;

async function open({ uri }, question, more = {}) {
  const opened = await editor.request('twoclock/open', {
    question: { uri, target: 0, ...question },
    ticket: '',
    ...more,
  });
  const { session } = opened;
  return {
    ...opened,
    view: (name, argument = null) => editor.request('twoclock/view', { session, request: { name, argument } }),
    proof: (...token) => editor.request('twoclock/proof', { session }, ...token),
  };
}

test('the verdict comes first and its proof behind it, for the panel, the lens, the hover and the saved file', async () => {
  const document = editor.open(example('gate.tca'));
  const question = { name: 'Gate', target: 1 };
  const { isProving, view, proof, fingerprint } = await open(document, question);
  expect(isProving).toBe(true);
  await proof();
  expect((await view('summary')).standing).toBe('proved');
  expect(await lensAt(document, 1)).toBe('Solve · unreachable · proved');
  expect(await hoverAt(document, 'up -> d|own')).toContain('Proved: in down, x ≤ 5, y < 9.');

  const [saved, kept] = [await view('json'), await view('json', { withoutProof: true })];
  const reopened = await open(document, question, { saved });
  expect([reopened.isProving, await reopened.view('standing')]).toEqual([false, 'proved']);
  const claimed = await open(document, question, { saved: kept });
  expect([claimed.isProving, await claimed.view('standing')]).toEqual([false, 'unchecked']);
  const reloaded = await open(document, question, { saved: kept, foundFor: fingerprint });
  await reloaded.proof();
  expect([reloaded.isProving, await reloaded.view('standing')]).toEqual([true, 'proved']);

  document.replace('y < 4', 'y <= 4');
  expect(await hoverAt(document, 'up -> d|own')).not.toContain('Proved');
  expect(await lensAt(document, 1)).toBe('Solve · stale (was unreachable)');
  await expect(open(document, question, { saved })).rejects.toThrow(/The proof does not fit the model: .* escapes/);
});

test('a verdict that its proof does not bear out becomes unknown', async () => {
  const document = editor.open(example('gate.tca'));
  const question = { name: 'Gate', target: 0 };
  const { fingerprint } = await open(document, question);
  const saved = JSON.stringify({ version: 1, results: [{ ...question, verdict: 'unreachable' }] });
  const { view, proof } = await open(document, question, { saved, foundFor: fingerprint });
  await proof();
  expect(await view('summary')).toMatchObject({ verdict: 'unknown', notes: [expect.stringContaining('proof')] });
  expect(await lensAt(document, 0)).toBe('Solve · unknown');
});

test('a proof that is stopped leaves the verdict standing, and unchecked', async () => {
  const document = editor.open(example('gate.tca'));
  const { view, proof } = await open(document, { name: 'Gate', target: 1 });
  const source = new CancellationTokenSource();
  const waiting = proof(source.token);
  source.cancel();
  await waiting;
  const { verdict, standing, notes } = await view('summary');
  expect([verdict, standing, notes[0]]).toEqual([
    'unreachable',
    'unchecked',
    'This verdict is unchecked: it was cancelled.',
  ]);
  expect(await lensAt(document, 1)).toBe('Solve · unreachable · unchecked');
});

test('closing a panel ends the search for its proof', async () => {
  const document = editor.open(example('gate.tca'));
  const { session, proof } = await open(document, { name: 'Gate', target: 1 });
  await Promise.all([proof(), editor.request('twoclock/close', { session })]);
  expect(await lensAt(document, 1)).toBe('Solve · unreachable');
});

test.each([
  [0, undefined],
  [2, 2],
  [64, 4],
  ['many', undefined],
])('the setting of %j threads is a limit of %j', (threads, limit) => {
  const client = new Client();
  client.configure({ threads });
  expect(client.limits().threads).toBe(limit);
});

test('an editor with no panel gets proofs too, and a hover tells of each process of a network', async () => {
  const solve = (document, question) =>
    editor.request('workspace/executeCommand', {
      command: SERVER_COMMANDS.answer,
      arguments: [{ uri: document.uri, target: 0, ...question }],
    });
  const nameOf = async ({ uri }) => (await editor.request('twoclock/declarations', { uri }))[0].name;
  const eventually = (read) => expect.poll(read, { timeout: 60_000 });
  const tck = editor.open(fischer(2), 'tchecker');
  await solve(tck, { name: 'fischer', labels: ['cs1', 'cs2'] });
  await eventually(() => hoverAt(tck, 'P2:wait:c|s')).toMatch(/\nProved: in P2.cs, id = 2[^\n]*$/);
  const xta = editor.open(fischerXta(2), 'uppaal');
  await solve(xta, { name: await nameOf(xta), query: 'A[] not (P(1).critical && P(2).critical)' });
  await eventually(() => hoverAt(xta, '-> crit|ical')).toMatch(
    /in P\(1\).critical, turn = 1.*\n.*P\(2\).critical, turn = 2/,
  );
  const xml = editor.open(example('level-crossing.xml'), 'uppaal-xml');
  await solve(xml, { name: await nameOf(xml), query: 'sup{Gate.lowering}: Gate.y' });
  await eventually(() => hoverAt(xml, '>lower|ing<')).toContain('Proved: in Gate.lowering, Gate.y ≤ 6.');
});

test('an editor with no panel gets a long answer abridged, with both of its ends', async () => {
  const model =
    'int[0, 400] n; process P() { state a; init a; trans a -> a { guard n < 400; assign n += 2; }; } system P;';
  const { uri } = editor.open(model, 'uppaal');
  const [{ name }] = await editor.request('twoclock/declarations', { uri });
  await editor.request('workspace/executeCommand', {
    command: SERVER_COMMANDS.answer,
    arguments: [{ uri, target: 0, name, query: 'bounds: n' }],
  });
  const { message } = editor.notifications.findLast(({ method }) => method === 'window/showMessage');
  expect(message).toMatch(/^bounds: n: \D*0\b.{50,100}….{50,100}\b400\D*$/);
});

test('a result that was saved with other constants opens with them, and leaves the lens alone', async () => {
  const text =
    'const LATE = 9\ntimed automaton T { clocks x locations a, b initial a invariant a: x <= 5 a -> b when x >= LATE target b }';
  const saved = twoclock(['solve', '-', '--json', '--const', 'LATE=4'], { input: text }).stdout;
  const document = editor.open(text);
  const { view } = await open(document, { name: 'T' }, { saved });
  expect(await view('summary')).toMatchObject({
    verdict: 'reachable',
    notes: expect.arrayContaining(['This is with `LATE = 4`.']),
  });
  expect(await lensAt(document, 0)).toBe('Solve');
});

test("a bug gives `unknown`, and its stack goes to the editor's log", async () => {
  const { write, remove } = scratch();
  const broken = await connect({}, undefined, withBugInWorkers(write));
  const question = { uri: broken.open(example('gate.tca')).uri, name: 'Gate', target: 0 };
  const { session } = await broken.request('twoclock/open', { question, ticket: '' });
  const { notes } = await broken.request('twoclock/view', { session, request: { name: 'summary', argument: null } });
  broken.close();
  remove();
  expect(notes).toEqual(['No answer: internal error: Invalid array length.']);
  expect(broken.notifications).toContainEqual(
    expect.objectContaining({
      method: 'window/logMessage',
      message: expect.stringMatching(/^A question about Gate[^]*plantedBug/),
    }),
  );
});
