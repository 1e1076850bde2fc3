import { expect } from "chai";
import { AllIds, configToPolicy, DefaultConfigStore, SelfBackendVerifier } from "../../sdk/backend";
import { confirmed, expectEnd, reaches } from "./machine-support";
import { SEED, walletWith } from "./machine-world";
import { aliceStarts, BOTH_PROOFS, useWorld, world } from "./machine-fixture";

describe("the proving machine, with a backend", function () {
  this.timeout(600_000);
  useWorld();

  it("posts to a backend, and posts the same proof again only when the holder retries", async () => {
    const [endpoint, config] = [`${world.hostUrl}/verify`, { minimumAge: 18 }];
    const verifier = new SelfBackendVerifier(SEED, endpoint, true, AllIds, new DefaultConfigStore(config), "uuid", {
      passroot: { client: world.operator, hub: world.hub },
    });
    const user = crypto.randomUUID();
    const request = world.request({ consumer: undefined, endpoint, user, policy: configToPolicy(config) });
    const wallet = await walletWith(world.alice);
    const flow = world.start({ wallet, request });
    world.seen.answer = async () => ({ status: 0, body: "" });
    const lost = await confirmed(flow, "error");
    expectEnd(lost, "BACKEND_UNANSWERED", "FAILED");
    expect(lost.review?.disclosure).to.deep.include({ asker: { host: new URL(endpoint).host }, sentBy: "endpoint" });
    expect([lost.maybeSent.disclosure, world.seen.posts.length]).to.deep.equal([true, 1]);

    world.seen.answer = async () => ({ status: 200, body: "{}" });
    flow.retry();
    await reaches(flow, "completed");
    await confirmed(world.start({ wallet, request }));
    expect(world.proved).to.deep.equal(BOTH_PROOFS);
    expect(world.seen.posts).to.deep.equal([world.seen.posts[0], world.seen.posts[0]]);
    const { attestationId, proof, publicSignals, userContextData } = JSON.parse(world.seen.posts[0].body);
    const verdict = await verifier.verify(attestationId, proof, publicSignals, userContextData);
    expect(verdict.userData.userIdentifier).to.equal(user);

    for (const answer of [
      { status: 403, body: "" },
      { status: 200, body: '{"status":"error","result":false}' },
    ]) {
      world.seen.answer = async () => answer;
      expectEnd(await confirmed(await aliceStarts({ request }), "failure"), "BACKEND_REFUSED", "FAILED");
    }
  });
});
