import type { CanvasTexture } from 'three';
import { drawTexture } from './effects.js';

/** A wooden board that shows the last part of a material's name, so `Sign/Mind_the_gap` reads "Mind the gap". */
export function signTexture(material: string): CanvasTexture {
  return drawTexture(384, 128, (pen) => {
    pen.roundRect(5, 5, 374, 118, 18);
    Object.assign(pen, { fillStyle: '#f4dfb4', strokeStyle: '#7a5238', lineWidth: 10 });
    pen.fill();
    pen.stroke();
    Object.assign(pen, { fillStyle: '#5a3a26', font: 'bold 50px system-ui, sans-serif' });
    Object.assign(pen, { textAlign: 'center', textBaseline: 'middle' });
    pen.fillText(material.replace(/.*\//, '').replaceAll('_', ' '), 192, 66, 340);
  });
}
