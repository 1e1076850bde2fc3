import { isIP } from "node:net";
import { z } from "@hono/zod-openapi";
import { isProxy, proxyList } from "../../server/address";
import { slug } from "../shapes";

const MAX_ENTRIES = 100;

const ruleShape = z
  .strictObject({
    service: slug.optional(),
    from: z
      .array(z.string().max(64).refine(isProxy, "expected an IP address or a range such as 203.0.113.0/24"))
      .min(1)
      .max(MAX_ENTRIES)
      .optional()
      .describe("Where the request to this service comes from. The body's agent_ip counts for nothing."),
    unproven_keys: z.boolean().optional().describe("Whether it also approves keys that did not sign the request."),
  })
  .refine(({ service, from }) => service !== undefined || from !== undefined, "expected service, from or both");

export const policyShape = z
  .strictObject({
    auto_approve: z.array(ruleShape).max(MAX_ENTRIES).default([]),
    blocked_services: z.array(slug).max(MAX_ENTRIES).default([]),
  })
  .openapi("Policy");

export type Policy = z.infer<typeof policyShape>;

interface Submission {
  service: string;
  /** As this service saw it. */
  address: string;
  keyProven: boolean;
}

export function autoApproves({ auto_approve }: Policy, { service, address, keyProven }: Submission): boolean {
  const isFrom = (ranges: string[]): boolean =>
    isIP(address) !== 0 && proxyList(ranges).check(address, isIP(address) === 6 ? "ipv6" : "ipv4");
  return auto_approve.some(
    (rule) =>
      (rule.service ?? service) === service && (!rule.from || isFrom(rule.from)) && (keyProven || rule.unproven_keys),
  );
}
