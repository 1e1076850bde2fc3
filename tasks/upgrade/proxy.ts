import { dataSlice, getAddress, id, Interface, keccak256, toBeHex } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import type { Address, Hex } from "viem";

/** Where ERC-1967 keeps a proxy's implementation. */
export const IMPLEMENTATION_SLOT = toBeHex(BigInt(id("eip1967.proxy.implementation")) - 1n, 32);

/** The initializer version of a contract whose constructor has shut its initialisers for good. */
export const INITIALIZERS_DISABLED = 2n ** 64n - 1n;

// Not taken from an artifact, so that a rollback works in a checkout that does not compile.
const UUPS = new Interface(["function upgradeToAndCall(address implementation, bytes data)"]);

export const upgradeCall = (implementation: string, data = "0x"): Hex =>
  UUPS.encodeFunctionData("upgradeToAndCall", [implementation, data]) as Hex;

/** The slot at which ERC-7201 starts a namespace, given as `erc7201:name` or as the name alone. */
export function namespaceSlot(namespace: string): bigint {
  return BigInt(keccak256(toBeHex(BigInt(id(namespace.replace(/^erc7201:/, ""))) - 1n, 32))) & ~0xffn;
}

export async function implementationOf(hre: HardhatRuntimeEnvironment, proxy: Address): Promise<Address> {
  return getAddress(dataSlice(await hre.ethers.provider.getStorage(proxy, IMPLEMENTATION_SLOT), 12)) as Address;
}

/** The version of the last initialiser that ran. */
export async function initializerVersion(hre: HardhatRuntimeEnvironment, contract: Address): Promise<bigint> {
  const slot = namespaceSlot("erc7201:openzeppelin.storage.Initializable");
  return BigInt.asUintN(64, BigInt(await hre.ethers.provider.getStorage(contract, slot)));
}

export async function codeHashOf(hre: HardhatRuntimeEnvironment, contract: Address): Promise<string> {
  return keccak256(await hre.ethers.provider.getCode(contract));
}
