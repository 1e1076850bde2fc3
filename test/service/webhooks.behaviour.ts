import { createHmac } from "node:crypto";
import { expect } from "chai";
import { deliverWebhooks } from "../../sdk/service/outbox/webhooks";
import { forgetFinished } from "../../sdk/service/upkeep";
import { until } from "../support/until";
import { DAY_MS } from "./claims.behaviour";
import { SECRET, startReceiver, type Receiver } from "./receiver";
import { startService, succeeded, type TestOwner, type TestService, type World } from "./support";

const MINUTE_MS = 60_000;

export function webhooksBehaviour(current: () => World) {
  let world: World, owner: TestOwner, service: TestService, receiver: Receiver;
  const submit = async () => succeeded(await service.submit(world.agent(owner.namespace)), 201).claim_id as string;
  const eventsTaken = () => receiver.taken.map(({ event }) => event.replace("request.", ""));
  const rowsOf = (claimId: string) =>
    world.parts.db.query<{ status: string; failures: number }>(
      "select status, failures from outbox where claim_id = $1 order by sequence",
      [claimId],
    );
  const failed = (claimId: string, times: number) =>
    until(async () => (await rowsOf(claimId)).reduce((sum, { failures }) => sum + failures, 0) === times);
  const shown = async () => succeeded(await owner.call("GET", `/v1/services/${service.id}/webhooks`)).webhooks[0];
  const deliverDue = (parts = world.parts) => deliverWebhooks(parts, new AbortController().signal);

  beforeEach(async () => {
    world = current();
    [owner, receiver] = [await world.owner(), await startReceiver()];
    service = await world.service(owner);
  });
  afterEach(async () => {
    await world.parts.db.query("delete from webhooks where service_id = $1", [service.id]);
    receiver.close();
  });

  it("bring the five events in order, signed, with the owner's own header", async () => {
    const id = await receiver.subscribe(owner, service, { auth_header: "X-Token", auth_value: "open" });
    const [first, second] = [await submit(), await submit(), await submit()];
    succeeded(await owner.decide(first, "approve"));
    succeeded(await owner.decide(second, "reject"));
    succeeded(await owner.decide(first, "revoke"));
    await until(() => receiver.taken.length === 6);
    world.travel(DAY_MS);
    succeeded(await owner.call("GET", `/v1/namespaces/${owner.namespace}/claims`));
    await until(() => receiver.taken.length === 7);

    expect(eventsTaken().join(" ")).to.equal("submitted submitted submitted approved rejected revoked expired");
    expect(receiver.taken[5].data).to.include({ claim_id: first, namespace: owner.namespace, sequence: 3 });
    for (const { raw, event, headers } of receiver.taken) {
      expect(headers).to.include({ "x-sigilum-event": event, "x-sigilum-webhook-id": id, "x-token": "open" });
      expect(headers["x-sigilum-signature"]).to.equal(
        `sha256=${createHmac("sha256", SECRET).update(raw).digest("hex")}`,
      );
    }
  });

  it("are tried again after 5 minutes, then 1, 2, 4 and 8 hours, follow no redirect, and are given up aloud", async () => {
    receiver.answer = () => 307;
    const id = await receiver.subscribe(owner, service);
    const claimId = await submit();
    for (const [before, minutes] of [5, 60, 120, 240, 480].entries()) {
      await failed(claimId, before + 1);
      world.travel((minutes - 1) * MINUTE_MS);
      await deliverDue();
      expect(receiver.refused).to.have.length(before + 1);
      world.travel(MINUTE_MS);
    }
    await until(async () => (await rowsOf(claimId))[0].status === "abandoned");
    expect(receiver.refused.map((delivery) => delivery.id)).to.deep.equal(Array(6).fill(receiver.refused[0].id));
    expect(await shown()).to.include({ last_error: "it answered 307" });
    const { events } = succeeded(await owner.call("GET", `/v1/namespaces/${owner.namespace}/history`));
    expect(events[0]).to.include({ action: "webhook.abandoned", target: id });
  });

  it("never bring an approval after its revocation", async () => {
    receiver.answer = ({ event }) => (event === "request.approved" ? 500 : 200);
    await receiver.subscribe(owner, service);
    const claimId = await submit();
    succeeded(await owner.decide(claimId, "approve"));
    await failed(claimId, 1);
    succeeded(await owner.decide(claimId, "revoke"));
    await until(async () => (await rowsOf(claimId))[2].status === "done");
    receiver.answer = () => 200;
    world.travel(DAY_MS);
    await deliverDue();
    expect(eventsTaken()).to.deep.equal(["submitted", "revoked"]);
    expect((await rowsOf(claimId))[1].status).to.equal("overtaken");
    expect(await shown()).to.include({ last_error: null });
  });

  it("bring the revocations of a service that is deleted, and are then forgotten", async () => {
    await receiver.subscribe(owner, service, { events: ["request.revoked"] });
    const claimId = await submit();
    succeeded(await owner.decide(claimId, "approve"));
    succeeded(await owner.call("DELETE", `/v1/services/${service.id}`));
    await until(async () => (await rowsOf(claimId))[0].status === "done");
    expect(receiver.taken.map(({ data }) => data.reason)).to.deep.equal(["service_deleted"]);
    await world.service(owner, service.slug);
    expect(await shown()).to.equal(undefined);
    await forgetFinished(world.parts);
    expect(await rowsOf(claimId)).to.deep.equal([]);
  });

  it("go to no private address once the operator has stopped allowing it", async () => {
    receiver.answer = () => 500;
    await receiver.subscribe(owner, service);
    const claimId = await submit();
    await failed(claimId, 1);
    // Its clock alone is ahead, so the running instance leaves the retry to it.
    const now = () => new Date(world.parts.now().getTime() + 6 * MINUTE_MS);
    await deliverDue({ ...world.parts, now, allowPrivateWebhooks: false });
    expect(await shown()).to.include({ last_error: "the operator does not allow its address" });
    expect(receiver.refused).to.have.length(1);
  });

  it("come once from two instances, while another receiver hangs", async () => {
    const { db, now } = world.parts;
    const [second, hanging] = [await startService({ db, now, allowPrivateWebhooks: true }), await startReceiver()];
    let release = () => {};
    const released = new Promise<number>((resolve) => (release = () => resolve(200)));
    hanging.answer = () => released;
    try {
      await hanging.subscribe(owner, service);
      await receiver.subscribe(owner, service);
      for (let round = 0; round < 10; round++) succeeded(await owner.decide(await submit(), "reject"));
      await until(() => receiver.taken.length >= 20);
      expect(hanging.taken).to.deep.equal([]);
      expect(eventsTaken().join()).to.equal(Array(10).fill("submitted,rejected").join());
    } finally {
      release();
      await second.stop();
      hanging.close();
    }
  });
}
