import * as THREE from 'three';

export const renderer = new THREE.WebGLRenderer();
renderer.setPixelRatio(0.5);
renderer.setSize(innerWidth, innerHeight);
document.body.append(renderer.domElement);
export const camera = new THREE.PerspectiveCamera(50, innerWidth / innerHeight);
camera.position.set(1.5, 4, 8);
camera.lookAt(0, 0.5, 0);
export const crate = new THREE.Mesh(new THREE.BoxGeometry(), new THREE.MeshBasicMaterial({ color: 0xff00ff }));
crate.name = 'crate';
crate.position.y = 0.5;
export const scene = new THREE.Scene().add(crate);
renderer.setAnimationLoop(() => renderer.render(scene, camera));
const shots: number[] = [];
addEventListener('pointerdown', ({ button }) => shots.push(button), true);
Object.assign(window, { game: { renderer, scene, camera, crate, shots } });
