export const median = (values: number[]): number =>
  [...values].sort((a, b) => a - b)[values.length >> 1];

/** Microseconds for one run of `arm`, over about `milliseconds` of runs one after another. */
async function time(arm: () => unknown, milliseconds: number): Promise<number> {
  const start = performance.now();
  let runs = 0;
  let step = 1;
  let elapsed = 0;
  while (elapsed < milliseconds) {
    for (let run = 0; run < step; run++) await arm();
    runs += step;
    elapsed = performance.now() - start;
    // Reading the clock would be a part of a very short arm's time.
    if (elapsed < milliseconds / 50) step *= 2;
  }
  return (elapsed * 1000) / runs;
}

/**
 * Microseconds for each arm. Arms take short turns, and each is set against the first arm's time in
 * the same round, so a busy moment costs them all alike. The median round counts.
 */
export async function compare<Name extends string>(
  arms: Record<Name, () => unknown>,
  rounds = 61,
): Promise<Record<Name, number>> {
  const names = Object.keys(arms) as Name[];
  const times = names.map((): number[] => []);
  for (const name of names) await time(arms[name], 700);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < names.length; turn++) {
      const index = (turn + round) % names.length;
      times[index].push(await time(arms[names[index]], 20));
    }
  }
  const typical = (index: number) =>
    median(times[0]) * median(times[index].map((time, round) => time / times[0][round]));
  return Object.fromEntries(names.map((name, index) => [name, typical(index)])) as Record<
    Name,
    number
  >;
}

export const ratio = (value: number): string => `${value.toFixed(value < 10 ? 2 : 1)}x`;
export const whole = (value: number): string => Math.round(value).toLocaleString('en-US');

export function printTable(title: string, head: string[], rows: string[][]): void {
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n## ${title}\n\n${lines.join('\n')}`);
}

/** Whether the command line asks for the measurement that these words describe. */
export type Wanted = (...description: string[]) => boolean;
