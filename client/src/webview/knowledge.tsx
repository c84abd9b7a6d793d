import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { ResultDiagram } from './diagram';
import { useReply } from './host';
import { Notice, Obstacles } from './parts';

/** What is shown in place of a run: where runs get to, and what stops them. */
export function KnowledgeView(): VNode {
  const { value, error } = useReply('knowledge', null);
  const lit = useMemo(
    () => ({
      locations: value?.reached.map(({ id }) => id) ?? [],
      edges: value?.obstacles.flatMap(({ edge }) => edge ?? []) ?? [],
    }),
    [value],
  );
  return (
    <div class="knowledge">
      <ResultDiagram lit={lit} />
      {error !== undefined && <Notice tone="error">{error}</Notice>}
      {!value && error === undefined && <p class="faint">Looking at what can be reached…</p>}
      {value && value.obstacles.length > 0 && (
        <section>
          <h2>What blocks the way</h2>
          <Obstacles obstacles={value.obstacles} />
        </section>
      )}
      {value && (
        <section>
          <h2>{value.complete ? 'Locations that runs reach' : 'Locations reached in a search that did not finish'}</h2>
          <dl>
            {value.reached.map(({ id, location, values }) => (
              <div key={id}>
                <dt>{location}</dt>
                <dd>{values}</dd>
              </div>
            ))}
          </dl>
          <p class="faint">
            {value.reached.length === 0
              ? 'None: there is no initial state.'
              : 'The ranges span the values seen, which need not fill them.'}
          </p>
        </section>
      )}
    </div>
  );
}
