import { expect } from "chai";
import fc from "fast-check";
import { DAY_MS } from "./claims.behaviour";
import { succeeded, type World } from "./support";

const STEP = fc.record({
  action: fc.constantFrom("submit", "submit", "submit", "approve", "approve", "reject", "revoke", "wait"),
  pick: fc.nat(5),
});
const MOVES = { approve: ["pending", "approved"], reject: ["pending", "rejected"], revoke: ["approved", "revoked"] };
/** Two waits outlast a pending claim, and one does not. */
const WAIT_MS = 0.6 * DAY_MS;
/** A session lasts for a week. */
const MAX_WAITS = 10;

interface Modelled {
  id: string;
  agent: number;
  events: string[];
  status: string;
  waits: number;
  overLimit?: boolean;
}

/** The world has room for 2 agents at a service. */
export function machineBehaviour(current: () => World) {
  it("follows a model of it through any steps", async () => {
    const world = current();
    const service = await world.service(await world.owner());
    const reached = new Set<string>();

    const follows = async (steps: { action: string; pick: number }[]) => {
      const owner = await world.owner();
      const agents = [0, 1, 2].map(() => world.agent(owner.namespace));
      const claims: Modelled[] = [];
      const isFull = () => claims.filter(({ status }) => status === "approved").length === 2;
      const move = (claim: Modelled, to: string) => {
        claim.events.push((claim.status = to));
        reached.add(to);
      };
      let waits = 0;

      for (const { action, pick } of steps) {
        if (action === "wait") {
          if (++waits > MAX_WAITS) continue;
          world.travel(WAIT_MS);
          for (const claim of claims) if (++claim.waits === 2 && claim.status === "pending") move(claim, "expired");
        } else if (action === "submit") {
          const agent = pick % agents.length;
          const { status, body } = await service.submit(agents[agent]);
          let claim = claims.findLast((earlier) => earlier.agent === agent);
          const stands = claim && (["pending", "approved"].includes(claim.status) || (claim.overLimit && isFull()));
          if (!stands) {
            claim = {
              id: body.claim_id,
              agent,
              events: ["submitted"],
              status: "pending",
              waits: 0,
              overLimit: isFull(),
            };
            claims.push(claim);
            if (claim.overLimit) move(claim, "rejected");
          }
          expect([status, body.claim_id, body.status]).to.deep.equal([
            stands && claim!.status !== "rejected" ? 200 : 201,
            claim!.id,
            claim!.status,
          ]);
        } else if (claims.length > 0) {
          const [claim, [from, to]] = [claims.at(-1 - (pick % claims.length))!, MOVES[action]];
          const full = to === "approved" && isFull() ? "AGENT_LIMIT_REACHED" : undefined;
          const refusal = claim.status === from ? full : "CONFLICT";
          const { body } = await owner.decide(claim.id, action);
          expect(body.code ?? body.status).to.equal(refusal ?? to);
          if (refusal) reached.add(refusal);
          else move(claim, to);
        }
      }

      const read = async (what: string) =>
        succeeded(await owner.call("GET", `/v1/namespaces/${owner.namespace}/${what}?limit=200`));
      const listed = (await read("claims")).claims.toReversed();
      const history = (await read("history")).events.toReversed();
      expect(
        listed.map(({ claim_id, status, sequence }) => {
          const events = history.filter(({ target }) => target === claim_id).map(({ action }) => action.slice(8));
          return [claim_id, status, sequence, events];
        }),
      ).to.deep.equal(claims.map(({ id, status, events }) => [id, status, events.length, events]));
      for (const [index, agent] of agents.entries()) {
        const approved = claims.find((claim) => claim.agent === index && claim.status === "approved");
        expect(succeeded(await service.verify(agent)).claim_id).to.equal(approved?.id);
      }
    };

    await fc.assert(fc.asyncProperty(fc.array(STEP, { minLength: 25, maxLength: 35 }), follows), {
      seed: 11,
      numRuns: 6,
    });
    expect([...reached]).to.have.members([
      "approved",
      "rejected",
      "revoked",
      "expired",
      "CONFLICT",
      "AGENT_LIMIT_REACHED",
    ]);
  });
}
