/** The keyboard and the mouse, read as any game would. Nothing here knows of the overlay. */
export class Controls {
  /** The `code` of each key that is down. */
  readonly keys = new Set<string>();
  /** Whether the main button is down, with the pointer locked. */
  isThrowing = false;
  private readonly pressed = new Set<string>();
  private lookX = 0;
  private lookY = 0;

  constructor(canvas: HTMLCanvasElement) {
    const isLocked = (): boolean => document.pointerLockElement === canvas;
    window.addEventListener('keydown', (event) => {
      if (!event.repeat) this.pressed.add(event.code);
      this.keys.add(event.code);
    });
    window.addEventListener('keyup', (event) => this.keys.delete(event.code));
    window.addEventListener('blur', () => this.keys.clear());
    window.addEventListener('mousemove', (event) => {
      if (!isLocked()) return;
      this.lookX += event.movementX;
      this.lookY += event.movementY;
    });
    window.addEventListener('mousedown', (event) => {
      if (event.button !== 0) return;
      if (isLocked()) {
        this.isThrowing = true;
        this.pressed.add('Throw');
      } else {
        // Browsers refuse a lock just after Escape. The next click gets it.
        Promise.resolve(canvas.requestPointerLock()).catch(() => undefined);
      }
    });
    window.addEventListener('mouseup', () => (this.isThrowing = false));
  }

  /** 1, 0 or -1, from two opposite keys. */
  axis(plus: string, minus: string): number {
    return Number(this.keys.has(plus)) - Number(this.keys.has(minus));
  }

  /** Whether it was pressed since the last frame, however briefly. */
  wasPressed(code: string): boolean {
    return this.pressed.has(code);
  }

  /** Pixels that the mouse has moved since the last frame. */
  get look(): readonly [x: number, y: number] {
    return [this.lookX, this.lookY];
  }

  endFrame(): void {
    this.pressed.clear();
    this.lookX = this.lookY = 0;
  }
}
