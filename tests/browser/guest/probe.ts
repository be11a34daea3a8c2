import type { Page } from 'playwright-core';

/** Counts what a page asks of the browser, in `window.probe`. It must be there before the page loads. */
export function installProbe(page: Page) {
  return page.addInitScript(() => {
    const probe = {
      frames: 0,
      glCalls: 0,
      contexts: [] as any[],
      made: {} as any,
      timers: new Set(),
      streams: [] as any[],
    };
    const wrap = (host: any, name: string, after: (result: any, args: any[]) => void) => {
      const original = host[name];
      host[name] = function (...args: any[]) {
        const result = original.apply(this, args);
        after(result, args);
        return result;
      };
    };
    wrap(window, 'requestAnimationFrame', () => probe.frames++);
    wrap(HTMLCanvasElement.prototype, 'getContext', (context, [kind]) => {
      if (context && kind.startsWith('webgl') && !probe.contexts.includes(context)) probe.contexts.push(context);
    });
    for (const [name, { value }] of Object.entries(
      Object.getOwnPropertyDescriptors(WebGL2RenderingContext.prototype),
    )) {
      if (typeof value !== 'function' || name === 'constructor') continue;
      const [, verb, kind] = /^(create|delete)(Buffer|Texture|VertexArray|Program)$/.exec(name) ?? [];
      wrap(WebGL2RenderingContext.prototype, name, () => {
        probe.glCalls++;
        if (kind) probe.made[kind] = (probe.made[kind] ?? 0) + (verb === 'create' ? 1 : -1);
      });
    }
    const start = window.setTimeout.bind(window);
    window.setTimeout = ((run: () => void, delay: number) => {
      const id = start(() => (probe.timers.delete(id), run()), delay);
      probe.timers.add(id);
      return id;
    }) as any;
    wrap(window, 'setInterval', (id) => probe.timers.add(id));
    for (const name of ['clearTimeout', 'clearInterval']) wrap(window, name, (_, [id]) => probe.timers.delete(id));
    window.EventSource = class extends EventSource {
      constructor(url: string) {
        super(url);
        probe.streams.push(this);
      }
    };
    Object.assign(window, { probe });
  });
}

/** All that an overlay could leave behind, in a form that is equal when it has left nothing. */
export async function traces(page: Page) {
  const session = await page.context().newCDPSession(page);
  const listeners: Record<string, string[]> = {};
  for (const expression of ['window', 'document', 'document.body', 'document.fonts', 'game.renderer.domElement']) {
    const { result } = await session.send('Runtime.evaluate', { expression });
    const found = await session.send('DOMDebugger.getEventListeners', { objectId: result.objectId! });
    listeners[expression] = found.listeners.map(({ type }) => type).sort();
  }
  await session.detach();
  const rest = await page.evaluate(() => {
    const { probe, game } = window as any;
    const serials: Map<unknown, number> = (probe.serials ??= new Map());
    const serial = (value: unknown) => serials.get(value) ?? serials.set(value, serials.size).size - 1;
    const members = (host: object) =>
      Reflect.ownKeys(host).map((key) => {
        const { value } = Object.getOwnPropertyDescriptor(host, key)!;
        return String(key) + (typeof value === 'function' ? ` ${serial(value)}` : '');
      });
    const { renderer, scene, camera } = game;
    return {
      members: [window, performance, Date, document, navigator, Element.prototype, renderer, scene, camera].flatMap(
        members,
      ),
      html: document.documentElement.outerHTML,
      contexts: probe.contexts.filter((context: any) => !context.isContextLost()).length,
      timers: probe.timers.size,
      streams: probe.streams.filter((stream: EventSource) => stream.readyState !== EventSource.CLOSED).length,
    };
  });
  return { listeners, ...rest };
}
