import { showNotice } from '../page/notice.js';

const POLL_MS = 100;

/** A request to open that has to wait for the game, as on a menu screen. It shows the reason for as long as it waits. */
export class OpeningWait {
  private timer: ReturnType<typeof setInterval> | undefined;
  private reason: string | undefined;
  private removeNotice = (): void => {};

  get isWaiting(): boolean {
    return this.timer !== undefined;
  }

  /** Shows `reason`, and calls `retry` several times a second until `stop()`. */
  start(reason: string, retry: () => void): void {
    this.timer ??= setInterval(retry, POLL_MS);
    if (reason === this.reason) return;
    this.reason = reason;
    this.removeNotice();
    this.removeNotice = showNotice(reason, 'info');
  }

  stop(): void {
    clearInterval(this.timer);
    this.timer = this.reason = undefined;
    this.removeNotice();
  }
}
