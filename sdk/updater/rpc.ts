import { http, type HttpTransport } from "viem";
import { blankUrlSecrets } from "./url-secrets";

function isResult(text: string): boolean {
  try {
    return "result" in JSON.parse(text);
  } catch {
    return false;
  }
}

/**
 * A transport whose errors cannot hold the address's user, path or query, where providers put their keys. viem is told
 * the origin alone, and whatever a node or a proxy echoes in a refusal is blanked.
 */
export function discreetTransport(address: string, { retryCount = 3 } = {}): HttpTransport {
  const { origin, username, password, pathname, search } = new URL(address);
  // fetch refuses an address with a user in it, and quotes the whole address as it does.
  const user = decodeURIComponent(`${username}:${password}`);
  const headers = user === ":" ? undefined : { authorization: `Basic ${Buffer.from(user).toString("base64")}` };
  return http(origin, {
    retryCount,
    fetchOptions: { headers },
    fetchFn: async (_origin, init) => {
      const response = await fetch(origin + pathname + search, init);
      const text = await response.text();
      const body = isResult(text) ? text : blankUrlSecrets(text, address);
      return new Response(body || null, { status: response.status, statusText: response.statusText });
    },
  });
}
