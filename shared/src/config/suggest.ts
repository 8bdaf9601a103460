/** Edits between two words, where swapping neighbours counts as one. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  const at = (i: number, j: number): number => rows[i]?.[j] ?? Number.POSITIVE_INFINITY;
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const replace = at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swap = swapped ? at(i - 2, j - 2) + 1 : replace;
      row.push(Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, replace, swap));
    }
  }
  return at(a.length, b.length);
}

const bare = (word: string): string => word.toLowerCase().replace(/[-_ ]/g, "");

/** `did you mean "x"?` for the choice that a mistyped word is near, if there is one. */
export function didYouMean(word: string, choices: Iterable<string>): string | undefined {
  const typed = bare(word.slice(0, 64));
  let best: string | undefined;
  let least = Math.min(3, Math.max(1, Math.floor(typed.length / 3))) + 1;
  for (const choice of choices) {
    const edits = distance(typed, bare(choice));
    if (edits < least) [best, least] = [choice, edits];
  }
  return best && `did you mean "${best}"?`;
}
