import { freePort } from './free-port.js';
import { createFolder, type Stop } from './programs.js';

/** A server of the test's own, on a loopback port and in a temporary folder. */
export interface Server {
  readonly port: number;
  readonly url: string;
  /** Starts it again, on the same port and data. */
  start(): Promise<void>;
  /** Shuts it down in good order. */
  stop(): Promise<void>;
  /** Ends it at once. */
  crash(): Promise<void>;
  /** Ends it, and deletes its folder. */
  remove(): Promise<void>;
}

interface Place {
  readonly folder: string;
  readonly port: number;
  readonly url: string;
}

interface Recipe {
  urlAt(port: number): string;
  install(place: Place): Promise<unknown>;
  start(place: Place): Promise<Stop>;
  readonly signals: { readonly stop: NodeJS.Signals; readonly crash: NodeJS.Signals };
}

export async function createServer({ urlAt, install, start, signals }: Recipe): Promise<Server> {
  const port = await freePort();
  const folder = createFolder();
  const place = { folder: folder.path, port, url: urlAt(port) };
  let stop: Stop | undefined;
  const end = async (signal: NodeJS.Signals) => {
    await stop?.(signal);
    stop = undefined;
  };
  const server: Server = {
    port,
    url: place.url,
    start: async () => void (stop ??= await start(place)),
    stop: () => end(signals.stop),
    crash: () => end(signals.crash),
    remove: () => server.crash().finally(folder.remove),
  };
  try {
    await install(place);
    await server.start();
  } catch (error) {
    await server.remove();
    throw error;
  }
  return server;
}
