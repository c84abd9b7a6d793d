import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useCommands } from './host';
import { IconButton, short } from './parts';

const PLAY_MILLISECONDS = 400;
const SCRUB_NOTCHES = 1000n;

interface Props {
  readonly unit: 'step' | 'play';
  readonly index: bigint;
  readonly last: bigint;
  /** Playing goes round from the last step to the one after this. */
  readonly loopFrom: bigint | undefined;
  readonly playing: boolean;
  setPlaying(playing: boolean): void;
  onSelect(index: bigint): void;
}

/** Reads `1,000`, `10^17` and `5*10^17 + 3`. */
function parseIndex(text: string): bigint | undefined {
  const match = /^(?:(\d+)\*)?(\d+)(?:\^(\d{1,3}))?([+-]\d+)?$/.exec(text.replace(/[\s,_]/g, ''));
  if (!match) return undefined;
  const [, factor = '1', base, exponent = '1', offset = '0'] = match;
  return BigInt(factor) * BigInt(base) ** BigInt(exponent) + BigInt(offset);
}

/** Step, play, scrub and jump. Its keys work anywhere on the page that does not need them itself. */
export function Transport({ unit, index, last, loopFrom, playing, setPlaying, onSelect }: Props): VNode {
  const [draft, setDraft] = useState<string>();
  const jump = useRef<HTMLInputElement>(null);
  const origin = unit === 'play' ? 1n : 0n;
  const notches = last < SCRUB_NOTCHES ? last : SCRUB_NOTCHES;
  const stopAt = (chosen: bigint): void => {
    setPlaying(false);
    onSelect(chosen);
  };
  const actions = {
    first: () => stopAt(0n),
    previous: () => stopAt(index - 1n),
    next: () => stopAt(index + 1n),
    last: () => stopAt(last),
    jump: () => jump.current?.select(),
    play() {
      if (!playing && index === last) onSelect(loopFrom ?? 0n);
      setPlaying(!playing);
    },
  };
  useCommands(actions);

  // A layout effect is undone at once, so no tick can follow a pause.
  useLayoutEffect(() => {
    if (!playing) return undefined;
    const advance = (): void => {
      if (loopFrom !== undefined) onSelect(index < last ? index + 1n : loopFrom + 1n);
      else if (index + 1n < last) onSelect(index + 1n);
      else stopAt(last);
    };
    const timer = setTimeout(advance, PLAY_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [playing, index]);

  const onKey = useRef((event: KeyboardEvent): void => void event);
  onKey.current = (event) => {
    const { key, target, defaultPrevented, ctrlKey, metaKey, altKey } = event;
    const isTaken =
      target instanceof HTMLInputElement ||
      (key === ' ' && target instanceof Element && target.matches('button, summary'));
    const action = {
      ArrowLeft: actions.previous,
      ArrowRight: actions.next,
      Home: actions.first,
      End: actions.last,
      ' ': actions.play,
      g: actions.jump,
    }[key];
    if (!action || isTaken || defaultPrevented || ctrlKey || metaKey || altKey) return;
    event.preventDefault();
    action();
  };
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKey.current(event);
    document.addEventListener('keydown', listener);
    return () => document.removeEventListener('keydown', listener);
  }, []);

  const typed = draft === undefined ? undefined : parseIndex(draft);
  const commit = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' || typed === undefined) return;
    stopAt(typed - origin);
    setDraft(undefined);
  };

  return (
    <div class="transport" role="toolbar" aria-label={`Move through the ${unit}s`}>
      <IconButton icon="debug-reverse-continue" label={`First ${unit} (Home)`} onClick={actions.first} />
      <IconButton icon="chevron-left" label={`Previous ${unit} (Left arrow)`} onClick={actions.previous} />
      <IconButton
        icon={playing ? 'debug-pause' : 'play'}
        label={playing ? 'Pause (Space)' : 'Play (Space)'}
        onClick={actions.play}
      />
      <IconButton icon="chevron-right" label={`Next ${unit} (Right arrow)`} onClick={actions.next} />
      <IconButton icon="debug-continue" label={`Last ${unit} (End)`} onClick={actions.last} />
      <input
        type="range"
        aria-label="Scrub"
        max={`${notches}`}
        value={`${last === 0n ? 0n : (index * notches + last / 2n) / last}`}
        onInput={(event) => stopAt(notches === 0n ? 0n : (BigInt(event.currentTarget.value) * last) / notches)}
      />
      <label class="jump">
        <input
          ref={jump}
          aria-label={`Jump to ${unit}`}
          title={`Jump to ${unit} (G). You may write 10^17.`}
          aria-invalid={draft !== undefined && typed === undefined}
          size={Math.max(3, Math.min(20, `${last}`.length))}
          value={draft ?? `${index + origin}`}
          onInput={(event) => setDraft(event.currentTarget.value)}
          onKeyDown={commit}
          onBlur={() => setDraft(undefined)}
        />
        <span class="faint" title={`${last + origin}`}>
          of {short(`${last + origin}`)}
        </span>
      </label>
    </div>
  );
}
