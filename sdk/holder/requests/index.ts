export type { BackendProofRequest, ContractProofRequest, ProofRequest, ProofResult } from "../request";
export { askWallet, type AskWalletParameters, type WalletOutcome } from "./ask";
export { connectToAsker, type Asker } from "./asker";
export { RequestError } from "./errors";
export { encodeRequestLink, parseRequestLink } from "./link";
export { createProofRequest, parseProofRequest } from "./parse";
export { postProofResult } from "./post";
export { linkToQrSvg } from "./qr";
export { encodeProofResult, parseProofResult } from "./result";
