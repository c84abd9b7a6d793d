import { AstUtils, MapScope, URI, type AstNode, type AstNodeDescription, type Reference, type Scope } from 'langium';
import { groupedBy } from '../util/data';

const BUILT_IN = URI.parse('twoclock:/built-in');

/** Few descriptions are ever asked for their document, so it is not looked up before. */
export const descriptionOf = (node: Named): AstNodeDescription => describedAs(node.name, node);

export function describedAs(name: string, node: AstNode): AstNodeDescription {
  return {
    node,
    name,
    type: node.$type,
    path: '',
    get documentUri() {
      return AstUtils.findRootNode(node).$document?.uri ?? BUILT_IN;
    },
  };
}

export type Named = AstNode & { readonly name: string };

/** Of two things with one name, the first counts. */
export function scopeOf(nodes: Iterable<Named>, outer?: Scope): Scope {
  const descriptions = new Map<string, AstNodeDescription>();
  for (const node of nodes) {
    if (!descriptions.has(node.name)) descriptions.set(node.name, descriptionOf(node));
  }
  return new MapScope(descriptions.values(), outer);
}

/**
 * Computes something once for each node, or other object, and keeps it no longer than that. Langium's default scopes are
 * rebuilt for each reference, which is quadratic.
 */
export function perNode<Node extends object, T>(compute: (node: Node) => T): (node: Node) => T {
  const known = new WeakMap<Node, T>();
  return (node) => (known.has(node) ? known : known.set(node, compute(node))).get(node) as T;
}

/** The references in a file, by the name that each is written with. None is resolved. */
export const referencesByName = perNode((root: AstNode): ReadonlyMap<string, readonly Reference[]> => {
  const references = AstUtils.streamAst(root).flatMap((node) =>
    AstUtils.streamReferences(node).map(({ reference }) => reference as Reference),
  );
  return groupedBy(references.toArray(), ({ $refText }) => $refText);
});
