import type { VNode } from 'preact';
import type { Ending } from '../../../server/src/view-protocol';
import { Obstacles } from './parts';

const ICONS: Readonly<Record<Ending['kind'], string>> = {
  state: 'location',
  deadlock: 'lock',
  'dead end': 'debug-stop',
  'endless wait': 'watch',
  loop: 'sync',
};

/** How the run ends: the parts of the query in its last state, and why nothing can move there. */
export function EndingView({ ending }: { ending: Ending }): VNode {
  const { kind, notes, conditions, obstacles } = ending;
  return (
    <section class="ending" aria-label="How the run ends">
      <p>
        <span class={`codicon codicon-${ICONS[kind]}`} aria-hidden="true" /> {notes.join(' ')}
      </p>
      {conditions.length > 0 && (
        <p class="conditions">
          <span class="faint">In the last state:</span>
          {conditions.map(({ text, holds }, index) => (
            <span key={index} class={`condition ${holds ? 'holds' : 'fails'}`}>
              <span class={`codicon codicon-${holds ? 'check' : 'close'}`} aria-hidden="true" />
              <code>{text}</code> {holds ? 'holds' : 'fails'}
            </span>
          ))}
        </p>
      )}
      {obstacles.length > 0 && <Obstacles obstacles={obstacles} />}
    </section>
  );
}
