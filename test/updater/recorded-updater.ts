import { bytesToHex, createWalletClient, type Address, type Hex } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { verifyToken } from "../../sdk/attestation/chain";
import { requestToken } from "../../sdk/attestation/launcher";
import { parseToken } from "../../sdk/attestation/token";
import { keyHashOf } from "../../sdk/documents/certificate";
import { PassrootError } from "../../sdk/encoding/errors";
import { buildSanctionsTrees } from "../../sdk/sanctions/build";
import { fetchSanctionsList } from "../../sdk/sanctions/fetch";
import { readRecording } from "../../sdk/testing/recordings";
import { discreetTransport } from "../../sdk/updater/rpc";
import type { Prover, Updater } from "../../sdk/updater/run";

const halvesOf = (hex: string) => [hex.slice(-64, -32), hex.slice(-32)].map((half) => BigInt(`0x${half}`));

/** Gives the recorded real proof whose signals are the token's, and refuses any other token. */
const recordedProver = (): Prover => ({
  build: async (list) => buildSanctionsTrees(list),
  prepare: async () => undefined,
  prove: async ({ update, token: text, rootKeyHash }) => {
    const token = parseToken(text);
    verifyToken(token, rootKeyHash);
    const keyHash = keyHashOf(token.certificates[0].key);
    const signals = [keyHash, ...halvesOf(token.imageDigest!), ...halvesOf(token.nonces[0]), token.issuedAt];
    const proof = [readRecording("firstUpdate"), readRecording("secondUpdate")].find(
      ({ pubSignals }) => pubSignals.join() === signals.join(),
    );
    if (!proof) throw new PassrootError("NOT_RECORDED", "No proof of this token was recorded.");
    return { ...update, proof, certificates: token.certificates.map(({ bytes }) => bytesToHex(bytes)) };
  },
});

export interface Settings {
  key: Hex;
  hub: Address;
  rpcUrl: string;
  listUrl: string;
  socketPath: string;
  stateFolder: string;
  time: number;
}

/** An updater with the command's own parts, but for the prover and the clock. */
export const recordedUpdater = (settings: Settings): Updater => ({
  client: createWalletClient({
    account: privateKeyToAccount(settings.key),
    transport: discreetTransport(settings.rpcUrl, { retryCount: 0 }),
    pollingInterval: 5,
  }),
  hub: settings.hub,
  stateFolder: settings.stateFolder,
  maxLossPercent: 10,
  now: () => settings.time,
  fetchList: () => fetchSanctionsList({ url: settings.listUrl, retries: 0 }),
  requestToken: (nonce) => requestToken({ socketPath: settings.socketPath, audience: "passroot", nonces: [nonce] }),
  prover: recordedProver(),
});
