export { createNodeProver } from "./prover";
