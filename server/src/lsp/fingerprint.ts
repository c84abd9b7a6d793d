import { createHash } from 'node:crypto';
import { AstUtils } from 'langium';
import { Wording } from '../language/code/wording';
import { spanOf } from '../language/reporter';
import type { SourceFile } from '../language/source';
import type { Model } from '../model/models';
import type { QuestionFields } from '../protocol';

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

const meanings = new WeakMap<SourceFile, string>();

/** A query may use constants and functions that the model does not, so its answer depends on the rest of the code too. */
export function queryFingerprintOf(model: Model, file: SourceFile): string {
  const hashed = (): string => {
    const { root, tokens = [] } = file.syntax ?? {};
    const definitions = root
      ? AstUtils.streamContents(root).flatMap((node) =>
          node.$type === 'Template' ? AstUtils.streamContents(node) : [node],
        )
      : [];
    const spans = [...definitions].filter(({ $type }) => $type === 'Constant' || $type === 'Definition').map(spanOf);
    const wording = new Wording(spans.length > 0 ? tokens : []);
    return createHash('sha256')
      .update(spans.map((span) => wording.of(span)).join())
      .digest('base64url');
  };
  if (!meanings.has(file)) meanings.set(file, hashed());
  return `${fingerprintOf(model)}.${meanings.get(file)}`;
}

export const fingerprintFor = ({ query }: QuestionFields, model: Model, file: SourceFile): string =>
  query === undefined ? fingerprintOf(model) : queryFingerprintOf(model, file);
