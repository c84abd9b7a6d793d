// The baseline for editing: Langium's own lexer, parser and linker on our grammar, with nothing else.
import { EmptyFileSystem, URI, createDefaultCoreModule, createDefaultSharedCoreModule, inject } from 'langium';
import { TcaGeneratedModule, TwoclockGeneratedSharedModule } from '../../server/src/language/generated/module';
import { TCA_SCOPES } from '../../server/src/language/tca/scope';

const shared = inject(createDefaultSharedCoreModule(EmptyFileSystem), TwoclockGeneratedSharedModule);
// Its default scopes are quadratic, which would make the comparison too easy.
const services = inject(createDefaultCoreModule({ shared }), TcaGeneratedModule, {
  references: { ScopeProvider: () => TCA_SCOPES },
});
shared.ServiceRegistry.register(services);

export async function parseAndLink(text) {
  const document = shared.workspace.LangiumDocumentFactory.fromString(text, URI.parse('memory:/bare.tca'));
  await services.references.Linker.link(document);
  const { lexerErrors, parserErrors } = document.parseResult;
  if (lexerErrors.length + parserErrors.length > 0 || document.references.some(({ error }) => error))
    throw new Error('The baseline could not read the text.');
}
