/** A route's path as a prefix to compare: no trailing slash, so the root is empty. */
export function prefixOf(routePath: string): string {
  return routePath.endsWith("/") ? routePath.slice(0, -1) : routePath;
}

/** What follows a route's prefix in a path that matched it: empty, or starting with "/". */
export function stripRoutePrefix(path: string, routePath: string): string {
  return path.startsWith("/") ? path.slice(prefixOf(routePath).length) : "";
}

/** Whether the gateway answers this path itself. */
export function isReserved(path: string): boolean {
  return path.startsWith("/_tollgate") && (path.length === 10 || path[10] === "/");
}

/** Values filed under path prefixes. A search costs one lookup per segment, whatever the size. */
export class PrefixIndex<T> {
  readonly #values = new Map<string, T[]>();
  #longest = 0;

  add(prefix: string, value: T): void {
    const values = this.#values.get(prefix);
    if (values) values.push(value);
    else this.#values.set(prefix, [value]);
    this.#longest = Math.max(this.#longest, prefix.length);
  }

  /** The first value that `accepts` takes, trying prefixes of `path` from longest to `shortest`. */
  find<A>(
    path: string,
    accepts: (value: T, argument: A) => boolean,
    argument: A,
    shortest = 0,
  ): T | undefined {
    let end = path.length <= this.#longest ? path.length : path.lastIndexOf("/", this.#longest);
    while (end >= shortest) {
      const values = this.#values.get(path.slice(0, end));
      if (values) for (const value of values) if (accepts(value, argument)) return value;
      end = end === 0 ? -1 : path.lastIndexOf("/", end - 1);
    }
    return undefined;
  }
}
