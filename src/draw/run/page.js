"use strict";

/**
 * @typedef {object} View One picture of the graph.
 * @property {string} caption
 * @property {number[]} frame Left, top, width and height.
 * @property {number[]} elements Indices into the children of `#elements`, from back to front.
 *
 * @typedef {object} Slide
 * @property {"start" | "step" | "undone" | "undo" | "result"} kind
 * @property {string} title
 * @property {string} detail
 * @property {number[]} rules Indices into the children of `#rules`.
 * @property {View[]} views Before and after, or just one.
 */

const PLAY_MILLISECONDS = 900;
const SMALLEST_SCALE = 0.3;

/** @type {(id: string) => any} */
const byId = (id) => document.getElementById(id);

/** @type {Slide[]} */
const slides = JSON.parse(byId("slides").textContent);
/** @type {Element[]} */
const elements = [...byId("elements").content.firstElementChild.children];
/** @type {HTMLElement[]} */
const figures = [...byId("views").children];
/** @type {HTMLElement[]} */
const papers = figures.map((figure) => figure.querySelector(".paper"));
/** @type {HTMLElement[]} */
const rules = [...byId("rules").children];
/** @type {HTMLButtonElement[]} */
const entries = slides.map(addEntry);
const last = slides.length - 1;

let current = 0;
/** @type {number | undefined} */
let timer;

/** @type {(slide: Slide, index: number) => HTMLButtonElement} */
function addEntry(slide, index) {
  const button = document.createElement("button");
  button.textContent = button.title = slide.title;
  button.className = slide.kind;
  button.tabIndex = -1;
  button.addEventListener("click", () => go(index));
  byId("steps").appendChild(document.createElement("li")).append(button);
  return button;
}

/** @type {(figure: any, view: View | undefined) => void} */
function showView(figure, view) {
  const svg = figure.querySelector("svg");
  figure.hidden = !view;
  svg.replaceChildren(...(view?.elements ?? []).map((index) => elements[index].cloneNode(true)));
  if (!view) return;
  figure.querySelector("figcaption").textContent = view.caption;
  svg.setAttribute("aria-label", view.caption);
  svg.setAttribute("viewBox", view.frame.join(" "));
  svg.setAttribute("width", view.frame[2]);
  svg.setAttribute("height", view.frame[3]);
}

/**
 * At full size a big picture scrolls, and the match is what to look at.
 * @type {() => void}
 */
function revealMatch() {
  const node = byId("views").querySelector(".node.matched") ?? byId("views").querySelector(".node");
  if (!node) return;
  const paper = node.closest(".paper");
  const [box, view] = [node.getBoundingClientRect(), paper.getBoundingClientRect()];
  const dx = (box.left + box.right - view.left - view.right) / 2;
  const dy = (box.top + box.bottom - view.top - view.bottom) / 2;
  if (Math.abs(dx) > view.width / 3 || Math.abs(dy) > view.height / 3) paper.scrollBy(dx, dy);
  scrollAlike(paper);
}

/** @type {(leader: Element) => void} */
function scrollAlike(leader) {
  for (const paper of papers) if (paper !== leader) paper.scrollTo(leader.scrollLeft, leader.scrollTop);
}

/** @type {(index: number) => void} */
function show(index) {
  entries[current].removeAttribute("aria-current");
  current = Math.max(0, Math.min(last, index));
  const slide = slides[current];
  entries[current].setAttribute("aria-current", "true");
  // On a narrow screen the list is below the pictures, and following it would scroll them away.
  if (matchMedia("(min-width: 761px)").matches) entries[current].scrollIntoView({ block: "nearest" });
  byId("title").textContent = slide.title;
  byId("detail").textContent = slide.detail;
  byId("undone").hidden = slide.kind !== "undone";
  byId("keys").hidden = slide.views.length < 2;
  byId("slider").value = current;
  byId("slider").setAttribute("aria-valuetext", slide.title);
  for (const id of ["first", "back"]) byId(id).setAttribute("aria-disabled", current === 0);
  for (const id of ["next", "last"]) byId(id).setAttribute("aria-disabled", current === last);
  const [, , width, height] = slide.views[0].frame;
  byId("views").classList.toggle("wide", width > 600 && width > 2.2 * height);
  byId("views").classList.toggle("alone", slide.views.length === 1 && width > 600);
  byId("views").classList.toggle("zoomed", byId("zoom").checked);
  figures.forEach((figure, side) => showView(figure, slide.views[side]));
  rules.forEach((rule, number) => (rule.hidden = !slide.rules.includes(number)));
  revealMatch();
}

/** @type {() => void} */
function pause() {
  clearInterval(timer);
  timer = undefined;
  byId("play").textContent = "Play";
}

/** @type {(index: number) => void} */
function go(index) {
  pause();
  show(index);
}

/** @type {() => void} */
function playOrPause() {
  if (timer !== undefined) return pause();
  /** @type {() => void} */
  const advance = () => (current + 1 < last ? show(current + 1) : go(last));
  byId("play").textContent = "Pause";
  timer = setInterval(advance, PLAY_MILLISECONDS);
  if (current === last) show(0);
  else advance();
}

/** @type {[id: string, key: string, action: () => void][]} */
const commands = [
  ["first", "Home", () => go(0)],
  ["back", "ArrowLeft", () => go(current - 1)],
  ["next", "ArrowRight", () => go(current + 1)],
  ["last", "End", () => go(last)],
  ["play", "p", playOrPause],
];
for (const [id, key, action] of commands) {
  byId(id).addEventListener("click", action);
  document.addEventListener("keydown", (event) => {
    if (event.key.toLowerCase() !== key.toLowerCase()) return;
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  });
}
byId("slider").addEventListener("input", () => go(Number(byId("slider").value)));
byId("zoom").addEventListener("change", () => show(current));
for (const paper of papers) {
  paper.addEventListener("scroll", () => paper.offsetParent && scrollAlike(paper));
}

// A picture that would shrink past reading starts at full size.
show(Math.min(1, last));
byId("zoom").checked = papers[0].firstChild.clientWidth < SMALLEST_SCALE * slides[0].views[0].frame[2];
show(0);
