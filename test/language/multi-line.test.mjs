import { describe, expect, test } from 'vitest';
import { exportAs } from '../../server/src/formats/export';
import * as reader from '../../server/src/language/read';
import { inquiryFor } from '../../server/src/lsp/questions';
import { completeQuery } from '../../server/src/lsp/typed-query';
import { Budget } from '../../server/src/util/budget';
import { ExpressionReader } from '../../server/src/view/expressions';

const { readQueries, readQuery, readSource } = reader;
const TEXT = 'int n = 2, under; process P() { state a, bad; init a; trans a -> bad {}; } system P;';
const file = readSource('uppaal', TEXT, 'm.xta');
const BROKEN = 'E<> P.a // note\n&& P.bad';
const [{ query: whole }] = readQueries(file, 'E<> P.a && P.bad').queries;

describe('a query of several lines', () => {
  test.each([
    BROKEN,
    'E<> P.a // note\r&& P.bad // more',
    'E<> P.a // note \\\r\n&& P.bad',
    '// first\n\nE<> P.a\n\n&& P.bad\n',
    'E<> P.a \\\n&& P.bad',
    'E<> P.a \\  \n&& P.bad',
    'E\\\n<> P.a /* a\nb */ && P.bad',
  ])('%j is one query', (text) => {
    const { queries, problems } = readQuery(file, text);
    expect(problems).toEqual([]);
    expect(queries.map(({ query }) => query.property)).toEqual([whole.property]);
    expect(readQuery(file, queries[0].text).queries[0].query.property).toEqual(whole.property);
  });

  test('has its problems at their places, and is never two queries', () => {
    const text = 'E<> P.a // note\n&& P.bda';
    expect(readQuery(file, text).problems.map(({ start }) => start)).toEqual([text.indexOf('bda')]);
    expect(readQuery(file, 'E<> P.a\nE<> P.bad').queries.map(({ query }) => query)).toEqual([undefined]);
    expect(readQuery(file, '// nothing').queries).toEqual([]);
  });

  test('takes its kind and its text from the code, and not from comments', () => {
    expect(readQuery(file, 'E<> P.a && // holds under\nn').queries[0].query.property.kind).toBe('possibly');
    expect(readQuery(file, 'Pr[<=9](<> P.a // note\n&& P.bad)').queries[0].text).toBe('Pr[<=9](<> P.a && P.bad)');
    expect(readQuery(file, 'saveStrategy("a//b", s)').queries[0].text).toBe('saveStrategy("a//b", s)');
  });

  test('is read whole by a job and by the editor', () => {
    const { asked } = reader.readAsData({
      ...{ path: 'm.xta', text: TEXT },
      asked: [{ text: BROKEN, isOneQuery: true }, { text: BROKEN }],
    });
    expect(asked.map(({ queries }) => queries.length)).toEqual([1, 2]);
    const snapshot = { file, sound: () => file.declarations[0] };
    expect(inquiryFor(snapshot, { name: 'm', query: BROKEN }).question.property).toEqual(whole.property);
    expect(completeQuery(snapshot, 'm', BROKEN).problem).toBeUndefined();
  });

  test.each([
    ['n // note\n+ 1', '3'],
    ['n // note', '2'],
  ])('the column %j shows %s', async (text, value) => {
    const subject = { source: { language: 'uppaal', text: TEXT, path: 'm.xta' }, result: { name: 'm' } };
    const column = await new ExpressionReader(file.declarations[0].declaration.model, subject, Budget.of(60)).read(
      text,
    );
    expect(column.valueIn({ discrete: [0, 2, 0], values: [], unit: 1n })).toBe(value);
  });
});

test('exports keep what follows a comment in a label or a formula', async () => {
  const formulas = [
    BROKEN,
    'E<> P.a \\ \n&& P.bad // end',
    '== Safety ==\nA[] P.a',
    'Pr[<=9](<> P.a // note\n&& P.bad)',
  ];
  const xml = `<nta><declaration>clock x; int n; // last</declaration><template><name>P</name>
<location id="a"><name>a</name><label kind="invariant">x &lt; 5 // one, two\n, x &lt; 4 // end</label></location>
<location id="b"><name>bad</name></location><init ref="a"/><transition><source ref="a"/><target ref="b"/>
<label kind="guard">n == 0 // note\n&amp;&amp; x > 1 // end</label><label kind="assignment">n = 1, // note\nx = 0 // end</label>
</transition></template><system>system P; // end</system><queries>${formulas
    .map((formula) => `<query><formula><![CDATA[${formula}]]></formula></query>`)
    .join('')}</queries></nta>`;
  const original = readSource('uppaal-xml', xml, 'm.xml');
  const exported = (format) => exportAs(original.declarations[0].declaration, format, undefined, Budget.of(60));
  const labelsIn = ({ declarations: [{ declaration }] }) => {
    const { processes, edges } = declaration.model;
    return [processes[0].locations[0].invariant.text, edges[0].guard.text, edges[0].statementText];
  };
  const textsIn = ({ queries }) => queries.map(({ text }) => text);
  const expected = ['E<> P.a && P.bad', 'E<> P.a && P.bad', 'A[] P.a', 'Pr[<=9](<> P.a && P.bad)'];

  const [xta, again] = [await exported('xta'), readSource('uppaal-xml', (await exported('uppaal')).text)];
  const fromXta = readSource('uppaal', xta.text);
  expect(xta.text).toContain('// one, two\n');
  for (const read of [fromXta, again])
    expect(labelsIn(read)).toEqual(['x < 5 && x < 4', 'n == 0 && x > 1', 'n = 1, x = 0']);
  for (const read of [original, again, readQueries(fromXta, xta.queries)]) expect(textsIn(read)).toEqual(expected);
});
