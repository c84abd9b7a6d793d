import { randomUUID } from 'node:crypto';
import { URI } from 'langium';
import { unknownResult, type Result } from '../chain/result';
import { abridged, counted, quoted } from '../formats/problem';
import { questionOf } from '../formats/question-fields';
import { readResults, type SavedResult } from '../formats/result-reader';
import { Runner } from '../jobs/runner';
import { solveInWorkers } from '../jobs/solver';
import { withSources } from '../language/source';
import { ALWAYS, NO_LIBRARY } from '../model/program';
import { forTarget, type Query } from '../model/question';
import {
  PROGRESS_NOTIFICATION,
  type Opened,
  type ProgressNotice,
  type QuestionRef,
  type ServerRequests,
} from '../protocol';
import { BadWitness, Refusal } from '../util/errors';
import type { ViewRequest } from '../view-protocol';
import type { Subject } from '../view/verdict';
import { repeated, runLength, type Run } from '../witness/run';
import type { Analyses } from './analyses';
import type { Client } from './client';
import { fingerprintFor } from './fingerprint';
import { inquiryFor } from './questions';
import type { Snapshot, Snapshots } from './snapshot';
import type { Verdicts } from './verdicts';

const TURNS_SHOWN = 10n;

const answers = ({ name, asked }: SavedResult, wanted: QuestionRef): boolean =>
  name === wanted.name &&
  asked.query === wanted.query &&
  asked.target === wanted.target &&
  `${asked.labels}` === `${wanted.labels}`;

/** The results that panels are showing. Each has a worker of its own, which is started again if it is lost. */
export class Sessions {
  private readonly sessions = new Map<string, { subject: Subject; runner: Runner }>();

  constructor(
    private readonly client: Client,
    private readonly snapshots: Snapshots,
    private readonly analyses: Analyses,
    private readonly verdicts: Verdicts,
  ) {}

  /** Answers a question, and records the verdict for its lens. */
  async solve(
    snapshot: Snapshot,
    question: QuestionRef,
    signal: AbortSignal,
    runner: Runner,
    ticket = '',
  ): Promise<Result> {
    const { client } = this;
    const { name, direct, fastest } = question;
    const onProgress = (progress: Omit<ProgressNotice, 'ticket'>): void =>
      void client.connection.sendNotification(PROGRESS_NOTIFICATION, { ...progress, ticket });
    const options = { limits: client.limits(), direct, fastest, signal, onProgress };
    const result = await solveInWorkers(
      runner,
      withSources(snapshot.file, name),
      inquiryFor(snapshot, question),
      options,
    );
    this.verdicts.record(question, snapshot, result);
    return result;
  }

  async open(
    { question, ticket, saved, foundFor, unsolved }: ServerRequests['twoclock/open'][0],
    signal: AbortSignal,
  ): Promise<Opened> {
    const snapshot = await this.snapshots.onceOpen(question.uri);
    const fingerprint = fingerprintFor(question, snapshot.sound(question.name).declaration.model, snapshot.file);
    const declarations = withSources(snapshot.file, question.name);
    const runner = new Runner();
    const session = randomUUID();
    const subjectOf = async (): Promise<Omit<Subject, 'declarations'>> => {
      if (question.excess !== undefined) return this.excessRun(snapshot, question, runner, signal);
      if (unsolved)
        return {
          result: unknownResult({ name: question.name, question: questionOf(question) }, ''),
          headline: { verdict: 'not solved', note: 'Take the steps yourself, or solve it.' },
        };
      if (saved === undefined || (foundFor ?? fingerprint) !== fingerprint)
        return { result: await this.solve(snapshot, question, signal, runner, ticket) };
      const found = readResults(saved).find(
        (own, entry) => answers(own, question) && entry === (question.entry ?? entry),
      );
      if (!found) throw new Refusal('The saved results do not answer this question.');
      // A result that was kept for this very model is our own engine's, and no stranger's claim.
      return { result: { ...found, ...inquiryFor(snapshot, question), claimed: foundFor ? undefined : found.claimed } };
    };
    try {
      const source = { language: snapshot.file.language, text: snapshot.file.text, path: URI.parse(snapshot.uri).path };
      const subject = { declarations, source, ...(await subjectOf()) };
      // A search that failed may have left much memory behind. Showing `unknown` is quick, and must survive a Stop.
      const isUnknown = subject.result.verdict === 'unknown';
      if (isUnknown) runner.stop();
      await runner.run('open', subject, { limits: this.client.limits(), signal: isUnknown ? undefined : signal });
      this.sessions.set(session, { subject, runner });
      return { session, question, fingerprint };
    } catch (error) {
      runner.stop();
      throw error instanceof BadWitness ? new Refusal(`The witness does not fit the model: ${error.message}.`) : error;
    }
  }

  async view(session: string, request: ViewRequest): Promise<unknown> {
    const known = this.sessions.get(session);
    if (!known) throw new Refusal('This result is no longer held. Solve again.');
    const { runner, subject } = known;
    const options = { limits: this.client.limits() };
    const reply = await runner.run('view', request, options);
    if (reply !== undefined) return reply;
    await runner.run('open', subject, options);
    return runner.run('view', request, options);
  }

  close(session: string): void {
    this.sessions.get(session)?.runner.dispose();
    this.sessions.delete(session);
  }

  private async excessRun(
    snapshot: Snapshot,
    { name, excess: counter = 0 }: QuestionRef,
    runner: Runner,
    signal: AbortSignal,
  ): Promise<Omit<Subject, 'declarations'>> {
    const source = snapshot.sound(name);
    const { model } = source.declaration;
    const analysis =
      this.analyses.of(snapshot, source) ??
      (await runner.run(
        'analyse',
        { declaration: source.declaration, effort: 'thorough' },
        { limits: this.client.limits('analysisSeconds'), signal },
      ));
    if (analysis.fault?.witness) {
      const { witness, message } = analysis.fault;
      const question: Query = {
        kind: 'query',
        text: '',
        property: { kind: 'possibly', condition: ALWAYS },
        library: NO_LIBRARY,
        atoms: [],
      };
      const note = `This run was replayed. The next move from its last state faults. ${message}`;
      return {
        result: { name, question, verdict: 'true', engine: '', witness },
        headline: { verdict: 'model fault', note },
      };
    }
    const { excess, pump } = analysis.survey?.counters?.[counter] ?? {};
    const own = quoted(model.kind === 'stack' ? (model.counters[counter]?.name ?? '') : '');
    const shown = (run: Run, verdict: string, note: string): Omit<Subject, 'declarations'> => ({
      result: {
        name,
        question: forTarget(0),
        verdict: 'reachable' as const,
        engine: '',
        witness: { kind: 'run' as const, run, cut: {} },
      },
      headline: { verdict, note },
    });
    if (excess)
      return shown(
        excess.run,
        'bound exceeded',
        `This run takes ${own} to ${abridged(`${excess.value}`)}. It was replayed.`,
      );
    if (!pump)
      throw new Refusal(
        `No run is known to ${model.kind === 'network' ? 'fault' : 'pass this bound'} in the present text.`,
      );
    const note = `The loop of ${counted(runLength(pump.loop), 'step')} at the end can repeat for ever, and adds to ${own} each time.`;
    return shown([...pump.stem, ...repeated(TURNS_SHOWN, pump.loop)], 'unbounded', note);
  }
}
