import { Scene, type Vector3, type WebGLRenderer } from 'three';
import { applyOverrides } from 'three-scrim/world';
import { Controls } from './controls.js';
import { Hud } from './hud.js';
import { loadIsles } from './isles/isles.js';
import { KeepLevel } from './keep-level.js';
import { findLevel, KEEP, type LevelEntry } from './level-files.js';
import type { Level } from './level.js';
import { shaderTime } from './look/effects.js';
import { Sky } from './look/sky.js';
import overrides from './overrides.json';
import { ChaseCamera } from './player/chase-camera.js';
import { Player } from './player/player.js';
import { Sparks } from './player/sparks.js';
import { loadWorld } from './world/world-level.js';

/** A longer frame slows the game down, so that nobody falls through a floor. */
const LONGEST_FRAME_SECONDS = 0.1;
const FALL_LIMIT = -400;

/** Where development tools join in. The shipped game has none. */
export interface GameHooks {
  delta(seconds: number): number;
  levelLoaded(level: Level): Promise<void>;
  updated(): void;
}

/** A fox looks for stars. */
export class Game {
  readonly scene = new Scene();
  readonly hud = new Hud();
  readonly player = new Player();
  readonly chase = new ChaseCamera();
  readonly sparks = new Sparks();
  readonly sky = new Sky(this.scene);
  readonly controls: Controls;
  level: Level | undefined;
  hooks: GameHooks | undefined;
  /** Game time. */
  seconds = 0;
  /** How many times the player has been put somewhere. */
  arrivals = 0;
  private isLoading = false;
  private lastMs: number | undefined;

  constructor(readonly renderer: WebGLRenderer) {
    this.controls = new Controls(renderer.domElement);
    this.scene.add(this.player.object, this.player.shadow, this.sparks.object);
  }

  start(): void {
    this.renderer.setAnimationLoop((nowMs) => {
      const seconds = Math.min((nowMs - (this.lastMs ?? nowMs)) / 1000, LONGEST_FRAME_SECONDS);
      this.lastMs = nowMs;
      if (this.level) this.update(this.level, this.hooks?.delta(seconds) ?? seconds);
      this.controls.endFrame();
      this.renderer.render(this.scene, this.chase.camera);
    });
  }

  /** Takes the player to a level: to its own start, or to `arrival`, which is lifted onto the ground. */
  async travel(destination: string, arrival?: Vector3): Promise<void> {
    if (this.isLoading) return;
    const entry = findLevel(destination);
    if (!entry) return this.hud.say(`This leads to "${destination}", and there is no such map beside this one.`);
    this.isLoading = true;
    try {
      if (entry !== this.level?.entry) await this.load(entry);
      this.respawn(arrival);
    } catch (error) {
      this.hud.say(`Cannot open ${entry.file}. ${error instanceof Error ? error.message : String(error)}`, true);
    } finally {
      this.isLoading = false;
    }
  }

  respawn(at = this.level?.spawnPoint()): void {
    if (!at || !this.level) return;
    this.player.body.moveTo(at.setY(Math.max(at.y, this.level.groundAt(at.x, at.z))));
    this.chase.cutTo(at);
    this.arrivals++;
  }

  private async load(entry: LevelEntry): Promise<void> {
    const level =
      entry === KEEP ? new KeepLevel(entry) : await (/\.json$/i.test(entry.file) ? loadIsles : loadWorld)(entry);
    this.scene.add(level.root);
    this.level?.dispose();
    this.level = level;
    this.chase.yawRad = 0;
    this.respawn();
    this.hud.say(level.notices.join('\n'));
    // A reload then comes back to this level.
    const url = new URL(location.href);
    url.searchParams.set('level', entry.name);
    history.replaceState(null, '', url);
    // In development the overlay applies the overrides, so that it can edit them further.
    const values = { Player: this.player.tuning, World: [this.sky.tuning, this.chase.tuning] };
    if (!import.meta.env.DEV) applyOverrides(overrides, { scene: this.scene, values });
    await this.hooks?.levelLoaded(level);
  }

  private update(level: Level, seconds: number): void {
    const { player, controls, chase } = this;
    shaderTime.value = this.seconds += seconds;
    let [stars, found] = [0, 0];
    for (const thing of level.things.values()) {
      thing.update?.(this, seconds);
      if (thing.isFound !== undefined) stars++;
      if (thing.isFound) found++;
    }
    this.hud.showScore(found, stars);

    player.update(controls, chase.yawRad, level, seconds);
    if (player.body.position.y < FALL_LIMIT) this.respawn();
    this.sparks.update(this, level, seconds);
    chase.update(controls, player.body.position, level, seconds);
    this.sky.update(level.mood, player.body.position);
    this.hooks?.updated();
  }
}
