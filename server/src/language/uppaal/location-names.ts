import { AstUtils, type AstNode, type Reference } from 'langium';
import { quoted, type Fix } from '../../formats/problem';
import { NameSupply } from '../../model/names';
import {
  isLabel,
  isQueryNode,
  isTemplate,
  isUnary,
  type Template,
  type Unary,
  type UppaalFile,
} from '../generated/ast';
import { spanOfProperty, spanOfReference, type Reporter } from '../reporter';
import type { Named } from '../scope';
import { globalNamesOf, isBranchpoint, isKnownAt, namedOnly, statesOf } from './scope';

/** Warnings for a label that uses a name which both a location and a global have. */

const referencesIn = (node: AstNode): Reference[] =>
  AstUtils.streamAst(node)
    .flatMap((inner) => AstUtils.streamReferences(inner).map(({ reference }) => reference as Reference))
    .toArray();

/** Its edges and the model's queries follow the new name. The labels keep the old one, which is then the global's. */
function renaming(location: Named, template: Template, file: UppaalFile, uses: readonly Unary[]): Fix {
  const everyName = AstUtils.streamAst(file).flatMap((node) => ('name' in node ? [`${node.name}`] : []));
  const name = new NameSupply(everyName).fresh(location.name);
  const kept = new Set<Reference | undefined>(uses.map(({ target }) => target));
  const references = [template, ...file.members.filter(isQueryNode)]
    .flatMap(referencesIn)
    .filter((reference) => reference.$refText === location.name && reference.ref === location && !kept.has(reference));
  return {
    title: `Rename the location to \`${name}\`, and mean the global`,
    edits: [spanOfProperty(location, 'name'), ...references.map(spanOfReference)].map((span) => ({
      ...span,
      text: name,
    })),
  };
}

export function checkHiddenGlobals(file: UppaalFile, reporter: Reporter): void {
  const globals = new Map(globalNamesOf(file).map((node) => [node.name, node]));
  for (const template of file.members.filter(isTemplate)) {
    const hiding: Named[] = namedOnly(statesOf(template)).filter(
      (node) => globals.has(node.name) && !isBranchpoint(node),
    );
    if (hiding.length === 0) continue;
    const operands = AstUtils.streamAst(template)
      .filter(isUnary)
      .filter((operand) => AstUtils.hasContainerOfType(operand, isLabel))
      .toArray();
    for (const location of hiding) {
      const isLocation = ({ ref }: Reference): boolean => ref === location;
      const uses = operands.filter(
        ({ target }) =>
          target?.$refText === location.name && (isLocation(target) || target.ref === globals.get(location.name)),
      );
      const hidden = uses.find((use) => isKnownAt(location, use));
      if (!hidden?.target) continue;
      const message = isLocation(hidden.target)
        ? `Here ${quoted(location.name)} is the location, which hides the global of that name.`
        : `UPPAAL takes ${quoted(location.name)} for the location here, and rejects it. Twoclock reads the global.`;
      reporter.report('ambiguous', hidden.target, message, [renaming(location, template, file, uses)]);
    }
  }
}
