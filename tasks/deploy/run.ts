import { resolveDeploymentId } from "@nomicfoundation/hardhat-ignition/helpers";
import { formatEther, getAddress } from "ethers";
import type { HardhatRuntimeEnvironment, RunSuperFunction } from "hardhat/types";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline/promises";
import type { Address } from "viem";
import { isLocal, NETWORKS } from "../../sdk/deployments/networks";
import type { Deployment } from "../../sdk/deployments/schema";
import { CIRCUITS } from "../../sdk/prover/circuits";
import { deploymentsDir, networkOf } from "../support/network";
import { findDeployment, saveDeployment } from "../support/record";
import { TaskError } from "../support/refusal";
import { costSoFar, deployedAddress, mendJournal } from "./journal";
import { manifestToDeploy } from "./manifest";
import { isKnownModule, parametersText, parseParameters } from "./parameters";
import { checkSettings, isConfirmed, loadModule, moduleIdsOf, planStack, Problems } from "./preflight";
import type { DeployArgs, Plan } from "./preflight";
import type { Cost } from "./simulate";

const STACK = "Passroot";
const HUB_FUTURE = `${STACK}#hubProxy`;

const describeCost = ({ transactions, gas }: Cost): string =>
  `${String(transactions)} transactions and ${gas.toLocaleString("en-US")} gas`;

function printPlan(hre: HardhatRuntimeEnvironment, { deployer, whole, left, fee }: Plan): void {
  const { grade, circuits } = manifestToDeploy(hre);
  console.log(
    `Deployer ${deployer} on ${hre.network.name}, with ${grade} keys for ${Object.keys(circuits).join(", ")}.`,
  );
  for (const circuit of Object.keys(CIRCUITS).filter((name) => !(name in circuits))) {
    const loss =
      circuit === "attestation" ? "attested sanctions updates" : "registration of the documents that it covers";
    console.log(`Left out, as there is no key for ${circuit}: ${loss}.`);
  }
  console.log(`A trial run took ${describeCost(whole)}.`);
  console.log(`Still to pay for: ${describeCost(left)}, at most ${formatEther(fee)} CELO at today's fees.`);
}

/** Asks in Ignition's place, since a "no" to its own prompt ends as a success. */
async function confirm(hre: HardhatRuntimeEnvironment, args: DeployArgs): Promise<void> {
  if (!isConfirmed(hre, args)) {
    const terminal = createInterface({ input: process.stdin, output: process.stdout });
    const answer = await terminal.question(`Deploy to ${hre.network.name}? (y/N) `);
    terminal.close();
    if (!/^y(es)?$/i.test(answer.trim())) throw new TaskError("CANCELLED", "Nothing was sent: the answer was not yes.");
  }
  process.env.HARDHAT_IGNITION_CONFIRM_DEPLOYMENT = "true";
  process.env.HARDHAT_IGNITION_CONFIRM_RESET = "true";
}

/** Ignition wants modules beside its journals, so a moved folder gets a link to the checkout's. */
function reachableModule(hre: HardhatRuntimeEnvironment, modulePath: string): string {
  const { root, ignition } = hre.config.paths;
  const [own, link] = [path.join(root, "ignition/modules"), path.join(ignition, "modules")];
  if (own === link) return modulePath;
  mkdirSync(ignition, { recursive: true });
  if (!existsSync(link)) symlinkSync(own, link, "junction");
  return path.join(link, path.relative(own, modulePath));
}

