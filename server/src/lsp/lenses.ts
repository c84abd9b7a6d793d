import type { CodeLens } from 'vscode-languageserver';
import type { SourceDeclaration } from '../language/source';
import type { Model } from '../model/models';
import type { QuestionRef } from '../protocol';
import type { Verdict } from '../witness/witness';
import { SERVER_COMMANDS, SOLVE_COMMAND } from './commands';
import { fingerprintOf, type Snapshot } from './snapshot';
import type { Workspace } from './workspace';

const keyOf = ({ uri, name, target }: QuestionRef): string => JSON.stringify([uri, name, target]);

/** The last verdict on each question, with the model that it was about. */
export class Verdicts {
  private readonly last = new Map<string, { fingerprint: string; text: string }>();

  constructor(private readonly workspace: Workspace) {}

  record(question: QuestionRef, model: Model, verdict: Verdict): void {
    const text = question.labels ? `${question.labels.join(', ')}: ${verdict}` : verdict;
    this.last.set(keyOf(question), { fingerprint: fingerprintOf(model), text });
    this.workspace.refreshLenses();
  }

  lenses(snapshot: Snapshot): CodeLens[] {
    const command = this.workspace.hasRunView ? SOLVE_COMMAND : SERVER_COMMANDS.answer;
    return snapshot.file.declarations.flatMap((source) =>
      source.questions.map((span, target) => {
        const question = { uri: snapshot.uri, name: source.name, target };
        return {
          range: snapshot.range(span),
          command: { title: this.title(question, source), command, arguments: [question] },
        };
      }),
    );
  }

  private title(question: QuestionRef, { declaration }: SourceDeclaration): string {
    const last = this.last.get(keyOf(question));
    if (!last) return 'Solve';
    return declaration && fingerprintOf(declaration.model) === last.fingerprint
      ? `Solve · ${last.text}`
      : `Solve · stale (was ${last.text})`;
  }
}
