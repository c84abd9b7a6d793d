import type { LanguageId } from '../protocol';
import { lazily } from '../util/data';
import { createCoreServices } from './services';
import type { SourceFile } from './source';

const coreServices = lazily(createCoreServices);

/** Never throws: the outcome is models, problems, or both. `path` only names the model. */
export function readSource(language: LanguageId, text: string, path = ''): SourceFile {
  const services = coreServices()[language];
  const document = services.reading.Reader.parse(text);
  return services.reading.Reader.read(document, path);
}
