// Finds text and controls that are clipped, covered or out of their frame.

/** Runs in the page. Returns a line for each fault. */
export function layoutFaults() {
  const SLACK = 1.5;
  const CONTROLS = "button, input, select, textarea, summary, a, canvas";
  const FRAMES = ".tile, .plot, .panel, .controls, .lesson, .top, dialog";
  const faults = new Set();
  const root = document.querySelector("dialog[open]") ?? document.body;
  const name = ({ element, text }) => `${element.localName} "${(text ?? element.ariaLabel ?? element.textContent).trim().slice(0, 40)}"`;
  const fault = (item, what) => faults.add(`${name(item)} ${what}`);

  const ancestors = (element) => (element === root ? [element] : [element, ...ancestors(element.parentElement)]);
  const styles = new Map();
  const style = (element) => styles.get(element) ?? styles.set(element, getComputedStyle(element)).get(element);
  const isSeen = (element) =>
    element.checkVisibility({ visibilityProperty: true, opacityProperty: true }) && ancestors(element).every((one) => style(one).clipPath === "none");

  const items = [...root.querySelectorAll(CONTROLS)].filter(isSeen).map((element) => ({ element, box: element.getBoundingClientRect() }));
  const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const { parentElement: element, data: text } = texts.currentNode;
    if (!text.trim() || element.closest("script, noscript, select, textarea, .tip") || !isSeen(element)) continue;
    const range = document.createRange();
    range.selectNode(texts.currentNode);
    for (const box of range.getClientRects()) if (box.width > 0) items.push({ element, text, box });
  }

  const inner = (element) => {
    const { left, top } = element.getBoundingClientRect();
    return new DOMRect(left + element.clientLeft, top + element.clientTop, element.clientWidth, element.clientHeight);
  };
  const overlap = (a, b) => {
    const [left, top] = [Math.max(a.left, b.left), Math.max(a.top, b.top)];
    return new DOMRect(left, top, Math.max(0, Math.min(a.right, b.right) - left), Math.max(0, Math.min(a.bottom, b.bottom) - top));
  };
  const fitsAcross = (box, frame) => box.left >= frame.left - SLACK && box.right <= frame.right + SLACK;
  const fitsDown = (box, frame) => box.top >= frame.top - SLACK && box.bottom <= frame.bottom + SLACK;
  const scrolls = (element) => /auto|scroll/.test(style(element).overflowY);

  const page = document.documentElement;
  if (page.scrollWidth > page.clientWidth || page.scrollHeight > page.clientHeight) faults.add("the page scrolls");
  for (const item of items) {
    item.shown = item.box;
    for (const holder of ancestors(item.element).slice(item.text ? 0 : 1)) {
      const clips = style(holder).overflowX !== "visible";
      if (style(holder).display === "contents" || !(clips || holder.matches(FRAMES))) continue;
      const frame = holder instanceof SVGElement ? holder.getBoundingClientRect() : inner(holder);
      // Only the matrix editor scrolls sideways, and then by whole cells.
      const isScrolledAway = holder.matches(".sheet .scroller") && overlap(item.shown, frame).width <= SLACK;
      if (item.shown.width > 0 && !isScrolledAway && !fitsAcross(item.shown, frame)) fault(item, `is cut at the side of .${holder.classList}`);
      const isBounded = style(holder).overflowY !== "visible" || holder.matches(FRAMES);
      if (item.shown.height > 0 && isBounded && !scrolls(holder) && !fitsDown(item.shown, frame)) fault(item, `is cut at the top or foot of .${holder.classList}`);
      if (scrolls(holder)) item.scroller ??= holder;
      if (clips && isBounded) item.shown = overlap(item.shown, frame);
    }
  }

  const ruler = document.createElement("canvas").getContext("2d");
  for (const item of items.filter(({ element, text }) => !text && element.matches("input[type=text]:not([readonly]), select"))) {
    const { element } = item;
    const { font, fontSize, fontWeight, fontFamily, paddingLeft, paddingRight } = style(element);
    ruler.font = font || `${fontWeight} ${fontSize} ${fontFamily}`;
    const [text, arrow] = element.localName === "select" ? [element.selectedOptions[0]?.text ?? "", 16] : [element.value || element.placeholder, 0];
    const room = element.clientWidth - Number.parseFloat(paddingLeft) - Number.parseFloat(paddingRight) - arrow;
    if (ruler.measureText(text).width > room + SLACK) fault(item, `is too narrow for "${text}"`);
  }

  // A formula's own parts overlap, a unit stands inside its field, and a message may lie over its empty plot.
  const belong = (a, b) =>
    a.element.contains(b.element) || b.element.contains(a.element) ||
    [".empty, canvas", ".per, .value", "math *"].some((kind) => a.element.matches(kind) && b.element.matches(kind));
  const sorted = items.toSorted((a, b) => a.box.top - b.box.top);
  for (const [index, a] of sorted.entries()) {
    for (const b of sorted.slice(index + 1)) {
      if (b.box.top >= a.box.bottom) break;
      const common = a.scroller === b.scroller ? overlap(a.box, b.box) : overlap(a.shown, b.shown);
      if (Math.min(common.width, common.height) > 2 * SLACK && !belong(a, b)) fault(a, `overlaps ${name(b)}`);
    }
  }

  for (const item of items.filter(({ shown, box }) => shown.width > SLACK && shown.height > box.height - SLACK)) {
    const { element, shown } = item;
    const top = document.elementFromPoint(shown.left + shown.width / 2, shown.top + shown.height / 2);
    const isOwn = top && (top.contains(element) || element.contains(top) || belong(item, { element: top }));
    // A small plot is one large button, and a diagram's shapes take the pointer for its text.
    if (!isOwn && !top?.matches(".enlarge, svg *, input[type=file]") && !element.closest("[inert]")) fault(item, `is covered by ${top ? name({ element: top }) : "the edge"}`);
  }
  return [...faults];
}

/** Runs in the page. The height of the tallest part of a plot that is on screen and not scrolled away. */
export function plotInView() {
  const heights = [...document.querySelectorAll("canvas[data-plot], .web, .sheet .scroller")].map((plot) => {
    const boxes = [plot, plot.closest(".panel") ?? plot].map((element) => element.getBoundingClientRect());
    return Math.min(innerHeight, ...boxes.map((box) => box.bottom)) - Math.max(0, ...boxes.map((box) => box.top));
  });
  return Math.max(0, ...heights);
}
