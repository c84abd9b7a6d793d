import {
  DefaultLinker,
  DefaultNameProvider,
  MultiMap,
  isNamed,
  type AstNode,
  type CstNode,
  type GrammarConfig,
  type LangiumCoreServices,
  type LangiumDocument,
  type Module,
  type PartialLangiumCoreServices,
  type ScopeComputation,
} from 'langium';
import { CheckRegistry } from './checks';
import { SourceReader, type Lowering } from './reader';
import { OccurrenceReferences } from './symbols';
import type { Dialect } from './syntax/dialect';
import { CheckingLexer } from './syntax/lexer';
import { LazyLookahead } from './syntax/lookahead';
import { createParser } from './syntax/parser';

/** What a language brings, beside its grammar and Langium's own services. */
export type OwnServices = { readonly reading: { readonly Dialect: Dialect; readonly Lowering: Lowering } };
type CommonServices = { readonly reading: { readonly Reader: SourceReader } };

export type LanguageServices = LangiumCoreServices & OwnServices & CommonServices;
export type LanguageModule = Module<LanguageServices, PartialLangiumCoreServices & OwnServices>;

/** A reference is resolved when the lowering reads it. Visiting every node beforehand would double the time of an edit. */
class LazyLinker extends DefaultLinker {
  override link(): Promise<void> {
    return Promise.resolve();
  }

  /** A reference within a file stays right for as long as its tree lives. */
  override unlink(document: LangiumDocument): void {
    document.references = [];
  }
}

class NameProvider extends DefaultNameProvider {
  /** What is declared by its first use, as a free variable is, has only that word for its text. */
  override getNameNode(node: AstNode): CstNode | undefined {
    return isNamed(node) ? (super.getNameNode(node) ?? node.$cstNode) : undefined;
  }
}

/** Scopes are worked out by each language's scope provider, when they are asked for. */
const SCOPE_COMPUTATION: ScopeComputation = {
  collectExportedSymbols: () => Promise.resolve([]),
  collectLocalSymbols: () => Promise.resolve(new MultiMap()),
};

/** Every grammar of ours is LL(2). */
const LOOKAHEAD = 2;

const GRAMMAR_CONFIG: GrammarConfig = { multilineCommentRules: [], nameRegexp: /[\p{L}\p{M}\p{N}_'′’$]/u };

/** Where all our languages depart from Langium's defaults. */
export const COMMON_MODULE: Module<LanguageServices, PartialLangiumCoreServices & CommonServices> = {
  parser: {
    GrammarConfig: () => GRAMMAR_CONFIG,
    ParserConfig: () => ({
      maxLookahead: LOOKAHEAD,
      lookaheadStrategy: new LazyLookahead({ maxLookahead: LOOKAHEAD }),
      // The lexer has recovered from every mistake already.
      recoveryEnabled: false,
      nodeLocationTracking: 'none',
    }),
    LangiumParser: createParser,
    Lexer: (services) => new CheckingLexer(services, services.reading.Dialect),
    // Numbers stay text here. Langium's own conversion would round them.
    ValueConverter: ({ reading }) => ({ convert: reading.Dialect.normalise ?? ((image: string) => image) }),
  },
  references: {
    Linker: (services) => new LazyLinker(services),
    NameProvider: () => new NameProvider(),
    References: (services) => new OccurrenceReferences(services),
    ScopeComputation: () => SCOPE_COMPUTATION,
  },
  validation: { ValidationRegistry: (services) => new CheckRegistry(services, {}) },
  reading: { Reader: (services) => new SourceReader(services, services.reading.Lowering) },
};
