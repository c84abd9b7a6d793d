import {
  EmptyFileSystem,
  createDefaultCoreModule,
  createDefaultSharedCoreModule,
  inject,
  type AstNode,
  type LangiumCoreServices,
  type ScopeProvider,
} from 'langium';
import { memoized } from '../util/data';
import { TcaGeneratedModule, TckGeneratedModule, TwoclockGeneratedSharedModule } from './generated/module';
import type { Dialect } from './syntax/dialect';
import { CheckingLexer, type ScanReport } from './syntax/lexer';
import { TCA_DIALECT, normalName } from './tca/dialect';
import { TCA_SCOPES } from './tca/scope';
import { TCK_DIALECT } from './tck/dialect';
import { TCK_SCOPES } from './tck/scope';

export type GrammarId = 'twoclock' | 'tchecker';

const LANGUAGES = {
  twoclock: { generated: TcaGeneratedModule, dialect: TCA_DIALECT, scopes: TCA_SCOPES },
  tchecker: { generated: TckGeneratedModule, dialect: TCK_DIALECT, scopes: TCK_SCOPES },
} satisfies Record<GrammarId, { generated: unknown; dialect: Dialect; scopes: ScopeProvider }>;

/** Built on first use, so that reading one language never pays for the other's parser. */
const servicesFor = memoized((id: GrammarId): LangiumCoreServices => {
  const { generated, dialect, scopes } = LANGUAGES[id];
  const shared = inject(createDefaultSharedCoreModule(EmptyFileSystem), TwoclockGeneratedSharedModule);
  const services = inject(createDefaultCoreModule({ shared }), generated, {
    parser: {
      Lexer: (own: LangiumCoreServices) => new CheckingLexer(own, dialect),
      // Numbers stay text here. Langium's own conversion would round them.
      ValueConverter: () => ({ convert: (image: string) => (id === 'twoclock' ? normalName(image) : image) }),
    },
    references: { ScopeProvider: () => scopes },
  });
  shared.ServiceRegistry.register(services);
  // The lexer keeps comments out of the tree. Langium would still look for their place among all of a node's siblings
  // at each token, which is quadratic.
  Object.assign(Reflect.get(services.parser.LangiumParser, 'nodeBuilder') as object, {
    addHiddenNodes: () => undefined,
  });
  return services;
});

export interface Syntax<Root extends AstNode = AstNode> extends ScanReport {
  /** References are linked when they are first read. */
  readonly root: Root;
}

export function parse<Root extends AstNode>(id: GrammarId, text: string): Syntax<Root> {
  const { LangiumParser, Lexer } = servicesFor(id).parser;
  const { value, parserErrors } = LangiumParser.parse<Root>(text);
  const { report } = Lexer as CheckingLexer;
  // The lexer lets only sentences of the grammar through, so this is a safety net that should stay empty.
  const missed = parserErrors.slice(0, 1).map(({ token }) => {
    const start = token.startOffset || 0;
    return {
      code: 'syntax' as const,
      start,
      end: start + token.image.length,
      message: 'The text cannot be read from here on.',
    };
  });
  return { ...report, root: value, problems: [...report.problems, ...missed] };
}

/** What the grammar allows after `prefix`. */
export function expectedAfter(id: GrammarId, prefix: string): ScanReport {
  const lexer = servicesFor(id).parser.Lexer as CheckingLexer;
  lexer.tokenize(prefix);
  return lexer.report;
}
