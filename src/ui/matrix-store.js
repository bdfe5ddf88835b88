// Keeps the text of matrices that are too large for local storage. shell/stored_matrix.rs is the caller.
/* exported storeMatrix, storedMatrix, forgetMatrices */
"use strict";

/** Each may take 50 MB. */
const MAX_MATRICES = 4;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/**
 * Gives nothing where the browser refuses, as in a sandbox or when it is full.
 * @template T
 * @param {(store: IDBObjectStore) => Promise<T>} use
 * @returns {Promise<T | undefined>}
 */
async function withMatrices(use) {
  try {
    const opening = indexedDB.open("sojourn.work", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("matrices").createIndex("time", "time");
    const database = await resultOf(opening);
    return await use(database.transaction("matrices", "readwrite").objectStore("matrices")).finally(() => database.close());
  } catch {
    return undefined;
  }
}

/**
 * @param {number} key
 * @param {Blob} text
 */
function storeMatrix(key, text) {
  withMatrices(async (store) => {
    store.put({ text, time: Date.now() }, key);
    for (const old of (await resultOf(store.index("time").getAllKeys())).slice(0, -MAX_MATRICES)) store.delete(old);
  });
}

/**
 * @param {number} key
 * @returns {Promise<Blob | undefined>}
 */
function storedMatrix(key) {
  return withMatrices(async (store) => (await resultOf(store.get(key)))?.text);
}

function forgetMatrices() {
  withMatrices((store) => resultOf(store.clear()));
}
