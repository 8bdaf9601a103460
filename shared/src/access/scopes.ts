/** Whether held scopes cover a needed one: exactly, by a wildcard such as `orders:*`, or by `*`. */
export function hasScope(held: readonly string[], needed: string): boolean {
  return held.some(
    (scope) =>
      scope === needed ||
      scope === "*" ||
      (scope.endsWith(":*") && needed.startsWith(scope.slice(0, -1))),
  );
}
