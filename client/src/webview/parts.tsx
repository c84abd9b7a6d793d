import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { NamedValue, Obstacle } from '../../../server/src/view-protocol';
import { host } from './host';

export function clamp(value: bigint, low: bigint, high: bigint): bigint {
  const capped = value > high ? high : value;
  return capped < low ? low : capped;
}

/** A long number with its middle left out. The whole of it is always one click away. */
export function short(text: string, longest = 24): string {
  return text.length <= longest ? text : `${text.slice(0, longest / 2 - 1)}…${text.slice(-longest / 2)}`;
}

export function IconButton(props: { icon: string; label: string; disabled?: boolean; onClick(): void }): VNode {
  return (
    <button class="icon" title={props.label} aria-label={props.label} disabled={props.disabled} onClick={props.onClick}>
      <span class={`codicon codicon-${props.icon}`} aria-hidden="true" />
    </button>
  );
}

export function Toggle(props: { label: string; checked: boolean; onChange(checked: boolean): void }): VNode {
  return (
    <label class="toggle">
      <input
        type="checkbox"
        checked={props.checked}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      {props.label}
    </label>
  );
}

/** A row of buttons, of which one is pressed. */
export function Switch(props: {
  label: string;
  options: readonly string[];
  titles?: readonly string[];
  chosen: number;
  onChoose(index: number): void;
}): VNode {
  return (
    <div class="switch" role="group" aria-label={props.label}>
      {props.options.map((option, index) => (
        <button
          key={index}
          title={props.titles?.[index]}
          aria-pressed={index === props.chosen}
          onClick={() => props.onChoose(index)}
        >
          {option}
        </button>
      ))}
    </div>
  );
}

export function Notice({
  tone = 'warning',
  children,
}: {
  tone?: 'warning' | 'error';
  children: ComponentChildren;
}): VNode {
  return (
    <p class={`notice ${tone}`} role="alert">
      <span class={`codicon codicon-${tone}`} aria-hidden="true" />
      {children}
    </p>
  );
}

/** A message, in which backquotes mark code. */
export function Prose({ text }: { text: string }): VNode {
  return <>{text.split(/`([^`]*)`/).map((part, at) => (at % 2 === 0 ? part : <code key={at}>{part}</code>))}</>;
}

export function Obstacles({ obstacles }: { obstacles: readonly Obstacle[] }): VNode {
  return (
    <ul class="obstacles">
      {obstacles.map(({ text, edge }, index) => (
        <li key={index}>
          <Prose text={text} />{' '}
          {edge !== undefined && (
            <button
              class="link"
              onClick={() => host.postMessage({ type: 'reveal', part: { kind: 'edge', id: edge }, focus: true })}
            >
              Go to it
            </button>
          )}
        </li>
      ))}
    </ul>
  );
}

const MOST_VALUES = 400;

/** Values in full. Each is a button that copies it. */
export function Values({ values }: { values: readonly NamedValue[] }): VNode {
  const [copied, setCopied] = useState<NamedValue>();
  const copy = (named: NamedValue): void => {
    host.postMessage({ type: 'copy', text: named.value });
    setCopied(named);
  };
  return (
    <div class="values">
      {values.slice(0, MOST_VALUES).map((named, index) => (
        <button key={index} class="value" title={`Copy ${named.name}`} onClick={() => copy(named)}>
          <span class="name">{named.name}</span> <span class="exact">{named.value}</span>
          {(copied === named || named.value.length > 12) && (
            <span class={`codicon codicon-${copied === named ? 'check' : 'copy'}`} aria-hidden="true" />
          )}
        </button>
      ))}
      {values.length > MOST_VALUES && <span class="faint">and {values.length - MOST_VALUES} more</span>}
    </div>
  );
}
