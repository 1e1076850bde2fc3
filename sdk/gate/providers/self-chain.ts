// Verifies for self(), against Self's hub.
import { CELO } from "../../backend/chain";
import { DefaultConfigStore } from "../../backend/stores/memory";
import { AllIds } from "../../backend/types";
import { SelfBackendVerifier } from "../../backend/verifier";
import { GateError, refuseOption } from "../errors";
import type { ProvenVisitor, ProviderContext } from "../provider";
import { readerOf, verifyBody } from "./backend";
import type { SelfOptions } from "./self";
import type { SelfTerms } from "./self-terms";

export async function connect(
  { scope, rpcUrl, hub, mockPassport = false }: SelfOptions,
  gate: ProviderContext,
  terms: SelfTerms,
): Promise<(body: unknown) => Promise<ProvenVisitor>> {
  if (!gate.dev && rpcUrl !== undefined && (await readerOf(rpcUrl).chainId()) !== CELO.chainId) {
    refuseOption("The rpcUrl of self() is not Celo, the one chain with real passports: it needs dev: true.");
  }
  const configs = new DefaultConfigStore(terms.policy);
  const sources = { self: { rpcUrl, hub } };
  const verifier = new SelfBackendVerifier(scope, gate.callbackUrl, mockPassport, AllIds, configs, "hex", sources);
  return async (body) => {
    const { visitor, result } = await verifyBody(verifier, body);
    const broken = terms.brokenRule(result.discloseOutput);
    if (broken !== undefined) throw new GateError("PROOF_REFUSED", `The holder's ${broken} is not allowed here.`);
    return visitor;
  };
}
