import { createContext } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import type { Dividers, FromPanel, PanelCommand, ToPanel } from '../../../server/src/panel-protocol';
import type { RunChoice, ViewRequest, ViewRequests } from '../../../server/src/view-protocol';

/** What the page keeps across a reload of the window. */
export interface Remembered {
  readonly about?: string;
  readonly index?: string;
}

declare function acquireVsCodeApi(): {
  postMessage(message: FromPanel): void;
  getState(): Remembered | undefined;
  setState(state: Remembered): void;
};

export const host = acquireVsCodeApi();

/** The extension keeps these from one panel to the next, and sends them before anything is shown. */
export const storedDividers: { current: Dividers } = { current: {} };

const waiting = new Map<number, (reply: { value?: unknown; error?: string }) => void>();
let lastId = 0;

window.addEventListener('message', ({ data }: MessageEvent<ToPanel>) => {
  if (data.type === 'dividers') storedDividers.current = data.dividers;
  if (data.type !== 'reply') return;
  waiting.get(data.id)?.(data);
  waiting.delete(data.id);
});

export function ask<Name extends keyof ViewRequests>(
  name: Name,
  argument: ViewRequests[Name][0],
  run?: RunChoice,
): Promise<ViewRequests[Name][1]> {
  return new Promise((resolve, reject) => {
    waiting.set(++lastId, ({ value, error }) =>
      error === undefined ? resolve(value as ViewRequests[Name][1]) : reject(new Error(error)),
    );
    host.postMessage({ type: 'request', id: lastId, request: { name, argument, ...run } as ViewRequest });
  });
}

export function useMessages(receive: (message: ToPanel) => void): void {
  const latest = useRef(receive);
  latest.current = receive;
  useEffect(() => {
    const listener = ({ data }: MessageEvent<ToPanel>): void => latest.current(data);
    window.addEventListener('message', listener);
    return () => window.removeEventListener('message', listener);
  }, []);
}

export function useCommands(actions: Partial<Record<PanelCommand, () => void>>): void {
  useMessages((message) => message.type === 'command' && actions[message.command]?.());
}

export interface Reply<Name extends keyof ViewRequests> {
  /** The argument that `value` answers, which may lag behind the latest. */
  readonly argument?: ViewRequests[Name][0];
  readonly value?: ViewRequests[Name][1];
  readonly error?: string;
}

/** Keeps one request under way, always for the latest argument, so that fast scrolling builds no queue. With no argument it asks nothing. A new `revision` asks again. */
export function useReply<Name extends keyof ViewRequests>(
  name: Name,
  argument: ViewRequests[Name][0] | undefined,
  run?: RunChoice,
  revision?: unknown,
): Reply<Name> {
  const [reply, setReply] = useState<Reply<Name> & { key?: string }>({});
  const busy = useRef(false);
  const key = JSON.stringify([argument, run, revision, argument === undefined]);
  useEffect(() => {
    if (busy.current || reply.key === key || argument === undefined) return;
    busy.current = true;
    const settle = (outcome: Reply<Name>): void => {
      busy.current = false;
      setReply({ ...outcome, key });
    };
    ask(name, argument, run).then(
      (value) => settle({ argument, value }),
      (error: Error) => settle({ error: error.message }),
    );
  }, [key, reply]);
  return reply;
}

/** The run that a table, its charts and its plots are about. */
export const ChosenRun = createContext<RunChoice>({});

export function useRunReply<Name extends keyof ViewRequests>(name: Name, argument: ViewRequests[Name][0]): Reply<Name> {
  return useReply(name, argument, useContext(ChosenRun));
}
