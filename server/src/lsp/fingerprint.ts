import { createHash } from 'node:crypto';
import type { Model } from '../model/models';

const fingerprints = new WeakMap<Model, string>();

/** These say where and how a model was written, not what it is. */
const INCIDENTAL_FIELDS = new Set(['line', 'text', 'statementText', 'emptyGuards', 'site']);

export function fingerprintOf(model: Model): string {
  const written = model.kind === 'network' ? model.source : undefined;
  const hashed = (): string => {
    const json = JSON.stringify(model, (key, value: unknown) =>
      INCIDENTAL_FIELDS.has(key) || (key === 'source' && value === written)
        ? undefined
        : typeof value === 'bigint'
          ? value.toString(32)
          : value,
    );
    return createHash('sha256').update(json).digest('base64url');
  };
  if (!fingerprints.has(model)) fingerprints.set(model, hashed());
  return fingerprints.get(model) as string;
}
