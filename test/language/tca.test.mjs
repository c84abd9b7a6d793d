import { describe, expect, test } from 'vitest';
import { writeDeclarations } from '../../server/src/formats/tca-writer';
import { TcaGrammar } from '../../server/src/language/generated/grammar';
import { readSource } from '../../server/src/language/read';
import { formatTca } from '../../server/src/language/tca/format';
import { RESERVED_WORDS } from '../../server/src/model/names';
import { AstUtils, GrammarAST } from 'langium';
import { mirror } from '../support/families.mjs';
import { chainText, declarationsOf, example, modelOf } from '../support/models.mjs';
import { counter, edited, errorsOf, expectMarked, problemsOf, stack, timed } from '../support/tca.mjs';
import { forAll, randomCounter, randomFormula, randomGame, randomStack, randomTimed } from '../support/random.mjs';

describe('each problem is on its token, in words that teach the rule', () => {
  test.each([
    [stack('p -> q when «a» == 0 && c == 0'), ['stack-test', '`a` is tested, but `b` above it is not']],
    [stack('target q when «b» == 0'), ['stack-test', '`c` above it']],
    [stack('p -> q when c == 0 do reset c, «b»'), ['stack-reset', '`b` is reset, but not tested']],
    [stack('p -> q do a += «-1»'), ['out-of-range']],
    [stack('p -> q do a -= «1»'), ['out-of-range']],
    [stack('p -> q when c «<» 1'), ['syntax', 'only be tested with `==`']],
    [stack('p -> q when «c..a» == 0'), ['syntax', 'range']],
    [stack('p -> q do a += 5', 'a <= «4»'), ['bound-exceeded', '`a` reaches 5 in 1 step']],
    [stack('p -> q q -> p do a += 1', '«a» <= 4'), ['unbounded', 'the loop p -> q -> p']],
    [
      stack('p -> p when b == 0 do a += 1 p -> q when a == 10^18 && b == 0 do b += 2', '«a», b <= «1»'),
      ['unbounded'],
      ['bound-unproved'],
    ],
    [counter('p -> q when «c >= 11» do c -= «11»'), ['beyond-bound', '0..10'], ['out-of-range']],
    [counter('p -> q do «reset c»'), ['syntax', 'no reset']],
    [
      counter('p -> p do c += 2\n «p -> q when c == 3»').replace('p, q', 'p, «q»'),
      ['unreachable-location'],
      ['dead-transition'],
    ],
    [timed('invariant p: x < 1\n «p -> p when y == 0 && x > 0»\n p -> q'), ['dead-transition']],
    [timed('p -> q when «x + y <= 1»'), ['syntax', 'one clock, or the difference of two, with a constant']],
    [
      counter('p -> «r»\n q -> p when «d» > 1'),
      ['unknown-name', 'no location `r`'],
      ['unknown-name', 'Did you mean `c`?'],
    ],
    [counter('locations «p»\n p -> q p -> q target q target q'), ['duplicate']],
    ['formula F { forall x exists «x» } game «F» { target 0 }', ['duplicate'], ['duplicate']],
    ['game G { exists {0, 1} target 1 } game H from «G» { target 1 }', ['stale']],
    ['const A = B + 1 const B = «A»', ['circular']],
    ['const A = «9^9^9^9»', ['limit', '100,000 digits']],
    ['game «G» { forall {1, 2} }', ['syntax', 'needs a `target`']],
  ])('%s', expectMarked);
});

describe('a slip gets one short message, and hides nothing else', () => {
  test.each([
    [counter('p -> q «wehn» c > 1\n p -> «r»'), ['syntax', 'Did you mean `when`?'], ['unknown-name']],
    [counter('p -> q when c «>»\n target «r»'), ['syntax', 'Expected a number or a name after `>`.'], ['unknown-name']],
    [counter('p «=» q\n p -> q do c += «1.5»'), ['syntax', 'Expected `->`'], ['syntax', 'whole number']],
    [counter('locations r «s»\n p -> s'), ['syntax', 'Is a `,`']],
    [counter('locations r, «target»\n p -> r'), ['syntax', '`target` is a reserved word']],
    [counter('p -> q when c «!=» 1'), ['syntax', 'There is no `!=`']],
    [
      counter('p -> q do c «*»= 2\n p -> q do c += 1 «when» c == 0\n p -> q when c > 1«,» c < 3'),
      ['syntax', '`c -= 1`'],
      ['syntax', 'before `do`'],
      ['syntax', '`&&`'],
    ],
    [
      'formula F { clause x «y» }\n«gme» G { target 1 }\nformula H { clause «-»x }',
      ['syntax', 'joined by `|`'],
      ['syntax', '`game`'],
      ['syntax', '`!`'],
    ],
    [counter('«intial» p'), ['syntax', 'Did you mean `initial`?']],
    ['game G «{» target 1\ngame H { target «N» }', ['syntax', 'has no `}`'], ['unknown-name']],
    [
      '«gmae» G { target 1 }\ngame H { forall {1 «2»} target 3 }',
      ['syntax', 'Did you mean `game`?'],
      ['syntax', 'Expected `,`'],
    ],
    ['game G { target 1 } «/*» never closed', ['syntax', 'no `*/`']],
    [stack('p -> q when a == 0 && «$»\n p -> q when «b» == 0'), ['syntax'], ['stack-test']],
  ])('%s', expectMarked);

  test('what depends on broken text is not offered for solving', () => {
    const { declarations } = readSource(
      'twoclock',
      'const N = 1 $ 2\ngame A { target N }\ngame B { target 1 + }\ngame C { target 1 }',
    );
    expect(declarations.map(({ declaration }) => declaration?.name)).toEqual([undefined, undefined, 'C']);
  });
});