async function record(hre: HardhatRuntimeEnvironment, journal: string, { parameters, deployer }: Plan): Promise<void> {
  const [hub, pcr0Manager] = [deployedAddress(journal, HUB_FUTURE), deployedAddress(journal, `${STACK}#PCR0Manager`)];
  if (!hub || !pcr0Manager) throw new TaskError("JOURNAL_DAMAGED", `Ignition's journal in ${journal} lacks the stack.`);
  const attestationVerifier = deployedAddress(journal, `${STACK}#AttestationVerifier`);
  const admin = getAddress((parameters[STACK]?.admin as string | undefined) ?? deployer) as Address;
  const { describeDeployment } = await import("./describe");
  await saveDeployment(hre, await describeDeployment(hre, { hub, pcr0Manager, attestationVerifier, admin }));
  console.log(`The deployment took ${describeCost(await costSoFar(hre, journal))}.`);
  console.log(`The hub is ${hub}. The record is in ${deploymentsDir(hre)}.`);
}

/** The recorded deployment, unless it went with a local node that has since restarted. */
async function liveDeployment(hre: HardhatRuntimeEnvironment): Promise<Deployment | undefined> {
  const deployment = await findDeployment(hre);
  if (!deployment || (await hre.ethers.provider.getCode(deployment.proxies.hub.address)) !== "0x") return deployment;
  if (isLocal(networkOf(hre))) return undefined;
  throw new TaskError("DEPLOYMENT_NOT_ON_CHAIN", `The record has a hub on ${hre.network.name}, but the node has none.`);
}

/** Ignition's deploy task, with checks before it and the record after it. */
export async function deploy(
  hre: HardhatRuntimeEnvironment,
  args: DeployArgs,
  ignite: RunSuperFunction<DeployArgs>,
): Promise<void> {
  const network = networkOf(hre);
  const deploymentId = resolveDeploymentId(args.deploymentId, NETWORKS[network].chainId);
  const journal = path.join(hre.config.paths.ignition, "deployments", deploymentId);
  const verify = async (): Promise<unknown> =>
    args.verify && !args.dryRun && hre.run({ scope: "ignition", task: "verify" }, { deploymentId });
  const send = async (parameters: string | undefined): Promise<void> => {
    await confirm(hre, args);
    if (!isLocal(network) && !args.reset) await mendJournal(hre, journal);
    await ignite({ ...args, modulePath: reachableModule(hre, args.modulePath), parameters, verify: false });
    if (process.exitCode) throw new TaskError("DEPLOYMENT_STOPPED", "The deployment stopped for the reason above.");
  };

  await hre.run("compile", { quiet: true });
  const problems = new Problems();
  const deployer = await checkSettings(hre, args, problems);
  const module = await problems.of(() => loadModule(args.modulePath));

  if (module && !moduleIdsOf(module).includes(STACK)) {
    if (args.dryRun) problems.add(`--dry-run is for modules that deploy the stack, and ${module.id} does not`);
    const known = isKnownModule(module.id);
    const text = known ? await problems.of(() => parametersText(hre, args.parameters)) : args.parameters;
    if (known && text !== undefined) await problems.of(() => parseParameters(text, [module.id]));
    if (!problems.none) throw problems.refusal();
    await send(text);
    await verify();
    return;
  }

  const live =
    deployer === undefined || network === "hardhat" ? undefined : await problems.of(() => liveDeployment(hre));
  const hub = live?.proxies.hub.address;
  if (hub && module?.id === STACK && !args.reset) {
    console.log(`${network} has its deployment already, with the hub ${hub}. Nothing was sent.`);
    await verify();
    return;
  }
  if (hub && (args.reset || deployedAddress(journal, HUB_FUTURE) !== hub)) {
    problems.add(`${network} has the hub ${hub} already, and without its journal this run would deploy a second`);
  }

  const resumed = args.reset || network === "hardhat" ? undefined : journal;
  const plan = await planStack(hre, args, { module, deployer, journal: resumed }, problems);
  if (!plan || !problems.none) throw problems.refusal();
  printPlan(hre, plan);
  if (args.dryRun) {
    console.log("This was a dry run: nothing was sent or written.");
    return;
  }

  await send(plan.parametersText);
  if (!live && network !== "hardhat") await record(hre, journal, plan);
  await verify();
}
