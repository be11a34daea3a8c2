import { once } from 'node:events';
import { createServer, type AddressInfo, type Server } from 'node:net';
import { DevError } from './options.js';

/** The only address that the servers listen on. */
export const LOOPBACK = '127.0.0.1';

const FIRST_PORT = 5173;
const PORTS_TRIED = 100;

/** Listens on a port, or without one on the first free one, and gives that port. */
export async function listen(server: Server, port: number | undefined): Promise<number> {
  for (let next = port ?? FIRST_PORT; ; next++) {
    try {
      await once(server.listen(next, LOOPBACK), 'listening');
      return (server.address() as AddressInfo).port;
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException;
      if (code !== 'EADDRINUSE' && code !== 'EACCES') throw cause;
      if (port === undefined && next < FIRST_PORT + PORTS_TRIED) continue;
      const why = code === 'EACCES' ? 'is not open to this user. Choose' : 'is in use. Stop what runs there, or choose';
      throw new DevError(`Port ${next} ${why} another with --port.`, { cause });
    }
  }
}

/** Makes sure that a port is free, and gives it. For 0 it gives any free one. */
export async function freePort(port: number): Promise<number> {
  const server = createServer();
  const found = await listen(server, port);
  await once(server.close(), 'close');
  return found;
}
