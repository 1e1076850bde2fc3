// An agent's card: ERC-8004's registration file, with A2A's fields when it has a `url`.
import type { Address } from "viem";
import { z } from "zod";
import { assertKnownOptions } from "../../backend/errors";
import { PassrootError, printable } from "../../encoding/errors";
import type { SelfAgent } from "../self/agent";

export class AgentCardError extends PassrootError<"CARD_INVALID" | "AGENT_NOT_REGISTERED"> {}

const MAX_CARD_BYTES = 16_384;
const TYPE = "https://eips.ethereum.org/EIPS/eip-8004#registration-v1";
const A2A_VERSION = "0.3.0";

const text = z.string().min(1);
const texts = z.array(text);
/** A page that shows a card must not be handed a link that runs a script. */
const link = z.url({ protocol: /^https?$/ });

/** All that is the owner's to say. Any other field is dropped, lest it pass for the registry's word. */
const FIELDS = z.object({
  name: text,
  description: z.string().default(""),
  image: z.url({ protocol: /^(https?|ipfs)$/ }).optional(),
  services: z.array(z.object({ name: text, endpoint: text, version: text.optional() })).default([]),
  active: z.boolean().default(true),
  x402Support: z.boolean().optional(),
  url: link.optional(),
  version: text.optional(),
  protocolVersion: text.optional(),
  provider: z.object({ name: text.optional(), organization: text.optional(), url: link.optional() }).optional(),
  capabilities: z.object({ streaming: z.boolean().optional(), pushNotifications: z.boolean().optional() }).optional(),
  securitySchemes: z.array(z.object({ type: text, description: text.optional() })).optional(),
  defaultInputModes: texts.optional(),
  defaultOutputModes: texts.optional(),
  skills: z
    .array(z.object({ id: text.optional(), name: text, description: z.string().optional(), tags: texts.optional() }))
    .optional(),
});

export type AgentCardFields = z.input<typeof FIELDS>;
export type OwnersFields = z.output<typeof FIELDS>;

export type AgentCard = OwnersFields & {
  type: typeof TYPE;
  registrations: { agentId: number; agentRegistry: string }[];
};

export interface Registration {
  chainId: number;
  registry: Address;
  agentId: bigint;
}

const invalid = (cause: string): AgentCardError => new AgentCardError("CARD_INVALID", `The agent's card ${cause}.`);

function assertSize(json: string): void {
  if (Buffer.byteLength(json) > MAX_CARD_BYTES) throw invalid(`is larger than ${MAX_CARD_BYTES} bytes`);
}

function checked(fields: unknown): OwnersFields {
  const { data, error } = FIELDS.safeParse(fields);
  if (data) return data;
  const [issue] = error.issues;
  const field = issue?.path.join(".") || "form";
  throw invalid(`has a bad ${printable(field)} (${printable(issue?.message ?? "")})`);
}

/** Reads what an owner stored, which may be anything. */
export function parseCard(json: string): OwnersFields {
  assertSize(json);
  let fields: unknown;
  try {
    fields = JSON.parse(json.replace(/^\uFEFF/, ""));
  } catch {
    throw invalid("is not JSON");
  }
  return checked(fields);
}

export function cardOf(fields: OwnersFields, { chainId, registry, agentId }: Registration): AgentCard {
  const registrations = [{ agentId: Number(agentId), agentRegistry: `eip155:${chainId}:${registry}` }];
  return { type: TYPE, ...fields, registrations };
}

/** Fills in what A2A demands. Its clients read `url` and ERC-8004's read `services`, so the two must agree. */
function withA2a(fields: OwnersFields): OwnersFields {
  const { services, provider, skills = [], protocolVersion = A2A_VERSION } = fields;
  const listed = services.find(({ name }) => name === "A2A");
  const url = fields.url ?? listed?.endpoint;
  if (url === undefined) return fields;
  if (listed && listed.endpoint !== url) throw invalid("has a url that is not the endpoint of its A2A service");
  const publisher = provider?.name ?? provider?.organization;
  return checked({
    ...fields,
    url,
    protocolVersion,
    services: listed ? services : [{ name: "A2A", endpoint: url, version: protocolVersion }, ...services],
    version: fields.version ?? "1.0.0",
    ...(provider && { provider: { name: publisher, organization: publisher, ...provider } }),
    capabilities: { streaming: false, pushNotifications: false, ...fields.capabilities },
    defaultInputModes: fields.defaultInputModes ?? ["text/plain"],
    defaultOutputModes: fields.defaultOutputModes ?? ["text/plain"],
    skills: skills.map((skill) => ({ id: skill.name, description: "", tags: [], ...skill })),
  });
}

/**
 * The card of a registered agent, for its owner to store with `updateAgentMetadata`. It says nothing of the proof,
 * which would soon be stale and which anyone could write.
 * @throws AgentCardError `CARD_INVALID` with the field, or `AGENT_NOT_REGISTERED`.
 */
export async function buildAgentCard(agent: Pick<SelfAgent, "getInfo">, fields: AgentCardFields): Promise<AgentCard> {
  assertKnownOptions("buildAgentCard", fields, Object.keys(FIELDS.shape));
  const whole = withA2a(checked(fields));
  const info = await agent.getInfo();
  if (info.agentId === 0n) throw new AgentCardError("AGENT_NOT_REGISTERED", "Register the agent before its card.");
  const card = cardOf(whole, info);
  assertSize(JSON.stringify(card));
  return card;
}
