// Takes each of `moves`, and leaves what `observer` then sees on the body, as UTF-8 bytes of JSON.
/** @type {(selector: string) => HTMLElement[]} */
const visible = (selector) =>
  [...document.querySelectorAll(selector)].filter((part) => getComputedStyle(part).visibility === "visible");
/** @type {(parts: HTMLElement[]) => string} */
const words = (parts) => parts.map((part) => part.textContent + (part.dataset.state ?? "")).join(" ");
/** @type {(part: HTMLElement) => boolean} */
const isOnScreen = (part) => {
  const { x, y, width, height } = part.getBoundingClientRect();
  return document.elementFromPoint(x + width / 2, y + height / 2) === part;
};

const observers = {
  contents: () => ({
    stack: words(visible("#stack li")),
    tree: words(visible("#tree .node text")),
    action: words(visible("#action")),
    cell: words(visible("#table td.current")),
    lookahead: words(visible("#input .current")),
    items: visible("#items li").length,
  }),
  layout: () => ({
    lit: words(visible("#items .current, #legend .current").filter(isOnScreen)),
    headers: words(visible("th.current, tr.current th").filter(isOnScreen)),
    scrolls: visible("html, .pane").some(
      (part) => part.scrollHeight > part.clientHeight || part.scrollWidth > part.clientWidth,
    ),
  }),
};

const seen = moves.map((/** @type {string} */ move) => {
  const button = document.getElementById(move);
  if (button) button.click();
  else document.dispatchEvent(new KeyboardEvent("keydown", { key: move }));
  return observers[observer]();
});
document.body.dataset.seen = new TextEncoder().encode(JSON.stringify(seen)).join();
