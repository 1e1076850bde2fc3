import type { IncomingHttpHeaders } from "node:http";
import { EVENTS, type ClaimEvent } from "../../sdk/service/outbox/events";
import { serveOnLoopback } from "../support/rpc";
import { succeeded, type TestOwner, type TestService } from "./support";

export const SECRET = "a secret of some length";

export type Delivery = ClaimEvent & { id: string; sent_at: string; raw: string; headers: IncomingHttpHeaders };
export type Receiver = Awaited<ReturnType<typeof startReceiver>>;

/** A service's end of a webhook. A redirect leads back here. */
export async function startReceiver() {
  const server = await serveOnLoopback(async ({ headers }, response, raw) => {
    const delivery: Delivery = { ...JSON.parse(raw), raw, headers };
    const status = await receiver.answer(delivery);
    (status === 200 ? receiver.taken : receiver.refused).push(delivery);
    response.writeHead(status, { location: "/moved" }).end();
  });
  const receiver = {
    ...server,
    taken: [] as Delivery[],
    refused: [] as Delivery[],
    answer: (() => 200) as (delivery: Delivery) => number | Promise<number>,
    async subscribe(owner: Pick<TestOwner, "call">, service: TestService, more = {}) {
      const webhook = { url: server.url, events: EVENTS, secret: SECRET, ...more };
      return succeeded(await owner.call("POST", `/v1/services/${service.id}/webhooks`, webhook), 201).id as string;
    },
  };
  return receiver;
}
