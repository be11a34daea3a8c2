import {
  Group,
  MathUtils,
  Mesh,
  PlaneGeometry,
  PointLight,
  Sprite,
  SpriteMaterial,
  SRGBColorSpace,
  Vector3,
} from 'three';
import { numberOf, textOf, vectorOf } from '../fields.js';
import type { Level } from '../level.js';
import { glow, WATER } from '../look/effects.js';
import { BLOCK, BOULDER, modelFor, type Model } from '../look/models.js';
import { solidMesh } from '../look/painted.js';
import { Particles } from '../look/particles.js';
import { signTexture } from '../look/sign.js';
import { Portal } from '../portal.js';
import { Star } from '../star.js';
import type { Thing } from '../thing.js';

/** How far a water plane reaches from its centre at a scale of 1. */
export const WATER_HALF_SIZE = 250;
const WATER_SHEET = new PlaneGeometry(2 * WATER_HALF_SIZE, 2 * WATER_HALF_SIZE).rotateX(-Math.PI / 2);
const LIGHT_RANGE = 700;

/** A mesh, or a row of a placement file. One named `star.mesh` is a star to collect. */
export function placedMesh(level: Level): Thing {
  const [object, mesh] = [new Group(), solidMesh()];
  let star: Star | undefined;
  let model: Model | undefined;
  return {
    object,
    get isFound() {
      return star?.isFound;
    },
    apply({ mesh: name, position, scale, rotation, yaw }) {
      const isStar = /^star\./i.test(textOf(name));
      star = isStar ? (star ?? new Star()) : undefined;
      model = isStar ? undefined : modelFor(textOf(name));
      if (model) mesh.geometry = model.geometry;
      if (!(star ?? mesh).parent) object.clear().add(star ?? mesh);
      object.name = textOf(name);
      object.position.copy(vectorOf(position));
      object.scale.copy(vectorOf(scale, 1));
      const degrees = yaw === undefined ? vectorOf(rotation) : new Vector3(0, numberOf(yaw), 0);
      object.rotation.setFromVector3(degrees.multiplyScalar(MathUtils.DEG2RAD));
      // Rows of Trees and Bushes files have no height of their own.
      const { x, y, z } = object.position;
      if (yaw !== undefined && y === 0) object.position.y = level.groundAt(x, z);
    },
    update: (game, seconds) => star?.update(game, seconds),
    collide(body) {
      const rise = body.position.y - object.position.y;
      if (!model?.trunk || rise < -body.height || rise > model.trunk[1] * object.scale.y) return;
      body.hitColumn(object.position, model.trunk[0] * object.scale.x + body.radius);
    },
    dispose: () => star?.dispose(),
  };
}

function collBox(): Thing {
  const mesh = solidMesh(BLOCK);
  const object = new Group().add(mesh);
  return {
    object,
    apply({ position, size }) {
      mesh.scale.copy(vectorOf(size));
      // The file holds the centre of the bottom face.
      object.position.copy(vectorOf(position)).y += mesh.scale.y / 2;
    },
    collide: (body) => body.hitBox(object.position, mesh.scale, object),
    blockCamera: (ray) => ray.hitBox(object.position, mesh.scale),
  };
}

function collSphere(): Thing {
  const mesh = solidMesh(BOULDER);
  const object = new Group().add(mesh);
  return {
    object,
    apply({ position, radius }) {
      object.position.copy(vectorOf(position));
      mesh.scale.setScalar(numberOf(radius));
    },
    collide: (body) => body.hitSphere(object.position, mesh.scale.x, object),
    blockCamera: (ray) => ray.hitSphere(object.position, mesh.scale.x),
  };
}

function waterPlane(): Thing {
  const sheet = new Mesh(WATER_SHEET, WATER);
  sheet.renderOrder = -1;
  const object = new Group().add(sheet);
  let isSolid = false;
  return {
    object,
    apply({ position, scaleX, scaleZ, solid }) {
      object.position.copy(vectorOf(position));
      sheet.scale.set(numberOf(scaleX), 1, numberOf(scaleZ));
      isSolid = solid === true;
    },
    collide(body) {
      const { x, y, z } = object.position;
      const [halfX, halfZ] = [sheet.scale.x * WATER_HALF_SIZE, sheet.scale.z * WATER_HALF_SIZE];
      if (Math.abs(body.position.x - x) > halfX || Math.abs(body.position.z - z) > halfZ) return;
      if (isSolid) body.landOn(y, object);
      else body.waterY = Math.max(body.waterY, y);
    },
  };
}

function light(): Thing {
  const [object, halo] = [new PointLight(0xffffff, 0, LIGHT_RANGE, 1.3), glow(0xffffff, 18)];
  object.add(halo);
  return {
    object,
    apply({ position, color }) {
      object.position.copy(vectorOf(position));
      const { x, y, z } = vectorOf(color);
      halo.material.color.copy(object.color.setRGB(x, y, z, SRGBColorSpace));
    },
    update({ seconds }) {
      const flicker = 1 + 0.12 * Math.sin(seconds * 9 + object.id) * Math.sin(seconds * 5.3);
      object.intensity = 70 * flicker;
      halo.scale.setScalar(18 * flicker);
    },
    dispose: () => halo.material.dispose(),
  };
}

function particle(): Thing {
  const object = new Particles();
  return {
    object,
    apply({ position, template }) {
      object.position.copy(vectorOf(position));
      object.setTemplate(textOf(template));
    },
    dispose() {
      object.geometry.dispose();
      object.material.dispose();
    },
  };
}

function billboard(): Thing {
  const sprite = new Sprite(new SpriteMaterial({ alphaTest: 0.5 }));
  const object = new Group().add(sprite);
  return {
    object,
    apply({ position, size, material }) {
      object.position.copy(vectorOf(position));
      sprite.scale.copy(vectorOf(size, 1));
      if (sprite.material.map?.name === material) return;
      sprite.material.map?.dispose();
      sprite.material.map = Object.assign(signTexture(textOf(material)), { name: material });
    },
    dispose() {
      sprite.material.map?.dispose();
      sprite.material.dispose();
    },
  };
}

/** An unseen wall of endless height: round if it has a radius, else square. */
function wall(): Thing {
  const [object, extent] = [new Group(), new Vector3()];
  let [isRound, isSolid] = [false, true];
  return {
    object,
    apply({ position, radius, size, solid }) {
      object.position.copy(vectorOf(position));
      const { x, y } = vectorOf(size ?? radius);
      extent.set(x, 1e9, y);
      [isRound, isSolid] = [size === undefined, solid === true];
    },
    collide(body) {
      if (isRound) body.hitColumn(object.position, extent.x, isSolid);
      else if (isSolid) body.hitBox(object.position, extent);
      else body.keepWithin(object.position, extent);
    },
  };
}

/** What each placed section of a `.world` file is in the game. */
export const MAKERS: Readonly<Record<string, (level: Level) => Thing>> = {
  Object: placedMesh,
  WaterPlane: waterPlane,
  Portal: () => new Portal(0x9a4dff),
  Gate: () => new Portal(0x19c9b0),
  Particle: particle,
  Light: light,
  Billboard: billboard,
  CollBox: collBox,
  CollSphere: collSphere,
  SphereWall: wall,
  BoxWall: wall,
};
