/** A shorter part of an address is no key. */
const SHORTEST_SECRET = 8;

/** Blanks whatever a node or a proxy has echoed of the parts of its address where providers put their keys. */
export function blankUrlSecrets(text: string, url: string): string {
  const { username, password, pathname, search, searchParams } = new URL(url);
  const parts = [username, password, ...pathname.split("/"), ...search.split(/[?&=]/), ...searchParams.values()];
  return parts
    .filter((part) => part.length >= SHORTEST_SECRET)
    .reduce((rest, part) => rest.replaceAll(part, "…"), text);
}
