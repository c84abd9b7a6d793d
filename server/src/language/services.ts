import {
  EmptyFileSystem,
  createDefaultCoreModule,
  createDefaultSharedCoreModule,
  inject,
  type LangiumCoreServices,
  type LangiumGeneratedCoreServices,
  type LangiumSharedCoreServices,
  type Module,
} from 'langium';
import { LANGUAGE_IDS, type LanguageId } from '../protocol';
import {
  QdimacsGeneratedModule,
  TcaGeneratedModule,
  TckGeneratedModule,
  TwoclockGeneratedSharedModule,
} from './generated/module';
import { COMMON_MODULE, type LanguageModule, type LanguageServices } from './module';
import { QDIMACS_MODULE } from './qdimacs/module';
import { TCA_MODULE } from './tca/module';
import { TCK_MODULE } from './tck/module';

export interface Language {
  readonly generated: Module<LangiumCoreServices, LangiumGeneratedCoreServices>;
  readonly module: LanguageModule;
}

/** A service is built when it is first used, so reading one language never pays for another's parser. */
export const LANGUAGES: Readonly<Record<LanguageId, Language>> = {
  twoclock: { generated: TcaGeneratedModule, module: TCA_MODULE },
  tchecker: { generated: TckGeneratedModule, module: TCK_MODULE },
  qdimacs: { generated: QdimacsGeneratedModule, module: QDIMACS_MODULE },
};

/** The services of every language, without a language server. */
export function createCoreServices(): Record<LanguageId, LanguageServices> {
  const shared: LangiumSharedCoreServices = inject(
    createDefaultSharedCoreModule(EmptyFileSystem),
    TwoclockGeneratedSharedModule,
  );
  const servicesOf = ({ generated, module }: Language): LanguageServices => {
    const services = inject(createDefaultCoreModule({ shared }), generated, COMMON_MODULE, module);
    shared.ServiceRegistry.register(services);
    return services;
  };
  return Object.fromEntries(LANGUAGE_IDS.map((id) => [id, servicesOf(LANGUAGES[id])])) as Record<
    LanguageId,
    LanguageServices
  >;
}
