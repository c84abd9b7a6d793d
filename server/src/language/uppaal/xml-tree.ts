import { SaxesParser } from 'saxes';
import { changeTo, quoted, type Problem, type Span } from '../../formats/problem';
import { FIRST_ELEMENTS_OF_MODEL } from '../../protocol';
import { LIMITS, grouped } from '../../util/limits';

export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  /** Where its opening tag begins. */
  readonly start: number;
  /** What lies between its tags. */
  readonly content: { readonly start: number; end: number };
  end: number;
  readonly children: XmlElement[];
}

export interface XmlTree {
  readonly root: XmlElement | undefined;
  readonly problems: readonly Problem[];
}

export const childrenOf = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  parent?.children.filter((child) => child.name === name) ?? [];
export const childOf = (parent: XmlElement | undefined, name: string): XmlElement | undefined =>
  parent?.children.find((child) => child.name === name);

/** UPPAAL also takes the root `project`, as do many other tools. */
export const isModelRoot = ({ name, children }: XmlElement): boolean =>
  name === 'nta' || (name === 'project' && FIRST_ELEMENTS_OF_MODEL.includes(children[0]?.name));

const OWN_TAGS =
  'nta|declaration|template|name|parameter|location|branchpoint|init|transition|source|target|label|nail|system|queries|query|formula|comment';

/** Each `<` and `&`, with the markup that it begins. The one group holds a sign that begins none. */
const MARKUP = new RegExp(
  [
    /<!--[\s\S]*?(?:-->|$)/,
    /<!\[CDATA\[[\s\S]*?(?:\]\]>|$)/,
    /<!DOCTYPE[^[>]*(?:\[[\s\S]*?(?:\]\s*>|$))?/,
    /<\?[a-z][^<]*?\?>/,
    new RegExp(`</|<(?:${OWN_TAGS})\\s+[\\w:-]+=["']`),
    /<[a-zA-Z_][\w:.-]*(?:\s+[\w:.-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*\s*\/?(?:>|$)/,
    /&(?:lt|gt|amp|quot|apos|#\d{1,7}|#x[\da-fA-F]{1,6});/,
    /([<&])/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

const ENTITIES: Readonly<Record<string, string>> = { '<': '&lt;', '&': '&amp;' };

function strayProblem(text: string, start: number): Problem {
  const [sign, span] = [text[start], { start, end: start + 1 }];
  const entity = /^&[\w.-]+;/.exec(text.slice(start, start + 40))?.[0];
  const custom = entity ? ` If ${quoted(entity)} is meant as an entity: Twoclock expands none but XML's own.` : '';
  return {
    code: 'syntax',
    ...span,
    message: `In XML, \`${sign}\` is written \`${ENTITIES[sign]}\`.${custom}`,
    fixes: [changeTo(span, ENTITIES[sign])],
  };
}

class TooLarge extends Error {}

/** The parser loads no DTD and expands no entity. After its first error, its others would only be echoes. */
function parse(text: string): XmlTree {
  const problems: Problem[] = [];
  const parser = new SaxesParser({ position: false, xmlns: false });
  const top = { children: [] as XmlElement[] };
  const open: XmlElement[] = [];
  let [count, isBroken] = [0, false];
  const tagBefore = (): Span => ({
    start: Math.max(0, text.lastIndexOf('<', parser.position - 1)),
    end: parser.position,
  });
  let lastClosed: XmlElement | undefined;
  parser.on('opentag', ({ name, attributes }) => {
    const { start, end } = tagBefore();
    const element = {
      name,
      attributes,
      start,
      content: { start: end, end: text.length },
      end: text.length,
      children: [],
    };
    (open.at(-1) ?? top).children.push(element);
    if (open.push(element) > LIMITS.nesting || ++count > LIMITS.tokens) throw new TooLarge();
  });
  parser.on('closetag', ({ isSelfClosing }) => {
    if (!(lastClosed = open.pop())) return;
    lastClosed.content.end = isSelfClosing ? lastClosed.content.start : tagBefore().start;
    lastClosed.end = parser.position;
  });
  parser.on('error', ({ message }) => {
    if (isBroken) return;
    isBroken = true;
    const unclosed = message.startsWith('unclosed tag')
      ? open.at(-1)
      : message.startsWith('unexpected close') && lastClosed;
    const end = Math.min(Math.max(1, parser.position), text.length);
    problems.push(
      unclosed
        ? {
            code: 'syntax',
            start: unclosed.start,
            end: unclosed.content.start,
            message: `This ${quoted(`<${unclosed.name}>`)} has no ${quoted(`</${unclosed.name}>`)} to close it.`,
          }
        : { code: 'syntax', start: Math.max(0, end - 1), end, message: `This is not well-formed XML: ${message}` },
    );
  });
  // A bare sign is what one types first in a guard. The parser is not shown it, so that it costs no other element.
  const wellFormed = text.replace(MARKUP, (markup, stray: string | undefined, start: number) =>
    stray ? (problems.length < LIMITS.nesting && problems.push(strayProblem(text, start)), ' ') : markup,
  );
  try {
    parser.write(wellFormed).close();
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    const message = `The XML has more than ${grouped(LIMITS.tokens)} elements, or is nested more than ${LIMITS.nesting} deep, which are the limits.`;
    return { root: undefined, problems: [{ code: 'limit', ...tagBefore(), message }] };
  }
  return { root: top.children.at(0), problems };
}

let last: { readonly text: string; readonly tree: XmlTree } | undefined;

/** The scanner and then the lowering ask for the tree of one text. */
export function xmlTreeOf(text: string): XmlTree {
  if (last?.text !== text) last = { text, tree: parse(text) };
  return last.tree;
}
