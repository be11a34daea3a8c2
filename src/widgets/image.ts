import type { DrawList } from '../paint/draw-list.js';
import type { Texture } from '../paint/graphics.js';
import type { Box } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { fieldRow, type ValueOptions } from './behaviours.js';

/** What `ui.image` takes. */
export interface ImageOptions extends ValueOptions {
  /** Change this to show what a canvas holds now. A Three.js texture has a version of its own. */
  version?: number;
}

export function image(cx: Context, label: string, source: string | object, options?: ImageOptions): void {
  const box = fieldRow(cx, label, options, 'tall')
    .add('image')
    .setVariant(options?.height === undefined ? '' : 'sized');
  const texture = cx.look.graphics.texture(source, options?.version);
  box.describe('img', label, texture !== undefined).setText('', texture ? undefined : 'image');
  box.paint(texture && paintImage, texture!);
}

/** As large as fits, in its own proportions. */
function paintImage(painter: DrawList, { width, height, style }: Box, texture: Texture): void {
  const inset = style.padding[0];
  const scale = Math.min((width - inset * 2) / texture.width, (height - inset * 2) / texture.height);
  const across = texture.width * scale;
  const down = texture.height * scale;
  if (scale > 0) painter.image(texture, (width - across) / 2, (height - down) / 2, across, down);
}
