import { createContext, type VNode } from 'preact';
import { useContext } from 'preact/hooks';
import type { LabelPart, MoveWords, ProcessInfo } from '../../../server/src/view-protocol';
import { hueOf } from './ink';
import { short } from './parts';

/** The processes of the model in view, if it is a network. */
export const Processes = createContext<readonly ProcessInfo[] | undefined>(undefined);

export function ProcessName({ process }: { process: number }): VNode {
  return (
    <span class="process" style={{ color: hueOf(process) }}>
      {useContext(Processes)?.[process].name}
    </span>
  );
}

export function LabelParts({ parts, longest = 200 }: { parts: readonly LabelPart[]; longest?: number }): VNode {
  return (
    <>
      {parts.map(({ role, text }) => (
        <span key={role} class={`as-${role}`}>
          {' '}
          {short(text, longest)}
        </span>
      ))}
    </>
  );
}

const MOST_NAMED = 4;

/** Who moves from where to where, and by which edge if there are several. */
export function Movers({ move: { edges } }: { move: MoveWords }): VNode {
  const isNetwork = useContext(Processes) !== undefined;
  if (edges.length === 0) return <span class="faint">time passes</span>;
  return (
    <>
      {edges.slice(0, MOST_NAMED).map(({ edge, process, from, to, telling }, rank) => (
        <span key={edge}>
          {rank > 0 && ', '}
          {isNetwork && (
            <>
              <ProcessName process={process} />{' '}
            </>
          )}
          {from} → {to}
          <LabelParts parts={telling} longest={isNetwork ? 40 : 200} />
        </span>
      ))}
      {edges.length > MOST_NAMED && <span class="faint"> and {edges.length - MOST_NAMED} more</span>}
    </>
  );
}
