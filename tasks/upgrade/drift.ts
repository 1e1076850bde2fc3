import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { stringToHex, zeroAddress, type Address, type Client } from "viem";
import { readContract } from "viem/actions";
import { ENROLMENTS } from "../../ignition/enrolments";
import { attestationVerifierAbi, hubAbi, registryAbi, verifierAbi } from "../../sdk/client/abi.generated";
import { GRADES, PROXY_NAMES, REGISTRY_NAMES } from "../../sdk/deployments/networks";
import type { Deployment } from "../../sdk/deployments/schema";
import { DOCUMENT_TYPE_NAMES, DOCUMENT_TYPES } from "../../sdk/encoding/document-type";
import { CIRCUITS } from "../../sdk/prover/circuits";
import { clientOf } from "../governance/chain";
import { readRoles } from "../governance/roles";
import { reasonOf } from "../support/refusal";
import { codeHashOf, implementationOf } from "./proxy";
import { labelOf, layoutOf } from "./versions";

type Findings = AsyncGenerator<string>;

/** Every way in which the chain differs from the record, each as a clause. */
export async function driftOf(hre: HardhatRuntimeEnvironment, deployment: Deployment): Promise<string[]> {
  const client = clientOf(hre);
  const checks = {
    implementations: codeDrift(hre, deployment),
    routes: routeDrift(client, deployment),
    "trust stores": trustDrift(client, deployment),
    "attested updates": updatesDrift(client, deployment),
    keys: keyDrift(client, deployment),
    roles: roleDrift(client, deployment),
  };
  const drift: string[] = [];
  for (const [subject, findings] of Object.entries(checks)) {
    // A proxy that no longer answers is when the other findings matter most.
    try {
      for await (const finding of findings) drift.push(finding);
    } catch (error) {
      drift.push(`the ${subject} cannot be read (${reasonOf(hre, error)})`);
    }
  }
  return drift;
}

async function* codeDrift(hre: HardhatRuntimeEnvironment, deployment: Deployment): Findings {
  for (const name of PROXY_NAMES) {
    const { address, implementation } = deployment.proxies[name];
    const live = await implementationOf(hre, address);
    if (live === implementation) continue;
    yield live in deployment.implementations
      ? `${name} has moved to ${labelOf(deployment, live)}, which --record takes in`
      : `${name} runs ${live}, which is not in the record`;
  }
  for (const [key, { codeHash }] of Object.entries(deployment.implementations)) {
    const address = key as Address;
    if ((await codeHashOf(hre, address)) !== codeHash) yield `${labelOf(deployment, address)} has another code hash`;
    // Without its layout there could be no further upgrade.
    await layoutOf(hre, deployment, address);
  }
}

async function* routeDrift(client: Client, { proxies, keys }: Deployment): Findings {
  const hub = { address: proxies.hub.address, abi: hubAbi } as const;
  const circuits = new Set([...Object.keys(CIRCUITS), ...Object.keys(keys)]);
  const enrolments: Partial<Record<string, readonly string[]>> = ENROLMENTS;
  for (const type of DOCUMENT_TYPE_NAMES) {
    const id = DOCUMENT_TYPES[type];
    const { registry, discloseVerifier } = await readContract(client, { ...hub, functionName: "getRoute", args: [id] });
    if (registry !== proxies[`${type}Registry`].address) yield `the hub's registry for ${type} is ${registry}`;
    if (discloseVerifier !== keys.disclose?.verifier) yield `the disclose verifier for ${type} is ${discloseVerifier}`;
    for (const circuit of circuits) {
      const args = [id, stringToHex(circuit, { size: 32 })] as const;
      const verifier = await readContract(client, { ...hub, functionName: "registerVerifier", args });
      if (verifier !== zeroAddress) {
        if (verifier !== keys[circuit]?.verifier) yield `the ${circuit} verifier for ${type} is ${verifier}`;
      } else if (circuit in keys && enrolments[circuit]?.includes(type)) {
        yield `the hub has no verifier for ${circuit} under ${type}`;
      }
    }
  }
}

/** A registry's trust store adds signers without holding a role, so the roles alone would not show a stranger. */
async function* trustDrift(client: Client, { proxies }: Deployment): Findings {
  for (const name of REGISTRY_NAMES) {
    const expected =
      name === "passportRegistry" || name === "idCardRegistry" ? proxies.trustStore.address : zeroAddress;
    const store = await readContract(client, {
      address: proxies[name].address,
      abi: registryAbi,
      functionName: "trustStore",
    });
    if (store !== expected) yield `the trust store of ${name} is ${store}`;
  }
}

/** A registry believes its own verifier and its own list of images, whichever ones the record names. */
async function* updatesDrift(client: Client, { proxies, contracts }: Deployment): Findings {
  for (const name of REGISTRY_NAMES) {
    const registry = { address: proxies[name].address, abi: registryAbi } as const;
    const { verifier, pcr0Manager } = await readContract(client, { ...registry, functionName: "ofacProofConfig" });
    if (verifier === zeroAddress) continue;
    if (verifier !== contracts.attestationVerifier) yield `the attestation verifier of ${name} is ${verifier}`;
    if (pcr0Manager !== contracts.pcr0Manager) yield `the list of images of ${name} is ${pcr0Manager}`;
  }
}

async function* keyDrift(client: Client, { contracts, keys }: Deployment): Findings {
  for (const [circuit, { verifier, grade, provingKeyHash }] of Object.entries(keys)) {
    const at = { address: verifier, abi: verifierAbi } as const;
    if (GRADES[await readContract(client, { ...at, functionName: "grade" })] !== grade) {
      yield `the key of ${circuit} is not of grade ${grade}`;
    }
    if ((await readContract(client, { ...at, functionName: "provingKeyHash" })) !== provingKeyHash) {
      yield `the key of ${circuit} has another hash`;
    }
  }
  const address = contracts.attestationVerifier;
  if (!address) return;
  const verifier = await readContract(client, {
    address,
    abi: attestationVerifierAbi,
    functionName: "groth16Verifier",
  });
  if (verifier !== keys.attestation?.verifier) yield `the verifier for attestation is ${verifier}`;
}

/** A further holder of `OPERATIONS_ROLE` is allowed: governance may give it to whoever should be able to pause. */
async function* roleDrift(client: Client, deployment: Deployment): Findings {
  const { admin, safe: operator = admin } = deployment.governance;
  for (const { name, SECURITY_ROLE, OPERATIONS_ROLE } of await readRoles(client, deployment)) {
    if (!SECURITY_ROLE.includes(admin)) yield `${admin} lacks SECURITY_ROLE on ${name}`;
    if (!OPERATIONS_ROLE.includes(operator)) yield `${operator} lacks OPERATIONS_ROLE on ${name}`;
    for (const holder of SECURITY_ROLE) if (holder !== admin) yield `${holder} holds SECURITY_ROLE on ${name}`;
  }
}
