/** A scrolling list that makes only the rows in sight. */

/** As in the style sheet. */
const ROW_HEIGHT = 20;
/** Browsers lay out nothing much taller, so past this a pixel of scrolling is more than a pixel of rows. */
const TALLEST = 12_000_000;

export function element(tag: string, className: string, text = ""): HTMLElement {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

export class Rows {
  readonly pane: HTMLElement;
  /** Is called when the user has scrolled other rows into sight. */
  onScroll = (): void => {};
  private readonly spacer = element("div", "spacer");
  private readonly window = element("div", "window");
  private readonly make: (row: number) => HTMLElement;
  private count = 0;
  private first = 0;

  constructor(pane: HTMLElement, make: Rows["make"]) {
    this.pane = pane;
    this.make = make;
    this.spacer.append(this.window);
    pane.append(this.spacer);
    pane.addEventListener("scroll", () => {
      const first = Math.round((pane.scrollTop / this.reach) * this.hidden);
      if (first === this.first) return;
      this.first = first;
      this.draw();
      this.onScroll();
    });
    new ResizeObserver(() => this.resize(this.count)).observe(pane);
  }

  /** How many whole rows are in sight. */
  get page(): number {
    return Math.max(1, Math.floor(this.pane.clientHeight / ROW_HEIGHT));
  }

  private get hidden(): number {
    return Math.max(0, this.count - this.page);
  }

  private get reach(): number {
    return Math.max(1, Math.min(this.hidden * ROW_HEIGHT, TALLEST));
  }

  resize(count: number): void {
    this.count = count;
    this.first = Math.min(this.first, this.hidden);
    this.spacer.style.height = `${this.pane.clientHeight + (this.hidden > 0 ? this.reach : 0)}px`;
    this.window.style.height = `${this.pane.clientHeight}px`;
    this.draw();
  }

  draw(): void {
    const length = Math.min(this.page + 1, this.count - this.first);
    this.window.replaceChildren(...Array.from({ length }, (_, i) => this.make(this.first + i)));
  }

  /** Scrolls to a row: just far enough if it is near, and else so that it has some rows above it. */
  reveal(row: number): void {
    const { first, page } = this;
    if (row >= first && row < first + page) return;
    const wanted = row === first - 1 ? row : row === first + page ? first + 1 : row - Math.floor(page / 4);
    this.first = Math.max(0, Math.min(this.hidden, wanted));
    this.pane.scrollTop = (this.first / Math.max(1, this.hidden)) * this.reach;
    this.draw();
  }

  each(selector: string, see: (shown: HTMLElement) => void): void {
    this.window.querySelectorAll<HTMLElement>(selector).forEach(see);
  }
}
