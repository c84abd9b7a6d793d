import { LLkLookaheadStrategy, type BaseParser, type ILookaheadStrategy, type IOrAlt } from 'chevrotain';
import { lazily } from '../../util/data';

type Strategy = ILookaheadStrategy;

/** Works out each decision of a parser when it is first met. Most files meet few, and a command reads only one file. */
export class LazyLookahead extends LLkLookaheadStrategy {
  override buildLookaheadForAlternation(
    options: Parameters<Strategy['buildLookaheadForAlternation']>[0],
  ): ReturnType<Strategy['buildLookaheadForAlternation']> {
    const build = lazily(() => super.buildLookaheadForAlternation(options));
    return function (this: BaseParser, alternatives?: IOrAlt<unknown>[]) {
      return build().call(this, alternatives);
    };
  }

  override buildLookaheadForOptional(
    options: Parameters<Strategy['buildLookaheadForOptional']>[0],
  ): ReturnType<Strategy['buildLookaheadForOptional']> {
    const build = lazily(() => super.buildLookaheadForOptional(options));
    return function (this: BaseParser) {
      return build().call(this);
    };
  }
}
