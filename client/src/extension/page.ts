import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';

export type PageKind = 'run' | 'preview';

export const viewTypeOf = (kind: PageKind): string => `twoclock.${kind}`;

export function createPanel(kind: PageKind): vscode.WebviewPanel {
  const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: kind === 'preview' };
  return vscode.window.createWebviewPanel(viewTypeOf(kind), 'Twoclock', place, { retainContextWhenHidden: true });
}

/** The page holds nothing of the user's; all that it shows comes later, as messages. */
export function loadPage(panel: vscode.WebviewPanel, extension: vscode.Uri, kind: PageKind): void {
  const { webview } = panel;
  const dist = vscode.Uri.joinPath(extension, 'dist');
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  const nonce = randomBytes(16).toString('hex');
  panel.iconPath = vscode.Uri.joinPath(extension, 'client', 'icon.png');
  webview.options = { enableScripts: true, localResourceRoots: [dist] };
  webview.html = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; font-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" href="${asset('panel.css')}">
<title>Twoclock</title>
</head>
<body data-page="${kind}"><script nonce="${nonce}" src="${asset('panel.js')}"></script></body>
</html>`;
}
