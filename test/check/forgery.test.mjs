// Takes every piece of evidence in the stored results, each of which is valid where it stands, and tries it elsewhere.
import { readFileSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { replayResult } from '../../server/src/chain/replay';
import { isCheckedWhole } from '../../server/src/check/assurance';
import { checkVerdict } from '../../server/src/check/check';
import { questionOf } from '../../server/src/formats/question-fields';
import { readResults } from '../../server/src/formats/result-reader';
import { languageOf } from '../../server/src/language/file-types';
import { readQueries, readSource } from '../../server/src/language/read';
import { validDeclarations } from '../../server/src/language/source';
import { UserError } from '../../server/src/util/errors';
import { budget, tally } from '../support/models.mjs';

const folder = new URL('../cli/stored/proofs/', import.meta.url);
const textOf = (name) => readFileSync(new URL(name, folder), 'utf8');
const savedIn = (results) => readResults(JSON.stringify({ version: 1, results }));

const truths = readdirSync(folder)
  .filter((name) => !name.endsWith('.json'))
  .flatMap((name) => {
    const file = readSource(languageOf(name, ''), textOf(name), name);
    return readResults(textOf(name.replace(/\w+$/, 'json'))).map((saved) => {
      const { query } = saved.asked;
      const question = query ? readQueries(file, query).queries[0].query : questionOf(saved.asked);
      return { ...saved, question, declarations: validDeclarations(file), title: `${name}: ${query ?? saved.name}` };
    });
  });

const witnesses = truths.flatMap(({ witness, furtherRuns = [], values = [], source }) =>
  [witness, ...furtherRuns, source?.witness, source?.refutation, ...values.map((value) => value.witness)].filter(
    Boolean,
  ),
);
const cutRuns = [{ kind: 'run', run: [] }, ...witnesses.filter(({ kind }) => kind === 'run')].map((run) => ({
  ...run,
  cut: {},
}));
const proofs = truths.flatMap(({ proof, source }) => proof ?? source?.proof ?? []);

/** Each piece alone in each slot, with every name that a source could have. */
function* misplaced({ name, declarations, source }) {
  const names = new Set([name, source?.name ?? name, ...declarations.map((declaration) => declaration.name)]);
  for (const witness of [...witnesses, ...cutRuns]) {
    yield* [{ witness }, ...(witness.kind === 'run' ? [{ furtherRuns: [witness] }] : [])];
    for (const name of names) yield* [{ source: { name, witness } }, { source: { name, refutation: witness } }];
  }
  for (const proof of proofs) {
    yield { proof };
    for (const name of names) yield { source: { name, proof } };
  }
}

const OPPOSITES = { true: 'false', false: 'true', reachable: 'unreachable', unreachable: 'reachable' };

/** Verdicts that are not so. A false extreme keeps the runs of the true one, which are the likeliest to pass. */
function liesAbout({ verdict, values, intervals }) {
  if (intervals) {
    const [first, second, ...later] = intervals[0];
    const others = [[], [second, ...later], [{ ...second, low: first.low }, ...later], [first]];
    return others.map((lie) => ({ verdict, intervals: intervals.with(0, lie) }));
  }
  if (!values) return [{ verdict: OPPOSITES[verdict] }];
  if (values.length === 0) return [{ verdict, values: [{ value: 0n, attained: true }] }];
  const { value, attained } = values[0];
  const others =
    value === 'infinity'
      ? [{ value: 0n, attained: true }]
      : [
          { value: value + 1n, attained },
          { value: value - 1n, attained },
          { value, attained: !attained },
          { value: 'infinity', attained: false },
        ];
  return [[], ...others.map((other) => values.with(0, other))].map((lie) => ({ verdict, values: lie }));
}

function outcomeOf(truth, stated, evidence) {
  try {
    const { assurance } = checkVerdict(truth, truth.question, stated, evidence, budget());
    return isCheckedWhole(assurance) ? 'accepted' : 'unchecked';
  } catch (error) {
    if (error instanceof UserError) return 'rejected';
    throw error;
  }
}

test('no piece of evidence, in any slot, gets a false verdict accepted', () => {
  const seen = tally();
  for (const truth of truths) {
    const { witness, furtherRuns, proof, source } = truth;
    for (const piece of misplaced(truth)) {
      for (const lie of liesAbout(truth))
        for (const evidence of [piece, { witness, furtherRuns, proof, source, ...piece }, { witness, ...piece }]) {
          const outcome = outcomeOf(truth, lie, evidence);
          if (outcome === 'accepted') expect.fail(`${truth.title} with a forged ${Object.keys(piece)}`);
          seen.add(outcome);
        }
      seen.add(`true and ${outcomeOf(truth, { ...truth, fastest: undefined }, piece)}`);
    }
  }
  seen.expectAtLeast(20_000, 'rejected');
  seen.expectAtLeast(50, 'unchecked', 'true and accepted');
});

const lamp = (query) => truths.find(({ question }) => question.text === query);
const replayed = (truth, changes) => () => replayResult(truth.declarations, { ...truth, ...changes }, budget());

test('an empty, truncated run is no refutation', () => {
  const proof = { kind: 'source', name: 'Lamp', refutation: { run: [], truncated: true } };
  const [{ source }] = savedIn([{ name: 'Lamp', verdict: 'true', proof }]);
  const forged = { verdict: 'true', witness: undefined, fastest: undefined, source };
  expect(replayed(lamp('A[] not Lamp.bright'), forged)).toThrow(
    'a cut run, given as the source refutation, cannot support the verdict `true`',
  );
});

test.each([
  ['values', 'A[] not deadlock', () => ({ values: [{ value: 7n, attained: true }] }), 'has no values'],
  ['a least time', 'E[] Lamp.off', () => ({ fastest: { value: 0n, attained: true } }), 'has no least time'],
  [
    'an ending',
    'A[] not Lamp.bright',
    ({ witness }) => ({ witness: { ...witness, ending: { kind: 'dead end' } } }),
    'a maximal run, given as the witness',
  ],
  [
    'a trigger',
    'E[] Lamp.off',
    ({ witness }) => ({ witness: { ...witness, trigger: 0n } }),
    'a maximal run after a trigger, given as the witness',
  ],
  [
    'a growing clock',
    'inf{Lamp.bright}: y',
    ({ witness }) => ({ witness: { ...witness, ending: { kind: 'growth', from: 0n, to: 1n } } }),
    'does not end with',
  ],
  ['a proof', 'Lamp.bright --> Lamp.off', () => ({ proof: lamp('A[] not deadlock').proof }), 'a proof by zones'],
])('a true verdict is rejected if it comes with %s that nothing checks', (_, query, changesTo, message) => {
  expect(replayed(lamp(query), {})).not.toThrow();
  expect(replayed(lamp(query), changesTo(lamp(query)))).toThrow(message);
});
