import type { Link } from '../script-format.js';
import type { Script } from './script.js';
import type { TraceNode } from './trace.js';

/** A variable. One that other functions read is also a holder, with the one key `value`, so that it can be set live. */
export class Binding {
  trace: TraceNode | undefined;
  /** The object or function that it holds. */
  data: object | undefined;
  /** Whether code may read it after its own function has ended. */
  isLasting = false;
  read: (() => unknown) | undefined;
  write: ((value: unknown) => void) | undefined;

  get value(): unknown {
    return this.read ? this.read() : this.trace?.value;
  }

  set value(value: unknown) {
    this.write?.(value);
  }
}

/** A script's top-level variables. */
export interface TopLevel {
  readonly script: Script;
  readonly variables: (Binding | undefined)[];
}

const withoutExtension = (path: string): string => path.replace(/[?#].*/, '').replace(/\.[cm]?[jt]sx?$/, '');

/** The path that a specifier names from a file. An alias or a package's name stays as it is. */
export function resolvePath(from: string, specifier: string): string {
  if (!specifier.startsWith('.')) return specifier.replace(/^\//, '');
  const parts = from.split('/').slice(0, -1);
  for (const part of specifier.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

/** Finds the variable behind an import or a global. The transform knows no bundler, so specifiers are resolved here. */
export class Modules {
  private readonly byPath = new Map<string, TopLevel>();
  private readonly globals = new Map<string, Binding>();
  private readonly aliases = new Map<string, TopLevel | undefined>();

  constructor(private readonly globalObject: object) {}

  add(module: TopLevel): void {
    this.byPath.set(withoutExtension(module.script.file.path), module);
    this.aliases.clear();
  }

  global(name: string): Binding {
    let binding = this.globals.get(name);
    if (!binding) {
      this.globals.set(name, (binding = new Binding()));
      binding.isLasting = true;
      binding.read = (): unknown => Reflect.get(this.globalObject, name);
      binding.write = (value) => Reflect.set(this.globalObject, name, value);
    }
    return binding;
  }

  find(from: Script, specifier: string): TopLevel | undefined {
    const path = withoutExtension(resolvePath(from.file.path, specifier));
    const exact = this.byPath.get(path) ?? this.byPath.get(path ? `${path}/index` : 'index');
    if (exact || specifier.startsWith('.')) return exact;
    if (!this.aliases.has(path)) this.aliases.set(path, this.findAlias(path));
    return this.aliases.get(path);
  }

  /** An alias such as `@/config` or `@game/config` names the one module whose path ends as it does. */
  private findAlias(path: string): TopLevel | undefined {
    const parts = path.replace(/^[@~#$]\/?/, '').split('/');
    for (const tail of [parts.join('/'), parts.slice(1).join('/')]) {
      const matches = [...this.byPath].filter(([known]) => `/${known}`.replace(/\/index$/, '').endsWith(`/${tail}`));
      if (tail && matches.length > 0) return matches.length === 1 ? matches[0]![1] : undefined;
    }
    return undefined;
  }

  follow(from: Script, [specifier, name]: Link, seen = new Set<TopLevel>()): Binding | undefined {
    if (specifier === '') return this.global(name);
    const module = this.find(from, specifier);
    return module && this.exported(module, name, seen);
  }

  exported(module: TopLevel, name: string, seen = new Set<TopLevel>()): Binding | undefined {
    if (seen.has(module)) return undefined;
    seen.add(module);
    const { script, variables } = module;
    const { exports, links, stars } = script.header;
    const source = Object.hasOwn(exports, name) ? exports[name]! : undefined;
    if (typeof source === 'number') return links[source] ? this.follow(script, links[source], seen) : variables[source];
    if (source) return this.follow(script, source, seen);
    for (const star of stars) {
      const binding = this.follow(script, [star, name], seen);
      if (binding) return binding;
    }
    return undefined;
  }
}
