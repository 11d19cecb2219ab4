// Takes each of `moves`, and leaves what the page then shows on the body, as UTF-8 bytes of JSON.
/** @type {(selector: string) => HTMLElement[]} */
const visible = (selector) =>
  [...document.querySelectorAll(selector)].filter((part) => getComputedStyle(part).visibility === "visible");
/** @type {(selector: string) => string} */
const words = (selector) => visible(selector).map((part) => part.textContent + (part.dataset.state ?? "")).join(" ");

const seen = moves.map((/** @type {string} */ move) => {
  const button = document.getElementById(move);
  if (button) button.click();
  else document.dispatchEvent(new KeyboardEvent("keydown", { key: move }));
  return {
    stack: words("#stack li"),
    tree: words("#tree .node text"),
    action: words("#action"),
    cell: words("#table td.current"),
    lookahead: words("#input .current"),
    items: visible("#items li").length,
  };
});
document.body.dataset.seen = new TextEncoder().encode(JSON.stringify(seen)).join();
