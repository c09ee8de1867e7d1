// Where the service is. A proxy may serve it under a sub-path, which this script's own address shows.

/** Empty, or such as `/loadplan`. */
export const ROOT = new URL("../..", import.meta.url).pathname.slice(0, -1);

/** The address of one of the service's paths, such as `/jobs`. */
export const address = (path) => ROOT + path;

/**
 * Keeps what a page shows in the query of its address, so that a reload, Back and a shared link show the same.
 * `onChange` hears of every change, whether by `set` or by the browser's history.
 */
export function keptInAddress(onChange) {
  let typedIn = null;
  addEventListener("popstate", () => {
    typedIn = null;
    onChange();
  });
  return {
    get: (name) => new URLSearchParams(location.search).get(name) ?? "",
    /** An empty value is left out. What is typed into one `field` is a single step of the history. */
    set(values, field = null) {
      const url = new URL(location.href);
      for (const [name, value] of Object.entries(values)) {
        if (value) url.searchParams.set(name, value);
        else url.searchParams.delete(name);
      }
      if (url.href === location.href) return;
      history[field && field === typedIn ? "replaceState" : "pushState"](null, "", url);
      typedIn = field;
      onChange();
    },
  };
}
