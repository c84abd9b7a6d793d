import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ToPanel } from '../../../server/src/panel-protocol';
import { Diagram } from './diagram';
import { host, useMessages } from './host';
import { Notice } from './parts';
import { NOTHING_LIT } from './shapes';

export function PreviewPage(): VNode {
  const [shown, setShown] = useState<Extract<ToPanel, { type: 'preview' }>>();
  useMessages((message) => message.type === 'preview' && setShown(message));
  useEffect(() => {
    // The editor brings back only pages that have some state.
    host.setState({});
    host.postMessage({ type: 'ready' });
  }, []);
  return (
    <main class="preview">
      {!shown && <p class="faint">Drawing…</p>}
      {shown?.problem !== undefined && <Notice>{shown.problem}</Notice>}
      {shown?.picture && <Diagram key={`${shown.uri} ${shown.name}`} picture={shown.picture} lit={NOTHING_LIT} fills />}
    </main>
  );
}
