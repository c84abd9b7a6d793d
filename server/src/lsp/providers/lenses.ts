import type { LangiumDocument } from 'langium';
import type { CodeLensProvider } from 'langium/lsp';
import type { CodeLens } from 'vscode-languageserver';
import { SERVER_COMMANDS, SOLVE_COMMAND } from '../commands';
import type { SharedServices } from '../services';

/** A Solve lens on each question, with its last verdict. */
export class Lenses implements CodeLensProvider {
  constructor(private readonly added: SharedServices['twoclock']) {}

  provideCodeLens(document: LangiumDocument): CodeLens[] {
    const { Client, Snapshots, Verdicts } = this.added;
    const snapshot = Snapshots.of(document);
    const command = Client.hasRunView ? SOLVE_COMMAND : SERVER_COMMANDS.answer;
    return snapshot.file.declarations.flatMap((source) =>
      source.questions.map((span, target) => {
        const question = { uri: snapshot.uri, name: source.name, target };
        return {
          range: snapshot.range(span),
          command: { title: Verdicts.title(question, source), command, arguments: [question] },
        };
      }),
    );
  }
}
