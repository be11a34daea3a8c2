/** Shared by every copy of this module, since the page's clock outlives the overlay that patched it. */
const REAL_FRAMES = Symbol.for('three-scrim.real-frames');

/** The two functions through which a page gets animation frames. */
export interface FrameSource {
  requestAnimationFrame(callback: FrameRequestCallback): number;
  cancelAnimationFrame(id: number): void;
}

/** The page's frame functions from before any pause patched them. Their frames go on while the game's are held. */
export function realFrames(page: FrameSource): FrameSource {
  return (
    (Reflect.get(page, REAL_FRAMES) as FrameSource | undefined) ?? {
      requestAnimationFrame: page.requestAnimationFrame.bind(page),
      cancelAnimationFrame: page.cancelAnimationFrame.bind(page),
    }
  );
}

/** Keeps the page's frame functions for `realFrames`, and returns them. Call it before patching them. */
export function keepRealFrames(page: FrameSource): FrameSource {
  const frames = realFrames(page);
  Reflect.set(page, REAL_FRAMES, frames);
  return frames;
}
