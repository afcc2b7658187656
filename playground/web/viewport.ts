// Pan and zoom, by pointer, wheel, pinch or keyboard. Pictures that stand side by side move together.

interface Point { x: number; y: number }

const LARGEST_FIT = 1.35;
const ZOOM = { least: 0.5, most: 60, step: 1.3 };
const KEY_PAN = 50;
/** A pointer that moves less than this has clicked. */
const CLICK_PIXELS = 4;

export class Viewport {
  onClick: (target: Element) => void = () => undefined;
  /** Relative to the scale at which a picture just fits. */
  private zoom = 1;
  /** In pixels, from the centre. */
  private offset: Point = { x: 0, y: 0 };
  private readonly pointers = new Map<number, Point>();
  private travelled = 0;
  private pressed: EventTarget | null = null;

  constructor(private readonly area: HTMLElement) {
    new ResizeObserver(() => this.place()).observe(area);
    area.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    area.onpointerdown = (event): void => this.press(event);
    area.onpointermove = (event): void => this.drag(event);
    area.onpointerup = area.onpointercancel = (event): void => this.release(event);
    area.onkeydown = (event): void => this.key(event);
  }

  fit(): void {
    this.zoom = 1;
    this.offset = { x: 0, y: 0 };
    this.place();
  }

  /** Zooms in or out by so many steps, about the centre. */
  step(steps: number): void {
    this.zoomBy(ZOOM.step ** steps, { x: 0, y: 0 });
  }

  /** Applies the view to the pictures that are there now. */
  place(): void {
    // Until it is zoomed, a finger on the picture may scroll the page.
    this.area.classList.toggle("zoomed", this.zoom !== 1);
    for (const svg of this.area.querySelectorAll<SVGSVGElement>(".paper > svg")) {
      const paper = svg.parentElement?.getBoundingClientRect();
      if (!paper) continue;
      const { width, height } = svg.viewBox.baseVal;
      const scale = this.zoom * Math.min(LARGEST_FIT, paper.width / width, paper.height / height);
      svg.style.width = `${width * scale}px`;
      svg.style.height = `${height * scale}px`;
      svg.style.left = `${(paper.width - width * scale) / 2 + this.offset.x}px`;
      svg.style.top = `${(paper.height - height * scale) / 2 + this.offset.y}px`;
    }
  }

  private zoomBy(factor: number, about: Point): void {
    const zoom = Math.max(ZOOM.least, Math.min(ZOOM.most, this.zoom * factor));
    const ratio = zoom / this.zoom;
    this.zoom = zoom;
    this.offset = { x: about.x + (this.offset.x - about.x) * ratio, y: about.y + (this.offset.y - about.y) * ratio };
    this.place();
  }

  private pan(x: number, y: number): void {
    this.offset = { x: this.offset.x + x, y: this.offset.y + y };
    this.place();
  }

  /** A place on the screen, from the centre of the picture under it. */
  private fromCentre({ x, y }: Point): Point {
    const box = (document.elementFromPoint(x, y)?.closest(".paper") ?? this.area).getBoundingClientRect();
    return { x: x - box.left - box.width / 2, y: y - box.top - box.height / 2 };
  }

  private wheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    this.zoomBy(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002)), this.fromCentre(event));
  }

  private press(event: PointerEvent): void {
    if (event.button !== 0) return;
    this.travelled = this.pointers.size === 0 ? 0 : Infinity;
    this.pressed = event.target;
    this.pointers.set(event.pointerId, { x: event.x, y: event.y });
    this.area.setPointerCapture(event.pointerId);
  }

  private drag({ pointerId, x, y }: PointerEvent): void {
    const old = this.pointers.get(pointerId);
    if (!old) return;
    const other = [...this.pointers].find(([id]) => id !== pointerId)?.[1];
    this.pointers.set(pointerId, { x, y });
    this.travelled += Math.hypot(x - old.x, y - old.y);
    if (!other) return this.pan(x - old.x, y - old.y);
    const spread = (point: Point): number => Math.max(1, Math.hypot(point.x - other.x, point.y - other.y));
    this.zoomBy(spread({ x, y }) / spread(old), this.fromCentre(other));
  }

  private release(event: PointerEvent): void {
    const isClick = this.pointers.delete(event.pointerId) && event.type === "pointerup" && this.travelled < CLICK_PIXELS;
    if (isClick && this.pressed instanceof Element) this.onClick(this.pressed);
  }

  private key(event: KeyboardEvent): void {
    const actions: Record<string, (() => void) | undefined> = {
      ArrowLeft: () => this.pan(KEY_PAN, 0),
      ArrowRight: () => this.pan(-KEY_PAN, 0),
      ArrowUp: () => this.pan(0, KEY_PAN),
      ArrowDown: () => this.pan(0, -KEY_PAN),
      "+": () => this.step(1),
      "=": () => this.step(1),
      "-": () => this.step(-1),
      "0": () => this.fit(),
    };
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}
