// A part of machine.ci.ts, whose chain and proofs it shares.
import { expect } from "chai";
import { generateKeyPairSync } from "node:crypto";
import { registryAbi } from "../../sdk/client/abi.generated";
import { readChip } from "../../sdk/documents/chip";
import { identityOf } from "../../sdk/documents/document";
import { commitmentOf, documentNullifierOf, hashSecret } from "../../sdk/encoding/identity";
import { parseProofResult } from "../../sdk/holder/requests/result";
import { makePassport } from "../../sdk/testing/passport";
import { createTestIssuer } from "../../sdk/testing/issuer";
import { asAuthority, ecKey, makeCountry, makeSigner } from "../../sdk/testing/pki";
import { serializeTrust } from "../../sdk/trust/trust-file";
import { trustOf } from "../trust/support";
import { until } from "../support/until";
import { confirmed, expectEnd, reaches } from "./machine-support";
import { OTHER_PHRASE, walletWith } from "./machine-world";
import { aliceStarts, smallDevice, startService, world } from "./machine-fixture";

export function describeBeforeConfirming() {
  describe("before the holder confirms", () => {
    it("asks the node and the hosts the same for anyone, and sends the prover only a hello", async () => {
      const { service } = await startService();
      await confirmed(world.start({ wallet: await walletWith(world.alice) }));
      const stranger = world.person({ nationality: "JPN", surname: "OTHER" });
      const traffic = async (document, phrase, state) => {
        Object.assign(world.seen, { calls: [], gets: [] });
        const request = world.request({ callback: `${world.hostUrl}/done` });
        const wallet = await walletWith(document, phrase);
        await reaches(
          world.start({ wallet, request, deviceProver: smallDevice(), remoteProver: service.prover() }),
          state,
        );
        return JSON.stringify([world.seen.calls, world.seen.gets]);
      };
      const registered = await traffic(world.alice, undefined, "ready_to_prove");
      expect(await traffic(stranger, OTHER_PHRASE, "ready_to_prove")).to.equal(registered);
      expect(await traffic(world.listed, OTHER_PHRASE, "failure")).to.equal(registered);

      const identity = identityOf(world.alice);
      const secretHash = hashSecret(await (await walletWith()).getSecret());
      for (const value of [documentNullifierOf(identity), commitmentOf(identity, secretHash), secretHash]) {
        expect(registered).to.include("eth_getLogs").and.not.include(value.toString(16));
      }
      expect(service.received.map((messages) => messages.length)).to.deep.equal([1, 1]);
      expect(world.seen.posts).to.deep.equal([]);
    });

    const refusals = [
      ["a minor", () => world.person({ age: 17 }), "POLICY_NOT_MET", "minAge"],
      ["an expired document", () => world.person({ expiry: "2001-01-01" }), "DOCUMENT_EXPIRED", "expired"],
      ["a listed person", () => world.listed, "SANCTIONED", "sanctions"],
    ] as const;
    for (const [name, document, code, rule] of refusals) {
      it(`names the rule for ${name}, and tells the asker only of a decline, when the holder leaves`, async () => {
        const request = world.request({ callback: `${world.hostUrl}/done` });
        const flow = world.start({ wallet: await walletWith(document()), request });
        const end = await reaches(flow, "failure");
        expectEnd(end, code, "DECLINED");
        expect(end.rule).to.equal(rule);
        for (const fact of ["surname", "number", "birthDate", "expiry"])
          expect(end.reason).to.not.include(document().record[fact]);
        expect([world.proved, world.sends(), world.seen.posts]).to.deep.equal([[], 0, []]);
        flow.cancel();
        await until(() => world.seen.posts.length > 0);
        expect(parseProofResult(world.seen.posts[0].body)).to.deep.equal({
          id: request.id,
          success: false,
          code: "DECLINED",
        });
      });
    }

    const rsaKey = () => generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey;
    const chip = (signerKey) => {
      const country = makeCountry({ country: "NL", key: ecKey("prime256v1") });
      const authority = asAuthority(country, makeSigner(country, { key: signerKey }), "NLD");
      return readChip(makePassport(authority), { today: world.today });
    };
    const holding = async (document?) => ({ wallet: await walletWith(document) });
    const ends: [string, () => object, string, string][] = [
      ["no document", () => holding(), "passport_data_not_found", "DOCUMENT_NOT_FOUND"],
      [
        "a chip that no circuit covers",
        () => holding(chip(ecKey("prime256v1"))),
        "passport_not_supported",
        "UNSUPPORTED",
      ],
      [
        "an unknown issuer",
        () => holding(createTestIssuer().issue("passport")),
        "passport_not_supported",
        "SIGNER_UNKNOWN",
      ],
      ["a small device alone", () => ({ deviceProver: smallDevice() }), "passport_not_supported", "NO_PROVER"],
      ["an expired request", () => ({ request: world.request({ expiresAt: 1 }) }), "failure", "REQUEST_EXPIRED"],
      ["another chain's request", () => ({ request: world.request({ chainId: 42220 }) }), "failure", "WRONG_CHAIN"],
      ["a borrowed scope", () => ({ request: world.request({ scopeSeed: "other" }) }), "failure", "SCOPE_MISMATCH"],
      ["a malformed request", () => ({ request: { ...world.request(), user: "me" } }), "failure", "INVALID_REQUEST"],
      ["no account", () => ({ network: { ...world.network, sender: undefined } }), "error", "NO_SENDER"],
      ["no host of trees", () => ({ network: { ...world.network, treesUrl: undefined } }), "error", "NO_TREES_URL"],
    ];
    for (const [name, options, state, code] of ends) {
      it(`ends in ${state} with ${code} for ${name}`, async () => {
        expectEnd(await reaches(await aliceStarts(await options()), state as never), code, "DECLINED");
        expect([world.proved, world.sends()]).to.deep.equal([[], 0]);
      });
    }

    it("submits a chip's new signer only afterwards, and once", async () => {
      const country = makeCountry({ country: "NL" });
      const passport = readChip(makePassport(asAuthority(country, makeSigner(country, { key: rsaKey() }), "NLD")), {
        today: world.today,
      });
      const trust = trustOf(country);
      const store = await world.operator.readContract({
        address: world.registry,
        abi: registryAbi,
        functionName: "trustStore",
      });
      await world.call(store, "setTrustRoot(bytes32)", trust.root);
      world.seen.files["/trust.json"] = serializeTrust(trust);
      const network = { ...world.network, trustUrl: `${world.hostUrl}/trust.json` };
      const wallet = await walletWith(passport);
      // The proof would take minutes, so each flow is cancelled as it asks for one.
      for (const submitsSigner of [true, false]) {
        const proveRegistration = () => (flow.cancel(), new Promise<never>(() => undefined));
        const flow = world.start({
          wallet,
          network,
          deviceProver: { ...world.deviceProver, canProve: () => true, proveRegistration },
        });
        expect((await reaches(flow, "ready_to_prove")).review?.registration).to.include({ submitsSigner });
        expect(world.sends()).to.equal(submitsSigner ? 0 : 1);
        await confirmed(flow, "cancelled");
        expect(world.sends()).to.equal(1);
      }
    });
  });
}
