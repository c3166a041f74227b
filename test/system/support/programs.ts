// Finds and runs the servers' programs. They refuse root, so root runs them as "nobody".
import { execFile, execFileSync, spawn } from 'node:child_process';
import { chownSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { until } from '../../support/until.js';

const idOfNobody = (flag: string) => Number(execFileSync('id', [flag, 'nobody']));
const user = process.getuid() === 0 ? { uid: idOfNobody('-u'), gid: idOfNobody('-g') } : undefined;

export function findProgram(name: string, debianPackage: string, folders: string[] = []): string {
  const path = [...folders, ...process.env.PATH.split(delimiter), '/usr/sbin', '/usr/local/sbin']
    .map((folder) => join(folder, name))
    .find(existsSync);
  if (!path) throw new Error(`Cannot find ${name}. On Debian, install ${debianPackage}.`);
  return path;
}

/** A temporary folder that the programs may write to. */
export function createFolder() {
  const path = mkdtempSync(join(tmpdir(), 'resolvent-'));
  if (user) chownSync(path, user.uid, user.gid);
  return { path, remove: () => rmSync(path, { recursive: true, force: true, maxRetries: 5 }) };
}

// Variables such as PGDATA and MYSQL_HOME could point a program at some other server.
const optionsIn = (cwd: string) => ({ cwd, env: { PATH: process.env.PATH, HOME: cwd }, ...user });

export const runProgram = (program: string, args: string[], folder: string) =>
  promisify(execFile)(program, args, optionsIn(folder));

/** Sends the signal, and waits until the server is gone. */
export type Stop = (signal: NodeJS.Signals) => Promise<void>;

/** Starts a server, and waits until `connect` succeeds. */
export async function startProgram(
  program: string,
  args: string[],
  folder: string,
  connect: () => Promise<unknown>,
): Promise<Stop> {
  const child = spawn(program, args, { ...optionsIn(folder), stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  let isOver = false;
  child.stderr.on('data', (text) => (log = (log + text).slice(-4000)));
  child.on('error', (error) => (log += error.message));
  // "close" also waits for the server's own children, which share its stderr.
  const closed = new Promise((resolve) => child.on('close', () => resolve((isOver = true))));
  const stop: Stop = async (signal) => {
    child.kill(signal);
    await closed;
  };

  try {
    await until(`${program} accepts connections`, () => {
      if (isOver) throw new Error(`${program} has stopped:\n${log}`);
      return connect().then(
        () => true,
        () => false,
      );
    });
  } catch (error) {
    await stop('SIGKILL');
    throw error;
  }
  return stop;
}
