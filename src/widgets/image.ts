import type { DrawList } from '../paint/draw-list.js';
import type { Texture } from '../paint/graphics.js';
import type { Box, Graphic } from '../ui/box.js';
import type { Context } from '../ui/context.js';
import { fieldRow, type ValueOptions } from '../ui/field-row.js';

/** What `ui.image` takes. */
export interface ImageOptions extends ValueOptions {
  /** Change this to show what a canvas holds now. A Three.js texture has a version of its own. */
  version?: number;
}

/** A picture, or an icon until that has loaded. */
export function image(cx: Context, label: string, source: string | object, options?: ImageOptions): void {
  const box = fieldRow(cx, label, options, 'tall')
    .add('image')
    .setVariant(options?.height === undefined ? '' : 'sized');
  const texture = cx.resources.graphics.texture(source, options?.version);
  box.describe('img', label, texture !== undefined).setText('', texture ? undefined : 'image');
  const last = box.graphic instanceof Picture && box.graphic.texture === texture ? box.graphic : undefined;
  box.setGraphic(texture && (last ?? new Picture(texture)));
}

/** A texture, as large as fits in its own proportions. */
class Picture implements Graphic {
  constructor(readonly texture: Texture) {}

  paint(painter: DrawList, { width, height, style }: Box): void {
    const { texture } = this;
    const inset = style.padding[0];
    const scale = Math.min((width - inset * 2) / texture.width, (height - inset * 2) / texture.height);
    const shownWidth = texture.width * scale;
    const shownHeight = texture.height * scale;
    if (scale > 0)
      painter.image(texture, (width - shownWidth) / 2, (height - shownHeight) / 2, shownWidth, shownHeight);
  }
}
