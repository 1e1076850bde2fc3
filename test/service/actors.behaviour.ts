import { randomBytes } from "node:crypto";
import { expect } from "chai";
import { actorKeys } from "../../sdk/agents/supelock/keys";
import { supelockSigner } from "../../sdk/agents/supelock/signer";
import { expectRefusal, startService, succeeded, uniqueName, type World } from "./support";

export function actorOf(world: World, id = uniqueName("actor")) {
  const signer = supelockSigner({ actorId: id, privateKey: randomBytes(32) });
  const fields = { actor_id: id, public_key: signer.publicKey };
  const headers = (method: string, target: string, registry = world.url) => {
    const created = Math.floor(world.parts.now().getTime() / 1000);
    return Object.fromEntries(signer.sign({ method, url: world.url + target, created, intent: { registry } }).headers);
  };
  const call = (method: string, target: string, body?: unknown) =>
    world.send(method, target, body, { headers: headers(method, target) });
  return {
    ...{ id, fields, headers },
    register: (more = {}) => call("POST", "/actors", { ...fields, ...more }),
    revoke: () => call("DELETE", `/actors/${id}`),
  };
}

export function actorsBehaviour(current: () => World) {
  it("gives the scheme an actor's key until it is revoked, and its id to no other key", async () => {
    const world = current();
    const actor = actorOf(world);
    const keyFound = async () => (await actorKeys({ registryUrl: world.url })(actor.id, 0))?.bytes.toString("base64");
    expect(await keyFound()).to.equal(undefined);
    const made = succeeded(await actor.register({ label: "Builds" }), 201);
    expect(made).to.include({ ...actor.fields, label: "Builds" });
    expect(succeeded(await actor.register({ label: "Other" }))).to.deep.equal(made);
    expectRefusal(await actorOf(world, actor.id).register(), 409, "CONFLICT");
    expect(await keyFound()).to.equal(actor.fields.public_key);

    succeeded(await actor.revoke());
    expect(await keyFound()).to.equal(undefined);
    for (const again of [actor, actorOf(world, actor.id)]) expectRefusal(await again.register(), 409, "CONFLICT");
  });

  it("names a bad key, and keeps to its limit", async () => {
    const { db, now } = current().parts;
    const [{ count }] = await db.query<{ count: number }>("select count(*) as count from actors");
    const world = await startService({ db, now, limits: { actors: count + 1 } });
    try {
      const bad = await actorOf(world).register({ public_key: Buffer.alloc(32).toString("base64") });
      expectRefusal(bad, 400, "VALIDATION_ERROR");
      expect(bad.body.error).to.include("public_key");
      succeeded(await actorOf(world).register(), 201);
      expectRefusal(await actorOf(world).register(), 403, "ACTOR_LIMIT_REACHED");
    } finally {
      await world.stop();
    }
  });
}
