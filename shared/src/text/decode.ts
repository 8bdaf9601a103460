/** Bytes that are not text in any encoding that can be told from the bytes themselves. */
export class EncodingError extends Error {
  override name = "EncodingError";

  constructor(readonly line: number) {
    super("is not UTF-8 or UTF-16 text; save the file as UTF-8");
  }
}

export function encodingOf(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // With no mark, UTF-16 still shows itself: our files open with ASCII, which gains a zero byte.
  if (first && second === 0) return "utf-16le";
  if (first === 0 && second) return "utf-16be";
  return "utf-8";
}

/**
 * A file's text, however an editor or shell saved it: UTF-8 or UTF-16, with no byte-order mark and
 * every line ending as `\n`. A legacy code page cannot be told from another, so it is refused.
 */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r{1,2}\n|\r/g, "\n");
  let fault = text.indexOf("\0");
  try {
    if (text.includes("\ufffd")) new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    fault = text.indexOf("\ufffd");
  }
  if (fault >= 0) throw new EncodingError(text.slice(0, fault).split("\n").length);
  // A tool that adds a mark without looking leaves two, and the decoder drops only one.
  return text.replace(/^\ufeff+/, "");
}
