import { forLabels, forTarget, type Question } from '../model/question';
import type { QuestionFields } from '../protocol';

export const questionOf = ({ target, labels }: QuestionFields): Question =>
  labels ? forLabels(labels) : forTarget(target);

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
