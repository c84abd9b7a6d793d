import type { AstNode } from 'langium';
import type { ChannelUse, Condition, NetworkEdge, NetworkLocation } from '../../model/network';
import { clockTestsOf, constant, type Predicate } from '../../model/program';
import { LIMITS } from '../../util/limits';
import { mismatch, toPredicate } from '../code/coercions';
import { binderRange, lowerExpression } from '../code/expressions';
import { accessTo } from '../code/places';
import { lowerEffects } from '../code/statements';
import { fixedValue } from '../code/terms';
import { INVALID, numberValue, type CodeContext, type Frame } from '../code/values';
import type { Wording } from '../code/wording';
import type { Binder, EdgeNode, Expr, Label, StateNode } from '../generated/ast';
import { spanOf } from '../reporter';
import { withoutBranchpoints } from './branchpoints';
import type { GraphEdge, TemplateGraph } from './graph';
import { labelsOfKind } from './labels';

const contextOf = (kind: CodeContext['kind'], noun: string, location?: StateNode): CodeContext => ({
  kind,
  noun,
  location,
});

const valuesOfKind = (node: EdgeNode | StateNode, kind: Label['kind']): Expr[] =>
  labelsOfKind(node, kind).flatMap(({ values }) => values);

const isNever = (predicate: Predicate): boolean =>
  predicate.kind === 'data'
    ? fixedValue(predicate.term) === 0n
    : predicate.kind === 'all' && predicate.parts.some(isNever);

/** A frame for each choice of values for the binders of a `select`, with that choice in words. */
function* selections(
  [binder, ...later]: readonly Binder[],
  frame: Frame,
  chosen: readonly string[] = [],
): Generator<{ frame: Frame; chosen: readonly string[] }> {
  if (!binder) return yield { frame, chosen };
  frame.unit.checkLimit(later.length, LIMITS.nesting, 'selections on one edge', binder);
  const range = binderRange(binder, frame);
  if (!range) return yield* selections(later, frame.nested().bind(binder, INVALID), chosen);
  const { low, high } = range.values;
  for (let value = low; value <= (frame.unit.isTrial ? low : high); value++) {
    frame.unit.countOperands(binder);
    const inner = frame.nested().bind(binder, numberValue(constant(value), range.type));
    yield* selections(later, inner, [...chosen, `${binder.name} = ${value}`]);
  }
}

/** The locations and edges of one instance of a template, whose parameters and variables `frame` holds. */
export class ProcessLowerer {
  constructor(
    private readonly graph: TemplateGraph,
    private readonly frame: Frame,
    private readonly wording: Wording,
  ) {}

  locations(): NetworkLocation[] {
    return this.graph.locations
      .filter(({ kind }) => kind !== 'branchpoint')
      .map(({ name, kind, node }, number) => ({
        ...{ name, initial: number === this.graph.initial, labels: [], line: this.lineOf(node) },
        ...{ committed: kind === 'committed', urgent: kind === 'urgent' },
        invariant: this.condition(
          valuesOfKind(node, 'invariant'),
          this.frame.nested(contextOf('invariant', 'An invariant', node)),
        ),
      }));
  }

  /** `count` is how many edges the model has so far. */
  edges(process: number, count: number): NetworkEdge[] {
    const { unit } = this.frame;
    const counting = (node: AstNode): void =>
      unit.checkLimit(++count, LIMITS.networkEdges, 'edges once its templates and selections are spelled out', node);
    const all = this.graph.edges.flatMap((edge, origin) =>
      this.copiesOf(edge, process, origin, () => counting(edge.node)),
    );
    return withoutBranchpoints(all, this.graph, unit, counting);
  }

  /** One copy for each value of the selections. Of those that can never fire, one is kept only if there is no other. */
  private copiesOf({ node, from, to }: GraphEdge, process: number, origin: number, count: () => void): NetworkEdge[] {
    const copies: NetworkEdge[] = [];
    const [guards, updates] = [valuesOfKind(node, 'guard'), valuesOfKind(node, 'assign')];
    const statementText = updates.map(this.wording.ofNode).join(', ');
    const line = this.lineOf(node);
    const source = this.graph.locations[from].kind === 'branchpoint' ? undefined : this.graph.locations[from].node;
    const binders = node.labels.flatMap((label) => label.binders);
    for (const { frame, chosen } of selections(binders, this.frame)) {
      const guard = this.condition(guards, frame.nested(contextOf('guard', 'A guard', source)));
      if (copies.length > 0 && isNever(guard.predicate)) continue;
      if (copies.length === 1 && isNever(copies[0].guard.predicate)) copies.pop();
      else count();
      const { sync, event = '' } =
        this.channelUse(node, frame.nested(contextOf('guard', 'A synchronisation', source))) ?? {};
      if (sync?.urgent && clockTestsOf(guard.predicate).length > 0)
        frame.unit.refuse(guards[0], 'a clock guard on an edge with an urgent channel');
      const statements = lowerEffects(updates, frame.nested(contextOf('update', '')));
      const selection = chosen.join(', ') || undefined;
      copies.push({
        process,
        from,
        to,
        event,
        sync,
        selection,
        origins: [origin],
        guard,
        statements,
        statementText,
        line,
      });
    }
    return copies;
  }

  private channelUse(node: EdgeNode, frame: Frame): { sync: ChannelUse; event: string } | undefined {
    const { unit } = frame;
    const [label, second] = labelsOfKind(node, 'sync');
    if (second) unit.report('duplicate', second, 'An edge has only one synchronisation.');
    if (!label?.channel) return undefined;
    const value = lowerExpression(label.channel, frame);
    if (value.kind !== 'place' || value.type.kind !== 'chan') return mismatch(value, 'a channel', frame, label.channel);
    if (!label.direction) return unit.refuse(label.channel, 'a synchronisation with neither `!` nor `?`');
    const { broadcast, urgent } = value.type;
    const channel = accessTo(value, 'channels', unit);
    const name = channel.index.kind === 'constant' ? value.name : this.wording.ofNode(label.channel);
    const sends = !label.direction.startsWith('?');
    return { sync: { channel, sends, broadcast, urgent }, event: name + (sends ? '!' : '?') };
  }

  /** UPPAAL 3 joined the parts of a condition by commas. */
  private condition(values: readonly Expr[], frame: Frame): Condition {
    const parts = values.flatMap((value) => toPredicate(lowerExpression(value, frame), frame, value) ?? []);
    return {
      predicate: parts.length === 1 ? parts[0] : { kind: 'all', parts },
      text: values.map(this.wording.ofNode).join(' && '),
    };
  }

  private lineOf(node: AstNode): number {
    return this.frame.unit.reporter.lineOf(spanOf(node).start);
  }
}
