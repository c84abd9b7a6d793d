import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { useReply } from './host';
import { Notice, Obstacles } from './parts';
import { Split } from './split';
import { ModelView } from './tiles';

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
    <Split class="knowledge" diagram={<ModelView lit={lit} isSurvey />}>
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
              : value.complete
                ? 'The ranges span the values that the survey saw, which need not fill them.'
                : 'Runs may reach other locations too.'}
          </p>
        </section>
      )}
    </Split>
  );
}
