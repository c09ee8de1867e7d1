// Where the service is. A proxy may serve it under a sub-path, which this script's own address shows.

/** Empty, or such as `/loadplan`. */
export const ROOT = new URL("../..", import.meta.url).pathname.slice(0, -1);

/** The address of one of the service's paths, such as `/jobs`. */
export const address = (path) => ROOT + path;
