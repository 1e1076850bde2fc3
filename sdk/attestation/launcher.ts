import { request, type IncomingMessage } from "node:http";
import { PassrootError } from "../encoding/errors";
import { MAX_TOKEN_CHARS } from "./token";

/** Confidential Space's launcher gave no token. */
class LauncherError extends PassrootError<"LAUNCHER_UNREACHABLE" | "LAUNCHER_REFUSED"> {}

export interface RequestTokenParameters {
  /** The launcher's Unix socket. */
  socketPath: string;
  /** At most 512 bytes. */
  audience: string;
  /** At most six, of 10 to 74 bytes each. */
  nonces: readonly string[];
  /** For the whole exchange; 30 seconds by default. */
  timeoutMs?: number;
}

async function textOf(response: IncomingMessage): Promise<string> {
  let text = "";
  for await (const chunk of response.setEncoding("utf8")) {
    text += String(chunk);
    if (text.length > MAX_TOKEN_CHARS) {
      throw new LauncherError("LAUNCHER_REFUSED", `The launcher's answer is over ${MAX_TOKEN_CHARS} characters long.`);
    }
  }
  return text.trim();
}

/** Asks the launcher for a token of the PKI type. The answer is not checked: see `parseToken` and `verifyToken`. */
export async function requestToken(parameters: RequestTokenParameters): Promise<string> {
  const { socketPath, audience, nonces, timeoutMs = 30_000 } = parameters;
  // Node takes an empty path to mean TCP to localhost.
  if (socketPath === "") throw new LauncherError("LAUNCHER_UNREACHABLE", "The launcher's socket path is empty.");

  const signal = AbortSignal.timeout(timeoutMs);
  try {
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const headers = { "content-type": "application/json" };
      request({ socketPath, method: "POST", path: "/v1/token", headers, agent: false, signal }, resolve)
        .on("error", reject)
        .end(JSON.stringify({ audience, token_type: "PKI", nonces }));
    });
    const text = await textOf(response);
    if (response.statusCode === 200 && text !== "") return text;
    const reason = text.replace(/[^!-~]+/g, " ").slice(0, 200) || "an empty answer";
    throw new LauncherError("LAUNCHER_REFUSED", `The launcher gave no token (HTTP ${response.statusCode}): ${reason}.`);
  } catch (cause) {
    if (cause instanceof LauncherError) throw cause;
    const fault = signal.aborted
      ? `did not answer within ${timeoutMs} ms`
      : `cannot be reached (${(cause as NodeJS.ErrnoException).code ?? "no answer"})`;
    throw new LauncherError("LAUNCHER_UNREACHABLE", `The launcher at ${socketPath} ${fault}.`, { cause });
  }
}
