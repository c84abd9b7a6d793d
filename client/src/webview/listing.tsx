import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ListingShape, StateField } from '../../../server/src/view-protocol';
import { useReply } from './host';
import { IconButton, Notice, Prose } from './parts';

const PAGE = 16;
const MOST_FIELDS = 400;

function Field({
  name,
  options,
  value,
  onChange,
}: StateField & { value: string; onChange(value: string): void }): VNode {
  return (
    <label>
      {name}
      {options ? (
        <select aria-label={name} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
          <option value="">any</option>
          {options.map((option) => (
            <option key={option}>{option}</option>
          ))}
        </select>
      ) : (
        <input size={4} placeholder="any" value={value} onInput={(event) => onChange(event.currentTarget.value)} />
      )}
    </label>
  );
}

/** A list that breaks between its parts, and not within them. */
function Parts({ text }: { text: string }): VNode {
  return <>{text.split(/(?<=,) /).flatMap((part, at) => [<span key={at}>{part}</span>, ' '])}</>;
}

/** The zones of a proof or the plays of a refutation, a page at a time. Zones can be looked up by their state. */
export function ListingView({ of, fields, hasImages }: ListingShape): VNode {
  const [wanted, setWanted] = useState<readonly string[]>(fields.slice(0, MOST_FIELDS).map(() => ''));
  const [first, setFirst] = useState(0n);
  const { value, error, argument } = useReply('listing', { wanted, first: `${first}`, count: PAGE });
  const choose = (field: number, text: string): void => {
    setWanted(wanted.with(field, text));
    setFirst(0n);
  };
  const [shown, total] = [BigInt(argument?.first ?? 0), BigInt(value?.total ?? 0)];
  const step = BigInt(PAGE);
  return (
    <section class={`listing ${of}`}>
      <h2>{of === 'zones' ? 'The zones of a state' : 'How ∀ wins'}</h2>
      <div class="fields">
        {wanted.map((text, field) => (
          <Field key={field} {...fields[field]} value={text} onChange={(chosen) => choose(field, chosen)} />
        ))}
      </div>
      {error !== undefined && (
        <Notice>
          <Prose text={error} />
        </Notice>
      )}
      {value && total === 0n && <p role="status">The proof has no zone there, so no run gets to such a state.</p>}
      {total > step && (
        <div class="options">
          <IconButton
            icon="chevron-left"
            label="Previous page"
            disabled={first === 0n}
            onClick={() => setFirst(first - step)}
          />
          <IconButton
            icon="chevron-right"
            label="Next page"
            disabled={first + step >= total}
            onClick={() => setFirst(first + step)}
          />
          <span role="status">
            {(shown + 1n).toLocaleString('en-US')} to{' '}
            {(shown + BigInt(value?.rows.length ?? 0)).toLocaleString('en-US')} of {total.toLocaleString('en-US')} {of}
          </span>
        </div>
      )}
      {value && total > 0n && (
        <div class="page">
          <table>
            <thead>
              <tr>
                {value.columns.map((name, column) => (
                  <th key={column}>{name}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {value.rows.map((cells, row) => (
                <tr key={row}>
                  {cells.map((cell, column) => (
                    <td key={column}>
                      <Parts text={cell} />
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      {of === 'zones' && total > 0n && (
        <p class="faint">
          Each reachable state lies in one of its zones, or is simulated by a point of one.
          {hasImages && ' A zone is shown once, with processes that are alike exchanged to fit.'}
        </p>
      )}
    </section>
  );
}
