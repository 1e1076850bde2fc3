import { runServer } from "../support/server-command";
import { Passkey } from "./passkey";
import { callersOf, succeeded, uniqueName } from "./support";

export async function runServe(flags: string[], env: Record<string, string> = {}) {
  const server = await runServer<{ database: string }>("serve", flags, env);
  const callers = callersOf(server.url);
  return {
    ...callers,
    ...server,
    /** Signs up through the routes, with a passkey in software. */
    async owner(namespace = uniqueName("owner")) {
      const fields = { email: "owner@example.com", namespace };
      const options = succeeded(await callers.send("GET", `/v1/auth/signup/options?${new URLSearchParams(fields)}`));
      const credential = new Passkey(server.url).create(options);
      const answer = await callers.send("POST", "/v1/auth/signup", { ...fields, credential });
      succeeded(answer, 201);
      return callers.ownerWith({
        namespace,
        token: /^sigilum_token=([^;]+)/.exec(answer.headers.get("set-cookie")!)![1],
      });
    },
  };
}

export type Serving = Awaited<ReturnType<typeof runServe>>;
