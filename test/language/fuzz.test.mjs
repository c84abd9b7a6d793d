import { describe, expect, test } from 'vitest';
import { forLabels, forTarget } from '../../server/src/model/question';
import { answer } from '../../server/src/chain/answer';
import { isError } from '../../server/src/formats/problem';
import { readSource } from '../../server/src/language/read';
import { validDeclarations } from '../../server/src/language/source';
import { occurrencesIn } from '../../server/src/language/symbols';
import { questionCount } from '../../server/src/model/models';
import { Budget } from '../../server/src/util/budget';
import { Refusal } from '../../server/src/util/errors';
import { example, tally } from '../support/models.mjs';
import { forAll, randomNetwork, randomStack } from '../support/random.mjs';

const SCRAPS = [
  ...'{}()[]:;,|&!=<>-+*^/%@?#.\'"\n\r\t 019',
  '\0',
  '∀',
  '𝒳',
  '\ud800',
  '/*',
  '..',
  '->',
  '99999999999999999999',
  'if ',
  ' end',
  'target ',
  'local ',
  'p cnf ',
  '__proto__',
  'constructor',
];

function mutate(roll, text) {
  for (let count = roll.int(1, 4); count > 0; count--) {
    const pieces = text.split(roll.pick([/(?<=\n)/, /\b/, /\b/, '']));
    const at = roll.int(0, pieces.length);
    pieces.splice(
      at,
      roll.pick([0, 1, 1, 3, roll.chance(0.1) ? Infinity : 1]),
      ...roll.pick([[], [roll.pick(SCRAPS)], [roll.pick(pieces) ?? '']]),
    );
    text = pieces.join('');
  }
  return text;
}

const PROGRAM = 'edge:P0:l0:l1:a{do:local t[2]; while i<2 do t[i]=(if i then 1 else -2); i=i+1 end}\n';

describe.each([
  [
    'twoclock',
    (roll) =>
      roll.pick([randomStack(roll), example(roll.pick(['gate.tca', 'battery.tca', 'appendix.tca', 'two-rounds.tca']))]),
  ],
  ['tchecker', (roll) => roll.pick([randomNetwork(roll).text + PROGRAM, example('crossing.tck')])],
  ['qdimacs', () => example('mirror.qdimacs')],
])('the %s reader', (language, seedText) => {
  test('turns any mutation into models or diagnostics', () => {
    const seen = tally();
    forAll(1500, (roll) => {
      const text = mutate(roll, seedText(roll));
      const file = readSource(language, text);
      if (file.syntax) occurrencesIn(file.syntax.root.$document);
      for (const { start, end, message } of file.problems) {
        expect(0 <= start && start <= end && end <= text.length, text).toBe(true);
        expect(message, text).not.toMatch(/undefined|cannot be read from here|native code|\[object/);
      }
      const hasErrors = file.problems.some(isError);
      expect(hasErrors || file.declarations.every(({ declaration }) => declaration), text).toBe(true);
      seen.add(hasErrors);
      for (const { name } of validDeclarations(file).filter((own) => questionCount(own.model) > 0)) {
        try {
          expect(
            answer(
              validDeclarations(file),
              { name, question: language === 'tchecker' ? forLabels(['riding']) : forTarget(0) },
              {},
              Budget.of(0.02),
            ).reason ?? '',
            text,
          ).not.toContain('replay');
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
        }
      }
    });
    seen.expectAtLeast(50, true, false);
  });
});
