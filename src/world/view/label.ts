/** A name for people: `spawnDelay` and `spawn_delay` give "Spawn delay". */
export function labelOf(key: string): string {
  const words = key.replace(/([a-z\d])([A-Z])(?=[a-z])/g, (_, a: string, b: string) => `${a} ${b.toLowerCase()}`);
  const spaced =
    words
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .replaceAll('_', ' ')
      .trim() || key;
  return spaced.charAt(0).toUpperCase() + spaced.slice(1);
}
