import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Explanation, Standing } from '../../../server/src/view-protocol';
import { host, useReply } from './host';
import { ListingView } from './listing';
import { Notice, Obstacles, Prose } from './parts';
import { Split } from './split';
import { ModelView } from './tiles';

/** A longer list starts folded, so that the zones below it stay in sight. */
const MOST_UNFOLDED = 12;

function Locations({ locations, locationCount }: Explanation): VNode {
  return (
    <details open={locationCount <= MOST_UNFOLDED}>
      <summary>What holds at each location</summary>
      <dl>
        {locations.map(({ name, holds }, id) => (
          <div key={id}>
            <dt>{name}</dt>
            <dd class={holds ? '' : 'faint'}>{holds === null ? 'never entered' : holds || 'nothing more is known'}</dd>
          </div>
        ))}
      </dl>
      {locationCount > locations.length && (
        <p class="faint">Point at a location in the text for the other {locationCount - locations.length}.</p>
      )}
    </details>
  );
}

function Reasons({ explanation }: { explanation: Explanation }): VNode {
  const { summary, obstacles, locations, listing } = explanation;
  return (
    <>
      <ul class="facts">
        {summary.map((sentence, index) => (
          <li key={index}>
            <Prose text={sentence} />
          </li>
        ))}
      </ul>
      {obstacles.length > 0 && (
        <section>
          <h2>What blocks the way</h2>
          <Obstacles obstacles={obstacles} />
        </section>
      )}
      {locations.length > 0 && <Locations {...explanation} />}
      {listing && <ListingView {...listing} />}
    </>
  );
}

/** Why a verdict that no run shows is right, as its checked proof tells it. */
export function ExplanationView({ standing }: { standing: Standing }): VNode {
  const { value, error } = useReply('explanation', standing === 'proved' ? null : undefined);
  const lit = useMemo(
    () => ({ locations: value?.lit ?? [], edges: value?.obstacles.flatMap(({ edge }) => edge ?? []) ?? [] }),
    [value],
  );
  return (
    <Split class="explanation" diagram={<ModelView lit={lit} isSet />}>
      {error !== undefined && <Notice tone="error">The proof holds, but it could not be explained: {error}</Notice>}
      {standing === 'unchecked' && <p class="faint">There is no proof to show.</p>}
      {standing === 'proving' && (
        <p class="faint">
          Looking for the proof…{' '}
          <button class="link" onClick={() => host.postMessage({ type: 'stop' })}>
            Stop
          </button>
        </p>
      )}
      {standing === 'proved' && !value && error === undefined && <p class="faint">Reading the proof…</p>}
      {value && <Reasons explanation={value} />}
    </Split>
  );
}
