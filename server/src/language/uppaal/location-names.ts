import { AstUtils, type Reference } from 'langium';
import { quoted, type Fix } from '../../formats/problem';
import { NameSupply } from '../../model/names';
import { groupedBy } from '../../util/data';
import { isLabel, isTemplate, isUnary, type Unary, type UppaalFile } from '../generated/ast';
import { spanOfProperty, spanOfReference, type Reporter } from '../reporter';
import { referencesByName, type Named } from '../scope';
import { globalNamesOf, isBranchpoint, isKnownAt, namedOnly, statesOf } from './scope';

/** Warnings for a label that uses a name which both a location and a global have. */

/** Its edges and the model's queries follow the new name. The labels keep the old one, which is then the global's. */
function renaming(location: Named, name: string, file: UppaalFile, uses: readonly Unary[]): Fix {
  const kept = new Set<Reference | undefined>(uses.map(({ target }) => target));
  const references = (referencesByName(file).get(location.name) ?? []).filter(
    (reference) => reference.ref === location && !kept.has(reference),
  );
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
  let names: NameSupply | undefined;
  for (const template of file.members.filter(isTemplate)) {
    const hiding: Named[] = namedOnly(statesOf(template)).filter(
      (node) => globals.has(node.name) && !isBranchpoint(node),
    );
    if (hiding.length === 0) continue;
    const inLabels = AstUtils.streamAst(template)
      .filter(isUnary)
      .filter((operand) => AstUtils.hasContainerOfType(operand, isLabel));
    const operands = groupedBy(inLabels.toArray(), ({ target }) => target?.$refText);
    for (const location of hiding) {
      const isLocation = ({ ref }: Reference): boolean => ref === location;
      const uses = (operands.get(location.name) ?? []).filter(
        ({ target }) => target && (isLocation(target) || target.ref === globals.get(location.name)),
      );
      const hidden = uses.find((use) => isKnownAt(location, use));
      if (!hidden?.target) continue;
      const message = isLocation(hidden.target)
        ? `Here ${quoted(location.name)} is the location, which hides the global of that name.`
        : `UPPAAL takes ${quoted(location.name)} for the location here, and rejects it. Twoclock reads the global.`;
      names ??= new NameSupply(AstUtils.streamAst(file).flatMap((node) => ('name' in node ? [`${node.name}`] : [])));
      const fix = renaming(location, names.fresh(location.name), file, uses);
      reporter.report('ambiguous', hidden.target, message, [fix]);
    }
  }
}
