/** Whether a URL names this machine. Decided from the text alone, with no DNS look-up. */
export function isLoopback(url: string | URL): boolean {
  if (!URL.canParse(String(url))) return false;
  // The parser has already turned forms such as `127.1` and `[0:0:0:0:0:0:0:1]` into canonical ones.
  const { hostname } = new URL(url);
  return /^(?:(?:.+\.)?localhost\.?|127(?:\.\d+){3}|0\.0\.0\.0|\[::1\]|\[::ffff:7f[\da-f]{2}:[\da-f]+\])$/.test(
    hostname,
  );
}
