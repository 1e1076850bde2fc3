/** A shorter part of an address is no key, and might stand by chance in the data of a revert. */
const SHORTEST_SECRET = 8;

/** Blanks whatever a node or a proxy has echoed of the parts of its address where providers put their keys. */
export function blankUrlSecrets(text: string, url: string): string {
  const { username, password, pathname, search, searchParams } = new URL(url);
  const parts = [username, password, ...pathname.split("/"), ...search.split(/[?&=]/), ...searchParams.values()];
  const secrets = [
    ...[pathname + search, pathname].filter((whole) => whole !== "/"),
    ...parts.filter((part) => part.length >= SHORTEST_SECRET),
  ];
  return secrets.reduce((rest, secret) => rest.replaceAll(secret, "…"), text);
}
