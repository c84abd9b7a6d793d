import type { LangiumDocument } from 'langium';
import type { CodeLensProvider } from 'langium/lsp';
import type { CodeLens } from 'vscode-languageserver';
import { SERVER_COMMANDS, SOLVE_COMMAND } from '../commands';
import { questionsIn } from '../questions';
import type { SharedServices } from '../services';

/** A Solve lens on each question, with its last verdict. */
export class Lenses implements CodeLensProvider {
  constructor(private readonly added: SharedServices['twoclock']) {}

  provideCodeLens(document: LangiumDocument): CodeLens[] {
    const { Client, Snapshots, Verdicts } = this.added;
    const snapshot = Snapshots.of(document);
    const command = Client.hasRunView ? SOLVE_COMMAND : SERVER_COMMANDS.answer;
    return questionsIn(snapshot).map(({ question, range }) => ({
      range,
      command: { title: Verdicts.title(question, snapshot.model ?? snapshot), command, arguments: [question] },
    }));
  }
}
