import { countriesOf } from "../../encoding/policy";
import { refuseOption } from "../errors";
import type { Provider, ProviderContext, StartedProvider } from "../provider";
import { whenNeeded } from "./callback";
import { assertAgeFits, assertMockAllowed, readOptions } from "./options";

export interface ZkPassportOptions {
  /** With the gate's host, it decides each visitor's id. By default `x511`. */
  scope?: string;
  /** The name that the app shows. By default the gate's host. */
  appName?: string;
  /** The WebSocket relay between the app and this server. By default ZKPassport's. */
  bridgeUrl?: string;
  /** Also takes the app's mock passports. It needs `dev: true`. */
  mockPassport?: boolean;
}

const SDK = "@zkpassport/sdk";
/** The length of a list in its circuits. */
const MAX_COUNTRIES = 200;

/** Finds the SDK among the application's packages. It imports nothing of Node's, so the gate loads on any runtime. */
function findSdk(): string {
  const node = (globalThis as { process?: Partial<NodeJS.Process> }).process;
  const modules = node?.getBuiltinModule?.("node:module") ?? refuseOption("zkpassport() runs only on Node.");
  for (const start of [process.argv[1], `${process.cwd()}/`]) {
    try {
      if (start !== undefined) return modules.createRequire(start).resolve(SDK);
    } catch {
      // A process manager's script may stand first, and the working directory is then the application's.
    }
  }
  return refuseOption(`zkpassport() needs its SDK: run \`npm install ${SDK}@0.16\`.`);
}

function start(options: ZkPassportOptions, gate: ProviderContext): StartedProvider {
  const { origin, policy } = gate;
  const { scope = "x511", appName = new URL(origin).hostname, bridgeUrl, mockPassport = false } = options;
  assertMockAllowed("zkpassport()", mockPassport, gate);
  assertAgeFits("zkpassport()", gate);
  for (const [name, rule] of Object.entries({ nationality: policy.nationality, issuingState: policy.issuer })) {
    if (new Set(countriesOf(rule)).size <= MAX_COUNTRIES) continue;
    refuseOption(`zkpassport() cannot enforce a disclosures.${name} of more than ${MAX_COUNTRIES} countries.`);
  }
  const settings = { sdkPath: findSdk(), origin, policy, scope, appName, bridgeUrl, mockPassport };
  const requests = whenNeeded(async () => new (await import("./zkpassport-requests")).ZkPassportRequests(settings));
  return {
    terms: JSON.stringify([scope, mockPassport]),
    offer: () => ({ label: "ZKPassport app", ...(mockPassport && { note: "Mock passports count: anyone can pass." }) }),
    begin: async (challenge, settle) => (await requests()).open(challenge, settle),
  };
}

/** Takes proofs from the ZKPassport app, through `@zkpassport/sdk`, which you install. */
export function zkpassport(options: ZkPassportOptions = {}): Provider {
  const checked = readOptions("zkpassport()", options, { optional: ["scope", "appName", "bridgeUrl", "mockPassport"] });
  return { name: "zk", start: (gate) => start(checked, gate) };
}
