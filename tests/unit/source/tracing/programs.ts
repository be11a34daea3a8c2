// Generates programs that mix the language's constructs around a few shared variables.

/** A program from a seed. It calls `log` with what it computes, and leaves numbers in the array `out`. */
export function generateProgram(seed: number): string {
  let state = seed >>> 0;
  const below = (limit: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = <T>(...items: T[]) => items[below(items.length)]!;
  const one = (...makers: (() => string)[]) => pick(...makers)();
  let names = 0;
  const fresh = () => `v${names++}`;
  const end = () => pick(';', ';\n', '; // note\n', ';\r\n');
  // Few different values, so that a trace which is kept for an equal value from elsewhere shows.
  const literal = () => pick('1', '2', '2', '3', '-1', '0.5', '0');

  interface Scope {
    read: string[];
    write: string[];
    calls: string[];
  }
  const place = (scope: Scope) =>
    pick(...scope.write, 'o.x', 'o.y', 'o.p.z', 'list[0]', 'list[2]', 'box.size', "o['x']");

  function number(scope: Scope, depth: number): string {
    if (depth <= 0)
      return one(
        literal,
        literal,
        () => pick(...scope.read),
        () => place(scope),
      );
    const n = () => number(scope, depth - 1 - below(2));
    const v = fresh();
    const inner = () => number({ ...scope, read: [...scope.read, v] }, depth - 1);
    return one(
      () => `(${n()} ${pick('+', '-', '*', '+', '|')} ${n()})`,
      () => `(${n()}\n + ${n()})`,
      () => `(-(${n()}))`,
      () => `(${n()} < ${n()} ? ${n()} : ${n()})`,
      () => `(${n()} ${pick('||', '&&', '??')} ${n()})`,
      () => `(${place(scope)} ${pick('=', '+=', '-=', '||=')} ${n()})`,
      () => pick(`${place(scope)}++`, `(--${place(scope)})`),
      () => `(log(${n()}), ${n()})`,
      () => `Math.${pick('max', 'min')}(${n()}, ...[${n()}])`,
      () => `${pick(...scope.calls)}(${pick(n(), `${n()}, ${n()}`, `...[${n()}]`, `${n()}, undefined`)})`,
      () => `((${v}) => ${inner()})(${n()})`,
      () => `(({ ${v} = ${literal()} }) => ${inner()})({ ${pick(v, 'other')}: ${n()} })`,
      () =>
        `[${n()}, ${n()}].${pick(`map((${v}) => ${inner()})`, 'slice(1)', 'reverse()', `concat(${n()})`, 'sort((a, b) => a - b)')}[0]`,
      () => `[${n()}, ${n()}].reduce((sum, ${v}) => sum + ${inner()}, ${n()})`,
      () => `({ k: ${n()}, ...${pick('o', `{ k: ${n()} }`, 'null')} }).k`,
      () => pick('o?.p?.z', `(o.none?.f(${n()}) ?? ${n()})`, 'list.at(-1)', 'box.twice'),
      () => `new Box(${n()}).grow(${n()})`,
      () => `opaque(${n()})`,
    );
  }

  function block(outer: Scope, depth: number, count = 1 + below(3)): string {
    const scope = { read: [...outer.read], write: [...outer.write], calls: [...outer.calls] };
    return Array.from({ length: count }, () => statement(scope, depth)).join('');
  }

  function statement(scope: Scope, depth: number): string {
    const n = () => number(scope, 2);
    const [v, w] = [fresh(), fresh()];
    const declared = (code: string, kind: string, ...declares: string[]) => {
      scope.read.push(...declares);
      if (kind !== 'const') scope.write.push(...declares);
      return `${kind} ${code}${end()}`;
    };
    const kind = pick('const', 'let', 'var');
    const simple = [
      () => declared(`${v} = ${n()}`, kind, v),
      () => declared(`[${v}, ${w} = ${literal()}] = [${n()}], {} = o`, kind, v, w),
      () => declared(`{ x: ${v}, p: { z: ${w} } } = o`, kind, v, w),
      () => `${place(scope)} = ${n()}${end()}`,
      () => `[${place(scope)}, ${place(scope)}] = [${n()}, ${n()}]${end()}`,
      () => `out.push(${n()})${end()}`,
      () => `out.push(${n()})${end()}`,
      () => `list.${pick('reverse()', `unshift(${n()})`, `splice(1, 1, ${n()})`)}${end()}`,
    ];
    if (depth <= 0) return one(...simple);
    const body = (...extra: string[]) => block({ ...scope, read: [...scope.read, ...extra] }, depth - 1);
    return one(
      ...simple,
      () => `if (${n()} > 1) {${body()}} else {${body()}}\n`,
      () => `for (let ${v} = 0; ${v} < 2; ${v}++) {${body(v)}}\n`,
      () => `${w}: for (const [${v}] of [[${n()}], [${n()}]]) { if (${v} === 2) continue ${w}; ${body(v)}}\n`,
      () => `[${n()}, ${n()}].forEach((${v}) => {${body(v)}})${end()}`,
      () => `try {${body()} if (${n()}) throw ${n()}; } catch (${v}) {${body(v)}} finally { log(0) }\n`,
      () => `switch (${n()}) { case 1: {${body()}} case 2: break; default: {${body()}} }\n`,
      // This loop outlasts its budget, so it changes over to its plain body on the way.
      () =>
        `for (let ${v} = 0; ${v} < 1100; ${v}++) ${place(scope)} = ${number({ ...scope, calls: ['opaque'] }, 0)}${end()}`,
      () => {
        const name = fresh();
        const code = `function ${name}(${v}, ${w} = ${literal()}) {${body(v, w)} return ${number({ ...scope, read: [v, w] }, 2)}\n}\n`;
        scope.calls.push(name);
        return code;
      },
    );
  }

  const scope = { read: ['A'], write: ['b'], calls: ['opaque'] };
  return `const A = 2; let b = 1; const o = { x: 1, y: 2, p: { z: 3 } }, list = [1, 2, 2]; var out = [];
    class Box { #n = 1; size = 2; constructor(n) { this.#n = n; } grow(by) { return (this.#n += by) } get twice() { return this.size * 2 } }
    const box = new Box(3);
    ${block(scope, 2, 10)}
    log(out, o, list, b);`;
}
