export { describePolicy } from "../encoding/policy-description";
export { startProving } from "./machine/flow";
export type { ProvingOptions } from "./machine/work";
export type { ProvingFlow, ProvingSnapshot, ProvingState, Review } from "./machine/snapshot";
export type { DeviceProver, HolderNetwork, RemoteProver } from "./ports";
export { readDocumentFiles, type ReadDocumentFilesOptions } from "../documents/document-files";
export { WalletError } from "./store/errors";
export { hostStorage } from "./store/host";
export { indexedDbStorage } from "./store/indexed-db";
export { memoryStorage } from "./store/memory";
export { createWallet, eraseWallet, hasWallet, importWallet, restoreWallet, unlockWallet } from "./store/open";
export type {
  DocumentCatalog,
  DocumentsAdapter,
  SecureStorage,
  StorageAdapter,
  Wallet,
  WalletOptions,
} from "./store/types";
export { remoteProver, type RemoteProverOptions } from "./remote/prover";
export type { RemoteProverSettings } from "./remote/settings";
