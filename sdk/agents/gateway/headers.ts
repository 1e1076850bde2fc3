import type { IncomingMessage } from "node:http";
import type { AgentFacts } from "../pipeline/types";

/** What concerns one connection only. */
const HOP_BY_HOP = /^(connection|keep-alive|proxy(-.*)?|te|trailer|transfer-encoding|upgrade|http2-settings)$/;

/** What an upstream might take on trust, and so only the gateway may say. */
const RESERVED = [
  // The facts, and the schemes' own claims, which look like facts.
  /^(x-passroot|x-supelock|x-self-agent|sigilum)-/,
  // Where the request came from.
  /^(x-forwarded(-.*)?|forwarded(-for)?|x-real-ip|(x|true|x-cluster|fastly)-client-ip|client-ip|cf-connecting-ip)$/,
  // Another path than the one that was judged.
  /^x-(original|rewrite)-ur[il]$/,
  // The body has been read, and is framed anew.
  /^(host|content-length|expect)$/,
];

/** CGI and its heirs read `X_Passroot.Trust` as `X-Passroot-Trust`. */
const canonical = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "-");

function passedOn(message: IncomingMessage, isReserved: (name: string) => boolean): Record<string, string[]> {
  const named = new Set((message.headers.connection ?? "").split(",").map((name) => canonical(name.trim())));
  const kept = Object.entries(message.headersDistinct).filter(([written]) => {
    const name = canonical(written);
    return !HOP_BY_HOP.test(name) && !named.has(name) && !isReserved(name);
  });
  return Object.fromEntries(kept) as Record<string, string[]>;
}

/** Percent-encodes the UTF-8 of `%` and of all that is not visible ASCII. */
const escaped = (text: string): string =>
  text.replace(/[^!-$&-~]+/g, (run) => Buffer.from(run).toString("hex").toUpperCase().replace(/../g, "%$&"));

function factHeaders({ trust, policy, actor, signer: anySigner, human }: AgentFacts): [string, string][] {
  // A key that has earned nothing is not passed on, lest its presence be taken for trust.
  const signer = trust === "high" ? anySigner : undefined;
  const facts = {
    trust,
    policy,
    actor,
    scheme: signer?.scheme,
    key: signer?.key,
    intent: signer?.intent,
    payload: signer?.payload && Buffer.from(JSON.stringify(signer.payload)).toString("base64url"),
    human: human?.nullifier,
    "agent-id": human?.agentId,
    "older-than": human?.olderThan,
    "sanctions-clear": human?.sanctionsClear,
  };
  return Object.entries(facts).flatMap(([name, value]): [string, string][] =>
    value === undefined ? [] : [[`x-passroot-${name}`, escaped(String(value))]],
  );
}

/** The gateway's own headers are added last, so that `Connection` cannot name them away. */
export function upstreamHeaders(
  request: IncomingMessage,
  { facts, origin, body }: { facts: AgentFacts; origin: string; body: Uint8Array },
): Record<string, string | string[]> {
  const [protocol = "", host] = origin.split("://");
  const expectsBody = ["POST", "PUT", "PATCH"].includes(request.method ?? "");
  return {
    ...passedOn(request, (name) => RESERVED.some((reserved) => reserved.test(name))),
    ...Object.fromEntries(factHeaders(facts)),
    ...(facts.address !== "" && { "x-forwarded-for": facts.address }),
    ...(host !== undefined && { "x-forwarded-host": host, "x-forwarded-proto": protocol }),
    ...((expectsBody || body.length > 0) && { "content-length": String(body.length) }),
    // A server that ignores the body of a GET would read it as a further request, with facts of the caller's making.
    ...(!expectsBody && body.length > 0 && { connection: "close" }),
  };
}

export const downstreamHeaders = (answer: IncomingMessage): Record<string, string[]> =>
  passedOn(answer, (name) => name.startsWith("x-supelock-"));
