// The lines between the three areas, which can be dragged, or moved with the arrow keys.

import { find } from "./dom";

/** In percent of the page. */
const SHARE = { least: 15, most: 85, step: 4 };

export function setUpDividers(): void {
  const page = find("main", "areas");

  function setUp(name: string, [less, more]: [string, string], shareAt: (pointer: PointerEvent, box: DOMRect) => number): void {
    const divider = find("div", `${name}-divider`);
    const move = (wanted: number): void => {
      const share = Math.max(SHARE.least, Math.min(SHARE.most, wanted));
      divider.ariaValueNow = share.toFixed(0);
      page.style.setProperty(`--${name}`, `${share}%`);
    };
    divider.onpointerdown = (event): void => {
      event.preventDefault();
      divider.setPointerCapture(event.pointerId);
    };
    divider.onpointermove = (event): void => {
      if (divider.hasPointerCapture(event.pointerId)) move(100 * shareAt(event, page.getBoundingClientRect()));
    };
    divider.onkeydown = ({ key }): void => {
      if (key === less || key === more) move(Number(divider.ariaValueNow) + (key === more ? SHARE.step : -SHARE.step));
    };
  }

  setUp("script", ["ArrowLeft", "ArrowRight"], ({ x }, box) => (x - box.left) / box.width);
  setUp("stage", ["ArrowUp", "ArrowDown"], ({ y }, box) => (y - box.top) / box.height);
}
