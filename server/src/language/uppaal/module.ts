import { CheckRegistry } from '../checks';
import type { UppaalFile } from '../generated/ast';
import type { LanguageModule } from '../module';
import type { Reading } from '../reader';
import type { Dialect } from '../syntax/dialect';
import { UPPAAL_CHECKS } from './checks';
import { modelDialect } from './dialect';
import { lowerUppaal } from './lower';
import { UPPAAL_SCOPES } from './scope';
import { scanXml } from './xml-scanner';
import { scanXta } from './xta-scanner';

const IN_TEMPLATES = {
  TemplateMember: 'a declaration, `state`, `init` or an edge',
  Label: '`select`, `guard`, `sync` or `assign`',
  CodeStatement: 'a statement',
};

const XTA_DIALECT = modelDialect(scanXta, {
  XtaMember: 'a declaration, a `process` or the `system` line',
  ...IN_TEMPLATES,
});

const XML_DIALECT = modelDialect(scanXml, {
  XmlMember: 'a declaration',
  XmlTemplateMember: 'a declaration',
  XmlLabel: 'an expression',
  ...IN_TEMPLATES,
});

const moduleOf = (dialect: Dialect): LanguageModule => ({
  references: { ScopeProvider: () => UPPAAL_SCOPES },
  validation: { ValidationRegistry: (services) => new CheckRegistry(services, UPPAAL_CHECKS) },
  reading: {
    Dialect: () => dialect,
    Lowering: () => (reading: Reading<UppaalFile>) => lowerUppaal(reading, dialect === XML_DIALECT),
  },
});

export const XTA_MODULE = moduleOf(XTA_DIALECT);
export const XML_MODULE = moduleOf(XML_DIALECT);