test.each([
  stack('p -> q when a == 0'),
  stack('target q when a == 0 && c == 0'),
  stack('p -> q do reset a'),
  stack('p -> q when c == 0 do reset b'),
  stack('p -> q do a += 5', 'a <= 4'),
  stack('p -> somewhere'),
  timed('p -> q when timer > 1'),
  counter('p -> q do c += Step'),
  'timed automaton T { locations p }',
])('the first fix mends %s', (text) => {
  expect(errorsOf(edited(text, errorsOf(text)[0].fixes[0].edits))).toEqual([]);
});

test.each([
  ['9007199254740993', 9007199254740993n],
  ['1_000 + 0xff + 0b101', 1260n],
  ['2^3^2 - 2 * 3 - 1', 505n],
  ['10 + -2^2 * (1 - 3)', 18n],
  ['1^(10^30) + 0^0 + Later', 9n],
])('%s is exact', (expression, value) => {
  expect(modelOf(`game G { target ${expression} } const Later = 7`).target).toBe(value);
});

test('symbols from a paper, `=` and odd spaces mean what they look like', () => {
  expect(modelOf('formula F { ∀x ∃y clause ¬x ∨ y }')).toEqual(
    modelOf('formula F { forall x exists y clause !x | y }'),
  );
  const [fancy, plain] = [
    'locations r′\u00a0 p → r′ when 1 ≤ c ∧ c ≥ 2 − 1 ∧ c = 3 do c −= 1',
    "locations r' p -> r' when c == 3 do c -= 1",
  ];
  expect(modelOf(counter(fancy))).toEqual(modelOf(counter(plain)));
});

test('names may hold any letter, and a location may share one with a counter', () => {
  const text =
    'stack automaton Ä { counters e1, clock locations e1, e\u0301tat, 状態 initial état e1 -> 状態 do e1 += 1 }';
  expect(modelOf(text)).toMatchObject({ locations: ['e1', 'état', '状態'], initial: 1 });
});

test('a variable that no quantifier declares is outermost and existential', () => {
  expect(modelOf('formula F { forall x clause x | y clause }')).toMatchObject({
    variables: [{ name: 'y', quantifier: 'exists' }, { name: 'x' }],
    clauses: [[2, 1], []],
  });
});

test('no word is reserved but those of format version 1', () => {
  const keywords = AstUtils.streamAst(TcaGrammar())
    .filter(GrammarAST.isKeyword)
    .map(({ value }) => value)
    .filter((word) => /^\w+$/.test(word))
    .toSet();
  expect([...RESERVED_WORDS].filter((word) => !keywords.has(word))).toEqual([]);
  expect(RESERVED_WORDS.size).toBe(20);
  for (const word of [...keywords, 'query', 'and', 'or', 'not'].filter((own) => !RESERVED_WORDS.has(own))) {
    const [{ model }] = declarationsOf(
      `const k = 1 timed automaton ${word} { clocks ${word} locations p, ${word}, reachable_ initial ${word}
        ${word} -> p when ${word} > k do reset ${word}
        ${word} -> ${word} target p
        ${word} -> p target ${word} when ${word} == 1 }`,
    );
    expect([model.edges.length, model.targets.length], word).toEqual([3, 2]);
    const [game] = declarationsOf(`const ${word} = 2 game G { exists {${word}, ${word} + 1} target ${word} }`);
    expect(game.model.moves[0].options, word).toEqual([2n, 3n]);
  }
});

test('what is printed reads back as the same model', () => {
  forAll(300, (roll) => {
    const declarations = declarationsOf(
      roll.pick([randomFormula, randomGame, randomStack, randomCounter, randomTimed])(roll),
    );
    expect(declarationsOf(writeDeclarations(declarations))).toEqual(declarations);
  });
});

test('a fresh gadget of ten rounds has no problem, linked or alone', () => {
  const chain = chainText(mirror(10), 'stack');
  expect(problemsOf(chain)).toEqual([]);
  expect(problemsOf(chain.replace(/[^]*(?=stack automaton)/, '').replace(' from Mirror', ''))).toEqual([]);
});

describe('the formatter', () => {
  const formatted = (text) => edited(text, formatTca(text, readSource('twoclock', text).syntax));

  test('spaces tokens, gives each statement its line, and keeps every comment', () => {
    const messy =
      '// top\r\n\r\n\r\nconst N=- 2^ 3 /* a */ game G{forall{ 1,2 }exists {3 ,4}   // b\r\n      // c\r\n target(1+N)*2}formula F{clause ! x|y}';
    const lines = [
      '// top',
      '',
      'const N = -2^3 /* a */',
      'game G {',
      '  forall {1, 2} exists {3, 4}   // b',
      '  // c',
      '  target (1 + N) * 2',
      '}',
      'formula F {',
      '  clause !x | y',
      '}',
      '',
    ];
    expect(formatted(messy)).toBe(lines.join('\r\n'));
  });

  test('leaves generated text and the examples as they are', () => {
    const generated = [
      chainText(example('appendix.tca'), 'timed'),
      chainText(example('gate.tca'), 'unguarded'),
      chainText(example('appendix.tca'), 'base'),
    ];
    for (const text of [...generated, ...['gate.tca', 'stack.tca', 'battery.tca', 'two-rounds.tca'].map(example)])
      expect(formatted(text)).toBe(text);
  });

  test('never changes a model, and is done in one pass', () => {
    forAll(100, (roll) => {
      const text = roll
        .pick([randomFormula, randomGame, randomStack, randomTimed])(roll)
        .replace(/\s/g, () => roll.pick([' ', '\n', '\t ', ' /* c */ ', ' // d\n']));
      expect(declarationsOf(formatted(text))).toEqual(declarationsOf(text));
      expect(formatted(formatted(text))).toBe(formatted(text));
    });
  });
});
