// A2A's JSON-RPC method `message/send`, for questions about the registry's agents.
import { randomUUID } from "node:crypto";
import { z } from "zod";
import type { Refusal } from "../pipeline/scheme";
import { NETWORK_CHAINS, type AgentInfo, type Directory } from "./directory";

const CODES = { parse: -32700, request: -32600, method: -32601, params: -32602, internal: -32603, unsupported: -32004 };

const CALL = z.object({
  jsonrpc: z.literal("2.0"),
  id: z.union([z.string(), z.number()]),
  method: z.string(),
  params: z.unknown().optional(),
});
/** A part's kind is `type` in Self's examples and `kind` in A2A 0.3, so a data part is known by its `data`. */
const PARAMS = z.object({
  message: z.object({ contextId: z.string().optional(), parts: z.array(z.object({ data: z.unknown().optional() })) }),
});
const decimal = z.union([z.string(), z.number()]).transform(String).optional();
const QUESTION = z.object({
  intent: z.enum(["lookup", "status", "verify", "freshness", "help", "register", "deregister"]),
  agentId: decimal,
  chainId: decimal,
  network: z.enum(["mainnet", "testnet"]).optional(),
});

const HELP = {
  intents: {
    lookup: "What the registry says of agentId, with its card if it has a good one.",
    status: "What the registry says of agentId.",
    verify: "The same; isVerified tells whether a human stands behind it now.",
    freshness: "When the proof of agentId expires.",
    help: "This list.",
  },
};

type Outcome = { result: object } | { error: { code: number; message: string; data?: object } };

const failure = (kind: keyof typeof CODES, message: string, data?: object): Outcome => ({
  error: { code: CODES[kind], message, data },
});

function freshness({
  agentId,
  chainId,
  isVerified,
  proofExpiresAt,
  daysUntilExpiry,
  isExpiringSoon,
}: AgentInfo): object {
  return { agentId, chainId, isVerified, proofExpiresAt, daysUntilExpiry, isExpiringSoon };
}

type Data = object & { ok?: never; card?: object };

async function answerAbout(directory: Directory, question: z.output<typeof QUESTION>): Promise<Data | Refusal> {
  const { intent, agentId = "", network } = question;
  const name = { agentId, chainId: question.chainId ?? (network && String(NETWORK_CHAINS[network])) };
  const info = await directory.info(name);
  if ("ok" in info) return info;
  if (intent !== "lookup") return intent === "freshness" ? freshness(info) : info;
  const card = await directory.card(name);
  return "ok" in card ? info : { ...info, card };
}

async function sendMessage(directory: Directory, params: unknown): Promise<Outcome> {
  const message = PARAMS.safeParse(params).data?.message;
  const question = QUESTION.safeParse(message?.parts.find(({ data }) => data !== undefined)?.data).data;
  if (!message || !question) {
    return failure("params", 'The message needs a data part such as {"intent": "verify", "agentId": 1}.', HELP);
  }
  if (question.intent === "register" || question.intent === "deregister") {
    return failure("unsupported", "This service only reads: send the proof or the transaction to the registry itself.");
  }
  const data: Data | Refusal = question.intent === "help" ? HELP : await answerAbout(directory, question);
  if (data.ok === false) return failure("params", data.message, { code: data.code });
  const reply = { kind: "message", role: "agent", messageId: randomUUID(), contextId: message.contextId };
  return { result: { ...reply, parts: [{ kind: "data", type: "data", data }] } };
}

/** Answers the body of a request with a JSON-RPC response. It never throws. */
export async function answerA2a(
  directory: Directory,
  body: Uint8Array,
  onError: (error: unknown) => void,
): Promise<object> {
  const respond = (id: string | number | null, outcome: Outcome): object => ({ jsonrpc: "2.0", id, ...outcome });
  let json: unknown;
  try {
    json = JSON.parse(new TextDecoder().decode(body));
  } catch {
    return respond(null, failure("parse", "The body is not JSON."));
  }
  const call = CALL.safeParse(json).data;
  if (!call) return respond(null, failure("request", "The body must be one JSON-RPC 2.0 request, with an id."));
  if (call.method !== "message/send") return respond(call.id, failure("method", "The only method is message/send."));
  try {
    return respond(call.id, await sendMessage(directory, call.params));
  } catch (error) {
    onError(error);
    return respond(call.id, failure("internal", "The agent registry cannot be read now; try again."));
  }
}
