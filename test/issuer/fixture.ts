import hre, { ethers } from "hardhat";
import { writeFileSync } from "node:fs";
import { issuerSigner } from "../../sdk/documents/credential";
import { issuerPublicKey } from "../../sdk/documents/credential-signing";
import { DOCUMENT_TYPES, type DocumentType } from "../../sdk/encoding/document-type";
import { serializePrivateKey, serializePublicKey } from "../../sdk/issuer/keys";
import { useWorld } from "../governance/fixture";
import { quietly } from "../support/tasks";
import { KEY, useFolder } from "./support";

export const CIRCUIT = ethers.encodeBytes32String("registerKyc");
export const signer = issuerSigner(issuerPublicKey(KEY));

/** A deployment that trusts one document signer and one other issuer, and the tasks for the issuer of `KEY`. */
export function useIssuerTasks() {
  const file = useFolder();

  const world = useWorld(async ({ stack: { hub, registries } }) => {
    writeFileSync(file("public"), serializePublicKey(KEY));
    writeFileSync(file("private"), serializePrivateKey(KEY));
    // Dev keys enrol the circuit for every type. ID cards are set as they are on a public chain.
    await hub.setRegisterVerifier(DOCUMENT_TYPES.idCard, CIRCUIT, ethers.ZeroAddress);
    await registries.passport.addSigner(1, Buffer.from("NLD"));
    await registries.kyc.addSigner(2, "0x000000");
  });

  const run = (task: string, args = {}) => quietly(() => hre.run(`issuer:${task}`, args));
  const add = (types: string, more = {}) => run("add", { key: file("public"), types, ...more });
  const remove = (types: string, more = {}) => run("remove", { key: file("public"), types, ...more });
  const trusts = (type: DocumentType) => world.stack.registries[type].isSigner(signer.keyHash, "0x000000");

  return { world, file, run, add, remove, trusts };
}
