import type { LangiumDocument, Module } from 'langium';
import type { LangiumServices, LangiumSharedServices, PartialLangiumServices } from 'langium/lsp';
import type { LanguageServices } from '../language/module';
import type { Analyses } from './analyses';
import type { Client } from './client';
import type { Companions } from './companions';
import type { Reductions } from './reductions';
import type { Sessions } from './sessions';
import type { Snapshots } from './snapshot';
import type { Verdicts } from './verdicts';

/** What the server shares between its languages, beside Langium's own services. */
export type AddedSharedServices = {
  readonly twoclock: {
    readonly Client: Client;
    readonly Companions: Companions;
    readonly Snapshots: Snapshots;
    readonly Analyses: Analyses;
    readonly Verdicts: Verdicts;
    readonly Sessions: Sessions;
    readonly Reductions: Reductions;
  };
};

export type SharedServices = LangiumSharedServices & AddedSharedServices;
export type EditingServices = LangiumServices & LanguageServices;
export type EditingModule = Module<EditingServices, PartialLangiumServices>;

export const servicesFor = ({ shared }: Pick<LangiumServices, 'shared'>, { uri }: LangiumDocument): EditingServices =>
  shared.ServiceRegistry.getServices(uri) as EditingServices;

export const addedTo = ({ shared }: Pick<LangiumServices, 'shared'>): SharedServices['twoclock'] =>
  (shared as SharedServices).twoclock;
