/** Builds the little world that every test game shows, from whichever copy of three that game uses. */
export function buildWorld(THREE, name = 'Yard') {
  const scene = Object.assign(new THREE.Scene(), { name, background: new THREE.Color(0x336699) });
  const add = (object, objectName, ...position) => {
    object.name = objectName;
    object.position.set(...position);
    scene.add(object);
    return object;
  };
  const lit = new THREE.MeshLambertMaterial({ color: 0x55aa55 });
  // Unlit, so that a test can tell from a screenshot where it is drawn.
  const crate = add(
    new THREE.Mesh(new THREE.BoxGeometry(), new THREE.MeshBasicMaterial({ color: 0xff00ff })),
    'crate',
    0,
    0.5,
    0,
  );
  const floor = add(new THREE.Mesh(new THREE.BoxGeometry(14, 0.2, 14), lit), 'floor', 0, -0.1, 0);
  add(new THREE.Mesh(new THREE.SphereGeometry(0.6), lit), 'boulder', -2.5, 0.6, -2);
  const sun = add(new THREE.DirectionalLight(0xffffff, 2), 'sun', -6, 12, 5);
  return { scene, crate, floor, sun };
}

export function aim(camera, name = 'Player') {
  camera.name = name;
  camera.position.set(1.5, 4, 8);
  camera.lookAt(0, 0.5, 0);
  return camera;
}

export function fillPage(renderer) {
  // Software rendering pays by the pixel.
  renderer.setPixelRatio(0.5);
  renderer.setSize(innerWidth, innerHeight);
  document.body.append(renderer.domElement);
  return renderer;
}
