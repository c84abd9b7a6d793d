import { takeTurn } from '../../server/src/chain/answer';
import { canBeAnsweredOnTheWay } from '../../server/src/model/question';

/** The result of one question's turn, on this thread. */
export function answer(declarations, inquiry, options, budget) {
  const results = [];
  takeTurn({ ...options, declarations, inquiry }, { answered: (result) => results.push(result) }, budget);
  return results[0];
}

/** The results of queries about one model, each of which watches the turns before its own. */
export function answerInTurn(declaration, queries, budgetOf, options = {}) {
  const results = queries.map(() => undefined);
  queries.forEach((question, at) => {
    if (results[at]) return;
    const open = [...queries.keys()].filter(
      (other) => other > at && !results[other] && canBeAnsweredOnTheWay(queries[other]),
    );
    const turn = { ...options, declarations: [declaration], inquiry: { name: declaration.name, question } };
    const answered = (result, later) => (results[open[later] ?? at] = { ...result, isEarly: later !== undefined });
    takeTurn({ ...turn, later: open.map((other) => queries[other]) }, { answered }, budgetOf());
  });
  return results;
}
