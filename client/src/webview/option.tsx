import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { SimulationOption } from '../../../server/src/view-protocol';
import { Movers } from './move';

interface Props {
  readonly option: SimulationOption;
  onFire(delay: string | undefined): void;
  onHover(isHovered: boolean): void;
}

/** One move that the simulator offers, or says why it does not. */
export function Option({ option, onFire, onHover }: Props): VNode {
  const { label, words, disabled, delays } = option;
  const [delay, setDelay] = useState(delays?.suggestion);
  const [enter, leave] = [() => onHover(true), () => onHover(false)];
  return (
    <li
      class={disabled === undefined ? 'enabled' : 'disabled'}
      onPointerMove={enter}
      onPointerLeave={leave}
      onKeyUp={(event) => event.key === 'Tab' && enter()}
      onFocusOut={leave}
    >
      <button class="fire" title={label} disabled={disabled !== undefined} onClick={() => onFire(delay)}>
        <span class={`codicon codicon-${disabled === undefined ? 'play' : 'circle-slash'}`} aria-hidden="true" />
        <span class="words">
          {words?.event !== undefined && <span class="as-event">{words.event} </span>}
          {words && words.edges.length > 0 ? <Movers move={words} /> : label}
        </span>
      </button>
      {disabled !== undefined && (
        <span class="reason" title={disabled}>
          {disabled}
        </span>
      )}
      {delays && (
        <label class="delay">
          after
          <input
            size={4}
            aria-label={`Delay before ${label}`}
            value={delay}
            onInput={(event) => setDelay(event.currentTarget.value)}
            onKeyDown={(event) => event.key === 'Enter' && onFire(delay)}
          />
          <span class="faint" title={delays.text}>
            in {delays.text}
          </span>
        </label>
      )}
    </li>
  );
}
