export function timed<T>(work: () => T): [seconds: number, value: T] {
  const start = performance.now();
  const value = work();
  return [(performance.now() - start) / 1000, value];
}
