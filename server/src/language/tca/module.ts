import { CheckRegistry } from '../checks';
import type { LanguageModule } from '../module';
import { TCA_CHECKS } from './checks';
import { TCA_DIALECT } from './dialect';
import { lowerTca } from './lower';
import { TCA_SCOPES } from './scope';

export const TCA_MODULE: LanguageModule = {
  references: { ScopeProvider: () => TCA_SCOPES },
  validation: { ValidationRegistry: (services) => new CheckRegistry(services, TCA_CHECKS) },
  reading: { Dialect: () => TCA_DIALECT, Lowering: () => lowerTca },
};
