// The two calls that the relay makes, and what each would cost.
import { encodeFunctionData, encodePacked, formatGwei, isAddressEqual, keccak256, size, stringToHex } from "viem";
import type { Address, Hex } from "viem";
import { estimateGas, estimateMaxPriorityFeePerGas, getBalance, getBlock, getCode } from "viem/actions";
import { hubAbi } from "../../client/abi.generated";
import { encodeVerifyCall } from "../../client/disclose";
import { noContract, onChain } from "../../client/errors";
import { LEAF_SPARE_GAS } from "../../client/send";
import { DOCUMENT_TYPES } from "../../encoding/document-type";
import type { Disclosure, Registration } from "../../encoding/statement";
import { decodeProof, encodeProof, isRegistration } from "../../holder/wire";
import { RelayError } from "./errors";
import type { RelayLimits, RelayOptions } from "./options";

export interface Call {
  /** Anyone can reshape a Groth16 proof into another that holds, so this covers the target and the signals alone. */
  id: Hex;
  to: Address;
  data: Hex;
  spareGas?: bigint;
}

export interface Price {
  gas: bigint;
  maxFeePerGas: bigint;
  maxPriorityFeePerGas: bigint;
}

function encodeCall(statement: Registration | Disclosure, { hub, consumers = [] }: RelayOptions): Omit<Call, "id"> {
  if (isRegistration(statement)) {
    const { documentType, circuit, proof } = statement;
    const args = [DOCUMENT_TYPES[documentType], stringToHex(circuit, { size: 32 }), proof] as const;
    const data = encodeFunctionData({ abi: hubAbi, functionName: "register", args });
    return { to: hub, data, spareGas: LEAF_SPARE_GAS };
  }
  const to = consumers.find((consumer) => isAddressEqual(consumer, statement.context.consumer));
  if (to !== undefined) return { to, data: encodeVerifyCall(statement).data };
  const advice = "send the proof from an account of your own";
  throw new RelayError("RELAY_CONSUMER_NOT_ALLOWED", `The relay does not pay for calls to this consumer: ${advice}.`);
}

/** The call for a proof. Nothing of its target or calldata is taken as the holder gave it. */
export function callFor(given: Registration | Disclosure, options: RelayOptions, { maxBytes }: RelayLimits): Call {
  const statement = decodeProof(encodeProof(given));
  const call = encodeCall(statement, options);
  if (size(call.data) > maxBytes) {
    const message = `The call has ${size(call.data)} bytes, and the relay sends at most ${maxBytes}.`;
    throw new RelayError("RELAY_TOO_LARGE", message);
  }
  return { ...call, id: keccak256(encodePacked(["address", "uint256[]"], [call.to, statement.proof.pubSignals])) };
}

/**
 * Simulates a call, and holds it against the limits on gas and fee.
 * @throws RevertError when the hub or the consumer would refuse it.
 */
export function priceOf(
  { to, data, spareGas }: Call,
  { client, account: { address } }: RelayOptions,
  { maxGas, maxFeePerGas }: RelayLimits,
): Promise<Price> {
  return onChain(async () => {
    // A call to an address with no code succeeds, and would pass for a verification.
    if ((await getCode(client, { address: to })) === undefined) throw noContract();
    const estimate = await estimateGas(client, { to, data, account: address, blockTag: "pending", prepare: false });
    if (estimate > maxGas) {
      const message = `The call needs ${estimate} gas, and the relay pays for at most ${maxGas}.`;
      throw new RelayError("RELAY_GAS_LIMIT", message);
    }
    const [{ baseFeePerGas }, maxPriorityFeePerGas, balance] = await Promise.all([
      getBlock(client),
      estimateMaxPriorityFeePerGas(client),
      getBalance(client, { address }),
    ]);
    if ((baseFeePerGas ?? 0n) + maxPriorityFeePerGas > maxFeePerGas) {
      const limit = `${formatGwei(maxFeePerGas)} gwei`;
      throw new RelayError(
        "RELAY_FEE_LIMIT",
        `Gas now costs more than the relay's limit of ${limit}: try again later.`,
      );
    }
    const wanted = estimate + (spareGas ?? estimate / 4n);
    const gas = wanted < maxGas ? wanted : maxGas;
    if (balance < gas * maxFeePerGas) {
      throw new RelayError("RELAY_NO_FUNDS", "The relay's account has too little to pay for gas: tell its operator.");
    }
    // Only the going fee is paid. Offering the limit means that no transaction need ever be signed again at a higher one.
    return { gas, maxFeePerGas, maxPriorityFeePerGas };
  });
}
