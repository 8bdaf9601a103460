const SLICES = 5;

/**
 * Rejects if `work` takes longer than `ms`. The time is counted in slices, and a slice counts once
 * however late it fires: while this process is too busy to read its sockets, the other side is not
 * at fault. The last word also waits for one more look at I/O.
 */
export function withDeadline<T>(work: Promise<T>, ms: number): Promise<T> {
  return new Promise((resolve, reject) => {
    let left = SLICES;
    const timer = setInterval(
      () => {
        if (--left > 0) return;
        clearInterval(timer);
        setImmediate(() => reject(new Error(`no answer within ${ms} ms`)));
      },
      Math.ceil(ms / SLICES),
    );
    work.then(
      (value) => {
        clearInterval(timer);
        resolve(value);
      },
      (error: unknown) => {
        clearInterval(timer);
        reject(error);
      },
    );
  });
}
