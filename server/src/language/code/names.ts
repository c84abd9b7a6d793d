import type { AstNode, Reference } from 'langium';
import { quoted } from '../../formats/problem';
import { isInstantiation, isStateNode, isTemplate } from '../generated/ast';
import type { BuiltIn } from './built-ins';
import { ONE, ZERO } from './terms';
import { INVALID, truthValue, type Frame, type Value } from './values';

/** The declaration that a name refers to. An unknown one is reported as a `what`, with a suggestion from its scope. */
export function declarationOf(
  reference: Reference,
  container: AstNode,
  { unit }: Frame,
  what: string,
): AstNode | undefined {
  return unit.resolve(reference, what, () => {
    const [property = ''] = Object.entries(container).find(([, value]) => [value].flat().includes(reference)) ?? [];
    const scope = unit.scopes.getScope({ reference, container, property });
    return scope.getAllElements().map(({ name }) => name);
  });
}

/** What a name stands for. `what` is the noun for it, in case there is no such name. */
export function valueOfName(reference: Reference, container: AstNode, frame: Frame, what = 'name'): Value {
  const declaration = declarationOf(reference, container, frame, what);
  if (!declaration) return INVALID;
  if (declaration.$type === 'BuiltIn') return (declaration as BuiltIn).valueAt(container, frame);
  const value = frame.get(declaration);
  if (value) return value;
  if (isStateNode(declaration)) {
    const { location } = frame.context;
    if (location) return truthValue(location === declaration ? ONE : ZERO);
    return frame.unit.refuse(reference, 'the name of a location within a move') ?? INVALID;
  }
  const name = quoted(reference.$refText);
  const isRunning = isTemplate(declaration) || isInstantiation(declaration);
  if (!isRunning) return frame.unit.reporter.markInvalid() ?? INVALID;
  const message =
    frame.context.kind === 'query'
      ? `${name} is not on the \`system\` line, so it is no process.`
      : `${name} is a template, and only a query can look into a process.`;
  return frame.reject(reference, message);
}
