// @ts-check
// Shows the parser just before one of its steps. Text only ever goes in as `textContent`.
"use strict";

/**
 * @typedef {[symbol: string, state: number | null]} Entry
 * @typedef {object} Step
 * @property {string} action
 * @property {number} position of the lookahead among the tokens
 * @property {number} kept how much of the stack is as in the step before
 * @property {Entry[]} pushed the rest of the stack
 * @property {number} handle how many entries a reduction pops
 * @property {number | null} row the table cell in use
 * @property {number | null} column
 * @property {[row: number, column: number] | null} goto
 * @property {number[]} inUse the items that call for the step
 * @property {string | null} production that it reduces by, or predicts
 * @typedef {object} Data
 * @property {string} grammar
 * @property {string} method
 * @property {boolean} bottomUp
 * @property {string[]} tokens
 * @property {Step[]} steps
 * @property {string | null} error
 * @property {Record<number, string[]>} items for each row that is used
 * @property {boolean} isWhole whether the table has all its rows and columns
 * @property {number[]} columns the numbers of those that it has
 * @property {string[]} header
 * @property {[row: number, cells: string[]][]} rows
 * @property {[number: number, production: string][]} legend
 * @property {number[]} births for each node of the tree, the step from which it shows
 */

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");
const slider = /** @type {HTMLInputElement} */ (byId("slider"));
const lastStep = data.steps.length - 1;
let current = 0;

/** @type {(tag: string, text: string, className?: string) => HTMLElement} */
function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/**
 * Scrolls a pane, and never the page. `corner` is where its pinned row and column meet.
 * @type {(pane: Element, target: Element | null, corner?: Element) => void}
 */
function reveal(pane, target, corner) {
  if (!target) return;
  const outer = pane.getBoundingClientRect();
  const inner = target.getBoundingClientRect();
  const room = 24;
  const pinned = corner?.getBoundingClientRect() ?? { width: 0, height: 0 };
  pane.scrollLeft += Math.min(0, inner.left - outer.left - pinned.width - room) + Math.max(0, inner.right - outer.right + room);
  pane.scrollTop += Math.min(0, inner.top - outer.top - pinned.height - room) + Math.max(0, inner.bottom - outer.bottom + room);
}

/** @type {(step: Step) => void} */
function showInput(step) {
  const state = (/** @type {number} */ at) => (at < step.position ? "read" : at === step.position ? "current" : "");
  byId("input").replaceChildren(...data.tokens.map((token, at) => element("li", token, state(at))));
  reveal(byId("input"), byId("input").children[step.position]);
}

/** @type {(step: Step) => void} */
function showStack(step) {
  /** @type {Entry[]} */
  const stack = [];
  for (const { kept, pushed } of data.steps.slice(0, current + 1)) stack.splice(kept, Infinity, ...pushed);
  /** @type {Entry[]} */
  const entries = data.bottomUp ? [["$", 0], ...stack] : stack;
  const chips = entries.map(([symbol, state], at) => {
    const chip = element("li", symbol, at >= entries.length - step.handle ? "current" : "");
    if (state !== null) chip.dataset.state = String(state);
    return chip;
  });
  byId("stack").replaceChildren(...chips);
  reveal(byId("stack"), byId("stack").lastElementChild);
}

/** @type {(step: Step) => void} */
function showItems(step) {
  const row = data.rows.find(([number]) => number === step.row);
  const subject = data.bottomUp ? "Items of state" : "Alternatives of";
  byId("items-title").textContent = row ? `${subject} ${row[1][0]}` : "A terminal is on top";
  const items = step.row === null ? [] : data.items[step.row];
  byId("items").replaceChildren(...items.map((item, at) => element("li", item, step.inUse.includes(at) ? "current" : "")));
  reveal(byId("items"), byId("items").querySelector(".current"));
}

