import { Vector3, type Mesh } from 'three';
import { parseMap, type Entity, type Fields } from 'three-scrim/world';
import { numberOf, textOf, vectorOf } from '../fields.js';
import { readLevelFile, type LevelEntry } from '../level-files.js';
import { Level } from '../level.js';
import type { Mood } from '../look/sky.js';
import type { Body } from '../player/body.js';
import type { Thing } from '../thing.js';
import { flat, loadRelief } from './relief.js';
import { grass, randomTrees } from './scatter.js';
import { Terrain } from './terrain.js';
import { MAKERS, placedMesh, WATER_HALF_SIZE } from './things.js';

/** The original game makes only the first three lights of a map. */
const MAX_LIGHTS = 3;
/** Ground any nearer to the water under it would flicker in the distance. */
const SHORE_HEIGHT = 20;

/** Loads an Impressive Title map, with its side files and its terrain. */
export async function loadWorld(entry: LevelEntry): Promise<Level> {
  const doc = parseMap((await readLevelFile(entry, entry.file)) ?? new Uint8Array(), entry.file);
  const start = doc.entities.find(({ kind }) => kind === 'Initialize')?.fields;
  if (!start) throw new Error('It has no usable [Initialize] section.');

  const notices: string[] = [];
  const [width, depth] = [Math.max(1, numberOf(start.width)), Math.max(1, numberOf(start.depth))];
  const relief = await loadRelief(entry, textOf(start.terrain), width, depth).catch((error: Error) => {
    notices.push(`The ground is flat, because ${error.message}.`);
    return flat(dryHeight(doc.entities, spawnOf(start)));
  });
  const level = new WorldLevel(entry, new Terrain(width, depth, relief), start);
  level.notices.push(...notices);

  const add = (entities: readonly Entity[], prefix = ''): void => {
    for (const { id, kind, fields } of entities) level.put(prefix + id, kind, fields);
  };
  add(doc.entities);
  for (const { name, section } of doc.sideFiles) {
    const bytes = await readLevelFile(entry, name);
    try {
      if (bytes) add(parseMap(bytes, name, { section }).entities, `${name}:`);
    } catch (error) {
      level.notices.push(String(error));
    }
  }
  return level;
}

/** The middle of the square that the map gives. */
function spawnOf(start: Fields): Vector3 {
  const { x, y: z, z: spread } = vectorOf(start.spawn);
  return new Vector3(x + spread / 2, -Infinity, z + spread / 2);
}

/** A height for level ground that leaves a point clear of the map's water. */
function dryHeight(entities: readonly Entity[], at: Vector3): number {
  const shores = entities.map(({ kind, fields }) => {
    const { x, y, z } = vectorOf(fields.position);
    const isWithin = (offset: number, scale: number): boolean => Math.abs(offset) <= scale * WATER_HALF_SIZE;
    const isOver = isWithin(at.x - x, numberOf(fields.scaleX)) && isWithin(at.z - z, numberOf(fields.scaleZ));
    return kind === 'WaterPlane' && isOver ? y + SHORE_HEIGHT : 0;
  });
  return shores.reduce((highest, shore) => Math.max(highest, shore), 0);
}

class WorldLevel extends Level {
  readonly mood: Mood;
  private readonly plants = new Map<string, Mesh[]>();

  constructor(
    entry: LevelEntry,
    private readonly terrain: Terrain,
    private start: Fields,
  ) {
    super(entry);
    const sight = Math.min(8000, Math.max(terrain.width, terrain.depth) * 1.35);
    this.mood = { zenith: 0x4a9be8, horizon: 0xd3ebf2, sunlight: 0xfff0d4, sight };
    this.root.add(terrain.mesh);
  }

  spawnPoint(): Vector3 {
    return spawnOf(this.start);
  }

  groundAt(x: number, z: number): number {
    return this.terrain.heightAt(x, z);
  }

  override put(id: string, kind: string, fields: Fields): Thing | undefined {
    if (kind === 'Initialize') this.start = fields;
    if (kind === 'RandomTrees') this.plant(id, randomTrees(this.terrain, fields));
    if (kind === 'Grass') this.plant(id, grass(this.terrain));
    if (!fields.position) return undefined;
    const thing = super.put(id, kind, fields);
    if (kind === 'Light') this.limitLights();
    return thing;
  }

  override remove(id: string): void {
    super.remove(id);
    this.plant(id, []);
    this.limitLights();
  }

  override collide(body: Body): void {
    const { width, depth } = this.terrain;
    const { x, y: z } = vectorOf(this.start.margins, 50);
    body.keepWithin(new Vector3(width / 2, 0, depth / 2), new Vector3(width - 2 * x, 0, depth - 2 * z));
    super.collide(body);
  }

  override dispose(): void {
    super.dispose();
    for (const id of this.plants.keys()) this.plant(id, []);
    this.terrain.mesh.geometry.dispose();
  }

  /** A kind that is not a section is a row of a placement file. */
  protected make(kind: string): Thing {
    return (MAKERS[kind] ?? placedMesh)(this);
  }

  private plant(id: string, meshes: Mesh[]): void {
    for (const old of this.plants.get(id) ?? []) {
      old.removeFromParent().dispose();
      old.geometry.dispose();
    }
    this.plants.delete(id);
    if (meshes.length === 0) return;
    this.plants.set(id, meshes);
    this.root.add(...meshes);
  }

  private limitLights(): void {
    const lights = this.root.children.filter((object) => 'isPointLight' in object);
    lights.forEach((light, index) => (light.visible = index < MAX_LIGHTS));
  }
}
