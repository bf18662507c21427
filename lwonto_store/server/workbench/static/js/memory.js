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
    set(key, value) {
      try {
        if (value == null) window[storage].removeItem(`lwonto:${key}`);
        else window[storage].setItem(`lwonto:${key}`, JSON.stringify(value));
        held.delete(key);
      } catch {
        held.set(key, value);
      }
    },
  };
}

export const lasting = memory("localStorage");
export const thisTab = memory("sessionStorage");