function buildTable() {
  const table = /** @type {HTMLTableElement} */ (byId("table"));
  table.insertRow().append(...data.header.map((name) => element("th", name)));
  for (const [, [name, ...cells]] of data.rows) {
    const entries = cells.map((cell) => element("td", cell, cell.endsWith("!") ? "conflict" : ""));
    table.insertRow().append(element("th", name), ...entries);
  }
  byId("legend").append(...data.legend.map(([number, production]) => element("li", `${number}  ${production}`)));
  byId("legend").hidden = data.legend.length === 0;
  byId("table-title").textContent = `${data.method} table${data.isWhole ? "" : ": the rows and columns used here"}`;
}

/** @type {(step: Step) => void} */
function showTable(step) {
  const table = /** @type {HTMLTableElement} */ (byId("table"));
  for (const marked of table.querySelectorAll(".current, .goto")) marked.classList.remove("current", "goto");
  /** @type {(row: number | null, column: number | null) => HTMLElement | undefined} */
  const cell = (row, column) => {
    const at = data.rows.findIndex(([number]) => number === row);
    return at < 0 || column === null ? undefined : table.rows[at + 1].cells[data.columns.indexOf(column)];
  };
  const used = cell(step.row, step.column);
  used?.classList.add("current");
  used?.parentElement?.classList.add("current");
  if (step.goto) cell(...step.goto)?.classList.add("goto");
  if (used && step.column !== null) table.rows[0].cells[data.columns.indexOf(step.column)].classList.add("current");
  reveal(/** @type {Element} */ (table.parentElement), used ?? null, table.rows[0].cells[0]);
  const legend = byId("legend");
  data.legend.forEach(([, production], at) => legend.children[at].classList.toggle("current", production === step.production));
  reveal(legend, legend.querySelector(".current"));
}

function showTree() {
  const tree = byId("tree");
  /** @type {(part: Element, end: string) => number} */
  const birth = (part, end) => data.births[Number(part.getAttribute(`data-${end}`))];
  for (const node of tree.querySelectorAll(".node")) {
    node.classList.toggle("unborn", birth(node, "node") > current);
    node.classList.toggle("newest", birth(node, "node") === current);
  }
  for (const edge of tree.querySelectorAll(".edge")) {
    edge.classList.toggle("unborn", Math.max(birth(edge, "from"), birth(edge, "to")) > current);
  }
  reveal(tree, tree.querySelector(".newest"));
}

/** @type {(target: number) => void} */
function go(target) {
  current = Math.max(0, Math.min(lastStep, target));
  const step = data.steps[current];
  const isError = step.action === "error";
  byId("action").textContent = isError ? `error: ${data.error}` : step.action;
  byId("action").className = isError ? "error" : "";
  byId("counter").textContent = `step ${current + 1} of ${lastStep + 1}`;
  slider.value = String(current);
  for (const id of ["first", "back"]) byId(id).toggleAttribute("disabled", current === 0);
  for (const id of ["next", "last"]) byId(id).toggleAttribute("disabled", current === lastStep);
  showInput(step);
  showStack(step);
  showItems(step);
  showTable(step);
  showTree();
}

/** @type {[button: string, key: string, target: () => number][]} */
const controls = [
  ["first", "Home", () => 0],
  ["back", "ArrowLeft", () => current - 1],
  ["next", "ArrowRight", () => current + 1],
  ["last", "End", () => lastStep],
];
for (const [button, , target] of controls) byId(button).addEventListener("click", () => go(target()));
document.addEventListener("keydown", (event) => {
  const control = controls.find(([, key]) => key === event.key);
  if (!control || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  go(control[2]());
});
slider.addEventListener("input", () => go(Number(slider.value)));

slider.max = String(lastStep);
document.title = byId("title").textContent = `${data.grammar}: a parse with the ${data.method} table`;
buildTable();
// A tree shrinks to its pane, but not so far that it cannot be read.
const drawing = /** @type {SVGSVGElement} */ (byId("tree").firstElementChild);
drawing.style.minHeight = `${0.6 * drawing.viewBox.baseVal.height}px`;
drawing.style.minWidth = `${0.6 * drawing.viewBox.baseVal.width}px`;
// `page.html#12` opens at step 12.
go((Number(location.hash.slice(1)) || 1) - 1);
