// Three bare numbers could be anything, so the key that they stand under decides whether they are a point.

const POINT_KEY = /pos(?!e)|point|spawn|start|target|origin|cent(er|re)|location|goal|exit/i;
const OTHER_KEY =
  /colou?rs?$|palette|normals?$|^uvs?$|faces$|indices$|triangles$|vert(ice)?s$|sizes?$|scales?$|rotations?$|^rot$|quaternion|orientation|direction|velocit|gravity|extents?$|dimensions|^(tiles|grid|data|heights|matrix)$/i;

/** True for a key such as `spawn`, under which three numbers are a point. */
export function suggestsPoint(key: string): boolean {
  return POINT_KEY.test(key);
}

/** Gives a test for keys such as `size` or `gravity`, under which numbers are never a point. It caches its answers. */
export function nonPointKeyTest(): (key: string) => boolean {
  const known = new Map<string, boolean>();
  return (key) => {
    let answer = known.get(key);
    if (answer === undefined) known.set(key, (answer = OTHER_KEY.test(key)));
    return answer;
  };
}
