import type { BufferGeometry, Color, Material, Mesh, Object3D } from 'three';
import type { Site, Trace, Tracer, Value } from '../../../../src/source/types.js';
import { updateMatrices } from '../../../../src/world/update-matrices.js';
import { has, is } from '../../../scene/flags.js';
import { originalGeometryOf, rebuildGeometry } from '../../../scene/targets/geometry-size.js';

type Properties = Record<string, unknown>;

/** One traced property of an original, and how its copy is given a value for it. */
interface Link {
  readonly trace: Trace;
  shown: Value;
  write(value: Value, before: Value): void;
}

/** Makes the editor's copies of some objects look as the code would make them from other numbers. */
export class Mirror {
  /** The originals, with those of their materials and geometries that a second run of the code would make anew. */
  readonly things = new Set<object>();
  readonly #links: Link[] = [];
  readonly #own = new Map<object, object>();

  /**
   * `originals` gives the original of each copy. The copies look as the code makes them with `values`, and from now on
   * have a material or a geometry of their own wherever `isMadeAnew` says so of the original's.
   */
  constructor(
    private readonly tracer: Tracer,
    readonly originals: ReadonlyMap<Object3D, Object3D>,
    isMadeAnew: (part: object) => boolean,
    private readonly values: ReadonlyMap<Site, Value>,
  ) {
    for (const [copy, original] of originals) {
      const placed = (): void => updateMatrices(copy, true);
      for (const part of ['position', 'rotation', 'scale'] as const)
        this.#link(original[part], copy[part], ['x', 'y', 'z'], placed);
      this.#linkAll(original, copy);
      const [mesh, source] = [copy as Mesh, original as Partial<Mesh>];
      const materials = [source.material ?? []].flat().map((material, index) => {
        const shared = [mesh.material].flat()[index]!;
        return isMadeAnew(material) && !has(material, 'isShaderMaterial') ? this.#material(material, shared) : shared;
      });
      if (materials.length > 0) mesh.material = Array.isArray(mesh.material) ? materials : materials[0]!;
      const geometry = source.geometry && originalGeometryOf(source as Mesh);
      if (geometry && 'parameters' in geometry && isMadeAnew(geometry))
        mesh.geometry = this.#geometry(geometry, mesh.geometry);
    }
  }

  /** Whether a copy shares this material with its original, in the code as well. */
  isShared(part: object): boolean {
    return ![...this.#own.values()].includes(part);
  }

  /** Gives the copies all that these values change. */
  show(values: ReadonlyMap<Site, Value>): void {
    for (const link of this.#links) {
      const [before, value] = [link.shown, this.tracer.evaluate(link.trace, values)];
      link.shown = value;
      if (value !== before) link.write(value, before);
    }
  }

  #material(original: Material, shown: Material): Material {
    return this.#once(original, () => {
      const copy = shown.clone();
      if (Object.hasOwn(shown, 'onBeforeCompile'))
        Reflect.set(copy, 'onBeforeCompile', Reflect.get(shown, 'onBeforeCompile'));
      this.#linkAll(original, copy, () => (copy.needsUpdate = true));
      return copy;
    });
  }

  #geometry(original: BufferGeometry, shown: BufferGeometry): BufferGeometry {
    return this.#once(original, () => {
      const [from, copy] = [parametersOf(original), shown.clone()];
      const parameters = { ...parametersOf(shown) };
      Object.assign(copy, { parameters });
      for (const key of Object.keys(from)) {
        this.#link(from, parameters, [key], (before) => rebuildGeometry(copy, { [key]: before }));
      }
      return copy;
    });
  }

  #once<Part extends object>(original: Part, make: () => Part): Part {
    if (!this.#own.has(original)) this.#own.set(original, make());
    this.things.add(original);
    return this.#own.get(original) as Part;
  }

  #linkAll(original: object, copy: object, written: () => void = () => {}): void {
    this.things.add(original);
    for (const [key, value] of Object.entries(original)) {
      if (is(value, 'isColor')) this.#linkColor(value, (copy as Properties)[key] as Color);
      else if (typeof value === 'number' || typeof value === 'boolean') this.#link(original, copy, [key], written);
    }
  }

  #linkColor(original: Color, copy: Color): void {
    const trace = this.tracer.lastTraceOf(original, 'hex');
    if (!trace) return this.#link(original, copy, ['r', 'g', 'b'], () => {});
    // Before three managed colours, games converted theirs by hand.
    const isConverted =
      original
        .clone()
        .set(trace.value as number)
        .getHex() !== original.getHex();
    this.#add(trace, (value) =>
      isConverted ? copy.set(value as number).convertSRGBToLinear() : copy.set(value as number),
    );
  }

  #link(original: object, copy: object, keys: readonly string[], written: (before: Value) => void): void {
    for (const key of keys) {
      const trace = this.tracer.startTraceOf(original, key) ?? this.tracer.lastTraceOf(original, key);
      if (!trace) continue;
      this.#add(trace, (value, before) => {
        (copy as Properties)[key] = value;
        written(before);
      });
    }
  }

  #add(trace: Trace, write: Link['write']): void {
    this.#links.push({ trace, shown: this.tracer.evaluate(trace, this.values), write });
  }
}

function parametersOf(geometry: BufferGeometry): Properties {
  return (geometry as { parameters?: Properties }).parameters ?? {};
}
