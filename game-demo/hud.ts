const NOTICE_MS = 7000;

/** The words over the picture. */
export class Hud {
  private readonly score = document.querySelector('#score')!;
  private readonly notice = document.querySelector('#notice')!;
  private timer = 0;

  /** Shows nothing on a level that has no stars. */
  showScore(found: number, total: number): void {
    const count = found < total ? `★ ${found} / ${total}` : `★ You found all ${total}!`;
    const text = total > 0 ? count : '';
    if (this.score.textContent !== text) this.score.textContent = text;
  }

  /** Shows a message for a while, or with `stays` until the next one. */
  say(message: string, stays = false): void {
    this.notice.textContent = message;
    clearTimeout(this.timer);
    if (!stays) this.timer = window.setTimeout(() => (this.notice.textContent = ''), NOTICE_MS);
  }
}
