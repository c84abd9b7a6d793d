import { UriUtils } from 'langium';
import type { SourceDeclaration } from '../language/source';
import type { Model } from '../model/models';
import type { QuestionRef } from '../protocol';
import type { Verdict } from '../witness/witness';
import type { Client } from './client';
import { fingerprintOf } from './fingerprint';

const keyOf = ({ uri, name, target }: QuestionRef): string => JSON.stringify([UriUtils.normalize(uri), name, target]);

/** The last verdict on each question, with the model that it was about. */
export class Verdicts {
  private readonly last = new Map<string, { fingerprint: string; text: string }>();

  constructor(private readonly client: Client) {}

  record(question: QuestionRef, model: Model, verdict: Verdict): void {
    const text = question.labels ? `${question.labels.join(', ')}: ${verdict}` : verdict;
    this.last.set(keyOf(question), { fingerprint: fingerprintOf(model), text });
    this.client.refreshLenses();
  }

  title(question: QuestionRef, { declaration }: SourceDeclaration): string {
    const last = this.last.get(keyOf(question));
    if (!last) return 'Solve';
    return declaration && fingerprintOf(declaration.model) === last.fingerprint
      ? `Solve · ${last.text}`
      : `Solve · stale (was ${last.text})`;
  }
}
