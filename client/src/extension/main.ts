import * as vscode from 'vscode';
import { Commands } from './commands';
import { viewTypeOf } from './page';
import { PreviewPanel } from './preview-panel';
import { RunPanel } from './run-panel';
import { Server, errorText } from './server';
import { SourceRevealer } from './source';

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  server = new Server(context);
  const source = new SourceRevealer(server);
  const [run, preview] = [new RunPanel(context, server, source), new PreviewPanel(context, server, source)];
  const commands = Object.entries(new Commands(context.extensionUri, server, run, preview).all()).map(
    ([name, perform]) =>
      vscode.commands.registerCommand(`twoclock.${name}`, async (argument?: unknown) => {
        try {
          await perform(argument);
        } catch (error) {
          void vscode.window.showErrorMessage(errorText(error));
        }
      }),
  );
  context.subscriptions.push(
    ...commands,
    vscode.window.registerWebviewPanelSerializer(viewTypeOf('run'), run),
    vscode.window.registerWebviewPanelSerializer(viewTypeOf('preview'), preview),
  );
  await server.start();
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}
