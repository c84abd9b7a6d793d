import { Console } from 'node:console';
import { inject } from 'langium';
import { createDefaultModule, createDefaultSharedModule, startLanguageServer } from 'langium/lsp';
import { NodeFileSystem } from 'langium/node';
import { TwoclockGeneratedSharedModule } from '../language/generated/module';
import { COMMON_MODULE } from '../language/module';
import { LANGUAGES } from '../language/services';
import { LANGUAGE_IDS } from '../protocol';
import { EDITING_MODULE, EDITING_MODULES, SHARED_MODULE } from './module';
import { serveRequests } from './requests';
import { Wire } from './wire';

export function startServer(): void {
  // Standard output carries the protocol.
  globalThis.console = new Console(process.stderr);
  const wire = new Wire(process.stdin, process.stdout);
  const shared = inject(
    createDefaultSharedModule({ connection: wire.connection, ...NodeFileSystem }),
    TwoclockGeneratedSharedModule,
    SHARED_MODULE,
  );
  for (const id of LANGUAGE_IDS) {
    const { generated, module } = LANGUAGES[id];
    shared.ServiceRegistry.register(
      inject(createDefaultModule({ shared }), generated, COMMON_MODULE, module, EDITING_MODULE, EDITING_MODULES[id]),
    );
  }
  wire.serve(shared);
  serveRequests(shared);
  startLanguageServer(shared);
}
