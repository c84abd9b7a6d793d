import * as vscode from 'vscode';

/** A path beside a document, or in the first folder if the document has not been saved. */
export function beside(uri: string, fileName: string): vscode.Uri | undefined {
  const document = vscode.Uri.parse(uri);
  const folder =
    document.scheme === 'untitled' ? vscode.workspace.workspaceFolders?.[0]?.uri : vscode.Uri.joinPath(document, '..');
  return folder && vscode.Uri.joinPath(folder, fileName);
}

export async function saveAs(
  uri: string,
  fileName: string,
  text: string,
  afterwards?: (destination: vscode.Uri) => Promise<void>,
): Promise<void> {
  const destination = await vscode.window.showSaveDialog({ defaultUri: beside(uri, fileName) });
  if (!destination) return;
  await vscode.workspace.fs.writeFile(destination, Buffer.from(text));
  await afterwards?.(destination);
  void vscode.window
    .showInformationMessage(`Saved ${vscode.workspace.asRelativePath(destination)}.`, 'Open')
    .then((choice) => {
      if (choice) void vscode.commands.executeCommand('vscode.open', destination);
    });
}

export async function showNewFile(content: string, language = 'twoclock'): Promise<void> {
  await vscode.window.showTextDocument(
    await vscode.workspace.openTextDocument({ language, content }),
    vscode.ViewColumn.One,
  );
}
