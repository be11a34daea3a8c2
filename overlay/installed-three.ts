// The one file whose import of three stays an import in the bundle. Every name here exists from r113 on.
import {
  BoxGeometry,
  Group,
  Mesh,
  MeshStandardMaterial,
  Object3D,
  PointLight,
  Quaternion,
  SphereGeometry,
  Vector2,
  Vector3,
} from 'three';

/** Classes of the three that is installed beside the package. */
export const installedThree = {
  BoxGeometry,
  Group,
  Mesh,
  MeshStandardMaterial,
  Object3D,
  PointLight,
  Quaternion,
  SphereGeometry,
  Vector2,
  Vector3,
};
