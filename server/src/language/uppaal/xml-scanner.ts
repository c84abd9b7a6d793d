import { quoted, type Problem } from '../../formats/problem';
import { scanQueries } from '../code/query-scanner';
import { CodeScanner, type CodeKind } from '../code/scanner';
import { END_OF_TEXT, type Emit } from '../syntax/dialect';
import { CodeText } from './xml-text';
import { childOf, childrenOf, isModelRoot, xmlTreeOf, type XmlElement } from './xml-tree';

/** For each element, the kinds of label that hold code, and their keywords in the grammar. */
export const LABEL_KEYWORDS: Readonly<Partial<Record<string, ReadonlyMap<string, string>>>> = {
  location: new Map([
    ['invariant', 'invariant'],
    ['exponentialrate', 'rate'],
  ]),
  transition: new Map([
    ['select', 'select'],
    ['guard', 'guard'],
    ['synchronisation', 'sync'],
    ['assignment', 'assign'],
    ['probability', 'probability'],
  ]),
};

export function holdsCode({ name, attributes: { kind = '' } }: XmlElement): boolean {
  const isLabel = name === 'label' && Object.values(LABEL_KEYWORDS).some((kinds) => kinds?.has(kind));
  return isLabel || ['declaration', 'instantiation', 'system', 'parameter', 'formula'].includes(name);
}

/** Turns the elements of a model into the tokens that `xml.langium` describes. */
class XmlScanner {
  constructor(
    private readonly text: string,
    private readonly emit: Emit,
    private readonly report: (problem: Problem) => void,
  ) {}

  model(root: XmlElement): void {
    for (const element of root.children) {
      if (element.name === 'template') this.template(element);
      if (['declaration', 'instantiation', 'system'].includes(element.name)) this.code(element, 'global');
      if (element.name !== 'queries') continue;
      for (const formula of childrenOf(element, 'query').flatMap((query) => childrenOf(query, 'formula')))
        this.scan(formula, (text, emit) => scanQueries(text, emit, false));
    }
  }

  private template(template: XmlElement): void {
    this.keyword('<template>', template.start);
    this.name(template);
    for (const element of template.children) {
      if (element.name === 'parameter') this.code(element, 'parameters', '<parameter>');
      if (element.name === 'declaration') this.code(element, 'code');
      if (element.name === 'location' || element.name === 'branchpoint') this.location(element);
      if (element.name === 'transition') this.transition(element);
      if (element.name !== 'init') continue;
      this.emit('<init>', element.start, element.start);
      this.id(element, 'ref');
    }
    this.close('</template>', template);
  }

  private location(location: XmlElement): void {
    this.keyword(`<${location.name}>`, location.start);
    this.id(location, 'id', location.name.length + 2);
    this.name(location);
    this.labels(location);
  }

  private transition(transition: XmlElement): void {
    const [source, target] = [childOf(transition, 'source'), childOf(transition, 'target')];
    if (!source || !target)
      return this.fail(transition, `This transition needs a \`<${source ? 'target' : 'source'} ref="…"/>\`.`);
    this.keyword('<transition>', transition.start);
    for (const end of [source, target]) this.id(end, 'ref');
    this.labels(transition);
  }

  private labels(owner: XmlElement): void {
    for (const element of owner.children) {
      const keyword = LABEL_KEYWORDS[owner.name]?.get(element.attributes.kind ?? '');
      if (element.name === 'label' && keyword) this.code(element, 'code', keyword);
      if (owner.name !== 'location' || (element.name !== 'urgent' && element.name !== 'committed')) continue;
      this.keyword(`<${element.name}>`, element.start);
      this.emit(END_OF_TEXT, element.content.start, element.content.start);
    }
    this.close('</element>', owner);
  }

  private keyword(keyword: string, start: number): void {
    this.emit(keyword, start, start + keyword.length, keyword);
  }

  private close(keyword: string, { end }: XmlElement): void {
    this.emit(keyword, end - 1, end);
  }

  private id(element: XmlElement, attribute: string, indent = 0): void {
    const id = element.attributes[attribute];
    if (id === undefined) this.fail(element, `This ${quoted(`<${element.name}>`)} needs its \`${attribute}\`.`);
    const image = `#${id ?? ''}`;
    this.emit('XML_ID', element.start + indent, element.start + indent + image.length, image);
  }

  /** A name is one token, whatever it holds. */
  private name(owner: XmlElement): void {
    const element = childOf(owner, 'name');
    if (element)
      this.scan(element, (text, emit) => text.trim() && emit('XML_NAME', text.search(/\S/), text.trimEnd().length));
  }

  /** With a keyword, a text that has only comments gives nothing else. */
  private code(element: XmlElement, kind: CodeKind, keyword?: string): void {
    const tokens: Parameters<Emit>[] = [];
    const scan = (text: string, emit: Emit): void => new CodeScanner(text, kind, emit).takeAll(0, text.length);
    this.scan(element, scan, keyword ? (...token) => void tokens.push(token) : this.emit);
    const isFramed = !keyword || tokens.some(([type]) => type !== 'COMMENT');
    if (keyword && isFramed) this.keyword(keyword, element.start);
    for (const token of tokens) this.emit(...token);
    if (isFramed) this.emit(END_OF_TEXT, element.content.end, element.content.end);
  }

  private scan(element: XmlElement, scan: (text: string, emit: Emit) => void, emit = this.emit): void {
    const inner = element.children.at(0);
    const code = new CodeText(this.text, { ...element.content, end: inner?.start ?? element.content.end });
    if (inner) this.fail(inner, `${quoted(`<${inner.name}>`)} cannot stand inside ${quoted(`<${element.name}>`)}.`);
    scan(code.text, (type, from, to) => {
      const { start, end } = code.spanOf(from, to);
      emit(type, start, end, code.text.slice(from, to).padEnd(end - start));
    });
  }

  private fail({ start, content }: XmlElement, message: string): void {
    this.report({ code: 'syntax', start, end: content.start, message });
  }
}

export function scanXml(text: string, emit: Emit, report: (problem: Problem) => void): void {
  const { root, problems } = xmlTreeOf(text);
  if (root && !isModelRoot(root)) {
    const message = `This XML is no UPPAAL model: its root is ${quoted(`<${root.name}>`)}, and not \`<nta>\`.`;
    return report({ code: 'syntax', start: root.start, end: root.content.start, message });
  }
  for (const problem of problems) report(problem);
  if (root) new XmlScanner(text, emit, report).model(root);
}
