import { DataUtils } from 'three';
import type { CanvasImage } from '../pixi/renderer.js';

interface RawImage {
  readonly width: number;
  readonly height: number;
  readonly data: ArrayLike<number>;
}

interface ThreeTexture {
  readonly isTexture: true;
  readonly image: unknown;
  readonly version: number;
}

const LARGEST_PREVIEW = 512;
const LARGEST_FILE = 2048;
const MOST_URLS = 256;

/** Copies of the images that the GUI shows, made from URLs, images, canvases and Three.js textures. */
export class ImageCache {
  private readonly byUrl = new Map<string, CanvasImage | undefined>();
  private readonly byObject = new WeakMap<
    object,
    { version: number; image: unknown; copied: CanvasImage | undefined }
  >();

  constructor(
    private readonly onLoaded: () => void,
    private readonly onFailed: (message: string) => void,
  ) {}

  /** Undefined until it has loaded, and for what has no pixels outside the GPU, such as a render target. */
  get(source: string | object, givenVersion = 0): CanvasImage | undefined {
    if (typeof source === 'string') return this.byUrl.has(source) ? this.byUrl.get(source) : this.load(source);
    if (typeof source !== 'object' || source === null) return undefined;
    const texture = 'isTexture' in source ? (source as ThreeTexture) : undefined;
    const given = texture ? texture.image : source;
    const image: unknown = Array.isArray(given) ? given[0] : given;
    const version = givenVersion + (texture?.version ?? 0);
    const known = this.byObject.get(source);
    if (known?.version === version && known.image === image) return known.copied;
    if (image instanceof HTMLImageElement && !image.complete) return undefined;
    const copied = copy(image, LARGEST_PREVIEW, texture !== undefined);
    this.byObject.set(source, { version, image, copied });
    return copied;
  }

  private load(url: string): undefined {
    if (this.byUrl.size >= MOST_URLS) this.byUrl.delete(this.byUrl.keys().next().value!);
    this.byUrl.set(url, undefined);
    const image = new Image();
    image.crossOrigin = 'anonymous';
    image.addEventListener('load', () => {
      this.byUrl.set(url, copy(image, LARGEST_FILE, false));
      this.onLoaded();
    });
    image.addEventListener('error', () => this.onFailed(`The image ${url.slice(0, 120)} did not load`));
    image.src = url;
    return undefined;
  }
}

function copy(image: unknown, largest: number, isTexture: boolean): CanvasImage | undefined {
  if (typeof image !== 'object' || image === null) return undefined;
  const full = image as { width?: number; height?: number; videoWidth?: number; videoHeight?: number };
  const fullWidth = full.videoWidth ?? full.width ?? 0;
  const fullHeight = full.videoHeight ?? full.height ?? 0;
  if (!(fullWidth > 0 && fullHeight > 0)) return undefined;
  const scale = Math.min(1, largest / Math.max(fullWidth, fullHeight));
  const width = Math.max(1, Math.round(fullWidth * scale));
  const height = Math.max(1, Math.round(fullHeight * scale));
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d', { willReadFrequently: true });
  try {
    if ('data' in image) context!.putImageData(sample(image as RawImage, width, height, isTexture), 0, 0);
    else context!.drawImage(image as CanvasImageSource, 0, 0, width, height);
    // This throws for an image from another origin, which WebGL would refuse in the middle of a frame.
    context!.getImageData(0, 0, 1, 1);
    return { canvas, width, height };
  } catch {
    return undefined;
  }
}

/** Scales raw pixel data to an image. `isFlipped` is for data textures, whose first row is the bottom one. */
function sample(
  { width: fullWidth, height: fullHeight, data }: RawImage,
  width: number,
  height: number,
  isFlipped: boolean,
): ImageData {
  const channels = Math.min(4, Math.floor(data.length / (fullWidth * fullHeight)));
  const toByte = (value: number): number =>
    data instanceof Uint16Array
      ? DataUtils.fromHalfFloat(value) * 255
      : data instanceof Float32Array
        ? value * 255
        : value;
  const result = new ImageData(width, height);
  for (let y = 0; y < height; y++) {
    const row = Math.floor(((isFlipped ? height - 1 - y : y) * fullHeight) / height) * fullWidth;
    for (let x = 0; x < width; x++) {
      const from = (row + Math.floor((x * fullWidth) / width)) * channels;
      for (let channel = 0; channel < 4; channel++) {
        const isGiven = channel < channels || (channels === 1 && channel < 3);
        result.data[(y * width + x) * 4 + channel] = isGiven
          ? toByte(data[from + (channel % channels)]!)
          : channel === 3
            ? 255
            : 0;
      }
    }
  }
  return result;
}
