import type { Address } from "viem";
import { refuseOption } from "../errors";
import type { Provider, ProviderContext, StartedProvider } from "../provider";
import { challengeOf, whenNeeded } from "./callback";
import { assertAgeFits, assertMockAllowed, hostOfNode, readOptions } from "./options";
import { selfTermsOf } from "./self-terms";

export interface SelfOptions {
  /** Your app's scope seed: 1 to 31 ASCII characters. With the gate's host, it decides each visitor's id. */
  scope: string;
  /** The name that the Self app shows. */
  appName: string;
  /** A node of Celo. By default the public one. */
  rpcUrl?: string;
  /** By default Self's published hub. */
  hub?: Address;
  /** Takes the app's mock passports, on Celo Sepolia, in place of real ones. It needs `dev: true`. */
  mockPassport?: boolean;
}

/** The app decodes its link twice, so whatever has a meaning in a query is escaped inside the JSON as well. */
function linkOf(app: object): string {
  const json = JSON.stringify(app).replace(/[%&#+]/g, (sign) => `\\u00${sign.charCodeAt(0).toString(16)}`);
  return `https://redirect.self.xyz?selfApp=${encodeURIComponent(json)}`;
}

function start(options: SelfOptions, gate: ProviderContext): StartedProvider {
  const { scope, appName, rpcUrl, hub, mockPassport = false } = options;
  assertMockAllowed("self()", mockPassport, gate);
  assertAgeFits("self()", gate);
  const isReachable = /^https:\/\/(?!(localhost|127\.0\.0\.1)(:|$))/.test(gate.origin);
  if (!isReachable && !gate.dev) refuseOption("self() needs a public https domain, as Self's servers send the proof.");

  const terms = selfTermsOf(gate.policy);
  const app = {
    version: 2,
    appName,
    scope,
    endpoint: gate.callbackUrl,
    endpointType: mockPassport ? "staging_https" : "https",
    chainID: mockPassport ? 11142220 : 42220,
    devMode: mockPassport,
    userIdType: "uuid",
    disclosures: terms.disclosures,
    ...{ header: "", logoBase64: "", deeplinkCallback: "", userDefinedData: "", selfDefinedData: "" },
  };
  const note = [
    ...(terms.revealed.length > 0 ? [`This app also shows the site your ${terms.revealed.join(" and your ")}.`] : []),
    ...(mockPassport ? ["Mock passports only: anyone can pass."] : []),
    ...(isReachable ? [] : ["Self's servers cannot reach this site's address."]),
  ].join(" ");

  const verifier = whenNeeded(async () => (await import("./self-chain")).connect(options, gate, terms));
  return {
    terms: JSON.stringify([scope, hostOfNode(rpcUrl), hub?.toLowerCase(), mockPassport, gate.dev]),
    offer: ({ id }) => ({
      label: "Self app",
      link: linkOf({ ...app, sessionId: id, userId: id }),
      ...(note !== "" && { note }),
    }),
    challengeOf,
    verify: async (body) => (await verifier())(body),
    refusalStatus: 200,
  };
}

/**
 * Takes proofs from the Self app.
 * @example self({ scope: "my-app", appName: "My app" })
 */
export function self(options: SelfOptions): Provider {
  const checked = readOptions("self()", options, {
    required: ["scope", "appName"],
    optional: ["rpcUrl", "hub", "mockPassport"],
  });
  return { name: "self", start: (gate) => start(checked, gate) };
}
