import type { ModelNames } from '../code/scope';
import type { Frame } from '../code/values';

/** A model as its queries see it. */
export interface QueryHost {
  readonly name: string;
  readonly names: ModelNames;
  /** What each of those names stands for. */
  readonly values: Pick<Frame, 'get'>;
  /** False if the model has errors. Its queries are then checked, but not kept. */
  readonly isSound: boolean;
  /** Why the model is refused, if it is. */
  readonly unsupported?: string;
  /** In a `.tca` file, `^` is a power and `=` compares. */
  readonly isTca?: boolean;
}
