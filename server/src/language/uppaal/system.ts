import type { AstNode } from 'langium';
import { quoted } from '../../formats/problem';
import type { Network, NetworkEdge, Process } from '../../model/network';
import { unless } from '../../util/errors';
import { LIMITS } from '../../util/limits';
import { parametersOf } from '../code/scope';
import { LimitReached, type Unit } from '../code/unit';
import { Frame, INVALID, truthValue, type Value } from '../code/values';
import type { Wording } from '../code/wording';
import {
  isChannelPriorities,
  isInstantiation,
  isSystemNode,
  isTemplate,
  type SystemNode,
  type Template,
  type TopMember,
} from '../generated/ast';
import { spanOf } from '../reporter';
import { channelsOf, levelsOf } from './channels';
import { familyValue, type Member } from './families';
import { spanOfName, type TemplateGraph } from './graph';
import { Instantiator, argumentsOf, type Blueprint, type Instance } from './instances';
import { ProcessLowerer } from './process';
import { runStartUp } from './start-up';

/** Puts a model together: its globals, and then a process for each instance that the `system` line asks for. */
export class SystemLowerer {
  readonly globals: Frame;
  /** The globals and the processes, as queries see them. */
  readonly queried: Frame;
  /** The parameters and variables of each process. */
  readonly frames: Frame[] = [];
  private readonly processes: Process[] = [];
  private readonly edges: NetworkEdge[] = [];
  readonly instantiator: Instantiator;
  private readonly templateNumbers: ReadonlyMap<Template, number>;

  constructor(
    private readonly graphs: readonly TemplateGraph[],
    private readonly unit: Unit,
    private readonly wording: Wording,
    isOldSyntax: boolean,
    isXml: boolean,
  ) {
    this.globals = new Frame(unit, { kind: 'declaration', noun: 'A declaration' });
    this.queried = this.globals.nested();
    this.instantiator = new Instantiator(isOldSyntax, isXml);
    this.templateNumbers = new Map(graphs.map(({ template }, number) => [template, number]));
  }

  /** Throws `LimitReached` once it has reported a limit. */
  network(members: readonly TopMember[]): Network {
    const { unit, processes, edges } = this;
    for (const member of members) this.declare(member);
    const system = members.find(isSystemNode);
    if (system) this.start(system);
    const channels = channelsOf(members.filter(isChannelPriorities), this.globals);
    for (const fault of runStartUp(this.instantiator.functions, this.globals)) this.instantiator.faults.push(fault);
    this.checkUnused(members.filter((member) => isTemplate(member) || isInstantiation(member)));
    const { clocks, integers, library, unsupported } = unit;
    return {
      kind: 'network',
      dialect: 'UPPAAL',
      clocks,
      integers,
      processes,
      edges,
      syncs: [],
      channels,
      library,
      unsupported,
    };
  }

  private declare(member: TopMember): void {
    const { unit, globals } = this;
    if (member.$type === 'Definition') this.instantiator.define(member, globals);
    if (member.$type === 'Hook') unit.refuse(member, '`before_update` or `after_update`');
    if (member.$type === 'DynamicTemplate') unit.refuse(member, 'a dynamic process');
    if (member.$type !== 'Imports') return;
    unit.refuse(member, 'an external function');
    for (const external of member.functions) globals.bind(external, INVALID);
  }

  private start(system: SystemNode): void {
    const { instantiator, globals, unit } = this;
    const levels = levelsOf(system.separators);
    const listed = new Set<Blueprint>();
    system.processes.forEach((reference, position) => {
      const blueprint = instantiator.blueprintOf(reference, system, globals);
      if (!blueprint) return;
      if (listed.has(blueprint))
        return unit.report('duplicate', reference, `${quoted(reference.$refText)} is on this line already.`);
      listed.add(blueprint);
      const family = instantiator.freeValues(blueprint, reference, globals).map((values): Member => {
        const name = values.length > 0 ? `${blueprint.name}(${values.join()})` : reference.$refText;
        const instance = instantiator.instantiate(name, blueprint, argumentsOf(values, system), globals);
        return { values, process: instance ? this.addProcess(name, instance, levels[position], system) : INVALID };
      });
      this.queried.bind(
        blueprint,
        parametersOf(blueprint).length > 0 ? familyValue(reference.$refText, family) : family[0].process,
      );
    });
  }

  private addProcess(name: string, { template, frame }: Instance, priority: number, node: AstNode): Value {
    const { processes, edges } = this;
    const [process, number] = [processes.length, this.templateNumbers.get(template) ?? 0];
    this.unit.checkLimit(process + 1, LIMITS.processes, 'processes', node);
    if (this.graphs[number].locations.length === 0 && !this.unit.reporter.hasErrorIn(spanOf(template)))
      this.unit.report('syntax', spanOfName(template), `${quoted(template.name ?? '')} needs an initial location.`);
    const lowerer = new ProcessLowerer(this.graphs[number], frame, this.wording);
    this.unit.countOperands(template, this.graphs[number].locations.length);
    processes.push({ name, locations: lowerer.locations(), priority, template: number });
    for (const edge of lowerer.edges(process, edges.length)) edges.push(edge);
    this.frames.push(frame);
    const members = frame.nested();
    this.graphs[number].locations.forEach((declared, location) =>
      members.bind(declared.node, truthValue({ kind: 'at', process, location })),
    );
    return { kind: 'process', members };
  }

  private lowerOnTrial(blueprint: Blueprint): void {
    const globals = new Frame(this.unit.trial(), this.globals.context, this.globals);
    const instance = this.instantiator.instantiateOnTrial(blueprint, globals);
    if (!instance) return;
    const graph = this.graphs[this.templateNumbers.get(instance.template) ?? 0];
    const lowerer = new ProcessLowerer(graph, instance.frame, this.wording);
    lowerer.locations();
    lowerer.edges(0, 0);
  }

  private checkUnused(blueprints: readonly Blueprint[]): void {
    const { instantiator } = this;
    for (const blueprint of blueprints.toReversed())
      if (!instantiator.used.has(blueprint)) unless(LimitReached, () => this.lowerOnTrial(blueprint));
    const checked = new Set(instantiator.functions.filter(({ isUsed }) => isUsed).map(({ node }) => node));
    for (const defined of instantiator.functions.toReversed()) {
      if (!checked.has(defined.node) && !defined.isUsed) unless(LimitReached, () => defined.check());
      checked.add(defined.node);
    }
  }
}
