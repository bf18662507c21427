// What the browser keeps between visits. Where storage is forbidden or full, it lasts as long as the page.

function memory(storage) {
  const held = new Map();
  return {
    get(key, otherwise = null) {
      try {
        return (held.has(key) ? held.get(key) : JSON.parse(window[storage].getItem(`lwonto:${key}`))) ?? otherwise;
      } catch {
        return otherwise;
      }
    },
    /** The keys that the browser holds. */
    keys() {
      try {
        return Object.keys(window[storage]).map((key) => key.replace(/^lwonto:/, ""));
      } catch {
        return [];
      }
    },
    /** Gives false if the value will not outlast the page. */
    set(key, value) {
      try {
        if (value == null) window[storage].removeItem(`lwonto:${key}`);
        else window[storage].setItem(`lwonto:${key}`, JSON.stringify(value));
        held.delete(key);
      } catch {
        held.set(key, value);
      }
      return !held.has(key);
    },
  };
}

export const lasting = memory("localStorage");
export const thisTab = memory("sessionStorage");
