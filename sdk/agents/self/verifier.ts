import { randomUUID } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { assertKnownOptions } from "../../backend/errors";
import { NODE_OPTIONS } from "../humans/reader";
import { readFetchBody } from "../middleware/body";
import { fromNode, sendRefusal } from "../middleware/node";
import { refusal, type Refusal } from "../pipeline/scheme";
import type { IncomingRequest } from "../pipeline/types";
import { bytesOf, type Body } from "../signatures/request";
import { VerifierBuilder } from "./builder";
import { createJudge, SHARED_OPTIONS, type Judge, type SelfAgentVerifierOptions, type VerifiedAgent } from "./judge";
import { HEADERS, targetOf } from "./wire";

/** The `x-self-agent-*` headers go by the last word of their names. */
export type VerifyParameters = Partial<Record<keyof typeof HEADERS, string | readonly string[] | null>> & {
  method: string;
  /** The path and query as they were sent, or the whole URL. */
  url: string;
  /** The text or the bytes that were sent. */
  body?: Body;
  /** The caller's IP address. Without it, nothing limits how many unknown keys one caller has looked up. */
  peer?: string;
};

export type AgentVerification =
  | ({ valid: true } & VerifiedAgent)
  | { valid: false; status: number; code: string; error: string; headers: Record<string, string> };

type Middleware = (
  request: IncomingMessage & { originalUrl?: string; agent?: VerifiedAgent },
  response: ServerResponse,
  next: (error?: unknown) => void,
) => void;

const PARSED = refusal(500, "BODY_ALREADY_READ", "The verifier needs the body as it was sent, not a parsed one.");

function checkedBody(body: Body | undefined, maxBytes: number): Uint8Array | Refusal {
  let bytes: Uint8Array;
  try {
    bytes = bytesOf(body);
  } catch {
    return PARSED;
  }
  return bytes.length <= maxBytes
    ? bytes
    : refusal(413, "BODY_TOO_LARGE", `The body is larger than ${maxBytes} bytes.`);
}

/** Admits only requests that are signed under Self Agent ID, once each, by an agent that a human stands behind. */
export class SelfAgentVerifier {
  readonly #judge: Judge;

  private constructor(judge: Judge) {
    this.#judge = judge;
  }

  /** No registry and no node is assumed, so that no verifier trusts a test network by accident. */
  static create(options: SelfAgentVerifierOptions): VerifierBuilder<SelfAgentVerifier> {
    const given = (options as typeof options | undefined) ?? {};
    assertKnownOptions("SelfAgentVerifier.create", given, ["registryAddress", ...NODE_OPTIONS, ...SHARED_OPTIONS]);
    return new VerifierBuilder((rules) => new SelfAgentVerifier(createJudge({ ...options }, rules)));
  }

  /** Checks a request that is given in parts. A node or a store that is down gives the status 503. */
  verify(parameters: VerifyParameters): Promise<AgentVerification> {
    const { method, url, body, peer } = parameters;
    const headers = new Map<string, string>();
    for (const [field, name] of Object.entries(HEADERS)) {
      const value = parameters[field as keyof typeof HEADERS] ?? [];
      if (value.length !== 0) headers.set(name, [value].flat().join(", "));
    }
    return this.#verify({
      method,
      target: targetOf(url),
      headers: { get: (name) => headers.get(name) ?? null },
      peer,
      readBody: (maxBytes) => Promise.resolve(checkedBody(body, maxBytes)),
    });
  }

  /** Checks a fetch `Request`, whose body can still be read afterwards. */
  verifyRequest(request: Request, { peer }: { peer?: string } = {}): Promise<AgentVerification> {
    const { method, url, headers, bodyUsed } = request;
    const readBody: IncomingRequest["readBody"] = (maxBytes) =>
      readFetchBody(bodyUsed ? request : request.clone(), maxBytes);
    return this.#verify({ method, target: targetOf(url), headers, peer, readBody });
  }

  /** Middleware for Express, to go before any body parser. It sets `req.agent`. */
  auth(): Middleware {
    return (request, response, next) => {
      this.#judge(fromNode(request, request.originalUrl))
        .then((outcome) => {
          if ("ok" in outcome) {
            sendRefusal(response, outcome);
          } else {
            request.agent = outcome;
            next();
          }
        })
        .catch(next);
    };
  }

  async #verify(request: IncomingRequest): Promise<AgentVerification> {
    // Callers with no address must not share one allowance of unknown keys, which any of them could use up.
    const outcome = await this.#judge({ ...request, peer: request.peer ?? randomUUID() });
    if (!("ok" in outcome)) return { valid: true, ...outcome };
    const { status, code, message: error, headers = {} } = outcome;
    return { valid: false, status, code, error, headers };
  }
}
