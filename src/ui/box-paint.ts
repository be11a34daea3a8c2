import type { DrawList } from '../paint/draw-list.js';
import { ellipsize } from '../paint/text-fit.js';
import type { Box } from './box.js';
import type { Resources } from './resources.js';
import { paintScrollbars } from './scrolling.js';

/** Fills a box's meshes: its decoration, what its widget draws, its icon and text, and its outline. */
export function paintBox(box: Box, resources: Resources): void {
  const { painter } = resources;
  const { style } = box;
  box.paintedIn = resources.paintVersion;
  painter.begin(box.meshes, box.font, style.opacity);
  decorate(painter, box, resources);
  box.graphic?.paint(painter, box, box.graphicValue!);
  if ((box.text !== '' || box.icon !== undefined) && !paintPlainLine(painter, box)) paintText(painter, box);
  if (style.outlineWidth > 0)
    painter.strokeRect(0, 0, box.width, box.height, style.outlineColor, style.outlineWidth, style.borderRadius);
  if (box.isDuplicate)
    painter.strokeRect(0, 0, box.width, box.height, box.node!.color('--warning'), 1, style.borderRadius);
  painter.end();

  if (!box.scrollbars) return;
  painter.begin(box.scrollbars, box.font, style.opacity);
  paintScrollbars(painter, box);
  painter.end();
}

function decorate(painter: DrawList, box: Box, resources: Resources): void {
  const { style, bounds } = box;
  const { shadow, skin } = style;
  if (shadow) painter.shadow(shadow.x, shadow.y, box.width, box.height, shadow.color, style.borderRadius, shadow.blur);
  const texture = skin && resources.graphics.texture(skin.url);
  if (texture) return painter.skin(texture, skin.slices, box.width, box.height);
  painter.fill(style, 0, 0, bounds.right - bounds.left, bounds.bottom - bounds.top);
  if ((style.borderColor & 0xff) !== 0) paintBorder(painter, box);
}

function paintBorder(painter: DrawList, box: Box): void {
  const { style, bounds } = box;
  const { borderWidth } = style;
  const top = borderWidth[0];
  const right = borderWidth[1];
  const bottom = borderWidth[2];
  const left = borderWidth[3];
  if (top === right && top === bottom && top === left)
    return painter.border(style, bounds.right - bounds.left, bounds.bottom - bounds.top);
  const { width, height } = box;
  const { borderColor } = style;
  painter.rect(0, 0, width, top, borderColor);
  painter.rect(width - right, 0, right, height, borderColor);
  painter.rect(0, height - bottom, width, bottom, borderColor);
  painter.rect(0, 0, left, height, borderColor);
}

/** Paints a line that fits or a centred icon, in whole pixels and so with no allocation. Returns false for the rest. */
function paintPlainLine(painter: DrawList, box: Box): boolean {
  const { bounds, horizontal, vertical, style, icon } = box;
  if (box.wraps || (icon !== undefined && (box.text !== '' || style.textAlign !== 'center'))) return false;
  const left = painter.snap(horizontal.paddingStart);
  const room = bounds.right - bounds.left - left - painter.snap(horizontal.paddingEnd);
  const height = bounds.bottom - bounds.top + painter.snap(vertical.paddingStart - vertical.paddingEnd);
  box.isTruncated = false;
  if (icon === undefined) return painter.shapedText(style, box.font.shape(box.text), left, room, height);
  painter.centeredIcon(icon, box.part('icon'), painter.snap(style.iconSize), left, room, height);
  return true;
}

function paintText(painter: DrawList, box: Box): void {
  const { style, horizontal, vertical, iconWidth, lineHeight } = box;
  const room = box.width - horizontal.paddingStart - horizontal.paddingEnd;
  const middle = (box.height + vertical.paddingStart - vertical.paddingEnd) / 2;
  const share = style.textAlign === 'left' ? 0 : style.textAlign === 'center' ? 0.5 : 1;

  if (box.wraps) {
    // The lines are those that the solver counted, from the width before it was rounded to pixels.
    const lines = box.lines(horizontal.size - horizontal.paddingStart - horizontal.paddingEnd);
    const top = vertical.paddingStart + lineHeight / 2;
    const x = horizontal.paddingStart + iconWidth + (room - iconWidth) * share;
    paintIcon(painter, box, horizontal.paddingStart, top);
    lines.forEach((line, index) => painter.text(line, x, top + index * lineHeight, style.color, style.textAlign));
    return;
  }
  const text = box.text && ellipsize(box.font, box.text, (room - iconWidth) * painter.pixelRatio);
  box.isTruncated = text !== box.text;
  const left = horizontal.paddingStart + (share === 0 ? 0 : (room - iconWidth - painter.measure(text)) * share);
  paintIcon(painter, box, left, middle);
  painter.text(text, left + iconWidth, middle, style.color);
}

function paintIcon(painter: DrawList, box: Box, left: number, middle: number): void {
  const { iconSize } = box.style;
  if (box.icon !== undefined) painter.icon(box.icon, left + iconSize / 2, middle, box.part('icon').color, iconSize);
}
