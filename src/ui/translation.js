// Keeps the page live under a translator, which swaps each text node for nodes of its own. Leptos goes on writing to
// the node that it made, so that node steps back into the page when it is next touched, to be translated anew.
/* exported surviveTranslation */
"use strict";

/** What Leptos does to a text node. */
const TOUCHES = ["nodeValue", "parentNode", "parentElement", "remove"];

/**
 * @param {Node[]} originals the nodes taken out of the page
 * @param {ChildNode[]} substitutes those put in their place
 */
function standBy(originals, substitutes) {
  const texts = originals.filter((node) => node instanceof Text);
  const stepBack = () => {
    for (const text of texts) for (const name of TOUCHES) Reflect.deleteProperty(text, name);
    if (originals.some((node) => node.parentNode)) return;
    substitutes.find((node) => node.parentNode)?.before(...originals);
    for (const node of substitutes) node.remove();
  };
  for (const text of texts) {
    for (const name of TOUCHES) {
      Object.defineProperty(text, name, {
        configurable: true,
        get: () => (stepBack(), Reflect.get(text, name)),
        set(value) {
          stepBack();
          Reflect.set(text, name, value);
        },
      });
    }
  }
}

/** @param {MutationRecord[]} records */
function noteSwaps(records) {
  const removals = records.filter((record) => [...record.removedNodes].some((node) => node instanceof Text));
  if (removals.length === 0) return;
  const unclaimed = new Set(records.flatMap((record) => [...record.addedNodes]));
  for (const record of removals) {
    // A swap is one step, or an insertion beside the text and then its removal.
    const substitutes = [...record.addedNodes].filter((node) => unclaimed.delete(node));
    for (const side of /** @type {const} */ (["previousSibling", "nextSibling"])) {
      if (substitutes.length > 0) break;
      for (let node = record[side]; node && unclaimed.delete(node); node = node[side]) substitutes.push(node);
    }
    const originals = [...record.removedNodes].filter((node) => !node.isConnected);
    if (substitutes.length > 0) standBy(originals, /** @type {ChildNode[]} */ (substitutes));
  }
}

function surviveTranslation() {
  new MutationObserver(noteSwaps).observe(document.body, { childList: true, subtree: true });
}
