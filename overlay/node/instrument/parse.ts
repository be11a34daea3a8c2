import { parse, type ParserPlugin } from '@babel/parser';
import type { File } from '@babel/types';

/** A script's language. `js` may hold JSX too. */
export type Language = 'js' | 'jsx' | 'ts' | 'tsx';

/** Parses a script. Offsets count a BOM. A syntax error is thrown with its line and column in its message. */
export function parseScript(text: string, language: Language, kind: 'module' | 'script'): File {
  const plugins: ParserPlugin[] = ['decorators-legacy', 'decoratorAutoAccessors', 'deprecatedImportAssert'];
  if (language !== 'ts') plugins.push('jsx');
  if (language === 'ts' || language === 'tsx') plugins.push('typescript');
  // The parser takes a hashbang only at the very start.
  const source = text.startsWith('\uFEFF#!') ? ` //${text.slice(3)}` : text;
  return parse(source, { sourceType: kind, plugins, attachComment: false, allowUndeclaredExports: true });
}
