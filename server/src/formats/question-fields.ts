import { forLabels, forTarget, unansweredQuery, type Question } from '../model/question';
import type { QuestionFields } from '../protocol';

/** A query has a meaning only once it has been read against its model. */
export function questionOf({ target, labels, query }: QuestionFields): Question {
  if (query !== undefined) return unansweredQuery(query, 'the query cannot be read');
  return labels ? forLabels(labels) : forTarget(target);
}

export function fieldsOf(question: Question): QuestionFields {
  switch (question.kind) {
    case 'target':
      return { target: question.target };
    case 'query':
      return { target: 0, query: question.text };
    case 'labels':
      return { target: 0, labels: question.labels };
  }
}
