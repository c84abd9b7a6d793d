import { UriUtils } from 'langium';
import { answerText } from '../chain/expectation';
import type { Result } from '../chain/result';
import { abridged } from '../formats/problem';
import type { QuestionRef } from '../protocol';
import type { Client } from './client';
import { fingerprintFor } from './fingerprint';
import type { Snapshot } from './snapshot';

const keyOf = ({ uri, name, target, query }: QuestionRef): string =>
  JSON.stringify([UriUtils.normalize(uri), name, query ?? target]);

function fingerprintIn({ file }: Snapshot, question: QuestionRef): string | undefined {
  const model = file.declarations.find(({ name }) => name === question.name)?.declaration?.model;
  return model && fingerprintFor(question, model, file);
}

/** The last verdict on each question, with the model that it was about. */
export class Verdicts {
  private readonly last = new Map<string, { fingerprint: string | undefined; text: string }>();

  constructor(private readonly client: Client) {}

  record(question: QuestionRef, model: Snapshot, result: Result): void {
    const verdict = abridged(answerText(result), 60);
    const text = question.labels ? `${question.labels.join(', ')}: ${verdict}` : verdict;
    this.last.set(keyOf(question), { fingerprint: fingerprintIn(model, question), text });
    this.client.refreshLenses();
  }

  title(question: QuestionRef, model: Snapshot): string {
    const last = this.last.get(keyOf(question));
    if (!last) return 'Solve';
    return fingerprintIn(model, question) === last.fingerprint
      ? `Solve · ${last.text}`
      : `Solve · stale (was ${last.text})`;
  }
}
