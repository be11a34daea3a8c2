import { Plane, Vector3 } from 'three';
import type { Projection } from '../../src/handles/projection.js';
import type { GameView } from '../scene/game-view.js';
import type { Catalogue } from '../scene/targets/catalogue.js';
import type { Places } from './places.js';
import type { Selection } from './selection.js';
import { levelAxesOf } from './up-axis.js';

/** The cosines of the angles to an axis within which a camera looks squarely, or roughly, along it. */
const SQUARELY = 0.999;
const ROUGHLY = 0.9;
/** Fewer things than this can share a plane by chance. */
const ENOUGH = 3;

/** Recognises a side-on game, in which things are placed and nudged in one upright plane. */
export class SideView {
  constructor(
    private readonly view: Pick<GameView, 'up'>,
    private readonly projection: Projection,
    private readonly catalogue: Catalogue,
    private readonly places: Places,
    private readonly selection: Selection,
  ) {}

  /**
   * The plane of play, if the camera faces one. That is so when all of a map's entities lie in one upright plane, or
   * when an orthographic camera looks along a level axis, since the user can then neither see depth nor point at it.
   */
  plane(): Plane | undefined {
    const { projection, catalogue, places, selection } = this;
    const { forward, isPerspective } = projection;
    const { up } = this.view;
    const [one, other] = levelAxesOf(up);
    const axis = Math.abs(forward[one]) > Math.abs(forward[other]) ? one : other;
    const facing = Math.abs(forward[axis]);
    if (facing < ROUGHLY) return undefined;
    const planeAt = (depth: number): Plane =>
      new Plane(new Vector3(+(axis === 'x'), +(axis === 'y'), +(axis === 'z')), -depth);
    const placed = catalogue.entities.filter((target) => target.exists && target.placement);
    const [first, at] = [placed[0] && places.origin(placed[0], new Vector3()), new Vector3()];
    const isFlat = first && placed.every((target) => Math.abs(places.origin(target, at)[axis] - first[axis]) < 1e-6);
    if (!isPerspective && facing > SQUARELY) {
      const { primary } = selection;
      return planeAt(isFlat ? first[axis] : primary?.placement ? places.origin(primary, at)[axis] : 0);
    }
    const rises =
      isFlat && placed.length >= ENOUGH && placed.some((target) => places.origin(target, at).dot(up) !== first.dot(up));
    return rises ? planeAt(first[axis]) : undefined;
  }
}
