export { createNodeProver } from "./prover";
export { fileStorage } from "./file-store";
export { remoteProver } from "../remote/node";
