const WIDTH = 24;
const REDRAW_MS = 100;

/** One line that redraws itself on a terminal. Anywhere else it writes nothing. */
export class Progress {
  readonly #started = Date.now();
  readonly #timer: NodeJS.Timeout | undefined;
  #label = "";
  #fraction = 0;

  constructor(private readonly out: NodeJS.WriteStream) {
    if (out.isTTY) this.#timer = setInterval(() => this.#draw(), REDRAW_MS).unref();
  }

  show(label: string, fraction: number): void {
    const first = this.#label === "";
    [this.#label, this.#fraction] = [label, fraction];
    if (first && this.#timer) this.#draw();
  }

  close(): void {
    clearInterval(this.#timer);
    if (this.#timer) this.out.write("\r\x1b[K");
  }

  #draw(): void {
    const bar = "#".repeat(Math.round(this.#fraction * WIDTH)).padEnd(WIDTH, "-");
    const seconds = Math.floor((Date.now() - this.#started) / 1000);
    const line = `[${bar}] ${this.#label}, ${seconds} s`;
    // A line that wraps cannot be redrawn.
    this.out.write(`\r${line.slice(0, (this.out.columns || 80) - 1)}\x1b[K`);
  }
}
