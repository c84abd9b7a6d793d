import { AbstractExecuteCommandHandler, type ExecuteCommandAcceptor } from 'langium/lsp';
import { MessageType, type CancellationToken } from 'vscode-languageserver';
import { answerText } from '../chain/expectation';
import { abridged, quoted } from '../formats/problem';
import { Runner } from '../jobs/runner';
import { labelsOf } from '../model/network';
import type { QuestionRef, ReduceArguments } from '../protocol';
import { SERVER_COMMANDS } from './commands';
import { answering, invalidParams, requireStrings } from './failures';
import type { SharedServices } from './services';

const LONGEST_ANSWER = 200;

/** The commands behind lenses and code actions, for any editor. */
export class CommandHandler extends AbstractExecuteCommandHandler {
  constructor(private readonly services: SharedServices) {
    super();
  }

  override executeCommand(name: string, parameters: unknown[], token?: CancellationToken): Promise<unknown> {
    if (!this.commands.includes(name)) throw invalidParams(`There is no command ${quoted(String(name))}.`);
    return super.executeCommand(name, parameters, token);
  }

  override registerCommands(accept: ExecuteCommandAcceptor): void {
    const on = <T extends { uri: string; name: string }>(
      command: string,
      handle: (argument: T, signal: AbortSignal) => Promise<unknown>,
    ): void =>
      accept(command, ([argument], token) =>
        answering(this.services.twoclock.Client.connection, token, (signal) =>
          handle(requireStrings<T>(argument, 'uri', 'name'), signal),
        ),
      );
    on<ReduceArguments>(SERVER_COMMANDS.reduce, (request, signal) =>
      this.services.twoclock.Reductions.reduce(request, signal),
    );
    on<ReduceArguments>(SERVER_COMMANDS.regenerate, (request, signal) =>
      this.services.twoclock.Reductions.regenerate(request, signal),
    );
    on<QuestionRef>(SERVER_COMMANDS.answer, (question, signal) => this.answerInMessage(question, signal));
  }

  private async answerInMessage(question: QuestionRef, signal: AbortSignal): Promise<string> {
    const { Client, Snapshots, Sessions } = this.services.twoclock;
    const snapshot = await Snapshots.current(question.uri);
    const { model } = snapshot.sound(question.name).declaration;
    if (model.kind === 'network' && !question.labels && question.query === undefined) {
      const labels = labelsOf(model).map((title) => ({ title }));
      const chosen = await Client.connection.window.showInformationMessage('Which label should be reached?', ...labels);
      return chosen ? this.answerInMessage({ ...question, labels: [chosen.title] }, signal) : 'unknown';
    }
    const runner = new Runner();
    const result = await Sessions.solve(snapshot, question, signal, runner).finally(() => runner.dispose());
    Sessions.proveUnseen(snapshot, question, result);
    const { verdict, reason } = result;
    const message = `${question.query ?? question.name}: ${abridged(answerText(result), LONGEST_ANSWER)}${reason ? `, because ${reason}` : ''}`;
    void Client.connection.sendNotification('window/showMessage', { type: MessageType.Info, message });
    return verdict;
  }
}
