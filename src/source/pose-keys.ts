/** The vectors that make up a pose. */
export const POSE_PARTS = ['position', 'rotation', 'scale'] as const;

/** Their nine numbers, in order, from `position.x` to `scale.z`. */
export const POSE_KEYS: readonly string[] = POSE_PARTS.flatMap((part) =>
  ['x', 'y', 'z'].map((axis) => `${part}.${axis}`),
);

/** What three starts one of those numbers at. */
export const defaultOf = (key: string): number => (key.startsWith('scale') ? 1 : 0);
