/** What a toast looks like and how long it stays. */
export interface ToastOptions {
  tone?: 'info' | 'success' | 'warning' | 'error';
  /** Smaller text under the message. */
  detail?: string;
  /** How long it stays. The default depends on the tone. */
  seconds?: number;
}

/** A message on screen. */
export interface Toast {
  readonly id: number;
  readonly message: string;
  readonly tone: NonNullable<ToastOptions['tone']>;
  readonly detail: string;
  secondsLeft: number;
}

const SECONDS = { info: 4, success: 4, warning: 8, error: 12 } as const;
const MAX_SHOWN = 4;

/** The messages on screen, oldest first. */
export class Toasts {
  shown: Toast[] = [];
  private nextId = 0;

  /** A message that is already up starts its time again, so that one said in every frame shows once. */
  add(message: string, { tone = 'info', detail = '', seconds }: ToastOptions = {}): void {
    const secondsLeft = seconds !== undefined && seconds > 0 ? seconds : SECONDS[tone];
    const same = this.shown.find((toast) => toast.message === message && toast.detail === detail);
    if (same) same.secondsLeft = secondsLeft;
    else this.shown = [...this.shown, { id: this.nextId++, message, tone, detail, secondsLeft }].slice(-MAX_SHOWN);
  }

  remove(toast: Toast): void {
    this.shown = this.shown.filter((other) => other !== toast);
  }
}
