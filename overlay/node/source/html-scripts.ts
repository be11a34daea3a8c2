import { parse, type DefaultTreeAdapterTypes as Html } from 'parse5';
import type { Span } from '../../../src/world/text/splices.js';

const CLASSIC_TYPE = /^((text|application)\/(java|ecma)script)?$/;

/** The code between a pair of script tags. */
export interface InlineScript extends Span {
  readonly isModule: boolean;
}

/** Whether a path names an HTML file. */
export function isHtml(path: string): boolean {
  return /\.html?$/i.test(path);
}

/** The scripts that a browser would run from an HTML text. Import maps, shaders and templates are not among them. */
export function inlineScripts(html: string): InlineScript[] {
  const scripts: InlineScript[] = [];
  const visit = (node: Html.Node): void => {
    if (!('childNodes' in node)) return;
    if (!('tagName' in node) || node.tagName !== 'script') return node.childNodes.forEach(visit);
    const attribute = (wanted: string): string | undefined => node.attrs.find(({ name }) => name === wanted)?.value;
    const type = (attribute('type') ?? '').trim().toLowerCase();
    const { startTag, endTag } = node.sourceCodeLocation ?? {};
    const isRun = attribute('src') === undefined && (type === 'module' || CLASSIC_TYPE.test(type));
    if (!isRun || !startTag || !endTag || !node.namespaceURI.endsWith('xhtml')) return;
    scripts.push({ start: startTag.endOffset, end: endTag.startOffset, isModule: type === 'module' });
  };
  visit(parse(html, { sourceCodeLocationInfo: true }));
  return scripts;
}
