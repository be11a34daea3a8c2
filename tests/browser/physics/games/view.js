import * as THREE from 'three';

export const scene = new THREE.Scene();
export const camera = new THREE.PerspectiveCamera(50, innerWidth / innerHeight);
camera.position.set(3, 7, 14);
camera.lookAt(3, 1, 0);
export const renderer = new THREE.WebGLRenderer();
renderer.setSize(innerWidth, innerHeight);
document.querySelector('#root').append(renderer.domElement);
scene.background = new THREE.Color(0x24303c);
scene.add(new THREE.HemisphereLight(0xffffff, 0x334455, 2));

export function show(geometry, color) {
  const mesh = new THREE.Mesh(geometry, new THREE.MeshLambertMaterial({ color }));
  scene.add(mesh);
  return mesh;
}
