import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import type { EndpointOptions } from './options.js';

/** A request that is turned down, with the HTTP status that says so. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** Refuses all but a page of this very server, on this machine. It does not lean on the host server's own checks. */
export function checkCaller({ headers, method, socket }: IncomingMessage, options: EndpointOptions): void {
  if (!options.allowRemote && !/^(::1$|(::ffff:)?127\.)/.test(socket.remoteAddress ?? '')) {
    throw new Refusal(403, 'only this machine may edit maps; set `allowRemote: true` to let others');
  }
  const host = checkHost({ headers }, options);
  // A browser names the origin of every POST, but not that of a GET to the page's own server.
  const origin = headers.origin ?? (method === 'GET' ? `http://${host}` : '');
  const site = headers['sec-fetch-site'] ?? 'same-origin';
  if ((origin !== `http://${host}` && origin !== `https://${host}`) || site !== 'same-origin') {
    throw new Refusal(403, `only pages of ${host} may edit maps`);
  }
}

/** Refuses a request to a host name that is not known, and gives the host. */
export function checkHost({ headers }: Pick<IncomingMessage, 'headers'>, options: EndpointOptions): string {
  const host = String(headers.host ?? headers[':authority'] ?? '').toLowerCase();
  const name = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(host);
  if (!isKnownHost(name?.[1] ?? name?.[2] ?? '', options)) {
    throw new Refusal(403, `the host "${host}" is not known; add its name to Scrim's \`allowedHosts\``);
  }
  return host;
}

/** Refuses a request that does not hold this run's token. */
export function checkToken(given: unknown, token: string): void {
  const [a, b] = [Buffer.from(typeof given === 'string' ? given : ''), Buffer.from(token)];
  if (a.length !== b.length || !timingSafeEqual(a, b)) throw new Refusal(403, 'the token is missing or out of date');
}

// A rebinding attack needs a DNS name that the attacker controls, so a bare address is safe.
function isKnownHost(name: string, { allowedHosts = [] }: EndpointOptions): boolean {
  return isIP(name) !== 0 || /(^|\.)localhost$/.test(name) || allowedHosts.some((host) => host.toLowerCase() === name);
}
