import { fileURLToPath } from "node:url";

/**
 * The path of something that the build puts in dist/, beside the bundle's chunks. `fromSource` is
 * its place in the repository, for when this module runs unbundled, as it does under Vitest.
 */
export function shippedPath(name: string, fromSource = `dist/${name}`): string {
  const bundled = !import.meta.url.endsWith(".ts");
  return fileURLToPath(new URL(bundled ? name : `../../../${fromSource}`, import.meta.url));
}
