import { CodeActionKind, TextDocumentSyncKind, createConnection } from 'vscode-languageserver/node';
import type {
  CancellationToken,
  ServerCapabilities,
  TextDocumentIdentifier,
  TextEdit,
} from 'vscode-languageserver/node';
import type { TcaFile } from '../language/generated/ast';
import type { Syntax } from '../language/services';
import { formatTca } from '../language/tca/format';
import type { Settings } from '../protocol';
import { codeActions } from './actions';
import { SERVER_COMMANDS } from './commands';
import { completions } from './completion';
import { Diagnostics } from './diagnostics';
import { Verdicts } from './lenses';
import { TOKEN_LEGEND, highlights, locations, rename, renameRange, semanticTokens } from './navigation';
import { documentSymbols, foldingRanges } from './outline';
import { Reductions } from './reductions';
import { answering, serveRequests } from './requests';
import { Sessions } from './sessions';
import type { Snapshot } from './snapshot';
import { hover, inlayHints } from './values';
import { Workspace } from './workspace';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: TextDocumentSyncKind.Incremental,
  completionProvider: { triggerCharacters: [':', '@'] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  semanticTokensProvider: { legend: TOKEN_LEGEND, full: true },
  inlayHintProvider: true,
  documentFormattingProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite] },
  codeLensProvider: {},
  executeCommandProvider: { commands: Object.values(SERVER_COMMANDS) },
};

/** Text that the parser could not read whole is left alone. */
function formatting(snapshot: Snapshot): TextEdit[] {
  const { language, text, syntax } = snapshot.file;
  if (language !== 'twoclock' || !syntax || syntax.problems.length > 0) return [];
  return snapshot.textEdits(formatTca(text, syntax as Syntax<TcaFile>));
}

export function startServer(): void {
  const connection = createConnection(process.stdin, process.stdout);
  const workspace = new Workspace(connection);
  const diagnostics = new Diagnostics(workspace);
  const verdicts = new Verdicts(workspace);
  serveRequests(workspace, new Sessions(workspace, diagnostics, verdicts), new Reductions(workspace));

  connection.onInitialize(({ capabilities, initializationOptions }) => {
    const options = initializationOptions as { runView?: boolean; settings?: Settings } | undefined;
    workspace.hasRunView = options?.runView === true;
    workspace.refreshes = {
      lenses: !!capabilities.workspace?.codeLens?.refreshSupport,
      hints: !!capabilities.workspace?.inlayHint?.refreshSupport,
    };
    workspace.configure(options?.settings);
    return { capabilities: CAPABILITIES, serverInfo: { name: 'twoclock' } };
  });
  connection.onDidChangeConfiguration(({ settings }) => {
    const earlier = JSON.stringify(workspace.settings);
    workspace.configure((settings as { twoclock?: Settings } | null)?.twoclock);
    if (JSON.stringify(workspace.settings) !== earlier) diagnostics.restart();
  });

  /** A handler that works on the current text of the request's document. */
  const reading =
    <Parameters extends { textDocument: TextDocumentIdentifier }, Reply>(
      handle: (snapshot: Snapshot, parameters: Parameters) => Reply,
    ) =>
    (parameters: Parameters, token: CancellationToken): Promise<Reply | null> =>
      answering(token, () => {
        const snapshot = token.isCancellationRequested ? undefined : workspace.find(parameters.textDocument.uri);
        return snapshot ? handle(snapshot, parameters) : null;
      });

  connection.onCompletion(reading((snapshot, { position }) => completions(snapshot, position)));
  connection.onHover(reading((snapshot, { position }) => hover(snapshot, position, diagnostics)));
  connection.onDefinition(
    reading((snapshot, { position }) => locations(snapshot, position, ({ declares }) => declares)),
  );
  connection.onReferences(
    reading((snapshot, { position, context }) =>
      locations(snapshot, position, ({ declares }) => context.includeDeclaration || !declares),
    ),
  );
  connection.onDocumentHighlight(reading((snapshot, { position }) => highlights(snapshot, position)));
  connection.onPrepareRename(reading((snapshot, { position }) => renameRange(snapshot, position)));
  connection.onRenameRequest(reading((snapshot, { position, newName }) => rename(snapshot, position, newName)));
  connection.onDocumentSymbol(reading(documentSymbols));
  connection.onFoldingRanges(reading(foldingRanges));
  connection.onDocumentFormatting(reading(formatting));
  connection.onCodeAction(reading((snapshot, parameters) => codeActions(workspace, diagnostics, snapshot, parameters)));
  connection.onCodeLens(reading((snapshot) => verdicts.lenses(snapshot)));
  connection.languages.semanticTokens.on(
    async (parameters, token) => (await reading(semanticTokens)(parameters, token)) ?? { data: [] },
  );
  connection.languages.inlayHint.on(reading((snapshot, { range }) => inlayHints(snapshot, range, diagnostics)));

  workspace.documents.listen(connection);
  connection.listen();
}
