import { ErrorCodes, ResponseError, type CancellationToken } from 'vscode-languageserver';
import { questionText } from '../formats/phrases';
import { readResults } from '../formats/result-reader';
import { Runner } from '../jobs/runner';
import type { SourceDeclaration } from '../language/source';
import { KIND_NAMES } from '../model/models';
import { labelsOf } from '../model/network';
import { forTarget } from '../model/question';
import type { DeclarationInfo, QuestionRef, ReduceArguments, ServerRequests } from '../protocol';
import { OutOfBudget, messageOf } from '../util/errors';
import { SERVER_COMMANDS, reductionsOf } from './commands';
import type { Reductions } from './reductions';
import type { Sessions } from './sessions';
import { fingerprintOf, type Snapshot } from './snapshot';
import type { Workspace } from './workspace';

/** Runs a handler so that it can be cancelled, and so that a failure reaches the editor as a plain sentence. */
export async function answering<T>(
  token: CancellationToken,
  handle: (signal: AbortSignal) => T | Promise<T>,
): Promise<T> {
  const cancellation = new AbortController();
  const listener = token.onCancellationRequested(() => cancellation.abort());
  if (token.isCancellationRequested) cancellation.abort();
  try {
    return await handle(cancellation.signal);
  } catch (error) {
    const message = error instanceof OutOfBudget ? `The work was not finished: ${error.message}.` : messageOf(error);
    throw new ResponseError(ErrorCodes.InvalidRequest, message);
  } finally {
    listener.dispose();
  }
}

function infoOf(snapshot: Snapshot, { name, kind, span, declaration, questions }: SourceDeclaration): DeclarationInfo {
  const model = declaration?.model;
  return {
    name,
    kind: KIND_NAMES[kind],
    range: snapshot.range(span),
    valid: model !== undefined,
    questions: questions.map((own, target) => ({
      text: model ? questionText(model, forTarget(target)) : '',
      line: snapshot.positionAt(own.start).line,
    })),
    labels: model?.kind === 'network' ? labelsOf(model) : undefined,
    reductions: model ? reductionsOf(model) : [],
    fingerprint: model ? fingerprintOf(model) : '',
  };
}

/** The location nearest to a line of the text, which a large diagram is drawn around. */
function locationsNear(snapshot: Snapshot, name: string, line: number): number[] {
  const { edges, locations, declaration } = snapshot.sound(name);
  const offset = snapshot.offsetAt({ line, character: 0 });
  const isOnLine = (span: { end: number; start: number }): boolean =>
    span.end >= offset && snapshot.positionAt(span.start).line <= line;
  const { model } = declaration;
  const edge = edges.findIndex(isOnLine);
  if (edge >= 0 && 'locations' in model) return [model.edges[edge].from];
  return [locations.findIndex(isOnLine)].filter((location) => location >= 0);
}

export function serveRequests(workspace: Workspace, sessions: Sessions, reductions: Reductions): void {
  const { connection } = workspace;
  const [drawing, exporting] = [new Runner(), new Runner()];
  const on = <Method extends keyof ServerRequests>(
    method: Method,
    handle: (
      parameters: ServerRequests[Method][0],
      signal: AbortSignal,
    ) => ServerRequests[Method][1] | Promise<ServerRequests[Method][1]>,
  ): void =>
    void connection.onRequest(method, (parameters: ServerRequests[Method][0], token: CancellationToken) =>
      answering(token, (signal) => handle(parameters, signal)),
    );

  on('twoclock/declarations', ({ uri }) => {
    const snapshot = workspace.get(uri);
    return snapshot.file.declarations.map((source) => infoOf(snapshot, source));
  });
  on('twoclock/open', (parameters, signal) => sessions.open(parameters, signal));
  on('twoclock/view', ({ session, request }) => sessions.view(session, request));
  on('twoclock/close', ({ session }) => (sessions.close(session), null));
  on('twoclock/savedQuestions', ({ uri, saved }) =>
    readResults(saved).map(({ name, asked }, entry) => ({ uri, name, ...asked, entry })),
  );
  on('twoclock/reduce', (parameters, signal) => reductions.reduce(parameters, signal));
  on('twoclock/base', async ({ rounds }, signal) => ({
    text: await exporting.run('base', rounds, { limits: workspace.limits(), signal }),
  }));
  on('twoclock/export', ({ uri, name, format }, signal) => {
    const { declaration } = workspace.get(uri).sound(name);
    return exporting.run('export', { declaration, format }, { limits: workspace.limits(), signal });
  });
  on('twoclock/picture', ({ uri, name, line = 0 }, signal) => {
    const snapshot = workspace.get(uri);
    const job = { model: snapshot.sound(name).declaration.model, around: locationsNear(snapshot, name, line) };
    return drawing.run('picture', job, { limits: workspace.limits('analysisSeconds'), signal });
  });
  on('twoclock/locate', ({ uri, name, part }) => {
    const snapshot = workspace.get(uri);
    const source = snapshot.file.declarations.find((own) => own.name === name);
    const span = (part.kind === 'edge' ? source?.edges : source?.locations)?.[part.id];
    return span ? snapshot.range(span) : null;
  });

  const answerInMessage = async (question: QuestionRef, signal: AbortSignal): Promise<string> => {
    if (workspace.get(question.uri).sound(question.name).kind === 'network' && !question.labels) {
      const labels = infoOf(workspace.get(question.uri), workspace.get(question.uri).sound(question.name)).labels ?? [];
      const chosen = await connection.window.showInformationMessage(
        'Which label should be reached?',
        ...labels.map((title) => ({ title })),
      );
      return chosen ? answerInMessage({ ...question, labels: [chosen.title] }, signal) : 'unknown';
    }
    const runner = new Runner();
    const { verdict, reason } = await sessions.solve(question, signal, runner).finally(() => runner.dispose());
    void connection.sendNotification('window/showMessage', {
      type: 3,
      message: `${question.name}: ${verdict}${reason ? `, because ${reason}` : ''}`,
    });
    return verdict;
  };
  connection.onExecuteCommand(({ command, arguments: [argument] = [] }, token) =>
    answering(token, async (signal) => {
      if (command === SERVER_COMMANDS.answer) return answerInMessage(argument as QuestionRef, signal);
      return command === SERVER_COMMANDS.reduce
        ? reductions.reduce(argument as ReduceArguments, signal)
        : reductions.regenerate(argument as ReduceArguments, signal);
    }),
  );
}
