import { Resolver } from "node:dns/promises";
import { request as plainRequest } from "node:http";
import { request as tlsRequest } from "node:https";
import { isIP, type LookupFunction } from "node:net";
import { withDeadline } from "../../sanctions/http";
import { isPublicAddress, targetFault } from "../services/targets";

export const POST_TIMEOUT_MS = 10_000;

export interface Post {
  url: string;
  headers: Record<string, string>;
  body: string;
}

/**
 * The socket gets the very addresses that were checked, so a name cannot change between the two. A name that is private
 * fails like one that is unknown, or an owner could learn the operator's hosts.
 */
export const publicOnly =
  (resolve: (name: string) => Promise<string[]>): LookupFunction =>
  (name, { all }, done) => {
    void resolve(name).then((addresses) => {
      const found = addresses.map((address) => ({ address, family: isIP(address) }));
      if (!found[0] || !addresses.every(isPublicAddress)) done(Object.assign(new Error(), { code: "ENOTFOUND" }), []);
      else if (all) done(null, found);
      else done(null, found[0].address, found[0].family);
    });
  };

/** Not the system's resolver: that runs on a few threads, which one owner's slow name server could take up. */
async function askDns(name: string): Promise<string[]> {
  const resolver = new Resolver({ timeout: 3_000, tries: 2 });
  const answers = await Promise.allSettled([resolver.resolve4(name), resolver.resolve6(name)]);
  return answers.flatMap((answer) => (answer.status === "fulfilled" ? answer.value : []));
}

function statusOf({ url, headers, body }: Post, signal: AbortSignal, lookup?: LookupFunction): Promise<number> {
  const send = url.startsWith("https:") ? tlsRequest : plainRequest;
  return new Promise((resolve, reject) => {
    send(url, { method: "POST", headers, signal, lookup, agent: false }, (response) => {
      resolve(response.statusCode ?? 0);
      response.destroy();
    })
      .on("error", reject)
      // An answer that switches protocols ends the request with neither a response nor an error.
      .on("close", () => reject(new Error()))
      .end(body);
  });
}

/** Gives nothing for a 2xx, or else the fault as a clause. It follows no redirect, and reads no body. */
export async function post(message: Post, allowPrivate: boolean, stop: AbortSignal): Promise<string | undefined> {
  // The operator may have allowed more when the webhook was made.
  if (targetFault(message.url, allowPrivate)) return "the operator does not allow its address";
  try {
    const lookup = allowPrivate ? undefined : publicOnly(askDns);
    const limits = { timeoutMs: POST_TIMEOUT_MS, signal: stop };
    const status = await withDeadline(limits, (signal) => statusOf(message, signal, lookup));
    return status >= 200 && status < 300 ? undefined : `it answered ${status}`;
  } catch (error) {
    stop.throwIfAborted();
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ABORT_ERR") return `it did not answer within ${POST_TIMEOUT_MS / 1000} seconds`;
    if (code === "ENOTFOUND") return "its name gives no address that is allowed";
    return `the connection failed${code === undefined ? "" : ` with ${code}`}`;
  }
}
