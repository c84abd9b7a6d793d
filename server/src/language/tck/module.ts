import { CheckRegistry } from '../checks';
import type { LanguageModule } from '../module';
import { TCK_CHECKS } from './checks';
import { TCK_DIALECT } from './dialect';
import { lowerTck } from './lower';
import { TCK_SCOPES } from './scope';

export const TCK_MODULE: LanguageModule = {
  references: { ScopeProvider: () => TCK_SCOPES },
  validation: { ValidationRegistry: (services) => new CheckRegistry(services, TCK_CHECKS) },
  reading: { Dialect: () => TCK_DIALECT, Lowering: () => lowerTck },
};
