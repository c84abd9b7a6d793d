import { AstUtils, DefaultLinker, EMPTY_SCOPE, type AstNode, type ScopeProvider } from 'langium';
import { withoutExpectation } from '../../formats/expectation-marks';
import { LooseComments } from '../code/comments';
import { QUERY_STATEMENT, codeDialect } from '../code/dialect';
import { scanQueries } from '../code/query-scanner';
import { codeScope } from '../code/scope';
import { Wording } from '../code/wording';
import { isQueryNode, isUnary, type QueryFile, type QueryNode } from '../generated/ast';
import type { LanguageModule } from '../module';
import type { Lowered, Reading } from '../reader';
import type { Dialect } from '../syntax/dialect';
import type { QueryHost } from './host';
import { listQueries } from './list';

const hostsByFile = new WeakMap<AstNode, readonly QueryHost[]>();

/** Says which models a file of queries may be about. Its names are linked to theirs. */
export const setHosts = (root: AstNode, hosts: readonly QueryHost[]): void => void hostsByFile.set(root, hosts);
export const hostsOf = (node: AstNode): readonly QueryHost[] => hostsByFile.get(AstUtils.findRootNode(node)) ?? [];

/** Of several automata, the one that the query names, or else the only one that has all its names. */
export function hostOf(query: QueryNode): QueryHost | undefined {
  const hosts = hostsOf(query);
  if (hosts.length <= 1) return hosts.at(0);
  const operands = AstUtils.streamAst(query).filter(isUnary).toArray();
  const bound = operands.flatMap(({ binders }) => binders.map(({ name }) => name));
  const used = operands.flatMap(({ target }) => target?.$refText ?? []).filter((name) => !bound.includes(name));
  const fitting = hosts.filter(({ names }) => used.every((name) => names.scope.getElement(name)));
  return hosts.find(({ name }) => used.includes(name)) ?? (fitting.length === 1 ? fitting[0] : undefined);
}

const SCOPES: ScopeProvider = {
  getScope(reference) {
    const query = AstUtils.getContainerOfType(reference.container, isQueryNode);
    const host = query && hostOf(query);
    return host ? codeScope(reference, host.names) : EMPTY_SCOPE;
  },
};

function lowerQueries(reading: Reading<QueryFile>): Lowered {
  const { root, tokens } = reading.syntax;
  const [hosts, nodes] = [hostsOf(root), root.queries.filter(isQueryNode)];
  for (const node of hosts.length > 1 ? nodes.filter((query) => !hostOf(query)) : []) {
    const message = `It is not clear which automaton is meant. Name a location, as in \`${hosts[0].name}.…\`, or choose one with --name.`;
    reading.reporter.report('unknown-name', node, message);
  }
  const comments = new LooseComments(tokens);
  const listed = listQueries(reading, nodes, (node) => (node ? hostOf(node) : hosts.at(0)), new Wording(tokens));
  const queries = listed.map((query, index) => {
    const { span } = query;
    const comment = comments.take(listed[index - 1]?.span.end ?? 0, span.end, reading.reporter.lineOf(span.end - 1));
    return { ...query, comment: withoutExpectation(comment) };
  });
  return { declarations: [], queries };
}

/** Its references lead into another file, so it needs the linker that forgets them when that file changes. */
class QueryLinker extends DefaultLinker {
  override link(): Promise<void> {
    return Promise.resolve();
  }
}

const moduleOf = (scan: Dialect['scan']): LanguageModule => ({
  references: { ScopeProvider: () => SCOPES, Linker: (services) => new QueryLinker(services) },
  reading: { Dialect: () => codeDialect(scan, { QueryLine: QUERY_STATEMENT }), Lowering: () => lowerQueries },
});

/** A `.q` file, which has a query on each line. */
export const QUERY_MODULE = moduleOf((text, emit) => scanQueries(text, emit, true));

/** One query of any number of lines. A backslash that continues a line counts as a space, even within `E <>`. */
export const ONE_QUERY_MODULE = moduleOf((text, emit) => {
  const code = text.replace(/\\(?=[\r\n])/g, ' ');
  scanQueries(code, (type, start, end) => emit(type, start, end, code.slice(start, end)), false);
});
