import type { Contract } from "ethers";
import { ethers } from "hardhat";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import solc from "solc";
import type { VerificationKey } from "../../sdk/prover/keys/manifest";

const ofSnarkjs = createRequire(require.resolve("snarkjs"));

/** Fills snarkjs's template as `zkey export solidityverifier` does. The text is under the GPL, so it is never saved. */
export async function deployGeneratedVerifier({ alpha, beta, gamma, delta, ic }: VerificationKey): Promise<Contract> {
  const g2 = (point: VerificationKey["beta"]) => point.map((pair) => pair.toReversed());
  const content = ofSnarkjs("ejs").render(
    readFileSync(ofSnarkjs.resolve("../templates/verifier_groth16.sol.ejs"), "utf8"),
    {
      vk_alpha_1: alpha,
      vk_beta_2: g2(beta),
      vk_gamma_2: g2(gamma),
      vk_delta_2: g2(delta),
      IC: ic,
      nPublic: ic.length - 1,
    },
  );
  const settings = { outputSelection: { "*": { "*": ["abi", "evm.bytecode.object"] } } };
  const output = solc.compile(JSON.stringify({ language: "Solidity", sources: { generated: { content } }, settings }));
  const { abi, evm } = JSON.parse(output).contracts.generated.Groth16Verifier;
  const [deployer] = await ethers.getSigners();
  return (await new ethers.ContractFactory(abi, evm.bytecode.object, deployer).deploy()) as Contract;
}
