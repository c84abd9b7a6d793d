import { outcomeText, testOutcome } from '../chain/expectation';
import type { Inquiry, Result } from '../chain/result';
import { growthNotes } from '../formats/growth-notes';
import { Runner } from '../jobs/runner';
import { answerEach } from '../jobs/solver';
import { withSources } from '../language/source';
import { TESTED_NOTIFICATION, type ServerRequests, type TestNotice } from '../protocol';
import { UserError } from '../util/errors';
import { logInternal } from './failures';
import { inquiryFor } from './questions';
import type { SharedServices } from './services';

/** Answers the tests of one model, and tells the editor of each as soon as it is known. */
export async function runTests(
  { Client: client, Snapshots: snapshots, Verdicts: verdicts }: SharedServices['twoclock'],
  { uri, questions, ticket }: ServerRequests['twoclock/runTests'][0],
  signal: AbortSignal,
): Promise<null> {
  const snapshot = await snapshots.onceOpen(uri);
  let started = Date.now();
  const tell = (index: number, outcome: TestNotice['outcome'], message: string): Promise<void> => {
    const notice: TestNotice = { ticket, index, outcome, message, milliseconds: Date.now() - started };
    started = Date.now();
    return client.connection.sendNotification(TESTED_NOTIFICATION, notice);
  };
  const asked: { index: number; inquiry: Inquiry }[] = [];
  for (const [index, question] of questions.entries()) {
    try {
      asked.push({ index, inquiry: inquiryFor(snapshot, question) });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      await tell(index, 'unknown', error.message);
    }
  }
  const runner = new Runner();
  try {
    const onResult = (result: Result, at: number): void => {
      const [{ index }, outcome] = [asked[at], testOutcome(result)];
      logInternal(client.connection, result);
      verdicts.record(questions[index], snapshot, result);
      void tell(
        index,
        outcome,
        outcome === 'passed'
          ? ''
          : [outcomeText(result), ...(outcome === 'unknown' ? growthNotes(result) : [])].join('\n'),
      );
    };
    const inquiries = asked.map(({ inquiry }) => inquiry);
    const results = answerEach(runner, (name) => withSources(snapshot.file, name), inquiries, {
      limits: client.limits(),
      signal,
      onResult,
    });
    while (!(await results.next()).done);
    return null;
  } finally {
    runner.dispose();
  }
}
