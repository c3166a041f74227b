import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';

/** Serves on a free loopback port. */
export async function listen(listener?: RequestListener) {
  const server = createServer(listener);
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { server, host: `127.0.0.1:${(server.address() as AddressInfo).port}`, close };
}

/** Waits until a condition holds. */
export async function until(condition: () => unknown) {
  for (let tries = 0; !condition(); tries++) {
    if (tries === 4000) throw new Error(`Waited in vain for ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}
